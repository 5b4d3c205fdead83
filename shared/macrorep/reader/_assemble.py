"""From the series found in a grid to a table of numbers on one run of periods."""

from bisect import bisect_right
from itertools import accumulate, pairwise

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.reader._calendar import label_periods
from macrorep.reader._grid import Grid
from macrorep.reader._missing import is_eurostat
from macrorep.reader._numbers import read_numbers
from macrorep.reader._request import Request
from macrorep.reader._shapes.found import Column, Dates, Found


def assemble(found: Found, grid: Grid, request: Request) -> tuple[pd.DataFrame, list[str]]:
    """The table, oldest first, and notes on the rows dropped from it or added to it."""
    columns = _chosen(found, request.columns)
    values = _values(columns, grid, request.decimal)
    names = request.columns or list(columns)
    dates = next(iter(columns.values())).dates
    if dates.labels[0].kind == "row":
        index = pd.RangeIndex(1, len(dates.labels) + 1, name="period")
        return pd.DataFrame(np.column_stack([values[name] for name in names]), index, names), []
    sharing: dict[Dates, dict[str, Column]] = {}
    for name, column in columns.items():
        sharing.setdefault(column.dates, {})[name] = column
    parts, notes = [], []
    for dates, group in sharing.items():
        part, dropped = _dated(dates, group, values, request.frequency)
        parts.append(part)
        if dropped:
            notes.append(f"Skipped empty rows beyond a gap: {listed(dropped)}.")
    table = _joined(parts)
    every_period = pd.period_range(table.index.min(), table.index.max(), name="period")
    if absent := list(every_period.difference(table.index)):
        notes.append(f"The file has no rows for {listed(absent)}, which are left empty.")
    return table.reindex(every_period)[names], notes


def _chosen(found: Found, names: list[str] | None) -> dict[str, Column]:
    if names is None:
        chosen = found.series
    else:
        offered = {**found.series, **found.others}
        require_names(names, offered, "--columns")
        chosen = {name: offered[name] for name in names}
    if not chosen:
        raise InputError("there are periods but no series")
    return chosen


def _values(columns: dict[str, Column], grid: Grid, decimal: str | None) -> dict[str, Array]:
    names = list(columns)
    starts = [0, *accumulate(len(column.cells) for column in columns.values())]

    def place(position: int) -> str:
        which = bisect_right(starts, position) - 1
        return f"{columns[names[which]].place(position - starts[which])} ({names[which]})"

    cells = [cell for column in columns.values() for cell in column.cells]
    numbers = np.array(read_numbers(cells, place, decimal, _point_is_usual(grid)))
    return dict(zip(names, np.split(numbers, starts[1:-1]), strict=True))


def _point_is_usual(grid: Grid) -> bool:
    """So it is in a comma-separated file, and in the tab-separated ones of the IMF and Eurostat."""
    if grid.separator == "\t":
        return "Subject Descriptor" in grid.rows[0] or is_eurostat(grid)
    return grid.separator == ","


def _dated(
    dates: Dates, columns: dict[str, Column], values: dict[str, Array], frequency: str | None
) -> tuple[pd.DataFrame, list[pd.Period]]:
    """The series that share `dates`, and the empty periods dropped from their ends."""
    used = sorted({row for column in columns.values() for row in column.rows})
    labels = [dates.labels[row] for row in used]
    periods = label_periods(labels, lambda position: dates.place(used[position]), frequency)
    distinct = periods.unique().sort_values()
    _require_cells(len(distinct), len(columns))
    slots = np.zeros(len(dates.labels), dtype=int)
    slots[used] = distinct.get_indexer(periods)
    table = np.full((len(distinct), len(columns)), np.nan)
    for position, (name, column) in enumerate(columns.items()):
        _refuse_repeats(column, slots, distinct)
        table[slots[column.rows], position] = values[name]
    frame = pd.DataFrame(table, distinct, list(columns))
    if dates.omits_missing:
        return frame, []
    kept = _between_gaps(frame)
    for before, after in pairwise(range(kept.start, kept.stop)):
        if distinct.asi8[after] - distinct.asi8[before] > 1:
            place = {slots[row]: dates.place(row) for row in used}
            raise InputError(
                f"{place[after]}: there is a gap between {distinct[before]} ({place[before]}) and "
                f"{distinct[after]}: add the missing periods, with empty cells if need be"
            )
    return frame.iloc[kept], [*distinct[: kept.start], *distinct[kept.stop :]]


def _refuse_repeats(column: Column, slots: np.ndarray, periods: pd.PeriodIndex) -> None:
    seen: dict[int, int] = {}
    for row, slot in zip(column.rows, slots[column.rows].tolist(), strict=True):
        if seen.setdefault(slot, row) != row:
            raise InputError(
                f"{column.dates.place(row)}: the period {periods[slot]} is repeated from "
                f"{column.dates.place(seen[slot])}"
            )


def _between_gaps(frame: pd.DataFrame) -> slice:
    """The rows without the runs of periods, at either end, that hold no value."""
    runs = np.concatenate([[0], np.cumsum(np.diff(frame.index.asi8) > 1)])
    filled = runs[frame.notna().any(axis=1).to_numpy()]
    if not filled.size:
        return slice(0, len(frame))
    return slice(np.searchsorted(runs, filled[0]), np.searchsorted(runs, filled[-1], "right"))


def _joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    for before, after in pairwise(parts):
        if before.index.freq != after.index.freq:
            raise InputError(
                f"{before.columns[0]} has periods such as {before.index[0]}, but "
                f"{after.columns[0]} has {after.index[0]}: choose series of one frequency with "
                "--columns"
            )
    span = max(part.index.asi8[-1] for part in parts) - min(part.index.asi8[0] for part in parts)
    _require_cells(int(span) + 1, sum(part.shape[1] for part in parts))
    return pd.concat(parts, axis=1, sort=True)


def _require_cells(periods: int, series: int) -> None:
    if periods * series > _limits.CELLS:
        raise InputError(
            f"{series:,} series of {periods:,} periods are over the limit of "
            f"{_limits.CELLS:,} cells: choose some with --columns"
        )
