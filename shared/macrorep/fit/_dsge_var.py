"""A DSGE-VAR, with its structural parameters estimated or fixed."""

from typing import Any

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._checks import require_names
from macrorep.dsge import DSGEVAR, Model, estimate
from macrorep.fit import _tables
from macrorep.fit._results import Results

_VAR_DRAWS = 2000


def dsge_var(
    data: pd.DataFrame,
    model: Model,
    *,
    weight: float = 1.0,
    fixed: bool = False,
    lags: int = 4,
    horizon: int = 20,
    draws: int = 20_000,
    seed: int = 0,
    constant: bool = True,
) -> Results:
    """The VAR in the model's observables, which are matched to the columns by name.

    `weight` is lambda. `draws` counts Metropolis draws; the tables use at most 2,000 VAR draws
    spread over them. If `fixed`, the parameters stay as the model gives them, and the marginal
    likelihood is conditional on them. See `macrorep.dsge.DSGEVAR`.
    """
    require_names(model.observables, data.columns, "the model's observables")
    data, warnings = _tables.trim(data[list(model.observables)])
    problem = DSGEVAR(model, data, lags, weight, constant=constant)
    var_draws = min(draws, _VAR_DRAWS)
    _tables.require_feasible(problem.design, var_draws, horizon, seed)
    rng = np.random.default_rng(seed)
    details: dict[str, Any] = {"lambda": weight, "fixed": fixed, "seed": seed, "draws": var_draws}
    structural, table = None, None
    if fixed:
        details["log_marginal_likelihood"] = problem.log_likelihood()
    else:
        fit = estimate(problem, draws, seed=rng)
        structural, band = fit.draws, var.bands(fit.draws.to_numpy())
        columns = {"mode": fit.mode.values(), "mean": structural.mean(), "sd": structural.std()}
        table = pd.DataFrame(
            {name: list(values) for name, values in columns.items()}, structural.columns
        )
        table = table.assign(lower=band.lower, upper=band.upper).join(fit.diagnostics)
        table = table.rename_axis("parameter").reset_index()
        details |= {
            "draws": len(structural),
            "log_marginal_likelihood": fit.log_marginal_likelihood,
            "monte_carlo_error": fit.monte_carlo_error,
            "laplace": fit.laplace,
            "acceptance_rate": fit.acceptance_rate,
            "converged": fit.converged,
        }
        if not fit.converged:
            warnings.append("not converged (see r_hat and ess in the parameters): use more draws")
    identified = problem.sample(var_draws, seed=rng, parameters=structural)
    summary = _tables.describe("dsge-var", problem.design, **details, warnings=warnings)
    return Results(summary, parameters=table, **_tables.structural_tables(identified, horizon, rng))
