"""Text tables: which separator, and R's short row of names."""

import re
from contextlib import suppress
from dataclasses import replace

from macrorep.errors import InputError
from macrorep.reader import _grid
from macrorep.reader._grid import Grid
from macrorep.reader._request import Request
from macrorep.reader._search import find_layout
from macrorep.reader._undated import is_numeric_row

_SAMPLE_ROWS = 200
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|head|meta|style|table|div)\b", re.IGNORECASE)


def read_text(content: bytes, request: Request) -> Grid:
    text = _grid.decode(content, request.encoding)
    if _MARKUP.match(text):
        raise InputError(
            "this is a web page or XML, whatever its name: open it in a spreadsheet program and "
            "save it as .xlsx or CSV"
        )
    return _with_name_for_row_numbers(_grid.split_text(text, _separator(text, request.separator)))


def _separator(text: str, given: str | None) -> str:
    """The one given or declared, else the one under which the first rows look most like a table."""
    if given is not None:
        given = "\t" if given in ("tab", r"\t") else given
        if len(given) != 1 or given in '"\r\n':
            raise InputError(f"--separator must be one character or 'tab', not {given!r}")
    if chosen := given or _grid.declared_separator(text):
        return chosen
    best, best_score = ",", (0, 0)
    for candidate in _grid.SEPARATORS:
        # Spaces stand inside labels and numbers too, so they separate only if nothing else does.
        if candidate in text and not (candidate == " " and any(best_score)):
            with suppress(InputError):
                score = _score(_grid.split_text(text, candidate, _SAMPLE_ROWS))
                if score > best_score:
                    best, best_score = candidate, score
    return best


def _score(grid: Grid) -> tuple[int, int]:
    """How regular the periods are or, if there are none, how many rows hold several numbers."""
    if layout := find_layout(grid):
        return layout.regularity, 0
    return 0, sum(len(row) > 1 and is_numeric_row(row) for row in grid.rows)


def _with_name_for_row_numbers(grid: Grid) -> Grid:
    """R's write.table numbers the rows, and leaves no cell above those numbers."""
    if len(grid.rows) < 3:
        return grid
    names, *rows = grid.rows
    for number, row in enumerate(rows, start=1):
        if len(row) != len(names) + 1 or row[0] != str(number) or row[-1] == "":
            return grid
    return replace(grid, rows=[["", *names], *rows])
