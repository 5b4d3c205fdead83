"""Text tables, and the choice of their separator."""

import re
from dataclasses import replace

from macrorep.errors import InputError
from macrorep.reader import _grid
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._numbers import is_number, is_text
from macrorep.reader._request import Request
from macrorep.reader._search import find_layout

_SAMPLE_ROWS = 200
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|head|meta|style|table|div)\b", re.IGNORECASE)


def read_text(content: bytes, request: Request) -> Grid:
    text = _grid.decode(content, request.encoding)
    if _MARKUP.match(text):
        raise InputError(
            "this is a web page or XML, whatever its name: open it in a spreadsheet program and "
            "save it as .xlsx or CSV"
        )
    if request.separator is not None:
        separator = _given_separator(request.separator)
    else:
        separator = _grid.declared_separator(text) or _likeliest_separator(text)
    return _with_name_for_row_numbers(_grid.split_text(text, separator))


def _given_separator(given: str) -> str:
    if given in ("tab", r"\t"):
        return "\t"
    if len(given) != 1 or given in '"\r\n':
        raise InputError(f"--separator must be one character or 'tab', not {given!r}")
    return given


def _likeliest_separator(text: str) -> str:
    """The separator under which the first rows look most like a table."""
    best = ","
    best_score = (0, 0)
    for candidate in _grid.SEPARATORS:
        # Spaces stand inside labels and numbers too, so they separate only if nothing else does.
        if candidate not in text or (candidate == " " and any(best_score)):
            continue
        try:
            score = _score(_grid.split_text(text, candidate, _SAMPLE_ROWS))
        except InputError:
            continue
        if score > best_score:
            best = candidate
            best_score = score
    return best


def _score(grid: Grid) -> tuple[int, int]:
    """How regular the periods are or, if there are none, how many rows hold several numbers."""
    if layout := find_layout(grid):
        return layout.regularity, 0
    return 0, sum(map(_is_row_of_numbers, grid.rows))


def _is_row_of_numbers(row: list[Cell]) -> bool:
    return len(row) > 1 and any(map(is_number, row)) and not any(map(is_text, row))


def _with_name_for_row_numbers(grid: Grid) -> Grid:
    """R's write.table numbers the rows, and leaves no cell above those numbers."""
    if len(grid.rows) < 3:
        return grid
    names, *rows = grid.rows
    for number, row in enumerate(rows, start=1):
        if len(row) != len(names) + 1 or row[0] != str(number) or row[-1] == "":
            return grid
    return replace(grid, rows=[["", *names], *rows])
