"""Forecasts from each origin, for the paper's Table 2 (equation 28)."""

import hashlib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import bvar, forecasting, var
from macrorep.errors import InputError
from replications.ssvs_monetary.regression import (
    VARIABLES,
    arrange,
    log_series,
    priors,
    sample_until_converged,
)
from replikit.arrays import Array
from replikit.monte_carlo import BATCHES
from replikit.run import Run


@dataclass(frozen=True)
class Fit:
    """One model at one origin.

    Attributes:
        table: the rows of `forecasting.evaluate`, with each `median` and its `median_error`.
        diagnostics: those of its chains, or None if it has none.
    """

    table: pd.DataFrame
    diagnostics: pd.DataFrame | None = None


# Each under a key that stands for its model and all its data.
Fits = dict[Hashable, Fit]


def predictive_median(density: forecasting.Predictive) -> tuple[Array, Array]:
    """The median m of each mixture of normals, and its Monte Carlo error, (horizon, n).

    m solves mean_d Phi((m - mean_d) / sd_d) = 1/2, by Newton's method from the median of the
    draws' means. Its error is that of the left side, by batch means, over the density at m.
    """
    from scipy.special import ndtr

    spreads, median = np.sqrt(density.variances), np.median(density.means, axis=0)
    for _ in range(50):
        scores = (median - density.means) / spreads
        below = ndtr(scores)
        height = np.mean(np.exp(-(scores**2) / 2) / spreads, axis=0) / np.sqrt(2 * np.pi)
        excess = below.mean(axis=0) - 0.5
        median = median - excess / height
        if np.abs(excess).max() < 1e-3:  # the step just taken leaves about its square
            break
    runs = [run.mean(axis=0) for run in np.array_split(below, min(BATCHES, len(below)))]
    return median, np.std(runs, axis=0) / np.sqrt(max(len(runs) - 1, 1)) / height


def seasonal_walk(past: pd.DataFrame, horizon: int) -> forecasting.Predictive:
    """A random walk whose drift is the mean change into each season."""
    changes = past.diff().iloc[1:]
    seasons = changes.groupby(changes.index.quarter)
    drifts = seasons.mean()
    variance = ((changes - seasons.transform("mean")) ** 2).sum() / (len(changes) - len(drifts))
    ahead = pd.period_range(past.index[-1] + 1, periods=horizon)
    means = past.iloc[-1] + drifts.loc[ahead.quarter].cumsum()
    variances = np.outer(np.arange(1, horizon + 1), variance)
    return forecasting.Predictive(tuple(past), means.to_numpy()[None], variances[None])


def _scored(
    name: str, density: forecasting.Predictive, series: pd.DataFrame, origin: pd.Period
) -> pd.DataFrame:
    median, error = predictive_median(density)
    table = forecasting.evaluate(series, {name: lambda *_: density}, [origin], len(median))
    cells = table["horizon"] - 1, table["variable"].map(density.variables.index)
    return table.assign(median=median[cells], median_error=error[cells])


def _bayesian(
    run: Run,
    prior: bvar.Prior,
    design: var.Design,
    future: pd.DataFrame,
    rng: np.random.Generator,
) -> tuple[forecasting.Predictive, pd.DataFrame | None]:
    settings, horizon = run.settings, len(future)

    def sample(draws: int) -> bvar.Posterior:
        return bvar.sample(design, prior, draws, seed=rng, burn=settings["burn"])

    def reported(drawn: bvar.Posterior) -> dict[str, Array]:
        paths = var.forecast(drawn.model, horizon, exogenous=future)
        return {"first_and_last": paths[:, [0, -1]]}

    is_slow = isinstance(prior, bvar.SSVSFull)
    draws = settings["full_ssvs_forecast_draws" if is_slow else "forecast_draws"]
    drawn, diagnostics = sample_until_converged(run, sample, draws, reported)
    density = forecasting.predictive(drawn.model, horizon, exogenous=future)
    return density, diagnostics.get("first_and_last")


def _digest(*arrays: Array) -> bytes:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).digest()


def _fits_at(
    run: Run, series: pd.DataFrame, origin: pd.Period, known: Mapping[Hashable, Fit]
) -> Fits:
    horizon, past = run.settings["forecast_horizon"], series.loc[:origin]
    outcomes = series.loc[origin + 1 : origin + horizon, VARIABLES].to_numpy()
    models = priors(run)
    if run.settings["hierarchical"]:
        models["hierarchical"] = bvar.Hierarchical()
    design, future = arrange(run, past, horizon, VARIABLES)
    data = _digest(design.x, design.y, future.to_numpy(), outcomes)
    found: Fits = {}
    for number, (name, prior) in enumerate(models.items()):
        key: Hashable = prior, origin, data
        if key in known:
            found[key] = known[key]
            continue
        density, diagnostics = _bayesian(run, prior, design, future, run.rng(number, len(past)))
        found[key] = Fit(_scored(name, density, series, origin), diagnostics)

    levels = past[VARIABLES]
    for name, walk in {"random_walk": _random_walk, "seasonal_walk": seasonal_walk}.items():
        key = name, origin, _digest(levels.to_numpy(), outcomes)
        found[key] = known.get(key) or Fit(_scored(name, walk(levels, horizon), series, origin))
    return found


def _random_walk(past: pd.DataFrame, horizon: int) -> forecasting.Predictive:
    return forecasting.predictive(forecasting.random_walk(past), horizon)


def fits(run: Run, known: Mapping[Hashable, Fit]) -> Fits:
    """Every model at every origin. One that is `known`, on the same data, is not fitted again."""
    settings, series = run.settings, log_series(run)
    origins = series.loc[settings["first_origin"] :].index[:-1]
    if len(origins) < settings["forecast_horizon"]:
        raise InputError(
            f"the sample must run a year past the first origin, {settings['first_origin']}"
        )
    found: Fits = {}
    for origin in origins[:: settings["origin_step"]]:
        found |= _fits_at(run, series, origin, known)
    return found
