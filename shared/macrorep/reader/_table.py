"""`read_table`, which takes a file through the steps that the package's docstring lists."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from macrorep.errors import InputError
from macrorep.reader import _missing
from macrorep.reader._assemble import assemble
from macrorep.reader._dating import require_start, settle_periods
from macrorep.reader._formats import open_grid
from macrorep.reader._grid import Grid
from macrorep.reader._layout import Layout
from macrorep.reader._prepare import prepare
from macrorep.reader._remarks import add_remarks
from macrorep.reader._request import Request
from macrorep.reader._sample import Bound
from macrorep.reader._search import find_layout
from macrorep.reader._shapes import find_series
from macrorep.reader._text import tidy
from macrorep.reader._transform import Transform
from macrorep.reader._undated import number_rows


def read_table(
    path: str | Path,
    *,
    columns: Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    frequency: str | None = None,
    header: int | None = None,
    start: str | int | pd.Period | None = None,
    missing: str | float | Sequence[str | float] = (),
    transform: Transform | None = None,
    adjust: Sequence[str] = (),
    first: Bound | None = None,
    last: Bound | None = None,
) -> pd.DataFrame:
    """Read time series from a text, Excel, Stata, MATLAB or R file.

    The result has a column of floats for each series, with NaN for empty cells. Its index is a
    `PeriodIndex`, oldest first, in the file's own calendar (see `macrorep.periods`). If the file
    has no periods and `start` is not given, the rows are numbered from 1.

    `attrs["notes"]` says what was skipped or assumed, and `attrs["warnings"]` what is doubtful.
    The options for reading are needed only when a message asks for one.

    Args:
        columns: the series to keep, in this order. The others may then hold text.
        sheet: the sheet of a workbook, or the object of an R or MATLAB file, that has several.
        encoding: a Python codec name.
        separator: one character, or "tab".
        decimal: "." or ",".
        frequency: "annual", "quarterly" or "monthly".
        header: the number of the row of names, or of the column if periods run across; 0 if none.
        start: the oldest period, in a file with no periods or with two-digit years.
        missing: a code, or several, that stands for a missing value.
        transform, adjust, first, last: as in `prepare`.
    """
    missing_codes = missing if isinstance(missing, list | tuple) else [missing]
    try:
        request = Request(
            columns=None if columns is None else [tidy(name) for name in columns],
            sheet=sheet,
            encoding=encoding,
            separator=separator,
            decimal=decimal,
            frequency=frequency,
            header=header,
            start=None if start is None else tidy(str(start)),
            missing=[tidy(str(code)) for code in missing_codes if code is not None],
        )
        table = _read(Path(path), request)
        if not transform and not adjust and first is None and last is None:
            return table
        return prepare(table, transform=transform, adjust=adjust, first=first, last=last)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(path: Path, request: Request) -> pd.DataFrame:
    grid = open_grid(path, request)
    if not grid.rows:
        raise InputError("the file is empty")
    grid = _missing.without_missing_words(grid, request.missing)
    grid = _missing.without_flags(grid)
    layout = _layout(grid, request)
    contents = find_series(layout, request)
    table, row_notes = assemble(contents, grid, request)
    if request.start is not None:
        require_start(table.index, request.start)
    table, missing_notes = _missing.without_missing_numbers(table, request.missing)
    notes = [*grid.notes, *layout.notes, *contents.notes, *row_notes, *missing_notes]
    add_remarks(table, notes, warnings=_missing.suspected_codes(table))
    if contents.codes:
        coded = [name for name in table if name in contents.codes]
        table.attrs["codes"] = {name: contents.codes[name] for name in coded}
    return table


def _layout(grid: Grid, request: Request) -> Layout:
    layout = find_layout(grid)
    if layout is not None:
        layout = settle_periods(layout, request.start, request.frequency)
    return layout or number_rows(grid, request)
