"""The start of the path that every method takes: prepare the table, and arrange the VAR.

A method calls `start` and `arrange`, estimates, and hands its draws to `_conclude.conclude`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from macrorep import _limits, var
from macrorep._checks import numeric_values
from macrorep.errors import InputError
from macrorep.fit import _regressors
from macrorep.fit._request import Options
from macrorep.reader import prepare
from macrorep.reader._transform import match_names

_LEAST_DRAWS = 20
_LARGEST = 1e152


@dataclass
class Run:
    """One fit on its way. Each step adds to it.

    Attributes:
        data: the table as used so far: prepared by `start`, then trimmed by `arrange`.
        details: the method's own entries of `summary.json`.
        later: the exogenous series after the sample, a row a step from 0, where they are known.
    """

    method: str
    options: Options
    data: pd.DataFrame
    rng: np.random.Generator
    notes: list[str]
    warnings: list[str]
    details: dict[str, Any] = field(default_factory=dict)
    later: pd.DataFrame = field(default_factory=pd.DataFrame)


def start(method: str, data: pd.DataFrame, arguments: Mapping[str, Any]) -> Run:
    """Check the shared options among `arguments`, and adjust, transform and cut `data`."""
    options = Options.among(arguments)
    table = prepare(
        data,
        transform=options.transform,
        adjust=options.adjust,
        first=options.first,
        last=options.last,
    )
    notes, warnings = list(table.attrs["notes"]), list(table.attrs["warnings"])
    table = table.iloc[table.attrs.get("lost_rows", 0) :]
    table.attrs = {}  # or pandas would copy them at every step
    _require_usable_sizes(table)
    exogenous = match_names(options.exogenous, table.columns, "exogenous")
    variables = table.columns.drop(exogenous).map(str)
    options = replace(
        options,
        exogenous=exogenous,
        cumulate=match_names(options.cumulate, variables, "cumulate"),
        plot_variables=match_names(options.plot_variables, variables, "--plot-variables"),
    )
    return Run(method, options, table, np.random.default_rng(options.seed), notes, warnings)


def _require_usable_sizes(table: pd.DataFrame) -> None:
    sizes = np.nanmax(np.abs(numeric_values(table, allow_missing=True)), axis=0, initial=0)
    for name, size in zip(table.columns, sizes, strict=True):
        if size and not 1 / _LARGEST < size < _LARGEST:
            raise InputError(
                f"{name} reaches {size:.3g}, whose square a computer cannot hold: change its "
                "units, or use --missing if that is a code for a missing value"
            )


def arrange(run: Run, draws: int | None = None) -> var.Design:
    """The VAR in the columns that are not exogenous, on the rows that are complete.

    Work that would fail only after the sampling is refused now. `draws` is the number that the
    tables will hold, if not that of the options.
    """
    options = run.options
    _trim(run)
    variables = run.data.drop(columns=list(options.exogenous))
    outside = _regressors.outside_regressors(run.data, options)
    lags, notes = _regressors.choose_lags(variables, options, outside)
    run.notes += notes
    design = var.design(variables, lags, constant=options.constant, exogenous=outside)
    n, draws = len(design.variables), draws or options.draws
    _limits.require_count("draws", options.draws, _LEAST_DRAWS, _limits.DRAWS)
    _limits.require_room("the responses", draws, n, n, lags + options.horizon + 1)
    _limits.require_room("the historical decomposition", n, n, len(design.levels))
    return design


def _trim(run: Run) -> None:
    """Keep the span from the first complete row to the last. Later rows may give the future."""
    table, exogenous = run.data, list(run.options.exogenous)
    present = table.notna().to_numpy()
    complete = np.flatnonzero(present.all(axis=1))
    if not complete.size:
        message = "no period has a value for every variable"
        if present.size:
            message += f": {table.columns[present.sum(axis=0).argmin()]} has fewest"
        raise InputError(message)
    end = complete[-1] + 1
    run.data, after = table.iloc[complete[0] : end], table.iloc[end:]
    run.later = after[exogenous].reset_index(drop=True)
    dropped = len(table) - len(run.data)
    if exogenous:  # rows that hold nothing else are not lost
        dropped -= int(after.drop(columns=exogenous).isna().all(axis=1).sum())
    if dropped:
        run.warnings.append(
            f"rows with missing values at the ends were dropped ({dropped}): "
            f"the data used run from {run.data.index[0]} to {run.data.index[-1]}"
        )
