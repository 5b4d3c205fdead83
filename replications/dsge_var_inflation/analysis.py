"""The grid of DSGE-VARs (the paper's equations 1-11, 38 and 39), recursive forecasts of inflation
(equation 44), and the same grid on samples simulated from the paper's choice."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrorep import bvar, dsge, forecasting, var
from macrorep.convergence import worst
from macrorep.errors import EstimationError, InputError
from replications.dsge_var_inflation.series import Observables, raw_levels, transform
from replikit.arrays import Array
from replikit.monte_carlo import batches, block_resamples
from replikit.paper import load_yaml
from replikit.run import Run

SHOCKS = ("monetary", "spending")
# The observable whose standard deviation scales each shock's prior.
_SCALES = {
    "productivity": "gdp",
    "oil": "oil_revenue",
    "monetary": "money",
    "spending": "government_consumption",
    "u": "inflation",
}


def observables(run: Run) -> Observables:
    return transform(run, raw_levels(run))


def scaled_model(run: Run, data: pd.DataFrame) -> dsge.Model:
    definition = load_yaml(Path(__file__).with_name("model.yaml"))
    parameters = definition["parameters"]
    for shock, name in _SCALES.items():
        size, mean = parameters[f"sd_{shock}"], parameters[f"mean_{name}"]
        size.update(mean=size["mean"] * data[name].std(), sd=size["sd"] * data[name].std())
        mean.update(mean=data[name].mean(), sd=mean["sd"] * data[name].std())
    parameters.update(run.settings["parameters"])
    return dsge.parse_model(definition)


def _common_rows(run: Run, data: pd.DataFrame, lags: int) -> pd.DataFrame:
    """Every lag length has the dependent rows that the longest leaves."""
    return data.iloc[max(run.settings["lags"]) - lags :]


def _problem(
    run: Run, model: dsge.Model, data: pd.DataFrame, lags: int, weight: float
) -> dsge.DSGEVAR:
    rows = _common_rows(run, data, lags)
    return dsge.DSGEVAR(model, rows, lags, weight, count_presample=run.settings["count_presample"])


def _estimate(
    run: Run, problem: dsge.DSGEVAR, rng: np.random.Generator, *, chains: bool
) -> dsge.Estimate:
    """The mode and, with `chains`, Metropolis draws: more of them if the first do not converge."""
    settings = run.settings
    draws = settings["draws"] if chains else 0
    fit = dsge.estimate(problem, draws, seed=rng, starts=settings["starts"])
    if draws and settings["more_draws"] and not fit.converged:
        return dsge.estimate(problem, settings["more_draws"], seed=rng, starts=settings["starts"])
    return fit


def _var_draws(
    run: Run, problem: dsge.DSGEVAR, fit: dsge.Estimate, rng: np.random.Generator
) -> var.VAR:
    count = run.settings["var_draws"]
    structural = (
        fit.mode if fit.draws.empty else fit.draws.iloc[:: max(1, 4 * len(fit.draws) // count)]
    )
    return problem.sample(count, seed=rng, parameters=structural)


def _diagnostics(fit: dsge.Estimate) -> dict[str, Any]:
    chains = {} if fit.draws.empty else worst(fit.diagnostics)
    return {
        "draws": len(fit.draws),
        **chains,
        "acceptance_rate": fit.acceptance_rate,
        "starts_at_mode": int((fit.start_values > fit.start_values.max() - 0.1).sum()),
        "converged": fit.converged,
    }


def _parameters(model: dsge.Model, fit: dsge.Estimate) -> pd.DataFrame:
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


@dataclass(frozen=True)
class Cell:
    """One prior weight at one lag length. Without chains, only `laplace` measures its fit.

    The two cells of Figure 2 also have their `parameters` and their responses of inflation,
    (horizon, `SHOCKS`), with bands for each of `monte_carlo.batches`.
    """

    log_marginal_likelihood: float
    monte_carlo_error: float
    laplace: float
    diagnostics: dict[str, Any]
    parameters: pd.DataFrame | None = None
    model_responses: Array | None = None
    var_responses: list[var.Bands] | None = None


# For each lag length, a cell for each prior weight.
Grid = dict[int, dict[float, Cell]]


def _cell(run: Run, problem: dsge.DSGEVAR, rng: np.random.Generator) -> Cell:
    settings, model, weight = run.settings, problem.model, problem.weight
    has_chosen_lags = problem.design.lags == settings["chosen"]["lags"]
    is_chosen = has_chosen_lags and weight == settings["chosen"]["weight"]
    chains = is_chosen or (settings["chains_everywhere"] and weight in settings["weights"])
    fit = _estimate(run, problem, rng, chains=chains)
    cell = Cell(fit.log_marginal_likelihood, fit.monte_carlo_error, fit.laplace, _diagnostics(fit))
    if not is_chosen and not (has_chosen_lags and weight == settings["high_weight"]):
        return cell
    horizon, row = settings["horizon"], model.observables.index("inflation")
    columns = [model.shocks.index(shock) for shock in SHOCKS]
    at_mode = dsge.solve(model, fit.mode).impulse_responses(horizon)[:, row, columns]
    paths = var.impulse_responses(_var_draws(run, problem, fit, rng), horizon)[:, :, row, columns]
    return replace(
        cell,
        parameters=_parameters(model, fit),
        model_responses=at_mode,
        var_responses=[var.bands(paths[part], 0.8) for part in batches(len(paths))],
    )


def cells(run: Run, lags: int, observables: Observables) -> dict[float, Cell]:
    """A column of Table 1, with those of our lower weights at which the prior is proper."""
    data = observables.table
    model = scaled_model(run, data)
    rows, variables = len(data) - max(run.settings["lags"]), data.shape[1]
    least = (1 + variables * lags + variables) / rows  # equation 39
    low = [weight for weight in run.settings["low_weights"] if weight >= least]
    return {
        weight: _cell(run, _problem(run, model, data, lags, weight), run.rng(number))
        for number, weight in enumerate([*run.settings["weights"], *low])
    }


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
        sample = Observables(pd.DataFrame(path, data.index, drawn.design.variables), "")
        grids.append({lags: cells(at_modes, lags, sample) for lags in settings["lags"]})
    return grids


def forecast(
    run: Run, held_back: int, observables: Observables
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Every model's forecasts from one origin, and the DSGE-VAR's diagnostics there.

    `observables` supplies the outcomes.
    """
    settings, levels, rng = run.settings, raw_levels(run), run.rng(held_back)
    lags, weight = settings["chosen"]["lags"], settings["chosen"]["weight"]
    if held_back >= len(levels) - 1:
        raise InputError(f"the sample is too short to hold back {held_back} quarters")
    origin = levels.index[-1 - held_back]
    if settings["hp_cycles"]:  # the one variant that leaks, on purpose
        data = observables.table.loc[:origin]
    else:
        data = transform(run, levels.loc[:origin]).table

    problem = _problem(run, scaled_model(run, data), data, lags, weight)
    fit = _estimate(run, problem, rng, chains=settings["chains_everywhere"])
    design = var.design(_common_rows(run, data, lags), lags)
    # Standard deviations 0.2 x (1 own, 0.2 others) x lag^-0.5.
    minnesota = bvar.Minnesota(
        own_lag_mean=settings["minnesota_own_lag"], own=0.04, cross=0.0016, decay=1
    )
    models = {
        "dsge_var": _var_draws(run, problem, fit, rng),
        "var": var.least_squares(design),
        "bvar": bvar.sample(design, minnesota, settings["var_draws"], seed=rng).model,
        "ar1": var.least_squares(var.design(data[["inflation"]], 1)),
        "random_walk": forecasting.random_walk(data[["inflation"]], drift=False),
    }
    if draws := settings["hierarchical_draws"]:
        prior = bvar.Hierarchical(stationary=design.variables)
        models["hierarchical"] = bvar.sample(design, prior, draws, seed=rng).model

    def forecaster(model: var.VAR) -> forecasting.Forecaster:
        return lambda _, horizon: forecasting.predictive(model, horizon)

    table = forecasting.evaluate(
        data,
        {name: forecaster(model) for name, model in models.items()},
        [origin],
        settings["forecast_horizon"],
        actual=observables.table[["inflation"]],
    )
    return table, _diagnostics(fit)


@dataclass(frozen=True)
class Forecasts:
    """`diagnostics` has a row an origin. `resamples` has a row for each replication of a circular
    block bootstrap, which holds the positions of the origins drawn.
    """

    table: pd.DataFrame
    diagnostics: pd.DataFrame
    resamples: Array


def forecasts(run: Run, observables: Observables) -> Forecasts:
    """From each origin that leaves the whole horizon inside the sample."""
    settings, tables, diagnostics = run.settings, [], {}
    last = settings["forecast_horizon"]
    for held_back in range(settings["held_back"], last - 1, -settings["origin_step"]):
        table, found = forecast(run, held_back, observables)
        tables.append(table)
        diagnostics[str(table["origin"].max())] = found
    resamples = block_resamples(len(tables), settings["block"], settings["resamples"], run.rng())
    return Forecasts(pd.concat(tables), pd.DataFrame.from_dict(diagnostics, "index"), resamples)
