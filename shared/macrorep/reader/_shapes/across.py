"""A row a series and a column a period, as the World Bank, the IMF and Eurostat have them."""

import re

from macrorep._checks import listed
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number, is_text
from macrorep.reader._request import Request
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.found import (
    Found,
    body_column,
    body_dates,
    require_named,
    require_no_data,
    require_whole_rows,
    series_name,
)
from macrorep.reader._shapes.header import find_names_line


def in_rows(layout: Layout, request: Request) -> Found:
    # Titles and footers are rows with no values, or with words alone.
    rows = [row for row in layout.filled if not _is_remark(layout, row)]
    described = _described_lines(layout, rows)
    checked = range(request.header or 0, len(layout.lines))
    require_no_data(layout, (line for line in checked if line not in described), rows)
    numeric = [row for row in rows if any(map(is_number, layout.cells(row)))]
    require_whole_rows(layout, numeric, layout.body[-1] + 1)
    naming, row_names = _names(layout, rows, request.header)
    names = {
        row: name
        for row, name in zip(rows, row_names, strict=True)
        if name or not roles.is_count(layout.cells(row))
    }
    require_named(layout, names)
    notes = []
    if unused := [layout.key_text(line) for line in described if line not in naming]:
        used = listed(layout.key_text(line) or f"column {line + 1}" for line in naming)
        notes.append(f"The series are named by {used}. Skipped as labels: {listed(unused)}.")
    dates = body_dates(layout)
    return Found({name: body_column(layout, row, dates) for row, name in names.items()}, notes)


def _is_remark(layout: Layout, row: int) -> bool:
    cells = layout.cells(row)
    return roles.holds_words(cells) and (row < layout.keys[0] or not all(map(is_text, cells)))


def _described_lines(layout: Layout, rows: list[int]) -> list[int]:
    """Columns outside the periods whose heading has no digit, and so is no misspelt period."""
    outside = [*range(layout.body[0]), *range(layout.body[-1] + 1, len(layout.lines))]
    headed = [line for line in outside if re.fullmatch(r"\D+", layout.key_text(line))]
    return [line for line in headed if any(layout.lines[line][row] != "" for row in rows)]


def _names(layout: Layout, rows: list[int], header: int | None) -> tuple[list[int], list[str]]:
    """The columns that name the series, and each row's name."""
    before = range(layout.body[0])
    labels = {line: [series_name(layout.lines[line][row]) for row in rows] for line in before}
    worded = {line: names for line, names in labels.items() if any(map(is_text, names))}
    if header is None and worded:
        naming = roles.telling_apart(worded) or [next(iter(worded))]
    else:
        naming = [find_names_line(layout, before, rows, header)]
    return naming, roles.joined_names(labels, naming)
