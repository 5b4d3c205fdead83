"""One series, with a row for each year and a column for each season or month, as in yearbooks."""

from typing import NamedTuple

from macrorep._checks import listed
from macrorep.reader import _headings
from macrorep.reader._labels import Label, label_text, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_missing, is_number
from macrorep.reader._request import Request
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.checks import require_no_data, require_whole_rows
from macrorep.reader._shapes.contents import Column, Contents, Dates

_NAME = "value"


class _Entry(NamedTuple):
    """The period of a cell, and where the cell stands. Entries sort by period."""

    label: Label
    line: int
    field: int


def year_by_season(layout: Layout, request: Request) -> Contents | None:
    """The series, or None if the table does not have this shape.

    It is also None if the user asks for annual series, or for the columns by their own names.
    """
    if request.frequency == "annual" or request.columns not in (None, [_NAME]):
        return None
    if any(label.kind != "year" for label in layout.body_labels):
        return None
    for line in reversed(range(layout.body[0])):
        if parts := _parts(layout, line):
            return _one_series(layout, line, parts)
    return None


def _parts(layout: Layout, line: int) -> dict[int, Label]:
    """By field, the quarters or months that this line names, if it names all and nothing else."""
    year = layout.body_labels[0].year
    parts = {}
    for field in layout.fields:
        name = label_text(layout.lines[line][field])
        label = parse_label(f"{year} {name}")
        if label and label.kind in ("quarter", "month", "numbered"):
            parts[field] = label
        elif field in layout.filled and not _may_be_skipped(layout, field, name):
            return {}
    numbers = sorted(label.part for label in parts.values())
    kinds = {label.kind for label in parts.values()}
    if numbers == [1, 2, 3, 4] and "month" not in kinds:
        return {field: label._replace(kind="quarter") for field, label in parts.items()}
    if numbers == list(range(1, 13)):
        return {field: label._replace(kind="month") for field, label in parts.items()}
    return {}


def _may_be_skipped(layout: Layout, field: int, name: str) -> bool:
    """Whether the field holds yearly totals, row numbers or words."""
    return (
        _headings.WHOLE_YEAR.matches(name)
        or roles.numbers_rows(layout, field, name)
        or roles.holds_words(layout.cells(field))
    )


def _one_series(layout: Layout, names_line: int, parts: dict[int, Label]) -> Contents:
    require_no_data(layout, range(names_line + 1, len(layout.lines)), list(parts))
    # The last year may be partial, so its cells may be left out.
    if layout.across:
        require_whole_rows(layout, parts, needed=layout.body[-1])
    else:
        require_whole_rows(layout, layout.body[:-1], needed=max(parts) + 1)
    entries = _entries(layout, parts)

    def place(position: int) -> str:
        return layout.cell_place(entries[position].line, entries[position].field)

    cells = [layout.lines[entry.line][entry.field] for entry in entries]
    dates = Dates([entry.label for entry in entries], place)
    column = Column(cells, place, dates, rows=list(range(len(cells))))
    notes = [f"Years and seasons were read as one series, {_NAME}: --frequency annual parts them."]
    others = [field for field in layout.filled if field not in parts]
    if totals := [field for field in others if any(map(is_number, layout.cells(field)))]:
        names = [label_text(layout.lines[names_line][field]) for field in totals]
        notes.append(f"Skipped beside the seasons: {listed(names)}.")
    return Contents({_NAME: column}, notes)


def _entries(layout: Layout, parts: dict[int, Label]) -> list[_Entry]:
    """The cells in order of time, from the first value to the last."""
    entries = []
    for line, year_label in zip(layout.body, layout.body_labels, strict=True):
        for field, part in parts.items():
            entries.append(_Entry(part._replace(year=year_label.year), line, field))
    entries.sort()
    filled = [
        position
        for position, entry in enumerate(entries)
        if not is_missing(layout.lines[entry.line][entry.field])
    ]
    return entries[filled[0] : filled[-1] + 1] if filled else entries
