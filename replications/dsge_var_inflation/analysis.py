"""The grid of DSGE-VARs (the paper's equations 1-11, 38 and 39), recursive forecasts of inflation,
and the same grid on samples simulated from the paper's choice."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrorep import bvar, dsge, forecasting, var
from macrorep.convergence import worst
from macrorep.errors import EstimationError, InputError
from replications.dsge_var_inflation.series import (
    Adjustments,
    Observables,
    adjust_each,
    raw_levels,
    transform,
)
from replikit.arrays import Array
from replikit.monte_carlo import Batched, block_resamples
from replikit.paper import load_yaml
from replikit.run import Run

# The shocks of Figure 2.
SHOCKS = ("monetary", "spending")
# The observable whose standard deviation scales each shock's prior.
_SCALES = {
    "productivity": "gdp",
    "oil": "oil_revenue",
    "monetary": "money",
    "spending": "government_consumption",
    "u": "inflation",
}
_DEFINITION = load_yaml(Path(__file__).with_name("model.yaml"))
# About this many VARs are drawn for each draw of the structural parameters.
_VARS_A_STRUCTURAL_DRAW = 4
# A start of the optimiser has reached the mode if it ends within this many log points of it.
_SAME_MODE = 0.1


def observables(run: Run) -> Observables:
    return transform(run, raw_levels(run))


def scaled_model(run: Run, data: pd.DataFrame) -> dsge.Model:
    """model.yaml, with the priors of the shocks' sizes and of the means scaled to the data."""
    parameters = dict(_DEFINITION["parameters"])
    for shock, name in _SCALES.items():
        centre, spread = data[name].mean(), data[name].std()
        size, mean = parameters[f"sd_{shock}"], parameters[f"mean_{name}"]
        parameters[f"sd_{shock}"] = size | {
            "mean": size["mean"] * spread,
            "sd": size["sd"] * spread,
        }
        parameters[f"mean_{name}"] = mean | {"mean": centre, "sd": mean["sd"] * spread}
    return dsge.parse_model(_DEFINITION | {"parameters": parameters | run.settings["parameters"]})


def _common_rows(run: Run, data: pd.DataFrame, lags: int) -> pd.DataFrame:
    """Drop the first rows, so that every lag length explains the same quarters as the longest."""
    return data.iloc[max(run.settings["lags"]) - lags :]


def _problem(
    run: Run, model: dsge.Model, data: pd.DataFrame, lags: int, weight: float
) -> dsge.DSGEVAR:
    """The VAR of equations 1-3, with the prior of equations 4 and 5."""
    rows = _common_rows(run, data, lags)
    return dsge.DSGEVAR(model, rows, lags, weight, count_presample=run.settings["count_presample"])


def _estimate(
    run: Run,
    problem: dsge.DSGEVAR,
    rng: np.random.Generator,
    *,
    chains: bool,
    near: dsge.Estimate | None = None,
) -> dsge.Estimate:
    """The structural parameters' posterior (equation 6), or without `chains` just its mode.

    Chains that have not converged are run once more, for longer.
    """
    settings = run.settings
    draws = settings["draws"] if chains else 0
    starts = settings["starts"]
    fit = dsge.estimate(problem, draws, seed=rng, starts=starts, near=near)
    if draws and settings["more_draws"] and not fit.converged:
        return dsge.estimate(problem, settings["more_draws"], seed=rng, starts=starts, near=fit)
    return fit


def _var_draws(
    run: Run, problem: dsge.DSGEVAR, fit: dsge.Estimate, rng: np.random.Generator
) -> var.VAR:
    """Posterior draws of the VAR (equations 7 and 8), identified by the model (equations 40-43)."""
    count = run.settings["var_draws"]
    if fit.draws.empty:
        return problem.sample(count, seed=rng, parameters=fit.mode)
    spacing = max(1, _VARS_A_STRUCTURAL_DRAW * len(fit.draws) // count)
    return problem.sample(count, seed=rng, parameters=fit.draws.iloc[::spacing])


def _diagnostics(fit: dsge.Estimate) -> dict[str, Any]:
    """A row of the table of convergence."""
    of_chains = {} if fit.draws.empty else worst(fit.diagnostics)
    reached_mode = fit.start_values > fit.start_values.max() - _SAME_MODE
    return {
        "draws": len(fit.draws),
        **of_chains,
        "acceptance_rate": fit.acceptance_rate,
        "starts_at_mode": int(reached_mode.sum()),
        "converged": fit.converged,
    }


def _parameters(model: dsge.Model, fit: dsge.Estimate) -> pd.DataFrame:
    """Table 2, with a row a parameter."""
    priors = {
        name: {"prior": prior.family, "prior_mean": prior.mean, "prior_sd": prior.sd}
        for name, prior in model.priors.items()
    }
    table = pd.DataFrame.from_dict(priors, "index").assign(mode=pd.Series(fit.mode))
    if fit.draws.empty:
        return table
    return table.assign(
        posterior_mean=fit.draws.mean(),
        lower=fit.draws.quantile(0.05),
        upper=fit.draws.quantile(0.95),
    )


class Responses(NamedTuple):
    """Inflation's responses, (horizon, `SHOCKS`), in the model at its mode and in the DSGE-VAR."""

    model: Array
    bands: Batched[var.Bands]


def _responses(
    run: Run, problem: dsge.DSGEVAR, fit: dsge.Estimate, rng: np.random.Generator
) -> Responses:
    """A column of Figure 2, whose bands run from the first decile to the ninth."""
    model, horizon = problem.model, run.settings["horizon"]
    inflation = model.observables.index("inflation")
    shocks = [model.shocks.index(shock) for shock in SHOCKS]
    at_mode = dsge.solve(model, fit.mode).impulse_responses(horizon)[:, inflation, shocks]
    drawn = _var_draws(run, problem, fit, rng)
    paths = var.impulse_responses(drawn, horizon)[:, :, inflation, shocks]
    return Responses(at_mode, Batched.of(len(paths), lambda draws: var.bands(paths[draws], 0.8)))


@dataclass(frozen=True)
class Cell:
    """One prior weight at one lag length. Without chains, only `laplace` measures its fit.

    Only the two cells of Figure 2 have `parameters` and `responses`.
    """

    log_marginal_likelihood: float
    monte_carlo_error: float
    laplace: float
    diagnostics: dict[str, Any]
    parameters: pd.DataFrame | None = None
    responses: Responses | None = None


# For each lag length, a cell for each prior weight.
Grid = dict[int, dict[float, Cell]]


def _weights(run: Run, data: pd.DataFrame, lags: int) -> list[float]:
    """The paper's weights (equation 38), and our lower ones that meet its bound (equation 39)."""
    rows = len(data) - max(run.settings["lags"])
    variables = data.shape[1]
    regressors = 1 + variables * lags
    least = (regressors + variables) / rows
    low_weights = [weight for weight in run.settings["low_weights"] if weight >= least]
    return [*run.settings["weights"], *low_weights]


def _nearest(fits: dict[float, dsge.Estimate], weight: float) -> dsge.Estimate | None:
    """The fit in which the data's share, 1 / (1 + lambda) in equation 11, is most like this one.

    The model alone has no neighbour, as the mode at a finite weight can lead it to a lower peak.
    """
    if not fits or weight == np.inf:
        return None
    return fits[min(fits, key=lambda other: abs(1 / (1 + other) - 1 / (1 + weight)))]


def _column(run: Run, model: dsge.Model, data: pd.DataFrame, lags: int) -> dict[float, Cell]:
    """The cells of one lag length. The search for a mode starts from a neighbour's, if any."""
    settings, chosen = run.settings, run.settings["chosen"]
    fits: dict[float, dsge.Estimate] = {}
    column = {}
    for number, weight in enumerate(_weights(run, data, lags)):
        problem = _problem(run, model, data, lags, weight)
        rng = run.rng(number)
        is_chosen = lags == chosen["lags"] and weight == chosen["weight"]
        chains = is_chosen or (settings["chains_everywhere"] and weight in settings["weights"])
        fit = _estimate(run, problem, rng, chains=chains, near=_nearest(fits, weight))
        cell = Cell(
            log_marginal_likelihood=fit.log_marginal_likelihood,
            monte_carlo_error=fit.monte_carlo_error,
            laplace=fit.laplace,
            diagnostics=_diagnostics(fit),
        )
        if lags == chosen["lags"] and weight in (chosen["weight"], settings["high_weight"]):
            responses = _responses(run, problem, fit, rng)
            cell = replace(cell, parameters=_parameters(model, fit), responses=responses)
        fits[weight] = fit
        column[weight] = cell
    return column


def cells(run: Run, lags: int, observables: Observables) -> dict[float, Cell]:
    """A column of Table 1, with those of our lower weights at which the prior is proper."""
    return _column(run, scaled_model(run, observables.table), observables.table, lags)


def simulations(run: Run, observables: Observables) -> list[Grid]:
    """The paper's grid, at the modes, on samples simulated from its DSGE-VAR.

    Each sample has the data's length, and comes from one stable posterior draw of the VAR at the
    paper's weight and lag length, given the structural parameters' mode.
    """
    settings, data, rng = run.settings, observables.table, run.rng()
    chosen, count = settings["chosen"], settings["simulations"]
    problem = _problem(run, scaled_model(run, data), data, chosen["lags"], chosen["weight"])
    drawn = _var_draws(run, problem, _estimate(run, problem, rng, chains=False), rng)
    stable = np.flatnonzero(drawn.is_stable())
    if len(stable) < count:
        raise EstimationError(f"{count} stable draws are needed, and there are {len(stable)}")
    at_modes = replace(run, settings=settings | {"draws": 0, "starts": 1, "low_weights": []})
    grids = []
    for path in var.forecast(drawn.select(stable[:count]), len(data), seed=rng):
        sample = pd.DataFrame(path, data.index, drawn.design.variables)
        model = scaled_model(run, sample)
        grids.append({lags: _column(at_modes, model, sample, lags) for lags in settings["lags"]})
    return grids


def _quarters_held_back(run: Run) -> range:
    """One number for each origin that leaves the whole horizon in the sample, earliest first."""
    settings = run.settings
    return range(settings["held_back"], settings["forecast_horizon"] - 1, -settings["origin_step"])


def _levels_at_origin(run: Run, held_back: int) -> pd.DataFrame:
    levels = raw_levels(run)
    if held_back >= len(levels) - 1:
        raise InputError(f"the sample is too short to hold back {held_back} quarters")
    return levels.iloc[: len(levels) - held_back]


def adjustments(run: Run) -> Adjustments:
    """Each series seasonally adjusted up to each origin.

    X-13 is slow, and the variants share most of these, so they are made once.
    """
    made: Adjustments = {}
    if run.settings["adjust"]:
        for held_back in _quarters_held_back(run):
            made |= adjust_each(_levels_at_origin(run, held_back))
    return made


def _rivals(run: Run, data: pd.DataFrame, rng: np.random.Generator) -> dict[str, var.VAR]:
    """The paper's VAR (equation 9) and Minnesota BVAR, and then our other benchmarks."""
    settings = run.settings
    lags = settings["chosen"]["lags"]
    design = var.design(_common_rows(run, data, lags), lags)
    # The paper's standard deviations are 0.2 / sqrt(lag), and 0.2 times that on other variables.
    minnesota = bvar.Minnesota(
        own_lag_mean=settings["minnesota_own_lag"], own=0.04, cross=0.0016, decay=1
    )
    rivals = {
        "var": var.least_squares(design),
        "bvar": bvar.sample(design, minnesota, settings["var_draws"], seed=rng).model,
        "ar1": var.least_squares(var.design(data[["inflation"]], 1)),
        "random_walk": forecasting.random_walk(data[["inflation"]], drift=False),
    }
    if settings["hierarchical_draws"]:
        prior = bvar.Hierarchical(stationary=design.variables)
        posterior = bvar.sample(design, prior, settings["hierarchical_draws"], seed=rng)
        rivals["hierarchical"] = posterior.model
    return rivals


def _forecaster(model: var.VAR) -> forecasting.Forecaster:
    """The model is already estimated on the past that `evaluate` offers."""
    return lambda _past, horizon: forecasting.predictive(model, horizon)


def forecast(
    run: Run,
    held_back: int,
    observables: Observables,
    adjustments: Adjustments | None = None,
    near: dsge.Estimate | None = None,
) -> tuple[pd.DataFrame, dsge.Estimate]:
    """Every model's forecasts from one origin, and the DSGE-VAR's estimate there.

    The origin is `held_back` quarters before the sample's end, and `observables` supplies the
    outcomes. `near` is the estimate at an earlier origin.
    """
    settings, chosen = run.settings, run.settings["chosen"]
    rng = run.rng(held_back)
    levels = _levels_at_origin(run, held_back)
    origin = levels.index[-1]
    if settings["hp_cycles"]:  # the one variant that leaks, on purpose
        data = observables.table.loc[:origin]
    else:
        data = transform(run, levels, adjustments).table

    problem = _problem(run, scaled_model(run, data), data, chosen["lags"], chosen["weight"])
    fit = _estimate(run, problem, rng, chains=settings["chains_everywhere"], near=near)
    models = {"dsge_var": _var_draws(run, problem, fit, rng), **_rivals(run, data, rng)}
    table = forecasting.evaluate(
        data,
        {name: _forecaster(model) for name, model in models.items()},
        origins=[origin],
        horizon=settings["forecast_horizon"],
        actual=observables.table[["inflation"]],
    )
    return table, fit


@dataclass(frozen=True)
class Forecasts:
    """The forecasts from all origins.

    Attributes:
        table: a row a forecast, from `forecasting.evaluate`.
        diagnostics: the DSGE-VAR's, with a row an origin.
        resamples: the positions of the origins in each replication of a circular block bootstrap.
    """

    table: pd.DataFrame
    diagnostics: pd.DataFrame
    resamples: Array


def forecasts(run: Run, observables: Observables, adjustments: Adjustments) -> Forecasts:
    """The recursive forecasts of the paper's section 4-3."""
    settings = run.settings
    tables, diagnostics = [], {}
    fit = None
    for held_back in _quarters_held_back(run):
        table, fit = forecast(run, held_back, observables, adjustments, near=fit)
        tables.append(table)
        diagnostics[str(table["origin"].max())] = _diagnostics(fit)
    resamples = block_resamples(len(tables), settings["block"], settings["resamples"], run.rng())
    return Forecasts(pd.concat(tables), pd.DataFrame.from_dict(diagnostics, "index"), resamples)
