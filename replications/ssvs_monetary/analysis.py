"""The steps: six posteriors, recursive forecasts, and samples simulated from a sparse VAR."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrorep import bvar, var
from replications.ssvs_monetary import full_sample, recursive
from replications.ssvs_monetary.full_sample import COVERAGE, RESPONDING
from replications.ssvs_monetary.regression import (
    ConvergenceRow,
    arrange,
    convergence_row,
    log_series,
    priors,
)
from replikit.arrays import Array
from replikit.monte_carlo import Batched, Share, block_resamples
from replikit.run import Run

EXPLOSIVE_ROOT = 1.05
# The paper's Table 3 has this many coefficients with inclusion above one half.
SPARSE_COUNT = 10
# A row for each prior and kind of quantity.
Convergence = dict[tuple[str, str], ConvergenceRow]


@dataclass(frozen=True)
class Posteriors:
    """The estimates from the whole sample. Responses are (horizon, variable).

    Attributes:
        periods: those of the regression.
        actual: the values in the next period, which Table 1 forecasts.
        mean: Table 1's predictive means, a row a prior.
        sd: their standard deviations.
        squares: each equation's residual sum of squares, by least squares.
        inclusion: Table 3, under full SSVS.
        responses: the bands under each prior in `RESPONDING`.
        probabilities: for each claim about responses, the share of SSVS-Wishart's draws.
        explosive: the share of those draws with a root above `EXPLOSIVE_ROOT`.
        transposed: their median response by the reconstruction's method, for display only.
    """

    periods: pd.Index
    actual: pd.Series
    mean: pd.DataFrame
    sd: pd.DataFrame
    squares: pd.Series
    inclusion: Batched[pd.DataFrame]
    responses: dict[str, Batched[var.Bands]]
    probabilities: dict[str, Share]
    explosive: float
    transposed: Array
    convergence: Convergence


def posterior(run: Run) -> Posteriors:
    """Tables 1, 3 and 4: equation 27 under each prior, on all but the sample's last period."""
    series = log_series(run)
    design, future = arrange(run, series.iloc[:-1], 1)
    variables = list(design.variables)
    drawn = {
        name: full_sample.draw(run, name, design, future, run.rng(number))
        for number, name in enumerate(priors(run))
        if run.settings["table_1"] or name in RESPONDING
    }
    means = {name: drawn[name].density.mean.ravel() for name in drawn}
    sds = {name: drawn[name].density.sd.ravel() for name in drawn}
    convergence: Convergence = {}
    for name in drawn:
        for kind, row in drawn[name].convergence.items():
            convergence[name, kind] = row

    ssvs = drawn["ssvs_wishart"].posterior.model
    every_fourth = ssvs.select(slice(None, None, 4))
    squares = np.square(var.least_squares(design).residuals()).sum(axis=(0, 1))
    return Posteriors(
        periods=design.periods,
        actual=series.iloc[-1][variables],
        mean=pd.DataFrame(means, variables).T,
        sd=pd.DataFrame(sds, variables).T,
        squares=pd.Series(squares, variables),
        inclusion=drawn["ssvs_full"].inclusion(),
        responses={name: drawn[name].bands() for name in RESPONDING},
        probabilities=drawn["ssvs_wishart"].probabilities(),
        explosive=full_sample.share_explosive(every_fourth, EXPLOSIVE_ROOT),
        transposed=var.bands(full_sample.transposed_responses_to_money(run, ssvs)).value,
        convergence=convergence,
    )


def main_fits(run: Run) -> recursive.Fits:
    """A step of its own, so that a variant need only fit what it changes."""
    return recursive.fits(run, {})


@dataclass(frozen=True)
class Forecasts:
    """The recursive forecasts.

    Attributes:
        table: a row a forecast, as from `forecasting.evaluate`.
        resamples: the positions of the origins in each replication of a circular block bootstrap.
    """

    table: pd.DataFrame
    convergence: Convergence
    resamples: Array


def forecasts(run: Run, main_fits: recursive.Fits) -> Forecasts:
    """Table 2: the forecast errors of equation 28, from every model at every origin."""
    settings = run.settings
    fits = recursive.fits(run, main_fits).values()
    table = recursive.forecast_table(fits, settings["point_forecast"])
    diagnostics: dict[str, list[pd.DataFrame]] = {}
    for fit in fits:
        if fit.diagnostics is not None:
            diagnostics.setdefault(fit.model, []).append(fit.diagnostics)
    convergence = {
        (name, "recursive_forecasts"): convergence_row(pd.concat(tables))
        for name, tables in diagnostics.items()
    }
    origins = table["origin"].nunique()
    resamples = block_resamples(origins, settings["block"], settings["resamples"], run.rng())
    return Forecasts(table, convergence, resamples)


def sparse_model(design: var.Design, inclusion: Array) -> var.VAR:
    """Least squares on the `SPARSE_COUNT` coefficients most often included, with the rest at 0."""
    likeliest_first = np.argsort(-inclusion, axis=None, kind="stable")
    kept = np.zeros(inclusion.shape, dtype=bool)
    kept.flat[likeliest_first[:SPARSE_COUNT]] = True
    coefficients = np.zeros(inclusion.shape)
    for equation, regressors in enumerate(kept.T):
        fitted, *_ = np.linalg.lstsq(design.x[:, regressors], design.y[:, equation])
        coefficients[regressors, equation] = fitted
    residuals = design.y - design.x @ coefficients
    covariance = residuals.T @ residuals / len(residuals)
    return var.VAR(design, coefficients[None], covariance[None])


@dataclass(frozen=True)
class Simulated:
    """From one simulated sample: full SSVS's inclusion, and the bands of OLS and SSVS-Wishart."""

    inclusion: Array
    responses: dict[str, var.Bands]


def simulations(run: Run, posterior: Posteriors) -> list[Simulated]:
    """Refit three priors on samples simulated from `sparse_model`.

    Each sample has Gaussian shocks, the data's first periods, and the data's exogenous series.
    """
    rng = run.rng()
    past = log_series(run).iloc[:-1]
    design, _ = arrange(run, past, 1)
    truth = sparse_model(design, posterior.inclusion.whole.to_numpy())
    # A sample is a forecast, with shocks, from the end of the regression's first row.
    first_row = replace(design, periods=design.periods[:1], y=design.y[:1], x=design.x[:1])
    at_start = replace(truth, design=first_row)
    later = pd.DataFrame(design.x[1:], design.periods[1:], design.regressors)
    results = []
    for _ in range(run.settings["simulations"]):
        (path,) = var.forecast(at_start, len(later), exogenous=later, seed=rng)
        sample = past.copy()
        sample.loc[later.index, list(design.variables)] = path
        results.append(_refit(run, sample, rng))
    return results


def _refit(run: Run, sample: pd.DataFrame, rng: np.random.Generator) -> Simulated:
    design, _ = arrange(run, sample, 1)
    draws, burn = run.settings["simulation_draws"], run.settings["simulation_burn"]
    drawn = {
        name: bvar.sample(design, priors(run)[name], draws, seed=rng, burn=burn)
        for name in RESPONDING
    }
    bands = {
        name: var.bands(full_sample.responses_to_money(run, drawn[name].model), COVERAGE)
        for name in ("ols", "ssvs_wishart")
    }
    return Simulated(np.asarray(drawn["ssvs_full"].included).mean(axis=0), bands)
