"""The line of names before the first period, and the rows of codes beside it."""

from collections.abc import Sequence
from typing import NamedTuple

from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._labels import label_text
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_text
from macrorep.reader._shapes.found import require_no_data, series_name
from macrorep.reader._transform import CODES


class Header(NamedTuple):
    """`names` and `codes` are by field. A whole row has `width` cells."""

    names: dict[int, str]
    width: int
    codes: dict[int, int]
    notes: list[str]


def read_header(layout: Layout, number: int | None) -> Header:
    """With periods down. No numbers may stand outside the body, other than codes and totals."""
    if number == 0 or (not layout.keys and layout.body[0] == 0):
        return _numbered_names(layout)
    code_lines = [line for line in range(layout.body[0]) if _is_code_line(layout, line)]
    candidates = [line for line in range(layout.body[0]) if line not in code_lines]
    names_line = find_names_line(layout, candidates, layout.filled, number)
    checked = range(names_line + 1 if number else 0, len(layout.lines))
    require_no_data(layout, (line for line in checked if line not in code_lines), layout.filled)
    cells = layout.lines[names_line]
    names = {field: series_name(cells[field]) for field in layout.fields}
    width = max((field + 1 for field, cell in enumerate(cells) if cell != ""), default=0)
    codes, notes = {}, []
    for line in code_lines:
        note = f"Skipped the codes in {layout.place(line)} ({layout.key_text(line)})"
        if _headings.says(_headings.CODES, layout.key_text(line)):
            codes = _codes(layout, line)
            note += ", which --transform codes applies"
        notes.append(f"{note}.")
    return Header(names, width, codes, notes)


def _numbered_names(layout: Layout) -> Header:
    require_no_data(layout, range(len(layout.lines)), layout.filled)
    names = dict.fromkeys(layout.fields, "")
    names.update({field: f"y{number}" for number, field in enumerate(layout.filled, start=1)})
    note = "The columns have no names, so they are y1, y2, ... in order."
    return Header(names, max(layout.filled, default=0) + 1, {}, [note])


def _is_code_line(layout: Layout, line: int) -> bool:
    label = layout.key_text(line)
    if _headings.says(_headings.GROUPS, label):
        return layout.body[0] > 1  # or else it is the only line of names
    cells = [layout.lines[line][field] for field in layout.filled]
    return _headings.says(_headings.CODES, label) and not all(map(is_text, cells))


def _codes(layout: Layout, line: int) -> dict[int, int]:
    """Only the codes that are known: applying the others is refused, by the series' names."""
    known = {str(code): code for code in CODES}
    cells = layout.lines[line]
    written = {field: label_text(cells[field]).removesuffix(".0") for field in layout.fields}
    return {field: known[text] for field, text in written.items() if text in known}


def find_names_line(
    layout: Layout, candidates: Sequence[int], fields: Sequence[int], number: int | None
) -> int:
    """The line asked for by its `number` in the file, else the one that names most `fields`."""
    unit = "column" if layout.across else "row"
    numbers = {
        line: line + 1 if layout.across else layout.grid.numbers[line] for line in candidates
    }
    if number is not None:
        if number not in numbers.values():
            raise InputError(f"--header {number} is not a {unit} with text before the first period")
        return next(line for line in candidates if numbers[line] == number)
    if not fields:
        raise InputError(f"{layout.place(layout.body[0])}: there are periods but no values")
    counts = {line: sum(is_text(layout.lines[line][at]) for at in fields) for line in candidates}
    if not any(counts.values()):
        require_no_data(layout, candidates, fields)
        remedy = "" if layout.across else ", or number the series with --header 0"
        raise InputError(
            f"{layout.place(layout.body[0])}: no series names stand before the first period: "
            f"add a {unit} of names{remedy}"
        )
    best = [line for line in candidates if counts[line] == max(counts.values())]
    # What stands above an empty row is a title.
    best = [line for line in best if numbers[best[-1]] - numbers[line] == best[-1] - line]
    if len(best) > 1:
        raise InputError(
            f"the series names could be in {unit} {numbers[best[0]]} or {numbers[best[1]]}: "
            "give its number with --header"
        )
    return best[0]
