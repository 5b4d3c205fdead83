"""A row a period and a column a series."""

from macrorep._checks import listed
from macrorep.reader import _headings
from macrorep.reader._layout import Layout
from macrorep.reader._request import Request
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.found import (
    Found,
    body_column,
    body_dates,
    require_named,
    require_whole_rows,
)
from macrorep.reader._shapes.header import Header

_ROW_NUMBERS, _SECOND_PERIOD, _LABELS = "row numbers", "a second spelling of the period", "labels"


def in_columns(layout: Layout, header: Header, request: Request) -> Found:
    grid, names = layout.grid, header.names
    skipped = _not_series(layout, names)
    notes = list(header.notes)
    # The ECB's files, which spell the period twice, leave out a row's last empty cells.
    if not skipped[_SECOND_PERIOD]:
        require_whole_rows(layout, layout.body, header.width)
    elif grid.separator and any(len(grid.rows[line]) < header.width for line in layout.body):
        notes.append("Short rows were taken to end in empty cells.")
    others = {field for fields in skipped.values() for field in fields}
    filled = set(layout.filled)
    series = {
        field: name
        for field, name in names.items()
        if field not in others and (name or field in filled)
    }
    require_named(layout, series)
    if request.columns is None:
        for role, fields in skipped.items():
            if fields:
                shown = listed(names[field] or layout.field_place(field) for field in fields)
                notes.append(f"Skipped as {role}: {shown}.")
    dates = body_dates(layout)
    return Found(
        series={name: body_column(layout, field, dates) for field, name in series.items()},
        notes=notes,
        others={
            names[field]: body_column(layout, field, dates)
            for field in sorted(others)
            if names[field] and names[field] not in series.values()
        },
        codes={names[field]: code for field, code in header.codes.items()},
    )


def _not_series(layout: Layout, names: dict[int, str]) -> dict[str, list[int]]:
    skipped: dict[str, list[int]] = {_ROW_NUMBERS: [], _SECOND_PERIOD: [], _LABELS: []}
    numeric: list[int] = []
    for field in layout.filled:
        cells = layout.cells(field)
        if roles.numbers_rows(layout, field, names[field]):
            skipped[_ROW_NUMBERS].append(field)
        elif roles.repeats_period(layout, field, names[field]):
            skipped[_SECOND_PERIOD].append(field)
        # Among the series, text that never repeats may be a series that cannot be read.
        elif roles.holds_words(cells) and (not numeric or len(set(cells)) < len(cells)):
            skipped[_LABELS].append(field)
        else:
            numeric.append(field)
    if skipped[_LABELS]:
        skipped[_LABELS] += _codes_among_labels(layout, names, numeric)
    return skipped


def _codes_among_labels(layout: Layout, names: dict[int, str], numeric: list[int]) -> list[int]:
    """Beside labels in words: empty columns for flags, and a number that never changes."""
    empty = [field for field in layout.fields if field not in layout.filled]
    flags = [field for field in empty if _headings.says(_headings.FLAG, names[field])]
    constant = [field for field in numeric if len(set(layout.cells(field))) == 1]
    before_periods = range(min(layout.keys, default=0))
    codes = [
        field
        for field in constant
        if field in before_periods or _headings.says(_headings.IDENTIFIER, names[field])
    ]
    return [*codes, *flags]
