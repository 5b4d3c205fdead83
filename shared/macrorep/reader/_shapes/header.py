"""The line of names before the first period, and the rows of codes beside it."""

from collections.abc import Sequence
from typing import NamedTuple

from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._labels import label_text
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_text
from macrorep.reader._remarks import CODES_HINT
from macrorep.reader._shapes.checks import require_no_data
from macrorep.reader._shapes.contents import series_name
from macrorep.reader._transform import CODES


class Header(NamedTuple):
    """The name and any transformation code of each field. A whole row has `width` cells."""

    names: dict[int, str]
    width: int
    codes: dict[int, int]
    notes: list[str]


def read_header(layout: Layout, number: int | None) -> Header:
    """The header of a table whose periods run down. `number` is the user's `--header`.

    No numbers may stand outside the body, other than codes, totals and those above row `number`.
    """
    is_bare_matrix = not layout.keys and layout.body[0] == 0
    if number == 0 or is_bare_matrix:
        return _numbered_names(layout)
    code_lines = [line for line in range(layout.body[0]) if _is_code_line(layout, line)]
    candidates = [line for line in range(layout.body[0]) if line not in code_lines]
    names_line = find_names_line(layout, candidates, layout.filled, number)
    first_checked = names_line + 1 if number else 0
    checked = [line for line in range(first_checked, len(layout.lines)) if line not in code_lines]
    require_no_data(layout, checked, layout.filled)
    cells = layout.lines[names_line]
    names = {field: series_name(cells[field]) for field in layout.fields}
    width = max((field + 1 for field, cell in enumerate(cells) if cell != ""), default=0)
    codes = {}
    notes = []
    for line in code_lines:
        note = f"Skipped the codes in {layout.place(line)} ({layout.key_text(line)})"
        if _headings.CODES.matches(layout.key_text(line)):
            codes = _codes(layout, line)
            notes.append(note + CODES_HINT)
        else:
            notes.append(f"{note}.")
    return Header(names, width, codes, notes)


def _numbered_names(layout: Layout) -> Header:
    require_no_data(layout, range(len(layout.lines)), layout.filled)
    names = dict.fromkeys(layout.fields, "")
    names.update({field: f"y{number}" for number, field in enumerate(layout.filled, start=1)})
    note = "The columns have no names, so they are y1, y2, ... in order."
    return Header(names, width=max(layout.filled, default=0) + 1, codes={}, notes=[note])


def _is_code_line(layout: Layout, line: int) -> bool:
    label = layout.key_text(line)
    if _headings.GROUPS.matches(label):
        return layout.body[0] > 1  # or else it is the only line of names
    cells = [layout.lines[line][field] for field in layout.filled]
    return _headings.CODES.matches(label) and not all(map(is_text, cells))


def _codes(layout: Layout, line: int) -> dict[int, int]:
    """The code of each field. One that FRED-MD does not define is left out."""
    known = {str(code): code for code in CODES}
    cells = layout.lines[line]
    written = {field: label_text(cells[field]).removesuffix(".0") for field in layout.fields}
    return {field: known[text] for field, text in written.items() if text in known}


def find_names_line(
    layout: Layout, candidates: Sequence[int], fields: Sequence[int], number: int | None
) -> int:
    """The line asked for by its `number` in the file, else the one that names most `fields`."""
    unit = "column" if layout.across else "row"
    if number is not None:
        for line in candidates:
            if layout.number(line) == number:
                return line
        raise InputError(f"--header {number} is not a {unit} with text before the first period")
    if not fields:
        raise InputError(f"{layout.place(layout.body[0])}: there are periods but no values")
    texts_in_line = {}
    for line in candidates:
        texts_in_line[line] = sum(is_text(layout.lines[line][field]) for field in fields)
    most = max(texts_in_line.values(), default=0)
    if most == 0:
        require_no_data(layout, candidates, fields)
        remedy = "" if layout.across else ", or number the series with --header 0"
        raise InputError(
            f"{layout.place(layout.body[0])}: no series names stand before the first period: "
            f"add a {unit} of names{remedy}"
        )
    fullest = [line for line in candidates if texts_in_line[line] == most]
    # What stands above an empty row is a title.
    best = [line for line in fullest if not _has_empty_row_between(layout, line, fullest[-1])]
    if len(best) > 1:
        raise InputError(
            f"the series names could be in {unit} {layout.number(best[0])} or "
            f"{layout.number(best[1])}: give its number with --header"
        )
    return best[0]


def _has_empty_row_between(layout: Layout, upper: int, lower: int) -> bool:
    """The file's numbers count empty rows, which the layout's lines leave out."""
    return layout.number(lower) - layout.number(upper) > lower - upper
