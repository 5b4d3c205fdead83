"""Conditional forecasts. A condition fixes a future value of a variable or an exogenous series."""

from copy import deepcopy
from dataclasses import replace
from pathlib import Path

import pandas as pd

from macrorep import forecasting, var
from macrorep._checks import require_names
from macrorep.errors import InputError
from macrorep.fit import _tables
from macrorep.fit._conditions_file import read_conditions
from macrorep.fit._request import loaded
from macrorep.fit._run import Run
from macrorep.forecasting._conditions import fixed_cells


def accept(run: Run, design: var.Design, conditions: pd.DataFrame | str | Path) -> pd.DataFrame:
    """Check the conditions, and return those on the VAR's variables.

    Those on exogenous series are put into `run.exogenous_future`.
    """
    table = loaded(conditions, pd.DataFrame, read_conditions, "conditions")
    columns = table.columns.map(str)
    exogenous = [str(name) for name in run.options.exogenous]
    require_names(columns, [*design.variables, *exogenous], "conditions")
    is_exogenous = columns.isin(exogenous)
    exogenous_count = _extend_exogenous_future(run, design, table.loc[:, is_exogenous])

    on_variables = table.loc[:, ~is_exogenous]
    cells = fixed_cells(design, on_variables)
    known_steps = len(run.future_regressors(cells.horizon))
    if known_steps < cells.horizon:
        raise InputError(
            f"conditions: they reach {cells.horizon} periods ahead, and the exogenous series only "
            f"{known_steps}: give their future as further columns of the conditions"
        )
    run.details["conditions"] = len(cells.values) + exogenous_count
    if not run.details["conditions"]:
        run.warnings.append("the conditions fix no cell: the forecast is unconditional")
    return on_variables


def _extend_exogenous_future(run: Run, design: var.Design, conditions: pd.DataFrame) -> int:
    """Write conditions on exogenous series into the run, and return how many there are."""
    # `fixed_cells` looks for a design's variables, so the exogenous series take that role here.
    names = tuple(str(name) for name in run.options.exogenous)
    cells = fixed_cells(replace(design, variables=names, exogenous=()), conditions)
    steps = max(len(run.exogenous_future), cells.horizon)
    future = run.exogenous_future.reindex(range(steps)).astype(float)
    for row, column, value in zip(cells.rows, cells.variables, cells.values, strict=True):
        future.iloc[row, column] = value
    run.exogenous_future = future
    return len(cells.values)


def forecast_table(run: Run, model: var.VAR, conditions: pd.DataFrame) -> pd.DataFrame:
    """The forecast that meets `conditions`, which may reach past the horizon that is reported."""
    horizon = run.options.horizon
    last_condition = fixed_cells(model.design, conditions).horizon
    future = run.future_regressors(max(horizon, last_condition))
    # With a copy of the generator, the unconditional forecast stays what it is without conditions.
    rng = deepcopy(run.rng)
    steps = min(horizon, len(future))
    paths = forecasting.conditional(model, steps, conditions, exogenous=future, seed=rng)
    return _tables.forecast_table(model.design, var.bands(paths, run.options.coverage))
