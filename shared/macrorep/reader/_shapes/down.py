"""A row for each period and a column for each series: the usual table."""

from macrorep._checks import listed
from macrorep.reader import _headings
from macrorep.reader._layout import Layout
from macrorep.reader._request import Request
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.checks import require_named, require_whole_rows
from macrorep.reader._shapes.contents import Contents, body_column, body_dates
from macrorep.reader._shapes.header import Header

# The roles of columns that are not series, in the words of the notes.
_ROW_NUMBERS = "row numbers"
_SECOND_PERIOD = "a second spelling of the period"
_LABELS = "labels"


def in_columns(layout: Layout, header: Header, request: Request) -> Contents:
    names = header.names
    fields_by_role = _not_series(layout, names)
    notes = list(header.notes)
    # The ECB's files, which spell the period twice, leave out a row's last empty cells.
    if not fields_by_role[_SECOND_PERIOD]:
        require_whole_rows(layout, layout.body, header.width)
    elif _has_short_rows(layout, header.width):
        notes.append("Short rows were taken to end in empty cells.")
    if request.columns is None:
        notes += _notes_on_skipped(layout, names, fields_by_role)

    skipped = set().union(*fields_by_role.values())
    filled = set(layout.filled)
    series_names = {
        field: name
        for field, name in names.items()
        if field not in skipped and (name or field in filled)
    }
    require_named(layout, series_names)
    dates = body_dates(layout)
    series = {name: body_column(layout, field, dates) for field, name in series_names.items()}
    others = {
        names[field]: body_column(layout, field, dates)
        for field in sorted(skipped)
        if names[field] and names[field] not in series
    }
    codes = {names[field]: code for field, code in header.codes.items()}
    return Contents(series, notes, others, codes)


def _has_short_rows(layout: Layout, width: int) -> bool:
    grid = layout.grid
    return grid.separator is not None and any(len(grid.rows[line]) < width for line in layout.body)


def _notes_on_skipped(
    layout: Layout, names: dict[int, str], fields_by_role: dict[str, list[int]]
) -> list[str]:
    notes = []
    for role, fields in fields_by_role.items():
        if fields:
            shown = listed(names[field] or layout.field_place(field) for field in fields)
            notes.append(f"Skipped as {role}: {shown}.")
    return notes


def _not_series(layout: Layout, names: dict[int, str]) -> dict[str, list[int]]:
    """The fields that have each of the three roles."""
    skipped: dict[str, list[int]] = {_ROW_NUMBERS: [], _SECOND_PERIOD: [], _LABELS: []}
    series: list[int] = []
    for field in layout.filled:
        cells = layout.cells(field)
        if roles.numbers_rows(layout, field, names[field]):
            skipped[_ROW_NUMBERS].append(field)
        elif roles.repeats_period(layout, field, names[field]):
            skipped[_SECOND_PERIOD].append(field)
        # After the first series, text that never repeats may be a series that cannot be read.
        elif roles.holds_words(cells) and (not series or len(set(cells)) < len(cells)):
            skipped[_LABELS].append(field)
        else:
            series.append(field)
    if skipped[_LABELS]:
        skipped[_LABELS] += _wordless_labels(layout, names, series)
    return skipped


def _wordless_labels(layout: Layout, names: dict[int, str], series: list[int]) -> list[int]:
    """What goes with labels in words: a code that never changes, and empty columns for flags."""
    constant = [field for field in series if len(set(layout.cells(field))) == 1]
    first_key = min(layout.keys, default=0)
    codes = [
        field
        for field in constant
        if field < first_key or _headings.IDENTIFIER.matches(names[field])
    ]
    empty = [field for field in layout.fields if field not in layout.filled]
    flags = [field for field in empty if _headings.FLAG.matches(names[field])]
    return [*codes, *flags]
