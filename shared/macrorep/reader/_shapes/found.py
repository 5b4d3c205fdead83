"""The series found in a grid, still as cells, and the checks that no data were left behind."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._grid import Cell
from macrorep.reader._labels import Label, label_text
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number


@dataclass(frozen=True, eq=False)
class Dates:
    """Period labels, and the place of each. With `omits_missing`, a gap is not a fault."""

    labels: list[Label]
    place: Callable[[int], str]
    omits_missing: bool = False


@dataclass(frozen=True)
class Column:
    """Cell i belongs to `dates.labels[rows[i]]`, and stands at `place(i)`."""

    cells: list[Cell]
    place: Callable[[int], str]
    dates: Dates
    rows: list[int]


@dataclass(frozen=True)
class Found:
    """`others` are no series, unless the user names them. `codes` are FRED-MD's."""

    series: dict[str, Column]
    notes: list[str] = field(default_factory=list)
    others: dict[str, Column] = field(default_factory=dict)
    codes: dict[str, int] = field(default_factory=dict)


def body_dates(layout: Layout, omits_missing: bool = False) -> Dates:
    return Dates(layout.body_labels, lambda row: layout.place(layout.body[row]), omits_missing)


def body_column(
    layout: Layout, position: int, dates: Dates, rows: Iterable[int] | None = None
) -> Column:
    """The cells of one field, in these rows of the body or in all."""
    rows = list(range(len(layout.body)) if rows is None else rows)
    lines = [layout.body[row] for row in rows]
    cells = [layout.lines[line][position] for line in lines]
    return Column(cells, lambda at: layout.cell_place(lines[at], position), dates, rows)


def series_name(cell: Cell) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return re.sub(r"^'(?=[=+\-@])", "", label_text(cell))


def require_named(layout: Layout, names: dict[int, str]) -> None:
    """Each of these fields needs a name of its own."""
    seen: dict[str, int] = {}
    for position, name in names.items():
        if not name:
            line = next(line for line in layout.body if layout.lines[line][position] != "")
            raise InputError(
                f"{layout.cell_place(line, position)}: this value has no series name: add the "
                "name, or put quotes round numbers that contain the separator"
            )
        if seen.setdefault(name, position) != position:
            raise InputError(
                f"{layout.field_place(position)}: the name {name!r} is repeated from "
                f"{layout.field_place(seen[name])}"
            )


def require_no_data(layout: Layout, lines: Iterable[int], fields: Sequence[int]) -> None:
    """A line with no period is a title, a note or a total, unless it holds numbers."""
    for line in lines:
        if layout.labels[line] or line in layout.ignored:
            continue
        label = layout.key_text(line)
        has_numbers = any(is_number(layout.lines[line][position]) for position in fields)
        if has_numbers and not _headings.says(_headings.TOTAL, label or layout.lines[line][0]):
            cause = f"{label[:60]!r} is not a period" if label else "the period is empty"
            remedy = "write periods such as 1370, 1370Q1 or 1370-01"
            if line < layout.body[0]:
                remedy += ". If they are not data, give the first period with --start"
            raise InputError(f"{layout.place(line)}: there are numbers here, but {cause}: {remedy}")


def require_whole_rows(layout: Layout, rows: Iterable[int], needed: int) -> None:
    """In a text file a short row has lost a cell, and nothing says which."""
    grid = layout.grid
    if grid.separator is None:
        return
    for row in rows:
        if len(grid.rows[row]) < needed:
            raise InputError(
                f"row {grid.numbers[row]}: there are {len(grid.rows[row])} cells where the header "
                f"has {needed}: keep the separators of empty cells"
            )
