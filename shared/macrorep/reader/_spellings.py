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

_DECIMAL_YEAR = re.compile(r"[0-9]{4}(?:[.,٫]([0-9]+))?|[12]\.([0-9]+)[eE]\+0*3")
_DIGITS = re.compile("[0-9]+")
_MATLAB_DAY_ZERO = 366


def read_otherwise(layout: Layout, texts: list[str]) -> Layout | None:
    """The layout with its key `texts` read in one of these ways, if one fits."""
    return (
        _decimal_years(layout, texts)
        or _day_numbers(layout, texts)
        or _two_digit_years(layout, texts)
    )


def _decimal_years(layout: Layout, texts: list[str]) -> Layout | None:
    found = decimal_years(texts)
    return replace(_relabelled(layout, found), spelling="decimal") if found else None


def decimal_years(texts: list[str]) -> dict[int, Label]:
    """The labels by position, if the numbers are such: 1990.25 is the second quarter, and
    1990.083 February. Midpoints, such as 1990.125, count too.
    """
    years, decimals = {}, 0
    for position, text in enumerate(texts):
        if match := _DECIMAL_YEAR.fullmatch(text):
            year = float(re.sub("[,٫]", ".", text))
            if int(year) in YEARS:
                years[position] = year
                decimals = max(decimals, len(match[1] or match[2] or ""))
    if not decimals or 2 * len(years) <= sum(map(is_number, texts)):
        return {}
    # One decimal tells quarters apart, but not months.
    grids = [(4, 0.0)] if decimals == 1 else [(1, 0.0), *product((4, 12), (0.0, 0.5))]
    rounding = 0.051 if decimals == 1 else 0.007
    for a_year, offset in grids:
        counts = {position: year * a_year - offset for position, year in years.items()}
        if any(abs(count - round(count)) > rounding * a_year for count in counts.values()):
            continue
        steps = [abs(round(after) - round(before)) for before, after in pairwise(counts.values())]
        if 2 * steps.count(1) > len(steps) - steps.count(0):
            return {at: ordinal_label(round(count), a_year) for at, count in counts.items()}
    return {}


def _day_numbers(layout: Layout, texts: list[str]) -> Layout | None:
    """MATLAB's datenum counts days from the year 0: 726834 is 1 January 1990."""
    found = {}
    for line, text in enumerate(texts):
        if re.fullmatch("(6[6-9]|7[0-9])[0-9]{4}", text):
            date = datetime.date.fromordinal(int(text) - _MATLAB_DAY_ZERO)
            found[line] = Label("date", date.year, date.month, date.day)
    dated = _relabelled(layout, found)
    if not found or not dated.is_headed(layout.keys[0], _headings.PERIOD):
        return None
    return dated.noting("The periods were read as MATLAB's day numbers.")


def _two_digit_years(layout: Layout, texts: list[str]) -> Layout | None:
    """92, 92Q1, Jan-92 or 1/1/92, in a provisional century unless some year is written in full."""
    if sum(bool(_DIGITS.search(text)) for text in texts) == len(layout.body):
        return None
    for century, year_first in product((1900, 1300), (True, False)):
        found = _with_century(texts, century, year_first)
        if len(found) <= max(len(layout.body), 1):
            continue
        dated = _relabelled(layout, _unwrapped(found))
        if _are_years(dated):
            return replace(dated, spelling="two-digit")
    return None


def _with_century(texts: list[str], century: int, year_first: bool) -> dict[int, Label]:
    found, failures = {}, 0
    for line, text in enumerate(texts):
        tokens = list(_DIGITS.finditer(text))
        if not tokens:
            continue
        label = parse_label(text)
        year = tokens[0 if year_first else -1]
        if label is None and (len(year[0]) == 2 or len(text) == 1):
            full = century + int(year[0])
            label = parse_label(f"{text[: year.start()]}{full}{text[year.end() :]}")
        if label and label.day <= 31:
            found[line] = label
        else:
            failures += 1
        if failures > 20 + len(found):  # more than titles account for
            return {}
    return found if len(found) > failures else {}


def _unwrapped(found: dict[int, Label]) -> dict[int, Label]:
    """Each year in the century nearest the one before, so that 00 follows 99."""
    labels = {}
    year = next(iter(found.values())).year
    for line, label in found.items():
        year += (label.year - year + 50) % 100 - 50
        labels[line] = label._replace(year=year)
    return labels


def _are_years(layout: Layout) -> bool:
    """Whether the labels follow on, and bare numbers among them are not a count or a series."""
    labels = settle(layout.body_labels)
    in_quarters = all(label.kind in ("quarter", "numbered") and label.part <= 4 for label in labels)
    months = [12 * label.year + label.part * (3 if in_quarters else 1) for label in labels]
    steps = Counter(after - before for before, after in pairwise(months))
    ((step, count),) = steps.most_common(1)
    if abs(step) not in (1, 3, 12) or 2 * count <= steps.total():
        return False
    key = layout.keys[0]
    written = [layout.lines[line][field] for line in layout.body for field in layout.keys]
    if layout.is_headed(key, _headings.YEAR) or not all(map(is_number, filter(None, written))):
        return True
    stands_first = not any(field < key for field in layout.filled)
    counts_rows = min(labels).year % 100 <= 1 or layout.is_headed(key, _headings.ROW_NUMBER)
    return stands_first and len(steps) == 1 and count > 1 and not counts_rows


def _relabelled(layout: Layout, found: dict[int, Label]) -> Layout:
    return replace(layout, labels=[found.get(line) for line in range(len(layout.lines))])
