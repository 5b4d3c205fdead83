"""Columns that are not series: row numbers, labels, and the period spelt a second time."""

import re
from collections.abc import Sequence
from itertools import pairwise

from macrorep.reader import _headings
from macrorep.reader._grid import Cell
from macrorep.reader._labels import label_text, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_missing, is_number, parse_number, resembles_number

# A day's Gregorian year is its Solar Hijri year plus 621 or 622.
_YEARS_APART = (0, 621, 622)
_WHOLE_NUMBER = re.compile(r"([0-9]{1,9})(?:\.0|u)?")


def _whole_numbers(cells: Sequence[Cell]) -> list[int]:
    """The cells as whole numbers, or nothing if one is not. BEAR numbers rows as 1u, 2u, ..."""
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
    """Whether the field only counts the rows. It then has no name, or one such as `obs`."""
    cells = layout.cells(field)
    has_periods = bool(layout.keys)
    stands_first = all(field <= other for other in [*layout.keys, *layout.filled])
    # R and pandas keep a row's number when other rows are taken out, or the table is sorted.
    if has_periods and (name == "rownames" or (stands_first and not name)):
        return len(set(_whole_numbers(cells))) == len(cells)
    if not is_count(cells):
        return False
    if not has_periods and (not name or _headings.PERIOD.matches(name)):
        return True
    # A Persian table may be laid out right to left, and then its first column is the last.
    may_be_first = stands_first or not name.isascii() or not name
    first_number = _whole_numbers(cells)[0]
    return may_be_first and first_number in (0, 1) and _headings.ROW_NUMBER.matches(name)


def repeats_period(layout: Layout, field: int, name: str) -> bool:
    """Whether the field holds the period in another spelling or calendar, or a part of it."""
    if not layout.keys:
        return False
    cells = layout.cells(field)
    texts = map(label_text, cells)
    if _headings.PART_OF_YEAR.matches(name):
        return all(text.isdecimal() and len(text) <= 2 for text in texts)
    if not is_number(cells[0]):
        return all(parse_label(text) for text in texts)
    years = [label.year for label in layout.body_labels]
    texts_and_years = zip(texts, years, strict=True)
    if _headings.MENTIONS_PERIOD.matches(name) or _headings.PERIOD.matches(name):
        return all(_lies_in_year(text, year) for text, year in texts_and_years)
    return len(years) > 2 and all(text == str(year) for text, year in texts_and_years)


def _lies_in_year(text: str, year: int) -> bool:
    """Whether the text is that year or a time in it, in either calendar."""
    label = parse_label(text)
    number = label.year if label else parse_number(text, ".")
    return number is not None and abs(int(number) - year) in _YEARS_APART


def holds_words(cells: Sequence[Cell]) -> bool:
    """Whether there is some text, and nothing that may be a number."""
    distinct = set(cells)
    return not any(map(_may_be_value, distinct)) and not all(map(is_missing, distinct))


def _may_be_value(cell: Cell) -> bool:
    return is_number(cell) or (resembles_number(cell) and not parse_label(label_text(cell)))
