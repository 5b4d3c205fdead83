"""A row a year and a column a season or month, as in yearbooks: one series."""

from macrorep._checks import listed
from macrorep.reader import _headings
from macrorep.reader._labels import Label, label_text, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_missing, is_number
from macrorep.reader._request import Request
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.found import Column, Dates, Found, require_no_data, require_whole_rows

_NAME = "value"


def year_by_season(layout: Layout, request: Request) -> Found | None:
    """None too if the user asks for annual series, or for the columns by their own names."""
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
        elif field in layout.filled and not _is_beside_the_point(layout, field, name):
            return {}
    numbers = sorted(label.part for label in parts.values())
    kinds = {label.kind for label in parts.values()}
    if numbers == [1, 2, 3, 4] and "month" not in kinds:
        return {field: label._replace(kind="quarter") for field, label in parts.items()}
    if numbers == list(range(1, 13)):
        return {field: label._replace(kind="month") for field, label in parts.items()}
    return {}


def _is_beside_the_point(layout: Layout, field: int, name: str) -> bool:
    return (
        _headings.says(_headings.WHOLE_YEAR, name)
        or roles.numbers_rows(layout, field, name)
        or roles.holds_words(layout.cells(field))
    )


def _one_series(layout: Layout, names_line: int, parts: dict[int, Label]) -> Found:
    require_no_data(layout, range(names_line + 1, len(layout.lines)), list(parts))
    if layout.across:
        require_whole_rows(layout, parts, layout.body[-1])
    else:
        require_whole_rows(layout, layout.body[:-1], max(parts) + 1)  # the last year may be partial
    places = sorted(
        (part._replace(year=year.year), line, field)
        for line, year in zip(layout.body, layout.body_labels, strict=True)
        for field, part in parts.items()
    )
    cells = [layout.lines[line][field] for _, line, field in places]
    # The seasons before the first value and after the last only fill out the table.
    filled = [position for position, cell in enumerate(cells) if not is_missing(cell)]
    kept = slice(filled[0], filled[-1] + 1) if filled else slice(None)
    places, cells = places[kept], cells[kept]

    def place(position: int) -> str:
        _, line, field = places[position]
        return layout.cell_place(line, field)

    dates = Dates([label for label, _, _ in places], place)
    notes = [f"Years and seasons were read as one series, {_NAME}: --frequency annual parts them."]
    others = [field for field in layout.filled if field not in parts]
    if totals := [field for field in others if any(map(is_number, layout.cells(field)))]:
        names = (label_text(layout.lines[names_line][field]) for field in totals)
        notes.append(f"Skipped beside the seasons: {listed(names)}.")
    return Found({_NAME: Column(cells, place, dates, list(range(len(cells))))}, notes)
