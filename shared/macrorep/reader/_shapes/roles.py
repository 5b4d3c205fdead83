"""Columns that are not series: row numbers, labels, and the period spelt a second time."""

import re
from collections.abc import Sequence
from itertools import pairwise

from macrorep.reader import _headings
from macrorep.reader._grid import Cell
from macrorep.reader._headings import says
from macrorep.reader._labels import label_text, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_missing, is_number, reading, resembles_number

_WHOLE_NUMBER = re.compile(r"([0-9]{1,9})(?:\.0|u)?")


def _whole_numbers(cells: Sequence[Cell]) -> list[int]:
    """Empty unless all the cells are such. BEAR writes undated periods as 1u, 2u, ..."""
    numbers = []
    for cell in cells:
        match = _WHOLE_NUMBER.fullmatch(label_text(cell))
        if match is None:
            return []
        numbers.append(int(match[1]))
    return numbers


def is_count(cells: Sequence[Cell]) -> bool:
    """Whether the cells are whole numbers that rise by one."""
    numbers = _whole_numbers(cells)
    return bool(numbers) and all(after == before + 1 for before, after in pairwise(numbers))


def numbers_rows(layout: Layout, field: int, name: str) -> bool:
    """A count with no name, or in the first column with a name such as `obs`."""
    cells = layout.cells(field)
    stands_first = field == min(*layout.keys, *layout.filled, field)
    # R and pandas keep a row's number when other rows are taken out, or the table is sorted.
    if layout.keys and (name == "rownames" or (stands_first and not name)):
        return len(set(_whole_numbers(cells))) == len(cells)
    if not is_count(cells):
        return False
    if not layout.keys and (not name or says(_headings.PERIOD, name)):
        return True
    # In a table laid out right to left, the first column is the last.
    at_edge = stands_first or not name.isascii() or not name
    return at_edge and _whole_numbers(cells[:1]) in ([0], [1]) and says(_headings.ROW_NUMBER, name)


def repeats_period(layout: Layout, field: int, name: str) -> bool:
    """The period in another spelling or calendar, or its year, quarter or month alone."""
    cells = layout.cells(field)
    if not layout.keys:
        return False
    texts = map(label_text, cells)
    if says(_headings.PART_OF_YEAR, name):
        return all(text.isdecimal() and len(text) <= 2 for text in texts)
    if not is_number(cells[0]):
        return all(parse_label(text) for text in texts)
    years = [label.year for label in layout.body_labels]
    if says(_headings.MENTIONS_PERIOD, name) or says(_headings.PERIOD, name):
        return all(map(_is_about, cells, years))
    return len(years) > 2 and all(
        text == str(year) for text, year in zip(texts, years, strict=True)
    )


def _is_about(cell: Cell, year: int) -> bool:
    """Whether the cell is that year or a time in it, in either calendar."""
    label = parse_label(label_text(cell))
    number = label.year if label else reading(label_text(cell), ".")
    return number is not None and abs(int(number) - year) in (0, 621, 622)


def holds_words(cells: Sequence[Cell]) -> bool:
    """Some text, and nothing that may be a number."""
    distinct = set(cells)
    return not any(map(_may_be_value, distinct)) and not all(map(is_missing, distinct))


def _may_be_value(cell: Cell) -> bool:
    return is_number(cell) or (resembles_number(cell) and not parse_label(label_text(cell)))


def telling_apart(labels: dict[int, list[str]]) -> list[int]:
    """The first of these columns that tell rows apart as well as all of them together do."""

    def groups(fields: list[int]) -> int:
        return len(set(zip(*(labels[field] for field in fields), strict=True))) if fields else 1

    chosen = [field for field in labels if groups([field]) > 1]
    most = groups(chosen)
    for field in chosen:
        if groups([field]) == most and all(labels[field]):
            return [field]
    for field in reversed(chosen):
        without = [other for other in chosen if other != field]
        if groups(without) == most:
            chosen = without
    return chosen


def joined_names(labels: dict[int, list[str]], fields: list[int]) -> list[str]:
    rows = zip(*(labels[field] for field in fields), strict=True)
    return [", ".join(filter(None, row)) for row in rows]
