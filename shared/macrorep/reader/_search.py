"""Which column or row of a grid holds its periods."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

from macrorep.reader import _headings, _spellings
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._labels import label_text, parse_label
from macrorep.reader._layout import Layout, padded
from macrorep.reader._numbers import is_number, is_text

_HOLDS_YEAR = re.compile(r"(?<![0-9.,])(1[2-9]|2[0-2])[0-9]{2}")
_WHOLE_YEAR = re.compile(r"^\D*([0-9]{1,2}|[0-9]{4})(\.0)?\D*$")
_DIGIT = re.compile("[0-9]")
_FRACTION = re.compile(r"-?[0-9]+\.[0-9]*[1-9][0-9]*")
_TITLE_ROWS = 100

Candidate = tuple[Layout, list[str]]


def find_layout(grid: Grid) -> Layout | None:
    """The most regular reading. Periods written plainly go before those that need working out."""
    candidates = list(_candidates(grid))
    plain = [layout for layout, _ in candidates if _is_credible(layout)]
    best = max(plain, key=_merit, default=None)
    for layout, texts in candidates:
        other = _spellings.read_otherwise(layout, texts)
        if other and (best is None or _improves(other, best)):
            best = other
    return best


def _merit(layout: Layout) -> tuple[int, bool]:
    # Beside Solar Hijri periods, the Gregorian dates of their first days fall in mid-month.
    return layout.regularity, not 16 < layout.body_labels[0].day < 25


def _improves(other: Layout, best: Layout) -> bool:
    if other.spelling == "two-digit":
        return len(other.body) > len(best.body) and other.regularity > best.regularity
    if other.keys == best.keys and other.across == best.across:
        return other.regularity >= best.regularity
    return other.regularity > best.regularity


def _candidates(grid: Grid) -> Iterator[Candidate]:
    down = padded(grid)
    turned = [list(line) for line in zip(*down, strict=True)]
    for across, lines in ((False, down), (True, turned)):
        if not lines or len(lines[0]) < 2:
            continue
        used = [field for field in range(len(lines[0])) if any(row[field] for row in lines)]
        # Periods stand near the start or, in a table laid out right to left, at the end.
        near_edge = [*used[: 12 if across else 4], *used[-2:]]
        sample = lines[len(lines) // 2 :: len(lines) // 8 + 1]
        inner = [
            field
            for field in (used[:_TITLE_ROWS] if across else used)
            if _is_mostly([label_text(line[field]) for line in sample], _HOLDS_YEAR)
        ]
        for key in dict.fromkeys([*near_edge, *inner]):
            texts = [label_text(line[key]) for line in lines]
            yield Layout(grid, across, lines, (key,), list(map(parse_label, texts))), texts
            if not _is_mostly(texts, _WHOLE_YEAR):
                continue
            for part in (key + 1, key - 1):
                if part in used and (joined := _year_and_part(texts, lines, part)):
                    yield _joined_layout(Layout(grid, across, lines, (key, part), []), joined)


def _is_mostly(texts: list[str], pattern: re.Pattern[str]) -> bool:
    """Of the texts that could be periods: titles and notes are many, but seldom short."""
    short = [text for text in texts if len(text) < 30 and _DIGIT.search(text)]
    return 2 * sum(bool(pattern.search(text)) for text in short) >= len(short) > 0


def _year_and_part(years: list[str], lines: list[list[Cell]], part: int) -> list[str] | None:
    """A year may be written once, as in a merged cell, and then holds until the next."""
    parts = [label_text(line[part]) for line in lines]
    first = next((line for line, year in enumerate(years) if year.isdecimal()), 0)
    heading = parts[first - 1] if first else ""
    if _headings.says(_headings.IDENTIFIER, heading) or _headings.says(_headings.VALUE, heading):
        return None
    texts, current = [], ""
    for year, text, line in zip(years, parts, lines, strict=True):
        current = year or current
        holds_values = current.isdecimal() and _FRACTION.fullmatch(text)
        if holds_values or _lists_years(line, year, text):
            return None
        texts.append(f"{current} {text}" if text and not parse_label(text) else "")
    return texts


def _lists_years(line: list[Cell], year: str, part: str) -> bool:
    """Whether a line with no part of its own is the list of years in a table of year by season."""
    if not year.isdecimal() or len(year) not in (2, 4) or _DIGIT.search(part):
        return False
    readings = (parse_label(f"{some_year} {part}") for some_year in (1300, 1900))
    if any(label and label.kind != "year" for label in readings):
        return False
    return not {str(int(year) - 1), str(int(year) + 1)}.isdisjoint(map(label_text, line))


def _joined_layout(layout: Layout, texts: list[str]) -> Candidate:
    labels = [
        label if label and label.kind != "year" else None for label in map(parse_label, texts)
    ]
    years = [label.year for label in labels if label]
    # With one row a year, the neighbour is a series that happens to hold small whole numbers.
    if len(set(years)) == len(years):
        labels = [None] * len(labels)
    return replace(layout, labels=labels), texts


def _is_credible(layout: Layout) -> bool:
    """False for a series in which some numbers merely look like periods."""
    if not layout.body:
        return False
    key = layout.keys[0]
    if layout.is_headed(key, _headings.NOT_PERIOD) and not layout.across:
        return False
    if not all(map(is_number, layout.cells(key))):
        return True
    if sum(is_number(line[key]) for line in layout.lines) >= 2 * len(layout.body):
        return False
    if layout.across and not _has_names(layout):
        return len(layout.body) > 1 and _is_unbroken(layout) and _runs_one_way(layout)
    is_named = layout.is_headed(key, _headings.PERIOD)
    return is_named or _is_unbroken(layout) or _runs_one_way(layout)


def _has_names(layout: Layout) -> bool:
    """Whether text stands beside the first rows of numbers, as it does not in a bare matrix."""
    numeric = (row for row in layout.grid.rows if any(map(is_number, row)))
    return any(is_text(cell) for row in islice(numeric, 3) for cell in row)


def _is_unbroken(layout: Layout) -> bool:
    """Whether, once sorted, each period follows the one before."""
    return layout.regularity == 3 * len(layout.body) - 2


def _runs_one_way(layout: Layout) -> bool:
    """Whether the steps are all equal, or mostly of a year or less and in one direction."""
    months = [12 * label.year + label.part for label in layout.body_labels]
    steps = [after - before for before, after in pairwise(months)]
    forwards = sum(0 <= step <= 12 for step in steps)
    backwards = sum(-12 <= step <= 0 for step in steps)
    return len(set(steps)) == 1 or 2 * max(forwards, backwards) > len(steps)
