"""The first steps of every method: prepare the table, and arrange the VAR.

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
# Sums of squares of larger numbers overflow, and those of their reciprocals vanish.
_LARGEST_VALUE = 1e152


@dataclass
class Run:
    """The state of a fit in progress. Each step adds its notes, warnings and details.

    Attributes:
        data: the table as used so far: prepared by `start`, then trimmed by `arrange`.
        details: the method's own entries of `summary.json`.
        exogenous_future: the exogenous series after the sample, as far as they are known. Row 0 is
            the first period of a forecast.
    """

    method: str
    options: Options
    data: pd.DataFrame
    rng: np.random.Generator
    notes: list[str]
    warnings: list[str]
    details: dict[str, Any] = field(default_factory=dict)
    exogenous_future: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def endogenous(self) -> pd.DataFrame:
        return self.data.drop(columns=list(self.options.exogenous))

    def future_regressors(self, steps: int) -> pd.DataFrame:
        """The deterministic terms and exogenous series for a forecast of up to `steps` periods."""
        return _regressors.future_regressors(self.data, self.exogenous_future, self.options, steps)


def start(method: str, data: pd.DataFrame, arguments: Mapping[str, Any]) -> Run:
    """Check the shared options, and adjust, transform and cut `data`.

    Each method passes its `locals()` as `arguments`, which saves it from listing them all again.
    """
    options = Options.from_arguments(arguments)
    table = prepare(
        data,
        transform=options.transform,
        adjust=options.adjust,
        first=options.first,
        last=options.last,
    )
    notes = list(table.attrs["notes"])
    warnings = list(table.attrs["warnings"])
    lost_to_differencing = table.attrs.get("lost_rows", 0)
    table = table.iloc[lost_to_differencing:]
    table.attrs = {}  # Otherwise pandas would copy them at every step.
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
        if size and not 1 / _LARGEST_VALUE < size < _LARGEST_VALUE:
            raise InputError(
                f"{name} reaches {size:.3g}, whose square a computer cannot hold: change its "
                "units, or use --missing if that is a code for a missing value"
            )


def arrange(run: Run, table_draws: int | None = None) -> var.Design:
    """The VAR in the columns that are not exogenous, on the rows that are complete.

    Results that would be too large are refused now, before any sampling. `table_draws` is the
    number of draws behind the tables, if that differs from the option `draws`.
    """
    options = run.options
    _trim(run)
    variables = run.endogenous
    outside = _regressors.outside_regressors(run.data, options)
    lags, notes = _regressors.choose_lags(variables, options, outside)
    run.notes += notes
    design = var.design(variables, lags, constant=options.constant, exogenous=outside)
    n = len(design.variables)
    draws = table_draws or options.draws
    _limits.require_count("draws", options.draws, _LEAST_DRAWS, _limits.DRAWS)
    _limits.require_room("the responses", draws, n, n, lags + options.horizon + 1)
    _limits.require_room("the historical decomposition", n, n, len(design.levels))
    return design


def _trim(run: Run) -> None:
    """Keep the span from the first complete row to the last.

    The rows after it give the future of the exogenous series.
    """
    table = run.data
    exogenous = list(run.options.exogenous)
    is_present = table.notna().to_numpy()
    complete_rows = np.flatnonzero(is_present.all(axis=1))
    if not complete_rows.size:
        message = "no period has a value for every variable"
        if is_present.size:
            emptiest = table.columns[is_present.sum(axis=0).argmin()]
            message += f": {emptiest} has fewest"
        raise InputError(message)

    first, last = complete_rows[0], complete_rows[-1]
    run.data = table.iloc[first : last + 1]
    after = table.iloc[last + 1 :]
    run.exogenous_future = after[exogenous].reset_index(drop=True)
    dropped = len(table) - len(run.data)
    if exogenous:
        # A later row that holds only exogenous series serves the forecast, so it is not lost.
        is_only_exogenous = after.drop(columns=exogenous).isna().all(axis=1)
        dropped -= int(is_only_exogenous.sum())
    if dropped:
        run.warnings.append(
            f"rows with missing values at the ends were dropped ({dropped}): "
            f"the data used run from {run.data.index[0]} to {run.data.index[-1]}"
        )
