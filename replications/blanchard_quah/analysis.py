"""A VAR in the growth of GDP and of unemployment, split into supply and demand.

The steps are `tests`, `power` and `shocks`. Equation and table numbers are the paper's.
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep import var
from macrorep.unit_roots import UnitRootTest, unit_root_test
from replications.blanchard_quah import rules
from replications.blanchard_quah.cointegration import johansen
from replikit.arrays import Array
from replikit.monte_carlo import Share
from replikit.run import Run

VARIABLES = ("gdp", "unemployment")
SHOCKS = ("supply", "demand")
GDP, LABOUR = range(2)
SUPPLY, DEMAND = range(2)
_REPLICATIONS_A_ROUND = 250


def log_levels(run: Run) -> pd.DataFrame:
    """The logs of the two series that the settings name, under the names in `VARIABLES`."""
    logs = run.logs(run.settings["gdp"], run.settings["unemployment"])
    return run.sample(logs).set_axis(VARIABLES, axis=1)


def stationary(run: Run) -> pd.DataFrame:
    """What the VAR is fitted to: both changes, or GDP's change and detrended unemployment."""
    levels = log_levels(run)
    data = levels.diff()
    if run.settings["labour"] == "detrended":
        years = np.arange(len(levels))
        trend = np.polyval(np.polyfit(years, levels["unemployment"], 1), years)
        data["unemployment"] = levels["unemployment"] - trend
    return data.iloc[1:]


def criteria(run: Run) -> pd.DataFrame:
    """AIC and BIC for each number of lags (Table 2)."""
    return var.information_criteria(stationary(run), run.settings["max_lags"])


def choose_lags(run: Run) -> int:
    """The number in the settings, or the choice of the criterion that they name."""
    lags = run.settings["lags"]
    if isinstance(lags, int):
        return lags
    # With no lags the long run is the impact, and the restriction is only a Cholesky ordering.
    return max(1, int(criteria(run)[lags].idxmin()))


@dataclass(frozen=True)
class Tests:
    """Tables 1 to 3. `unit_roots` is keyed by the row and the column of Table 1."""

    unit_roots: dict[tuple[str, str], UnitRootTest]
    criteria: pd.DataFrame
    johansen: pd.DataFrame

    def adf(self, form: str) -> list[UnitRootTest]:
        """The ADF test with a constant, of each variable's "level" or "difference"."""
        return [self.unit_roots[f"log_{name}_{form}", "adf_constant"] for name in VARIABLES]


def tests(run: Run) -> Tests:
    """The tests that come before the VAR: for unit roots, lag length and cointegration."""
    levels = log_levels(run)
    information = criteria(run)
    forms = {"level": levels, "difference": levels.diff()}
    unit_roots = {}
    for name, form in product(VARIABLES, forms):
        row, series = f"log_{name}_{form}", forms[form][name]
        for terms, trend in (("constant", False), ("trend", True)):
            unit_roots[row, f"adf_{terms}"] = unit_root_test(series, "adf", trend)
            unit_roots[row, f"pp_{terms}"] = unit_root_test(series, "pp", trend)
    return Tests(unit_roots, information, johansen(levels.to_numpy(), choose_lags(run)))


def power(run: Run) -> dict[str, Share]:
    """For each claim that is a test, how often its rule passes in samples simulated with it true.

    Growth is drawn, with Gaussian shocks, from the least-squares VAR with the claimed lags, and
    cumulated from the first observed levels. So both series are I(1), they are not cointegrated,
    and the claimed lag order is the true one.
    """
    observed = log_levels(run)
    changes = observed.diff().iloc[1:]
    truth = var.least_squares(var.design(changes, rules.CLAIMED_LAGS))
    copies = truth.select([0] * run.settings["simulations"])
    simulated = var.forecast(copies, len(changes), seed=run.rng())
    first_levels = observed.to_numpy()[0]
    outcomes = []
    for growth in simulated:
        levels = np.vstack([first_levels, growth]).cumsum(axis=0)
        outcomes.append(_apply_rules(levels, growth, run.settings["max_lags"]))
    return {claim: Share.of(passes) for claim, passes in pd.DataFrame(outcomes).items()}


def _apply_rules(levels: Array, growth: Array, max_lags: int) -> dict[str, bool]:
    """Whether one simulated sample passes each of the three tests' rules."""
    in_levels = [unit_root_test(pd.Series(values), "adf") for values in levels.T]
    in_differences = [unit_root_test(pd.Series(values), "adf") for values in growth.T]
    aic = var.information_criteria(pd.DataFrame(growth), max_lags, criteria=["aic"])["aic"]
    return {
        "integrated": rules.are_integrated(in_levels, in_differences),
        "no_cointegration": rules.are_not_cointegrated(johansen(levels, rules.CLAIMED_LAGS)),
        "four_lags": rules.picks_claimed_lags(aic),
    }


def identify(model: var.VAR) -> var.VAR:
    """The impact matrix C, (D, 2, 2), that solves equations 12 to 15.

    Equations 12 to 14 say that C C' is the residuals' covariance, and equation 15 that demand has
    no long-run effect on GDP. They leave the signs open, so we let supply raise GDP in the long
    run, and demand raise it on impact.
    """
    model = var.identify_long_run(model, SHOCKS)
    impact = np.array(model.impact)
    impact[:, :, DEMAND] *= np.copysign(1, impact[:, [GDP], DEMAND])
    return replace(model, impact=impact)


@dataclass(frozen=True)
class Estimate:
    """Responses or shares in percent, (horizon, variable, shock). Horizon 0 is the paper's year 1.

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
    """The identified VAR, and what follows from it.

    Attributes:
        residual_sd: each equation's, in percent.
        responses: those of the VAR's own variables (Figure 1).
        levels: the responses of their levels.
        shares: the variance decomposition (Tables 4 and 5).
        contributions: each shock's part of each variable (equation 18), in percent,
            (T, variable, shock).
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


def shocks(run: Run) -> Shocks:
    """Estimate the VAR, identify its shocks, and bootstrap the responses and variance shares."""
    lags = choose_lags(run)
    point = identify(var.least_squares(var.design(stationary(run), lags)))
    replications = _bootstrap(point, run.settings["replications"], run.rng())
    stable = identify(replications.select(replications.is_stable()))
    of_point, of_stable = _dynamics(run, point), _dynamics(run, stable)
    (covariance,) = point.covariance
    (contributions,) = var.historical_decomposition(point).contributions
    return Shocks(
        lags=lags,
        periods=point.design.periods,
        residual_sd=100 * np.sqrt(np.diag(covariance)),
        responses=Estimate.of(of_point.responses, of_stable.responses),
        levels=Estimate.of(of_point.levels, of_stable.levels),
        shares=Estimate.of(of_point.shares, of_stable.shares),
        contributions=100 * contributions,
        stable_replications=len(stable),
        probabilities=_probabilities(of_stable),
    )


def _bootstrap(point: var.VAR, replications: int, rng: np.random.Generator) -> var.VAR:
    """The bias-corrected bootstrap, in rounds that each estimate the bias afresh.

    Replications that share one estimate of the bias share its noise, which the Monte Carlo error
    of a probability would then leave out.
    """
    rounds = []
    for done in range(0, replications, _REPLICATIONS_A_ROUND):
        count = min(_REPLICATIONS_A_ROUND, replications - done)
        rounds.append(var.bootstrap(point, count, seed=rng, bias_correct=True))
    coefficients = np.concatenate([drawn.coefficients for drawn in rounds])
    covariance = np.concatenate([drawn.covariance for drawn in rounds])
    return var.VAR(point.design, coefficients, covariance)


class _Dynamics(NamedTuple):
    """The fields of `Shocks` with these names, as fractions, (D, horizon, variable, shock)."""

    responses: Array
    levels: Array
    shares: Array


def _dynamics(run: Run, model: var.VAR) -> _Dynamics:
    years = run.settings["horizon"]
    differenced = VARIABLES if run.settings["labour"] == "difference" else ("gdp",)
    return _Dynamics(
        responses=var.impulse_responses(model, years - 1),
        levels=var.impulse_responses(model, years - 1, cumulate=differenced),
        shares=var.variance_decomposition(model, years),
    )


def _probabilities(replications: _Dynamics) -> dict[str, Share]:
    shares = 100 * replications.shares[:, rules.YEAR_10]
    demand_on_gdp = replications.levels[:, :, GDP, DEMAND]
    has_faded = rules.has_faded(demand_on_gdp[:, rules.IMPACT], demand_on_gdp[:, rules.YEAR_7])
    return {
        "supply_drives_output": Share.of(rules.is_most(shares[:, GDP, SUPPLY])),
        "demand_drives_unemployment": Share.of(rules.is_most(shares[:, LABOUR, DEMAND])),
        "demand_fades": Share.of(has_faded),
    }
