"""A row for each series and a column for each period, as at the World Bank, IMF and Eurostat.

Here the layout's lines are the file's columns, and its fields are the file's rows.
"""

import re

from macrorep._checks import listed
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number, is_text
from macrorep.reader._request import Request
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.checks import require_named, require_no_data, require_whole_rows
from macrorep.reader._shapes.contents import Contents, body_column, body_dates, series_name
from macrorep.reader._shapes.header import find_names_line
from macrorep.reader._shapes.naming import joined_names, telling_apart


def in_rows(layout: Layout, request: Request) -> Contents:
    rows = [row for row in layout.filled if not _is_remark(layout, row)]
    label_columns = _label_columns(layout, rows)
    after_header = range(request.header or 0, len(layout.lines))
    require_no_data(layout, [line for line in after_header if line not in label_columns], rows)
    numeric_rows = [row for row in rows if any(map(is_number, layout.cells(row)))]
    require_whole_rows(layout, numeric_rows, needed=layout.body[-1] + 1)
    naming_columns, row_names = _names(layout, rows, request.header)
    # A row of 1, 2, 3, ... with no name only numbers the columns.
    names = {
        row: name
        for row, name in zip(rows, row_names, strict=True)
        if name or not roles.is_count(layout.cells(row))
    }
    require_named(layout, names)
    dates = body_dates(layout)
    series = {name: body_column(layout, row, dates) for row, name in names.items()}
    return Contents(series, _notes(layout, label_columns, naming_columns))


def _is_remark(layout: Layout, row: int) -> bool:
    """Whether the row is a title or a footer.

    Below the periods, a row with text under every one may be a series that cannot be read.
    """
    cells = layout.cells(row)
    is_above_periods = row < layout.keys[0]
    return roles.holds_words(cells) and (is_above_periods or not all(map(is_text, cells)))


def _label_columns(layout: Layout, rows: list[int]) -> list[int]:
    """The columns beside the periods whose heading has no digit, and so is no misspelt period."""
    outside = [*range(layout.body[0]), *range(layout.body[-1] + 1, len(layout.lines))]
    headed = [line for line in outside if re.fullmatch(r"\D+", layout.key_text(line))]
    return [line for line in headed if any(layout.lines[line][row] != "" for row in rows)]


def _names(layout: Layout, rows: list[int], header: int | None) -> tuple[list[int], list[str]]:
    """The columns that name the series, and each row's name."""
    before_periods = range(layout.body[0])
    labels = {}
    for line in before_periods:
        labels[line] = [series_name(layout.lines[line][row]) for row in rows]
    worded = {line: texts for line, texts in labels.items() if any(map(is_text, texts))}
    if header is None and worded:
        naming_columns = telling_apart(worded) or [min(worded)]
    else:
        naming_columns = [find_names_line(layout, before_periods, rows, header)]
    return naming_columns, joined_names(labels, naming_columns)


def _notes(layout: Layout, label_columns: list[int], naming_columns: list[int]) -> list[str]:
    unused = [layout.key_text(line) for line in label_columns if line not in naming_columns]
    if not unused:
        return []
    used = [layout.key_text(line) or f"column {line + 1}" for line in naming_columns]
    return [f"The series are named by {listed(used)}. Skipped as labels: {listed(unused)}."]
