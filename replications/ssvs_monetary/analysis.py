"""The steps: six posteriors, recursive forecasts, and samples simulated from a sparse VAR."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrorep import bvar, forecasting, var
from replications.ssvs_monetary import reconstruction, recursive, rules
from replications.ssvs_monetary.regression import (
    Diagnostics,
    arrange,
    convergence_row,
    log_series,
    priors,
    sample_until_converged,
    unit_responses,
)
from replikit.arrays import Array
from replikit.monte_carlo import Share, batches, block_resamples
from replikit.run import Run

RESPONDING = ("ols", "ssvs_wishart", "ssvs_full")
COVERAGE = 0.8
EXPLOSIVE_ROOT = 1.05
# For each (prior, kind of quantity), the worst diagnostics.
Convergence = dict[tuple[str, str], dict[str, float | bool]]


@dataclass(frozen=True)
class Posteriors:
    """Lists hold a result for each of `monte_carlo.batches`. Responses are (horizon, variable).

    Attributes:
        squares: each equation's residual sum of squares, by least squares.
        probabilities: for each claim about responses, the share of SSVS-Wishart's draws.
        explosive: the share of those draws with a root above `EXPLOSIVE_ROOT`.
        transposed: their median response by the reconstruction's method, for display only.
    """

    periods: pd.Index
    actual: pd.Series
    mean: pd.DataFrame
    sd: pd.DataFrame
    squares: pd.Series
    inclusion: list[pd.DataFrame]
    responses: dict[str, list[var.Bands]]
    probabilities: dict[str, Share]
    explosive: float
    transposed: Array
    convergence: Convergence


def _responses(run: Run, model: var.VAR) -> Array:
    respond = reconstruction.transposed_responses if run.settings["transposed"] else unit_responses
    return respond(model, model.design.variables.index("base_money"), run.settings["horizon"])


def _draw(
    run: Run, name: str, design: var.Design, future: pd.DataFrame, rng: np.random.Generator
) -> tuple[bvar.Posterior, Diagnostics]:
    def sample(draws: int) -> bvar.Posterior:
        burn = 5 * run.settings["burn"]
        return bvar.sample(design, priors(run)[name], draws, seed=rng, burn=burn)

    def reported(drawn: bvar.Posterior) -> dict[str, Array]:
        quantities = {"forecast": var.forecast(drawn.model, 1, exogenous=future)}
        if name in RESPONDING:
            quantities["responses"] = _responses(run, drawn.model)[:, ::4]
        if name == "ssvs_full":
            quantities["inclusion"] = np.asarray(drawn.included)
        return quantities

    return sample_until_converged(run, sample, run.settings["draws"], reported)


def _probabilities(paths: Array, variables: tuple[str, ...]) -> dict[str, Share]:
    output, prices = (rules.summary(paths[..., variables.index(name)]) for name in ("gdp", "price"))
    return {claim: Share.of(rule(output, prices) > 0) for claim, rule in rules.ON_RESPONSES.items()}


def share_explosive(model: var.VAR, root: float) -> float:
    """The share of draws with a root above `root`: dividing lag l by root^l divides every root."""
    design, coefficients = model.design, model.coefficients.copy()
    lags = np.repeat(np.arange(1, design.lags + 1), len(design.variables))
    coefficients[:, : design.lag_count] /= root ** lags[:, None]
    return float(1 - replace(model, coefficients=coefficients).is_stable().mean())


def posterior(run: Run) -> Posteriors:
    series = log_series(run)
    design, future = arrange(run, series.iloc[:-1], 1)
    variables = list(design.variables)
    means, sds, responses = {}, {}, {}
    convergence: Convergence = {}
    for number, name in enumerate(priors(run)):
        drawn, diagnostics = _draw(run, name, design, future, run.rng(number))
        model, parts = drawn.model, batches(len(drawn.model))
        convergence |= {(name, kind): convergence_row(table) for kind, table in diagnostics.items()}
        density = forecasting.predictive(model, 1, exogenous=future)
        means[name], sds[name] = density.mean.ravel(), density.sd.ravel()
        if name in RESPONDING:
            paths = _responses(run, model)
            responses[name] = [var.bands(paths[part], COVERAGE) for part in parts]
        if name == "ssvs_wishart":
            probabilities = _probabilities(paths, design.variables)
            explosive = share_explosive(model.select(slice(None, None, 4)), EXPLOSIVE_ROOT)
            money, horizon = variables.index("base_money"), run.settings["horizon"]
            transposed = var.bands(reconstruction.transposed_responses(model, money, horizon)).value
        if name == "ssvs_full":
            shares = [np.asarray(drawn.included)[part].mean(axis=0) for part in parts]
            inclusion = [pd.DataFrame(share, design.regressors, variables) for share in shares]
    squares = np.square(var.least_squares(design).residuals()).sum(axis=(0, 1))
    return Posteriors(
        periods=design.periods,
        actual=series.iloc[-1][variables],
        mean=pd.DataFrame(means, variables).T,
        sd=pd.DataFrame(sds, variables).T,
        squares=pd.Series(squares, variables),
        inclusion=inclusion,
        responses=responses,
        probabilities=probabilities,
        explosive=explosive,
        transposed=transposed,
        convergence=convergence,
    )


def main_fits(run: Run) -> recursive.Fits:
    """A step of its own, so that a variant need only fit what it changes."""
    return recursive.fits(run, {})


@dataclass(frozen=True)
class Forecasts:
    """`resamples` has a row for each replication of a circular block bootstrap, which holds the
    positions of the origins drawn.
    """

    table: pd.DataFrame
    convergence: Convergence
    resamples: Array


def forecasts(run: Run, main_fits: recursive.Fits) -> Forecasts:
    settings, fits = run.settings, recursive.fits(run, main_fits).values()
    table = pd.concat([fit.table for fit in fits], ignore_index=True)
    if settings["point_forecast"] == "median":
        table = table.assign(
            forecast=table["median"],
            monte_carlo_error=table["median_error"],
            error=table["actual"] - table["median"],
        )
    diagnostics: dict[str, list[pd.DataFrame]] = {}
    for fit in fits:
        if fit.diagnostics is not None:
            diagnostics.setdefault(fit.table["model"].iloc[0], []).append(fit.diagnostics)
    convergence = {
        (name, "recursive_forecasts"): convergence_row(pd.concat(tables))
        for name, tables in diagnostics.items()
    }
    origins = table["origin"].nunique()
    resamples = block_resamples(origins, settings["block"], settings["resamples"], run.rng())
    return Forecasts(table.drop(columns=["median", "median_error"]), convergence, resamples)


def sparse_model(design: var.Design, inclusion: Array, count: int = 10) -> var.VAR:
    """Least squares on the `count` coefficients most often included, with the others at zero."""
    kept = np.zeros(inclusion.shape, dtype=bool)
    kept.flat[np.argsort(-inclusion, axis=None, kind="stable")[:count]] = True
    coefficients = np.zeros(inclusion.shape)
    for equation, regressors in enumerate(kept.T):
        fitted, *_ = np.linalg.lstsq(design.x[:, regressors], design.y[:, equation])
        coefficients[regressors, equation] = fitted
    residuals = design.y - design.x @ coefficients
    return var.VAR(design, coefficients[None], (residuals.T @ residuals / len(residuals))[None])


@dataclass(frozen=True)
class Simulated:
    """Full SSVS's inclusion probabilities in one sample, and the bands of two priors."""

    inclusion: Array
    responses: dict[str, var.Bands]


def simulations(run: Run, posterior: Posteriors) -> list[Simulated]:
    """Refit three priors on samples from `sparse_model`, with Gaussian shocks, the data's first
    periods and the data's exogenous series.
    """
    settings, past, rng = run.settings, log_series(run).iloc[:-1], run.rng()
    design, _ = arrange(run, past, 1)
    inclusion, *_ = posterior.inclusion
    first = replace(design, periods=design.periods[:1], y=design.y[:1], x=design.x[:1])
    at_start = replace(sparse_model(design, inclusion.to_numpy()), design=first)
    later = pd.DataFrame(design.x[1:], design.periods[1:], design.regressors)
    results = []
    for _ in range(settings["simulations"]):
        (path,) = var.forecast(at_start, len(later), exogenous=later, seed=rng)
        sample = past.copy()
        sample.loc[later.index, list(design.variables)] = path
        simulated, _ = arrange(run, sample, 1)
        drawn = {
            name: bvar.sample(
                simulated, priors(run)[name], settings["simulation_draws"], seed=rng, burn=50
            )
            for name in RESPONDING
        }
        shares = np.asarray(drawn.pop("ssvs_full").included).mean(axis=0)
        bands = {
            name: var.bands(_responses(run, fit.model), COVERAGE) for name, fit in drawn.items()
        }
        results.append(Simulated(shares, bands))
    return results
