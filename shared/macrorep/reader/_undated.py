"""A table with no periods: its rows are numbered, or dated from `--start`."""

from itertools import pairwise

import pandas as pd

from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._calendar import parse_period, period_labels, periods_a_year
from macrorep.reader._grid import Grid
from macrorep.reader._labels import YEARS, Label, label_text
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number, is_text
from macrorep.reader._request import Request
from macrorep.reader._shapes.roles import is_count

_NO_PERIODS = (
    "found no periods with values beside them: a column or row should hold labels such as 1370, "
    "1370Q1 or 1370-01. For an unusual separator, use --separator. To date the rows in their "
    "order, use --start with --columns"
)


def number_rows(grid: Grid, request: Request) -> Layout:
    """A layout with no keys, whose labels are row numbers or periods from `request.start`."""
    body = _body(grid, request.header)
    labels, note = _labels(len(body), request)
    unlabelled = Layout(grid, across=False, lines=grid.padded_rows(), keys=(), labels=[])
    layout = unlabelled.with_labels(dict(zip(body, labels, strict=True))).with_note(note)
    if request.start is None or request.columns is None:
        _refuse_unread_periods(layout)
    _refuse_empty_rows(layout)
    return layout


def _body(grid: Grid, header: int | None) -> range:
    """From the first row with a number to the last, with rows of missing values around them."""
    below = [line for line, number in enumerate(grid.numbers) if number > (header or 0)]
    numeric = [line for line in below if any(map(is_number, grid.rows[line]))]
    if len(numeric) < 2:
        raise InputError(_NO_PERIODS)
    first = numeric[0]
    last = numeric[-1]
    while first > below[0] and not any(map(is_text, grid.rows[first - 1])):
        first -= 1
    while last < below[-1] and not any(map(is_text, grid.rows[last + 1])):
        last += 1
    return range(first, last + 1)


def _labels(count: int, request: Request) -> tuple[list[Label], str]:
    """A label for each of `count` rows, and the note that explains them."""
    if request.start is None:
        note = "There are no periods, so the rows are numbered from 1: --start 1990Q1 dates them."
        return [Label("row", number) for number in range(1, count + 1)], note
    first = parse_period(request.start, "--start", request.per_year)
    if request.per_year and periods_a_year(first) != request.per_year:
        raise InputError(f"--start {request.start} is not a period of the --frequency given")
    periods = pd.period_range(first[0], periods=count)
    if periods[-1].year not in YEARS:
        raise InputError(f"from --start {request.start}, {count} rows run to {periods[-1]}")
    return period_labels(periods), f"The rows were dated in order, {periods[0]} to {periods[-1]}."


def _refuse_unread_periods(layout: Layout) -> None:
    """Refuse a column that may hold periods in an unknown spelling: they may not be in order."""
    for field in layout.filled:
        cells = layout.cells(field)
        is_varied_text = sum(map(is_text, cells)) > len(cells) / 2 and len(set(cells)) > 1
        if (is_varied_text or _is_named_as_period(layout, field)) and not is_count(cells):
            raise InputError(f"{layout.cell_place(layout.body[0], field)}: {_NO_PERIODS}")


def _is_named_as_period(layout: Layout, field: int) -> bool:
    """A column `t` of fractions is more likely taxes than time."""
    is_whole = all(label_text(cell).isdecimal() for cell in layout.cells(field))
    is_taxes = layout.is_headed(field, _headings.TIME_OR_TAXES) and not is_whole
    return layout.is_headed(field, _headings.PERIOD) and not is_taxes


def _refuse_empty_rows(layout: Layout) -> None:
    """With no periods, nothing says whether an empty row stands for one."""
    numbers = [layout.grid.numbers[line] for line in layout.body]
    # A file may have an empty row after every row.
    spacing = min(after - before for before, after in pairwise(numbers))
    for before, after in pairwise(numbers):
        if after - before > spacing:
            raise InputError(
                f"row {before + 1}: an empty row in a table with no periods: remove it, or write "
                "NA in its cells if it is a period"
            )
