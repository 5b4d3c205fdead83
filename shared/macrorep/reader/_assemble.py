"""From the series found in a grid to a table of numbers on one run of periods."""

from bisect import bisect_right
from itertools import pairwise

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.reader._calendar import Place, label_periods
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._missing import is_eurostat
from macrorep.reader._numbers import read_numbers
from macrorep.reader._request import Request
from macrorep.reader._shapes.contents import Column, Contents, Dates


def assemble(contents: Contents, grid: Grid, request: Request) -> tuple[pd.DataFrame, list[str]]:
    """The table, oldest first, and notes on the rows dropped from it or added to it."""
    columns = _chosen(contents, request.columns)
    values = _values(columns, grid, request.decimal)
    names = request.columns or list(columns)
    labels = columns[names[0]].dates.labels
    if labels[0].kind == "row":  # the file has no periods
        index = pd.RangeIndex(1, len(labels) + 1, name="period")
        return pd.DataFrame(np.column_stack([values[name] for name in names]), index, names), []
    table, notes = _by_period(columns, values, request.per_year)
    return table[names], notes


def _chosen(contents: Contents, names: list[str] | None) -> dict[str, Column]:
    if names is None:
        chosen = contents.series
    else:
        offered = contents.series | contents.others
        require_names(names, offered, "--columns")
        chosen = {name: offered[name] for name in names}
    if not chosen:
        raise InputError("there are periods but no series")
    return chosen


def _values(columns: dict[str, Column], grid: Grid, decimal: str | None) -> dict[str, Array]:
    """Each column's numbers. All are read together, as they must agree on the decimal mark."""
    names = list(columns)
    cells: list[Cell] = []
    starts = []
    for column in columns.values():
        starts.append(len(cells))
        cells += column.cells

    def place(position: int) -> str:
        which = bisect_right(starts, position) - 1
        name = names[which]
        return f"{columns[name].place(position - starts[which])} ({name})"

    numbers = np.array(read_numbers(cells, place, decimal, _point_is_usual(grid)))
    return dict(zip(names, np.split(numbers, starts[1:]), strict=True))


def _point_is_usual(grid: Grid) -> bool:
    """Whether files of this kind have decimal points: CSV, and those of the IMF and Eurostat."""
    if grid.separator == "\t":
        return "Subject Descriptor" in grid.rows[0] or is_eurostat(grid)
    return grid.separator == ","


def _by_period(
    columns: dict[str, Column], values: dict[str, Array], per_year: int | None
) -> tuple[pd.DataFrame, list[str]]:
    """The series side by side, with a row for every period from the first to the last."""
    groups: dict[Dates, dict[str, Column]] = {}
    for name, column in columns.items():
        groups.setdefault(column.dates, {})[name] = column
    parts = []
    notes = []
    for dates, group in groups.items():
        part, dropped = _on_shared_dates(dates, group, values, per_year)
        parts.append(part)
        if dropped:
            notes.append(f"Skipped empty rows beyond a gap: {listed(dropped)}.")
    table = _joined(parts)
    every_period = pd.period_range(table.index.min(), table.index.max(), name="period")
    if absent := list(every_period.difference(table.index)):
        notes.append(f"The file has no rows for {listed(absent)}, which are left empty.")
    return table.reindex(every_period), notes


def _on_shared_dates(
    dates: Dates, columns: dict[str, Column], values: dict[str, Array], per_year: int | None
) -> tuple[pd.DataFrame, list[pd.Period]]:
    """The table of the series that share `dates`, and the empty periods dropped from its ends."""
    rows = sorted(set().union(*(column.rows for column in columns.values())))
    labels = [dates.labels[row] for row in rows]
    row_periods = label_periods(labels, lambda position: dates.place(rows[position]), per_year)
    periods = row_periods.unique().sort_values()
    _require_cells(len(periods), len(columns))
    # The file's row i goes to the table's row slots[i].
    slots = np.zeros(len(dates.labels), dtype=int)
    slots[rows] = periods.get_indexer(row_periods)
    numbers = np.full((len(periods), len(columns)), np.nan)
    for position, (name, column) in enumerate(columns.items()):
        _refuse_repeats(column, slots, periods)
        numbers[slots[column.rows], position] = values[name]
    table = pd.DataFrame(numbers, periods, list(columns))
    if dates.omits_missing:
        return table, []
    kept = _without_empty_ends(table)
    row_of_slot = dict(zip(slots[rows].tolist(), rows, strict=True))
    _refuse_gaps(periods[kept], lambda position: dates.place(row_of_slot[kept.start + position]))
    return table.iloc[kept], [*periods[: kept.start], *periods[kept.stop :]]


def _refuse_repeats(column: Column, slots: np.ndarray, periods: pd.PeriodIndex) -> None:
    row_of_slot: dict[int, int] = {}
    for row, slot in zip(column.rows, slots[column.rows].tolist(), strict=True):
        if slot in row_of_slot:
            raise InputError(
                f"{column.dates.place(row)}: the period {periods[slot]} is repeated from "
                f"{column.dates.place(row_of_slot[slot])}"
            )
        row_of_slot[slot] = row


def _refuse_gaps(periods: pd.PeriodIndex, place: Place) -> None:
    is_gap = np.diff(periods.asi8) > 1
    if is_gap.any():
        before = int(is_gap.argmax())
        after = before + 1
        raise InputError(
            f"{place(after)}: there is a gap between {periods[before]} ({place(before)}) and "
            f"{periods[after]}: add the missing periods, with empty cells if need be"
        )


def _without_empty_ends(table: pd.DataFrame) -> slice:
    """The rows to keep. Gaps cut the periods into runs, and empty runs at the ends go."""
    is_gap = np.diff(table.index.asi8) > 1
    run_of_row = np.concatenate([[0], np.cumsum(is_gap)])
    filled_runs = run_of_row[table.notna().any(axis=1).to_numpy()]
    if not filled_runs.size:
        return slice(0, len(table))
    start = np.searchsorted(run_of_row, filled_runs[0], side="left")
    stop = np.searchsorted(run_of_row, filled_runs[-1], side="right")
    return slice(start, stop)


def _joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    for before, after in pairwise(parts):
        if before.index.freq != after.index.freq:
            raise InputError(
                f"{before.columns[0]} has periods such as {before.index[0]}, but "
                f"{after.columns[0]} has {after.index[0]}: choose series of one frequency with "
                "--columns"
            )
    first = min(part.index[0].ordinal for part in parts)
    last = max(part.index[-1].ordinal for part in parts)
    _require_cells(last - first + 1, sum(len(part.columns) for part in parts))
    return pd.concat(parts, axis=1, sort=True)


def _require_cells(periods: int, series: int) -> None:
    if periods * series > _limits.CELLS:
        raise InputError(
            f"{series:,} series of {periods:,} periods are over the limit of "
            f"{_limits.CELLS:,} cells: choose some with --columns"
        )
