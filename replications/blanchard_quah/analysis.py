"""A VAR in the growth of GDP and of unemployment, split into supply and demand."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrorep import var
from macrorep.unit_roots import UnitRootTest, unit_root_test
from replications.blanchard_quah import rules
from replikit.arrays import Array
from replikit.monte_carlo import Share
from replikit.run import Run

VARIABLES = ("gdp", "unemployment")
SHOCKS = ("supply", "demand")
GDP, LABOUR = range(2)
SUPPLY, DEMAND = range(2)
_ROUND = 250


def log_levels(run: Run) -> pd.DataFrame:
    logs = run.logs(*(run.settings[name] for name in VARIABLES))
    return run.sample(logs).set_axis(VARIABLES, axis=1)


def stationary(run: Run) -> pd.DataFrame:
    levels = log_levels(run)
    data = levels.diff()
    if run.settings["labour"] == "detrended":
        years = np.arange(len(levels))
        trend = np.polyval(np.polyfit(years, levels["unemployment"], 1), years)
        data["unemployment"] = levels["unemployment"] - trend
    return data.iloc[1:]


def criteria(run: Run) -> pd.DataFrame:
    return var.information_criteria(stationary(run), run.settings["max_lags"])


def choose_lags(run: Run) -> int:
    lags = run.settings["lags"]
    if isinstance(lags, int):
        return lags
    # With no lags the long run is the impact, and the restriction is only a Cholesky ordering.
    return max(1, int(criteria(run)[lags].idxmin()))


def johansen(levels: pd.DataFrame, lags: int) -> pd.DataFrame:
    """With no deterministic term, which the paper's printed critical values imply."""
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    result = coint_johansen(levels.to_numpy(), det_order=-1, k_ar_diff=lags)
    at_five_percent = 1
    columns = {
        "trace": result.lr1,
        "trace_critical": result.cvt[:, at_five_percent],
        "max_eigenvalue": result.lr2,
        "max_eigenvalue_critical": result.cvm[:, at_five_percent],
    }
    return pd.DataFrame(columns, ["rank_0", "rank_1"])


@dataclass(frozen=True)
class Tests:
    """`unit_roots` is keyed by the row and column of the paper's Table 1."""

    unit_roots: dict[tuple[str, str], UnitRootTest]
    criteria: pd.DataFrame
    johansen: pd.DataFrame

    def adf(self, form: str) -> list[UnitRootTest]:
        """With a constant, for each variable's "level" or "difference"."""
        return [self.unit_roots[f"log_{name}_{form}", "adf_constant"] for name in VARIABLES]


def tests(run: Run) -> Tests:
    levels, information = log_levels(run), criteria(run)
    unit_roots = {
        (f"log_{name}_{form}", f"{test}_{terms}"): unit_root_test(series, test, terms == "trend")
        for name in VARIABLES
        for form, series in (("level", levels[name]), ("difference", levels[name].diff()))
        for terms in ("constant", "trend")
        for test in ("adf", "pp")
    }
    return Tests(unit_roots, information, johansen(levels, choose_lags(run)))


def power(run: Run) -> dict[str, Share]:
    """For each claim that is a test, how often its rule passes in samples simulated with it true.

    Growth is drawn, with Gaussian shocks, from the least-squares VAR with the claimed lags, and
    cumulated from the first observed levels. So both series are I(1), they are not cointegrated,
    and the claimed lag order is the true one.
    """
    observed, count = log_levels(run), run.settings["simulations"]
    changes = observed.diff().iloc[1:]
    truth = var.least_squares(var.design(changes, rules.CLAIMED_LAGS))
    paths = var.forecast(truth.select([0] * count), len(changes), seed=run.rng())
    passes = []
    for path in paths:
        growth = pd.DataFrame(path, changes.index, VARIABLES)
        levels = pd.concat([observed.iloc[:1], growth]).cumsum()
        aic = var.information_criteria(growth, run.settings["max_lags"])["aic"]
        passes.append(
            {
                "integrated": rules.are_integrated(
                    (unit_root_test(levels[name], "adf") for name in VARIABLES),
                    (unit_root_test(growth[name], "adf") for name in VARIABLES),
                ),
                "no_cointegration": rules.are_not_cointegrated(johansen(levels, truth.design.lags)),
                "four_lags": rules.picks_claimed_lags(aic),
            }
        )
    return {claim: Share.of(passed) for claim, passed in pd.DataFrame(passes).items()}


def identify(model: var.VAR) -> var.VAR:
    """The paper's equations 12-15. Supply raises GDP in the long run, and demand on impact."""
    model = var.identify_long_run(model, SHOCKS)
    impact = np.array(model.impact)
    impact[:, :, DEMAND] *= np.copysign(1, impact[:, [GDP], DEMAND])
    return replace(model, impact=impact)


@dataclass(frozen=True)
class Estimate:
    """In percent, (horizon, variable, shock), where horizon 0 is the paper's year 1.

    Attributes:
        least_squares: the paper's estimator, on which the rules are judged.
        bootstrap: the median and band of the bias-corrected replications.
    """

    least_squares: Array
    bootstrap: var.Bands

    @classmethod
    def of(cls, point: Array, replications: Array) -> "Estimate":
        return cls(100 * point.squeeze(axis=0), var.bands(100 * replications))

    def at(self, *index: int | slice) -> var.Bands:
        """The least-squares estimate, with the bootstrap's band."""
        return self.bootstrap._replace(value=self.least_squares).at(*index)


@dataclass(frozen=True)
class Shocks:
    """
    Attributes:
        contributions: each shock's part of each variable, in percent, (T, variable, shock).
        probabilities: for each claim about the shocks, the share of replications that meet it.
    """

    lags: int
    periods: pd.Index
    residual_sd: Array
    responses: Estimate
    levels: Estimate
    shares: Estimate
    contributions: Array
    stable_replications: int
    probabilities: dict[str, Share]


def _bootstrap(point: var.VAR, replications: int, rng: np.random.Generator) -> var.VAR:
    """In rounds that each estimate the bias afresh.

    Replications that share one estimate share its noise, which the Monte Carlo error of a
    probability would then leave out.
    """
    rounds = [
        var.bootstrap(point, min(_ROUND, replications - done), seed=rng, bias_correct=True)
        for done in range(0, replications, _ROUND)
    ]
    coefficients = np.concatenate([drawn.coefficients for drawn in rounds])
    covariance = np.concatenate([drawn.covariance for drawn in rounds])
    return var.VAR(point.design, coefficients, covariance)


def shocks(run: Run) -> Shocks:
    lags, horizon = choose_lags(run), run.settings["horizon"]
    point = identify(var.least_squares(var.design(stationary(run), lags)))
    drawn = _bootstrap(point, run.settings["replications"], run.rng())
    draws = identify(drawn.select(drawn.is_stable()))
    differenced = VARIABLES if run.settings["labour"] == "difference" else ("gdp",)

    def dynamics(model: var.VAR) -> tuple[Array, Array, Array]:
        return (
            var.impulse_responses(model, horizon - 1),
            var.impulse_responses(model, horizon - 1, cumulate=differenced),
            var.variance_decomposition(model, horizon),
        )

    point_responses, point_levels, point_shares = dynamics(point)
    responses, levels, shares = dynamics(draws)
    long_run_shares, demand_on_gdp = 100 * shares[:, rules.YEAR_10], levels[:, :, GDP, DEMAND]
    passes = {
        "supply_drives_output": rules.is_most(long_run_shares[:, GDP, SUPPLY]),
        "demand_drives_unemployment": rules.is_most(long_run_shares[:, LABOUR, DEMAND]),
        "demand_fades": rules.has_faded(
            demand_on_gdp[:, rules.IMPACT], demand_on_gdp[:, rules.YEAR_7]
        ),
    }
    return Shocks(
        lags=lags,
        periods=point.design.periods,
        residual_sd=100 * np.sqrt(np.diag(point.covariance.squeeze(axis=0))),
        responses=Estimate.of(point_responses, responses),
        levels=Estimate.of(point_levels, levels),
        shares=Estimate.of(point_shares, shares),
        contributions=100 * var.historical_decomposition(point).contributions.squeeze(axis=0),
        stable_replications=len(draws),
        probabilities={claim: Share.of(passed) for claim, passed in passes.items()},
    )
