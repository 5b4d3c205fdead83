"""A small table of words, such as sign restrictions, with the reader's encodings and separators."""

from pathlib import Path

from macrorep.errors import InputError
from macrorep.reader import _grid
from macrorep.reader._formats.workbooks import is_workbook, read_workbook
from macrorep.reader._labels import label_text


def read_words(path: Path) -> list[tuple[int, list[str]]]:
    """The header and the rows below it, each with its number in the file, padded to one width."""
    grid = _open(path)
    rows = [list(map(label_text, row)) for row in grid.padded_rows()]
    columns = zip(*rows, strict=True)
    margin = next((position for position, column in enumerate(columns) if any(column)), 0)
    table = []
    for number, row in zip(grid.numbers, rows, strict=True):
        cells = row[margin:]
        # A row with only its first cell filled says nothing: it is a title, a note or a bare name.
        if any(cells[1:]):
            table.append((number, cells))
    if len(table) < 2:
        raise InputError("found no table: it needs a row of names, and rows with cells below it")
    return table


def _open(path: Path) -> _grid.Grid:
    content = _grid.load_bytes(path)
    if is_workbook(content):
        return read_workbook(content, sheet=None)
    text = _grid.decode(content, encoding=None)
    marks = [mark for mark in _grid.SEPARATORS if mark != " "]
    commonest = max(marks, key=text.count)
    return _grid.split_text(text, _grid.declared_separator(text) or commonest)
