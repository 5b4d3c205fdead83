"""The steps in order: bytes, cells, layout, periods, numbers."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from macrorep._checks import require_names
from macrorep.errors import InputError
from macrorep.reader import _grid
from macrorep.reader._calendar import FREQUENCIES, read_periods
from macrorep.reader._layout import Layout, find_layout, find_series
from macrorep.reader._numbers import read_numbers
from macrorep.reader._prepare import prepare
from macrorep.reader._sample import Bound
from macrorep.reader._text import tidy
from macrorep.reader._transform import Transform

_SAMPLE_ROWS = 200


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
    transform: Transform | None = None,
    adjust: Sequence[str] = (),
    first: Bound | None = None,
    last: Bound | None = None,
) -> pd.DataFrame:
    """Read a CSV, TSV or xlsx file of time series.

    The result has a float column a series, NaN for empty cells, and a `PeriodIndex`, oldest
    first, in the file's own calendar (see `macrorep.periods`). Options are needed only when an
    error asks for one.

    Args:
        columns: the series to keep, in this order. The others may then hold text.
        sheet: the sheet's name, in a workbook with several.
        encoding: a Python codec name.
        separator: one character, or "tab".
        decimal: "." or ",".
        frequency: "annual", "quarterly" or "monthly".
        header: the number of the row of names, or of the column if periods run across.
    """
    try:
        if decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be '.' or ',', not {decimal!r}")
        if frequency is not None:
            require_names([frequency], FREQUENCIES, "--frequency")
        content = _grid.load_bytes(Path(path))
        if _grid.is_workbook(content):
            grid = _grid.read_workbook(content, sheet)
        else:
            text = _grid.decode(content, encoding)
            grid = _grid.split_text(text, _separator(text, separator))
        if not grid.rows:
            raise InputError("the file is empty")
        layout = find_layout(grid)
        if layout is None:
            raise InputError(
                "found no periods with values beside them: the first column or row should hold "
                "labels such as 1370, 1370Q1 or 1370-01, with four-digit years. For an unusual "
                "separator, use --separator"
            )
        table = _frame(layout, columns, decimal, frequency, header)
        return prepare(table, transform=transform, adjust=adjust, first=first, last=last)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _separator(text: str, given: str | None) -> str:
    """The one given or declared, else the one under which the first rows show most periods."""
    if given is not None:
        given = "\t" if given in ("tab", r"\t") else given
        if len(given) != 1 or given in '"\r\n':
            raise InputError(f"--separator must be one character or 'tab', not {given!r}")
    if chosen := given or _grid.declared_separator(text):
        return chosen
    scores = {",": 0}
    for candidate in _grid.SEPARATORS:
        # Spaces stand inside labels and numbers too, so they separate only if nothing else does.
        if candidate in text and not (candidate == " " and any(scores.values())):
            with suppress(InputError):
                layout = find_layout(_grid.split_text(text, candidate, _SAMPLE_ROWS))
                scores[candidate] = layout.regularity if layout else 0
    ranked = [candidate for candidate in _grid.SEPARATORS if scores.get(candidate)]
    return max(ranked, key=scores.__getitem__, default=",")


def _frame(
    layout: Layout,
    columns: Sequence[str] | None,
    decimal: str | None,
    frequency: str | None,
    header: int | None,
) -> pd.DataFrame:
    body = layout.body
    series = find_series(layout, header)
    if not series:
        raise InputError("there are periods but no series")
    labels = [label for label in layout.labels if label]
    periods = read_periods(labels, lambda position: layout.place(body[position]), frequency)
    names = list(series) if columns is None else [tidy(name) for name in columns]
    require_names(names, series, "--columns")

    def place(position: int) -> str:
        line, column = divmod(position, len(names))
        return f"{layout.cell_place(body[line], series[names[column]])} ({names[column]})"

    cells = [layout.lines[line][series[name]] for line in body for name in names]
    values = np.array(read_numbers(cells, place, decimal, layout.grid.separator))
    return pd.DataFrame(values.reshape(len(body), len(names)), periods, names).sort_index()
