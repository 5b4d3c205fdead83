"""Finding which column or row of a grid holds its periods."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from macrorep.reader import _headings, _spellings
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._labels import Label, label_text, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number, is_text

_HOLDS_YEAR = re.compile(r"(?<![0-9.,])(1[2-9]|2[0-2])[0-9]{2}")
_YEAR_ALONE = re.compile(r"^\D*([0-9]{1,2}|[0-9]{4})(\.0)?\D*$")
_DIGIT = re.compile("[0-9]")
_FRACTION = re.compile(r"-?[0-9]+\.[0-9]*[1-9][0-9]*")
_MOST_TITLE_ROWS = 100
_SAMPLED_LINES = 8


class _Candidate(NamedTuple):
    """A layout with some choice of keys, and the text that each line holds in those keys."""

    layout: Layout
    texts: list[str]


def find_layout(grid: Grid) -> Layout | None:
    """The layout with the most regular periods, or None if nothing in the grid looks like them.

    Periods that are written plainly are preferred to those that need working out.
    """
    candidates = list(_candidates(grid))
    credible = [layout for layout, _ in candidates if _is_credible(layout)]
    best = max(credible, key=_merit, default=None)
    for layout, texts in candidates:
        other = _spellings.read_otherwise(layout, texts)
        if other and (best is None or _improves(other, best)):
            best = other
    return best


def _merit(layout: Layout) -> tuple[int, bool]:
    # A file may give Solar Hijri periods, and beside them the Gregorian dates of their first days.
    # The two are equally regular, but those dates fall in mid-month.
    return layout.regularity, not layout.body_labels[0].is_mid_month


def _improves(other: Layout, best: Layout) -> bool:
    if other.spelling == "two-digit":
        return len(other.body) > len(best.body) and other.regularity > best.regularity
    if other.keys == best.keys and other.across == best.across:
        return other.regularity >= best.regularity
    return other.regularity > best.regularity


def _candidates(grid: Grid) -> Iterator[_Candidate]:
    rows = grid.padded_rows()
    columns = [list(column) for column in zip(*rows, strict=True)]
    if len(columns) >= 2:
        yield from _candidates_in(grid, rows, across=False)
    if columns and len(rows) >= 2:
        yield from _candidates_in(grid, columns, across=True)


def _candidates_in(grid: Grid, lines: list[list[Cell]], across: bool) -> Iterator[_Candidate]:
    """Each likely field as the key, alone and with a neighbour that may hold the season."""
    used = [field for field in range(len(lines[0])) if any(line[field] for line in lines)]
    for key in _likely_keys(lines, used, across):
        texts = [label_text(line[key]) for line in lines]
        labels = [parse_label(text) for text in texts]
        yield _Candidate(Layout(grid, across, lines, (key,), labels), texts)
        if not _is_mostly(texts, _YEAR_ALONE):
            continue
        for neighbour in (key + 1, key - 1):
            if neighbour in used and (joined := _years_with_parts(texts, lines, neighbour)):
                layout = Layout(grid, across, lines, (key, neighbour), _joined_labels(joined))
                yield _Candidate(layout, joined)


def _likely_keys(lines: list[list[Cell]], used: list[int], across: bool) -> list[int]:
    """The first and last of the `used` fields, and any other that mostly holds years."""
    # Several rows of titles may stand above periods that run across. In a table laid out right to
    # left, the periods stand at the end.
    leading = 12 if across else 4
    keys = [*used[:leading], *used[-2:]]
    sample = lines[len(lines) // 2 :: len(lines) // _SAMPLED_LINES + 1]
    searched = used[:_MOST_TITLE_ROWS] if across else used
    for field in searched:
        if _is_mostly([label_text(line[field]) for line in sample], _HOLDS_YEAR):
            keys.append(field)
    return list(dict.fromkeys(keys))


def _is_mostly(texts: list[str], pattern: re.Pattern[str]) -> bool:
    """Whether half of the short texts with a digit match. Titles and notes are seldom short."""
    short = [text for text in texts if len(text) < 30 and _DIGIT.search(text)]
    matching = [text for text in short if pattern.search(text)]
    return bool(short) and len(matching) >= len(short) / 2


def _years_with_parts(years: list[str], lines: list[list[Cell]], field: int) -> list[str] | None:
    """Each line's year joined to its quarter or month in `field`. None if that holds other things.

    A year may be written once, as in a merged cell, and then holds until the next.
    """
    parts = [label_text(line[field]) for line in lines]
    first_line = next((line for line, year in enumerate(years) if year.isdecimal()), 0)
    heading = parts[first_line - 1] if first_line else ""
    if _headings.IDENTIFIER.matches(heading) or _headings.VALUE.matches(heading):
        return None
    texts = []
    current_year = ""
    for year, part, line in zip(years, parts, lines, strict=True):
        current_year = year or current_year
        is_value = current_year.isdecimal() and _FRACTION.fullmatch(part)
        if is_value or _lists_years(line, year, part):
            return None
        if part and not parse_label(part):
            texts.append(f"{current_year} {part}")
        else:
            texts.append("")
    return texts


def _lists_years(line: list[Cell], year: str, part: str) -> bool:
    """Whether the line is the heading of a table with a column for each year.

    Such a line has no quarter or month beside its year, and it holds the next year or the last.
    """
    if not year.isdecimal() or len(year) not in (2, 4) or _DIGIT.search(part):
        return False
    for year_in_each_calendar in (1300, 1900):
        label = parse_label(f"{year_in_each_calendar} {part}")
        if label and label.kind != "year":
            return False
    neighbours = {str(int(year) - 1), str(int(year) + 1)}
    return any(label_text(cell) in neighbours for cell in line)


def _joined_labels(texts: list[str]) -> list[Label | None]:
    """The periods of years joined to their parts. A year with no part is no period here."""
    parsed = [parse_label(text) for text in texts]
    labels = [label if label and label.kind != "year" else None for label in parsed]
    years = [label.year for label in labels if label]
    # With one line a year, the neighbour is a series that happens to hold small whole numbers.
    if len(set(years)) == len(years):
        return [None] * len(labels)
    return labels


def _is_credible(layout: Layout) -> bool:
    """False if the key is a series in which some numbers merely look like periods."""
    if not layout.body:
        return False
    key = layout.keys[0]
    if layout.is_headed(key, _headings.NOT_PERIOD) and not layout.across:
        return False
    if not all(map(is_number, layout.cells(key))):
        return True
    numbers_in_key = sum(is_number(line[key]) for line in layout.lines)
    if len(layout.body) <= numbers_in_key / 2:
        return False
    if layout.across and not _has_names(layout.grid):
        return len(layout.body) > 1 and layout.is_unbroken and _runs_one_way(layout)
    return layout.is_headed(key, _headings.PERIOD) or layout.is_unbroken or _runs_one_way(layout)


def _has_names(grid: Grid) -> bool:
    """Whether text stands beside the first rows of numbers, as it does not in a bare matrix."""
    rows_with_numbers = (row for row in grid.rows if any(map(is_number, row)))
    return any(any(map(is_text, row)) for row in islice(rows_with_numbers, 3))


def _runs_one_way(layout: Layout) -> bool:
    """Whether the steps are all equal, or mostly of a year or less and in one direction."""
    months = [12 * label.year + label.part for label in layout.body_labels]
    steps = [after - before for before, after in pairwise(months)]
    forwards = sum(0 <= step <= 12 for step in steps)
    backwards = sum(-12 <= step <= 0 for step in steps)
    return len(set(steps)) == 1 or max(forwards, backwards) > len(steps) / 2
