"""Conditional forecasts: the file of conditions, and its two kinds of column."""

from copy import deepcopy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from macrorep import forecasting, var
from macrorep._checks import require_names
from macrorep.errors import InputError
from macrorep.fit import _regressors, _tables
from macrorep.fit._request import loaded
from macrorep.fit._run import Run
from macrorep.forecasting._conditions import fixed_cells
from macrorep.reader._numbers import is_text, read_numbers
from macrorep.reader._words import read_words


def read_conditions(path: Path) -> pd.DataFrame:
    """Periods down the first column and series across the top.

    `read_table` would not do: here periods may be few and far apart, and what a label such as
    1403:2 means depends on the data. So labels stay as text, and row numbers as numbers.
    """
    try:
        (_, (_, *names)), *body = read_words(path)
        cells = [cell for _, row in body for cell in row[1:]]

        def place(position: int) -> str:
            line, column = divmod(position, len(names))
            return f"row {body[line][0]} ({names[column]})"

        for position, cell in enumerate(cells):
            if is_text(cell):
                raise InputError(
                    f"{place(position)}: {cell!r} is not a number. Periods go in the first "
                    "column, and other cells hold a number or nothing"
                )
        point_is_usual = not any("," in cell for cell in cells)
        values = np.reshape(read_numbers(cells, place, None, point_is_usual), (len(body), -1))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    labels = [int(row[0]) if row[0].isdecimal() else row[0] for _, row in body]
    table = pd.DataFrame(values, labels, names)
    return table.loc[:, (table.columns != "") | table.notna().any().to_numpy()]


def take(run: Run, design: var.Design, conditions: pd.DataFrame | str | Path) -> pd.DataFrame:
    """The checked conditions on the variables. Those on exogenous series become their future."""
    table = loaded(conditions, pd.DataFrame, read_conditions, "conditions")
    exogenous = tuple(map(str, run.options.exogenous))
    is_exogenous = table.columns.map(str).isin(exogenous)
    require_names(table.columns.map(str), [*design.variables, *exogenous], "conditions")
    given = fixed_cells(
        replace(design, variables=exogenous, exogenous=()), table.loc[:, is_exogenous]
    )
    run.later = run.later.reindex(range(max(len(run.later), given.horizon))).astype(float)
    for row, column, value in zip(*given, strict=True):
        run.later.iloc[row, column] = value

    on_variables = table.loc[:, ~is_exogenous]
    cells = fixed_cells(design, on_variables)
    known = len(_regressors.future_regressors(run.data, run.later, run.options, cells.horizon))
    if known < cells.horizon:
        raise InputError(
            f"conditions: they reach {cells.horizon} periods ahead, and the exogenous series only "
            f"{known}: give their future as further columns of the conditions"
        )
    run.details["conditions"] = len(cells.values) + len(given.values)
    if not run.details["conditions"]:
        run.warnings.append("the conditions fix no cell: the forecast is unconditional")
    return on_variables


def forecast_table(run: Run, model: var.VAR, conditions: pd.DataFrame) -> pd.DataFrame:
    options, reach = run.options, fixed_cells(model.design, conditions).horizon
    future = _regressors.future_regressors(
        run.data, run.later, options, max(options.horizon, reach)
    )
    # A copy of the generator: the unconditional forecast stays what it is without conditions.
    paths = forecasting.conditional(
        model,
        min(options.horizon, len(future)),
        conditions,
        exogenous=future,
        seed=deepcopy(run.rng),
    )
    return _tables.forecast_table(model.design, var.bands(paths, options.coverage))
