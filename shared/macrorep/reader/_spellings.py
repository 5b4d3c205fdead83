"""Periods that only a whole column reveals: decimal years, two-digit years and day numbers."""

import datetime
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

from macrorep.reader import _headings
from macrorep.reader._calendar import ordinal_label, settle
from macrorep.reader._labels import YEARS, Label, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number

# 1990.25, or 1.99025e+03 as MATLAB writes it. Either group holds the digits after the point.
_DECIMAL_YEAR = re.compile(r"[0-9]{4}(?:[.,٫]([0-9]+))?|[12]\.([0-9]+)[eE]\+0*3")
_DIGITS = re.compile("[0-9]+")
_MATLAB_DAY = re.compile("(6[6-9]|7[0-9])[0-9]{4}")  # from the year 1807 to 2190
_DAYS_IN_YEAR_ZERO = 366  # MATLAB counts them, and Python does not
_MOST_TITLES = 20


def read_otherwise(layout: Layout, texts: list[str]) -> Layout | None:
    """The layout with `texts`, the text of each line's keys, read in one of these three ways."""
    if labels := decimal_years(texts):
        return replace(layout.with_labels(labels), spelling="decimal")
    return _day_numbers(layout, texts) or _two_digit_years(layout, texts)


def decimal_years(texts: list[str]) -> dict[int, Label]:
    """The periods by position, or nothing if the numbers in `texts` are not decimal years.

    1990.25 is the second quarter, and 1990.083 is February. A number may also mark the middle of
    its period, as 1990.125 does.
    """
    years = {}
    decimals = 0
    for position, text in enumerate(texts):
        if match := _DECIMAL_YEAR.fullmatch(text):
            year = float(re.sub("[,٫]", ".", text))
            if int(year) in YEARS:
                years[position] = year
                decimals = max(decimals, len(match[1] or match[2] or ""))
    if not decimals or len(years) <= sum(map(is_number, texts)) / 2:
        return {}
    if decimals == 1:  # one decimal tells quarters apart, but not months
        return _on_steps(years, per_year=4, offset=0.0, rounding=0.051)
    for per_year, offset in [(1, 0.0), (4, 0.0), (4, 0.5), (12, 0.0), (12, 0.5)]:
        if labels := _on_steps(years, per_year, offset, rounding=0.007):
            return labels
    return {}


def _on_steps(
    years: dict[int, float], per_year: int, offset: float, rounding: float
) -> dict[int, Label]:
    """The periods, if the `years` fit this frequency and mostly move by one period at a time.

    Each must lie at the share `offset` of a period, to within `rounding` years.
    """
    ordinals = {}
    for position, year in years.items():
        exact = year * per_year - offset
        ordinals[position] = round(exact)
        if abs(exact - round(exact)) > rounding * per_year:
            return {}
    steps = [abs(after - before) for before, after in pairwise(ordinals.values())]
    moves = [step for step in steps if step != 0]
    if moves.count(1) <= len(moves) / 2:
        return {}
    return {position: ordinal_label(ordinal, per_year) for position, ordinal in ordinals.items()}


def _day_numbers(layout: Layout, texts: list[str]) -> Layout | None:
    """MATLAB's datenum counts days from the year 0, so that 726834 is 1 January 1990."""
    labels = {}
    for line, text in enumerate(texts):
        if _MATLAB_DAY.fullmatch(text):
            date = datetime.date.fromordinal(int(text) - _DAYS_IN_YEAR_ZERO)
            labels[line] = Label("date", date.year, date.month, date.day)
    if not labels:
        return None
    dated = layout.with_labels(labels)
    if not dated.is_headed(layout.keys[0], _headings.PERIOD):
        return None
    return dated.with_note("The periods were read as MATLAB's day numbers.")


def _two_digit_years(layout: Layout, texts: list[str]) -> Layout | None:
    """Periods such as 92, 92Q1, Jan-92 or 1/1/92. Their century is a guess, until `_dating`."""
    lines_with_digits = sum(bool(_DIGITS.search(text)) for text in texts)
    if lines_with_digits == len(layout.body):
        return None
    for century, year_first in product((1900, 1300), (True, False)):
        labels = _with_century(texts, century, year_first)
        if len(labels) <= max(len(layout.body), 1):
            continue
        dated = layout.with_labels(_across_centuries(labels))
        if _follow_on(dated) and not _may_be_other_numbers(dated):
            return replace(dated, spelling="two-digit")
    return None


def _with_century(texts: list[str], century: int, year_first: bool) -> dict[int, Label]:
    """The periods by line, if most texts give one when their first or last number is the year."""
    labels = {}
    failures = 0
    for line, text in enumerate(texts):
        numbers = list(_DIGITS.finditer(text))
        if not numbers:
            continue
        label = parse_label(text)
        year = numbers[0] if year_first else numbers[-1]
        # A spreadsheet shortens the bare year 01 to 1.
        if label is None and (len(year.group()) == 2 or len(text) == 1):
            in_full = century + int(year.group())
            label = parse_label(f"{text[: year.start()]}{in_full}{text[year.end() :]}")
        if label and label.day <= 31:
            labels[line] = label
        else:
            failures += 1
        if failures > _MOST_TITLES + len(labels):
            return {}
    return labels if len(labels) > failures else {}


def _across_centuries(labels: dict[int, Label]) -> dict[int, Label]:
    """Move each year to within 50 years of the one before, so that 00 follows 99."""
    moved = {}
    year = next(iter(labels.values())).year
    for line, label in labels.items():
        year += (label.year - year + 50) % 100 - 50
        moved[line] = label._replace(year=year)
    return moved


def _steps_in_months(layout: Layout) -> Counter[int]:
    """How often each step from one period to the next occurs."""
    labels = settle(layout.body_labels)
    in_quarters = all(label.kind in ("quarter", "numbered") and label.part <= 4 for label in labels)
    months_a_part = 3 if in_quarters else 1
    months = [12 * label.year + months_a_part * label.part for label in labels]
    return Counter(after - before for before, after in pairwise(months))


def _follow_on(layout: Layout) -> bool:
    """Whether most steps are the same month, quarter or year, forwards or backwards."""
    steps = _steps_in_months(layout)
    usual = max(steps, key=lambda step: steps[step])
    return abs(usual) in (1, 3, 12) and steps[usual] > steps.total() / 2


def _may_be_other_numbers(layout: Layout) -> bool:
    """Whether the keys are bare numbers that could as well be a series, or count the rows."""
    key = layout.keys[0]
    if layout.is_headed(key, _headings.YEAR):
        return False
    for field in layout.keys:
        if any(cell and not is_number(cell) for cell in layout.cells(field)):
            return False
    stands_first = all(field > key for field in layout.filled)
    is_even = len(_steps_in_months(layout)) == 1 and len(layout.body) > 2
    starts_a_count = min(settle(layout.body_labels)).year % 100 <= 1
    counts_rows = starts_a_count or layout.is_headed(key, _headings.ROW_NUMBER)
    return counts_rows or not stands_first or not is_even
