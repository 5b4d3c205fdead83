"""A small table of words, such as sign restrictions, with the reader's encodings and separators."""

from pathlib import Path

from macrorep.errors import InputError
from macrorep.reader import _grid
from macrorep.reader._formats.workbooks import is_workbook, read_workbook
from macrorep.reader._labels import label_text


def read_words(path: Path) -> list[tuple[int, list[str]]]:
    """The header and the rows below it, each with its number and padded to one width."""
    content = _grid.load_bytes(path)
    if is_workbook(content):
        grid = read_workbook(content, None)
    else:
        text = _grid.decode(content, None)
        commonest = max((mark for mark in _grid.SEPARATORS if mark != " "), key=text.count)
        grid = _grid.split_text(text, _grid.declared_separator(text) or commonest)
    width = max(map(len, grid.rows), default=0)
    rows = [[*map(label_text, row), *[""] * (width - len(row))] for row in grid.rows]
    margin = next((i for i in range(width) if any(row[i] for row in rows)), 0)
    # A row with only its first cell filled says nothing: a title, a note or a bare name.
    numbered = zip(grid.numbers, rows, strict=True)
    table = [(number, row[margin:]) for number, row in numbered if any(row[margin + 1 :])]
    if len(table) < 2:
        raise InputError("found no table: it needs a row of names, and rows with cells below it")
    return table
