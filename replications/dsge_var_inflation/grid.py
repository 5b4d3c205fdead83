"""The grid of DSGE-VARs over prior weights and lag lengths (the paper's equations 38 and 39).

It is estimated on the data, and on samples simulated from the paper's choice.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrorep import dsge, var
from macrorep.errors import EstimationError
from replications.dsge_var_inflation.estimation import (
    convergence_row,
    dsge_var,
    estimate,
    scaled_model,
    var_draws,
)
from replications.dsge_var_inflation.series import Observables
from replikit.arrays import Array
from replikit.monte_carlo import Batched
from replikit.run import Run

# The shocks of Figure 2.
SHOCKS = ("monetary", "spending")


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
    drawn = var_draws(run, problem, fit, rng)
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
        problem = dsge_var(run, model, data, lags, weight)
        rng = run.rng(number)
        is_chosen = lags == chosen["lags"] and weight == chosen["weight"]
        chains = is_chosen or (settings["chains_everywhere"] and weight in settings["weights"])
        fit = estimate(run, problem, rng, chains=chains, near=_nearest(fits, weight))
        cell = Cell(
            log_marginal_likelihood=fit.log_marginal_likelihood,
            monte_carlo_error=fit.monte_carlo_error,
            laplace=fit.laplace,
            diagnostics=convergence_row(fit),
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
    problem = dsge_var(run, scaled_model(run, data), data, chosen["lags"], chosen["weight"])
    drawn = var_draws(run, problem, estimate(run, problem, rng, chains=False), rng)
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
