"""Estimating one DSGE-VAR (the paper's equations 1-8), for the grid and for the forecasts."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrorep import dsge, var
from macrorep.convergence import worst
from replikit.paper import load_yaml
from replikit.run import Run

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


def common_rows(run: Run, data: pd.DataFrame, lags: int) -> pd.DataFrame:
    """Drop the first rows, so that every lag length explains the same quarters as the longest."""
    return data.iloc[max(run.settings["lags"]) - lags :]


def dsge_var(
    run: Run, model: dsge.Model, data: pd.DataFrame, lags: int, weight: float
) -> dsge.DSGEVAR:
    """The VAR of equations 1-3, with the prior of equations 4 and 5."""
    rows = common_rows(run, data, lags)
    return dsge.DSGEVAR(model, rows, lags, weight, count_presample=run.settings["count_presample"])


def estimate(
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


def var_draws(
    run: Run, problem: dsge.DSGEVAR, fit: dsge.Estimate, rng: np.random.Generator
) -> var.VAR:
    """Posterior draws of the VAR (equations 7 and 8), identified by the model (equations 40-43)."""
    count = run.settings["var_draws"]
    if fit.draws.empty:
        return problem.sample(count, seed=rng, parameters=fit.mode)
    spacing = max(1, _VARS_A_STRUCTURAL_DRAW * len(fit.draws) // count)
    return problem.sample(count, seed=rng, parameters=fit.draws.iloc[::spacing])


def convergence_row(fit: dsge.Estimate) -> dict[str, Any]:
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
