"""Checks that no data were left behind, or given to the wrong series."""

from collections.abc import Iterable, Sequence

from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._layout import Layout


def require_named(layout: Layout, names: dict[int, str]) -> None:
    """Each of these fields needs a name of its own."""
    field_of_name: dict[str, int] = {}
    for field, name in names.items():
        if not name:
            line = next(line for line in layout.body if layout.lines[line][field] != "")
            raise InputError(
                f"{layout.cell_place(line, field)}: this value has no series name: add the "
                "name, or put quotes round numbers that contain the separator"
            )
        if name in field_of_name:
            raise InputError(
                f"{layout.field_place(field)}: the name {name!r} is repeated from "
                f"{layout.field_place(field_of_name[name])}"
            )
        field_of_name[name] = field


def require_no_data(layout: Layout, lines: Iterable[int], fields: Sequence[int]) -> None:
    """Those of the `lines` that have no period may hold numbers in `fields` only as totals."""
    for line in lines:
        if layout.labels[line] or line in layout.ignored or not layout.has_numbers(line, fields):
            continue
        key_text = layout.key_text(line)
        if _headings.TOTAL.matches(key_text or layout.lines[line][0]):
            continue
        cause = f"{key_text[:60]!r} is not a period" if key_text else "the period is empty"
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
