"""A table of conditions, checked and turned into the cells of a forecast that it fixes."""

import datetime
from collections.abc import Hashable
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.periods import is_solar_hijri
from macrorep.reader._calendar import parse_period, periods_a_year
from macrorep.reader._index import index_periods
from macrorep.reader._labels import label_text
from macrorep.var import Design


class Cells(NamedTuple):
    """The q fixed cells, in order of time, as three arrays of shape (q,).

    Attributes:
        rows: each cell's period, where 0 is the first after the sample.
        variables: the position of its variable.
        values: what it is fixed at.
    """

    rows: Array
    variables: Array
    values: Array

    @property
    def horizon(self) -> int:
        """How many periods it takes to reach them all."""
        return int(self.rows.max(initial=-1)) + 1

    def within(self, horizon: int) -> "Cells":
        """The cells in the first `horizon` periods."""
        kept = self.rows < horizon
        return Cells(self.rows[kept], self.variables[kept], self.values[kept])


def fixed_cells(design: Design, conditions: pd.DataFrame) -> Cells:
    """The cells that `conditions` fills, or an error that names the one at fault."""
    table = _filled_part(design, conditions)
    rows = _rows_after(design.periods, table.index)
    grid = np.full((rows.max(initial=-1) + 1, len(design.variables)), np.nan)
    grid[rows] = table.reindex(columns=design.variables).to_numpy(float, na_value=np.nan)
    fixed_rows, fixed_variables = np.nonzero(~np.isnan(grid))
    return Cells(fixed_rows, fixed_variables, grid[fixed_rows, fixed_variables])


def _filled_part(design: Design, conditions: pd.DataFrame) -> pd.DataFrame:
    """The rows and columns that fix something, once names and values are checked."""
    if not isinstance(conditions, pd.DataFrame):
        raise InputError(f"conditions: give a pandas DataFrame, not {type(conditions).__name__}")
    table = conditions.rename(columns=str)
    if table.columns.has_duplicates:
        repeated = table.columns[table.columns.duplicated()]
        raise InputError(f"conditions: repeated column: {listed(repeated)}")
    exogenous = [name for name in table if name in design.exogenous]
    if exogenous:
        raise InputError(
            f"conditions: {listed(exogenous)} is exogenous, so its future belongs in `exogenous`"
        )
    require_names(table.columns, design.variables, "conditions")
    table = table.dropna(how="all").dropna(how="all", axis="columns")
    for name in table:
        for period, value in table[name].dropna().items():
            if not isinstance(value, Real) or np.isinf(float(value)):
                raise InputError(
                    f"conditions: {name} at {period} is {value!r}: give a finite number, or "
                    "leave the cell empty"
                )
    return table


def _rows_after(sample: pd.Index, labels: pd.Index) -> Array:
    """Each label's position among the periods that follow `sample`."""
    future = _future(sample)
    positions = {period: position for position, period in enumerate(future)}
    rows: list[int] = []
    for label in labels:
        period = _as_one_of(future, label)
        if period not in positions:
            raise InputError(
                f"conditions: {label} is not in the future. The sample ends at {sample[-1]}, and "
                f"conditions may be for {future[0]}, {future[1]} and so on"
            )
        if positions[period] in rows:
            raise InputError(f"conditions: there are two rows for {period}")
        rows.append(positions[period])
    return np.array(rows, dtype=int)


def _future(sample: pd.Index) -> pd.Index:
    """The labels that follow the sample's; 1, 2, ... if it has no rule to continue."""
    steps = np.arange(1, _limits.HORIZON + 1)
    periods = sample if isinstance(sample, pd.PeriodIndex) else index_periods(sample)
    if periods is not None:
        return pd.period_range(periods[-1] + 1, periods=len(steps))
    if isinstance(sample, pd.DatetimeIndex) or pd.api.types.is_integer_dtype(sample):
        spacings = (sample[1:] - sample[:-1]).unique()
        if len(spacings) == 1:
            return sample[-1] + spacings.repeat(len(steps)) * steps
    return pd.Index(steps)


def _as_one_of(future: pd.Index, label: Hashable) -> Hashable:
    """The label in the type of `future`, so that text or a date can stand for a period."""
    if isinstance(future, pd.DatetimeIndex) and isinstance(label, str | datetime.date):
        return pd.to_datetime(label, errors="coerce")
    if not isinstance(future, pd.PeriodIndex):
        return label
    if isinstance(label, datetime.date):
        return pd.Period(label, future.freq)
    if _frequency(future) not in "YQM":
        return label
    return _as_year_quarter_or_month(future, label)


def _as_year_quarter_or_month(future: pd.PeriodIndex, label: Hashable) -> pd.Period:
    """The period that a label names, which must have the calendar and frequency of `future`."""
    if isinstance(label, pd.Period):
        periods = pd.PeriodIndex([label])
    else:
        text = label_text(float(label)) if isinstance(label, Real) else str(label)
        periods = parse_period(text, "conditions:", periods_a_year(future))
    if is_solar_hijri(periods) != is_solar_hijri(future[:1]):
        raise InputError(
            f"conditions: {label} is not in the data's calendar, whose next period is {future[0]}"
        )
    if _frequency(periods) != _frequency(future):
        raise InputError(
            f"conditions: {label} does not have the data's frequency, whose next period is "
            f"{future[0]}"
        )
    return periods[0]


def _frequency(periods: pd.PeriodIndex) -> str:
    """The letter that opens pandas' name for it, as Q does Q-DEC."""
    return periods.freqstr[0]
