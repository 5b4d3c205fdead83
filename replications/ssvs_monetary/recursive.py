"""Forecasts from each origin, whose errors make the RMSEs of Table 2 (equation 28)."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import bvar, forecasting, var
from macrorep.convergence import has_converged
from macrorep.errors import InputError
from replications.ssvs_monetary.point_forecasts import predictive_median, random_walk, seasonal_walk
from replications.ssvs_monetary.regression import (
    VARIABLES,
    arrange,
    ever_longer,
    log_series,
    priors,
)
from replikit.arrays import Array
from replikit.run import Run

WALKS = {"random_walk": random_walk, "seasonal_walk": seasonal_walk}


@dataclass(frozen=True)
class Fit:
    """One model's forecasts from one origin. Arrays are (horizon, variable).

    Attributes:
        points: the predictive `mean` and `median`.
        errors: the Monte Carlo error of each.
        actual: the outcomes, which are NaN after the sample's end.
        diagnostics: those of the model's chains, or None if it has none.
    """

    model: str
    origin: pd.Period
    points: dict[str, Array]
    errors: dict[str, Array]
    actual: Array
    log_score: Array
    diagnostics: pd.DataFrame | None


# Each fit is kept under a key that stands for its model and all its data.
Fits = dict[Hashable, Fit]


def fits(run: Run, known: Mapping[Hashable, Fit]) -> Fits:
    """Every model at every origin. One that is `known`, on the same data, is not fitted again."""
    settings, series = run.settings, log_series(run)
    origins = series.loc[settings["first_origin"] :].index[:-1]
    if len(origins) < settings["forecast_horizon"]:
        raise InputError(
            f"the sample must run a year past the first origin, {settings['first_origin']}"
        )
    fitted: Fits = {}
    for origin in origins[:: settings["origin_step"]]:
        fitted |= _fits_at(run, series, origin, known)
    return fitted


def _fits_at(
    run: Run, series: pd.DataFrame, origin: pd.Period, known: Mapping[Hashable, Fit]
) -> Fits:
    horizon, past = run.settings["forecast_horizon"], series.loc[:origin]
    outcomes = series[VARIABLES].to_numpy()[len(past) : len(past) + horizon]
    actual = np.full((horizon, len(VARIABLES)), np.nan)
    actual[: len(outcomes)] = outcomes

    models = priors(run)
    if run.settings["hierarchical"]:
        models["hierarchical"] = bvar.Hierarchical()
    design, future = arrange(run, past, horizon, VARIABLES)
    data = _digest(design.x, design.y, future.to_numpy(), outcomes)
    fitted: Fits = {}
    for number, (name, prior) in enumerate(models.items()):
        key: Hashable = prior, origin, data
        if key in known:
            fitted[key] = known[key]
        else:
            rng = run.rng(number, len(past))
            density, diagnostics = _bayesian_forecast(run, prior, design, future, rng)
            fitted[key] = _scored(name, origin, density, actual, diagnostics)

    levels = past[VARIABLES]
    data = _digest(levels.to_numpy(), outcomes)
    for name, walk in WALKS.items():
        key = name, origin, data
        if key in known:
            fitted[key] = known[key]
        else:
            fitted[key] = _scored(name, origin, walk(levels, horizon), actual, None)
    return fitted


def _digest(*arrays: Array) -> bytes:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).digest()


def _bayesian_forecast(
    run: Run,
    prior: bvar.Prior,
    design: var.Design,
    future: pd.DataFrame,
    rng: np.random.Generator,
) -> tuple[forecasting.Predictive, pd.DataFrame | None]:
    """The predictive density and, for Gibbs chains, the diagnostics of its first and last steps."""
    settings = run.settings
    mixes_slowly = isinstance(prior, bvar.SSVSFull)
    draws = settings["full_ssvs_forecast_draws" if mixes_slowly else "forecast_draws"]
    first_run = bvar.sample(design, prior, draws, seed=rng, burn=settings["burn"])
    for drawn in ever_longer(run, first_run, rng):
        density = forecasting.predictive(drawn.model, len(future), exogenous=future)
        if not drawn.chains:
            return density, None
        diagnostics = drawn.diagnose(density.means[:, [0, -1]])
        if has_converged(diagnostics):
            break
    return density, diagnostics


def _scored(
    model: str,
    origin: pd.Period,
    density: forecasting.Predictive,
    actual: Array,
    diagnostics: pd.DataFrame | None,
) -> Fit:
    median, median_error = predictive_median(density)
    return Fit(
        model=model,
        origin=origin,
        points={"mean": density.mean, "median": median},
        errors={"mean": density.monte_carlo_error, "median": median_error},
        actual=actual,
        log_score=density.log_density(actual),
        diagnostics=diagnostics,
    )


def forecast_table(fitted: Iterable[Fit], point: str) -> pd.DataFrame:
    """The table of `forecasting.evaluate`, with the predictive `mean` or `median` as forecast."""
    fitted = list(fitted)
    actual = np.array([fit.actual for fit in fitted])
    has_outcome = np.isfinite(actual)
    of_fit, step, variable = np.nonzero(has_outcome)
    columns = {
        "model": np.array([fit.model for fit in fitted])[of_fit],
        "origin": pd.PeriodIndex([fit.origin for fit in fitted])[of_fit],
        "horizon": step + 1,
        "variable": np.array(VARIABLES)[variable],
        "forecast": np.array([fit.points[point] for fit in fitted])[has_outcome],
        "monte_carlo_error": np.array([fit.errors[point] for fit in fitted])[has_outcome],
        "actual": actual[has_outcome],
        "log_score": np.array([fit.log_score for fit in fitted])[has_outcome],
    }
    table = pd.DataFrame(columns)
    return table.assign(error=table["actual"] - table["forecast"])
