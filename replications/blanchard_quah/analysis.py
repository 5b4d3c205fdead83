"""A VAR in the growth of GDP and of unemployment, split into supply and demand."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrorep import var
from macrorep.unit_roots import UnitRootTest, unit_root_test
from replikit.arrays import Array
from replikit.run import Run

VARIABLES = ("gdp", "unemployment")
SHOCKS = ("supply", "demand")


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


def choose_lags(run: Run) -> tuple[int, pd.DataFrame]:
    criteria = var.information_criteria(stationary(run), run.settings["max_lags"])
    lags = run.settings["lags"]
    # With no lags the long run is the impact, and the restriction is only a Cholesky ordering.
    return lags if isinstance(lags, int) else max(1, int(criteria[lags].idxmin())), criteria


@dataclass(frozen=True)
class Tests:
    unit_roots: dict[tuple[str, str], UnitRootTest]
    criteria: pd.DataFrame
    johansen: pd.DataFrame


def tests(run: Run) -> Tests:
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    levels, (lags, criteria) = log_levels(run), choose_lags(run)
    unit_roots = {
        (f"log_{name}_{form}", f"{test}_{terms}"): unit_root_test(series, test, terms == "trend")
        for name in VARIABLES
        for form, series in (("level", levels[name]), ("difference", levels[name].diff()))
        for terms in ("constant", "trend")
        for test in ("adf", "pp")
    }
    # The printed critical values are those for no deterministic term.
    result = coint_johansen(levels.to_numpy(), det_order=-1, k_ar_diff=lags)
    johansen = {
        "trace": result.lr1,
        "trace_critical": result.cvt[:, 1],
        "max_eigenvalue": result.lr2,
        "max_eigenvalue_critical": result.cvm[:, 1],
    }
    return Tests(unit_roots, criteria, pd.DataFrame(johansen, ["rank_0", "rank_1"]))


def identify(model: var.VAR) -> var.VAR:
    """The paper's equations 12-15. Supply raises GDP in the long run, and demand on impact."""
    model = var.identify_long_run(model, SHOCKS)
    impact = np.array(model.impact)
    impact[:, :, 1] *= np.copysign(1, impact[:, :1, 1])
    return replace(model, impact=impact)


@dataclass(frozen=True)
class Shocks:
    """All in percent. Arrays end in (variable, shock); horizon 0 is the paper's year 1."""

    lags: int
    periods: pd.Index
    residual_sd: Array
    responses: var.Bands
    levels: var.Bands
    shares: var.Bands
    contributions: Array
    stable_replications: int


def shocks(run: Run) -> Shocks:
    lags, horizon = choose_lags(run)[0], run.settings["horizon"]
    point = draws = identify(var.least_squares(var.design(stationary(run), lags)))
    if count := run.settings["replications"]:
        replications = var.bootstrap(point, count, seed=run.rng(), bias_correct=True)
        draws = identify(replications.select(replications.is_stable()))
    differenced = VARIABLES if run.settings["labour"] == "difference" else VARIABLES[:1]
    responses, levels, shares = (
        var.bands(100 * compute(draws), value=100 * compute(point)[0])
        for compute in (
            lambda model: var.impulse_responses(model, horizon - 1),
            lambda model: var.impulse_responses(model, horizon - 1, cumulate=differenced),
            lambda model: var.variance_decomposition(model, horizon),
        )
    )
    return Shocks(
        lags,
        point.design.periods,
        100 * np.sqrt(np.diag(point.covariance[0])),
        responses,
        levels,
        shares,
        100 * var.historical_decomposition(point).contributions[0],
        len(draws),
    )


def band_note(result: Shocks, asked: int) -> str:
    return (
        f"{result.lags} lags, {len(result.periods)} observations ({result.periods[0]}-"
        f"{result.periods[-1]}). 68% bias-corrected bootstrap bands, from the "
        f"{result.stable_replications:,} of {asked:,} replications that are stable."
    )
