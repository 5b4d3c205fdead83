"""Finding one written period in a sample.

The reader parses the label. Where it would guess between two readings, as it may with a column of
neighbours or an option to go by, a narrative must refuse: a wrong date would go unnoticed.
"""

import re

import numpy as np
import pandas as pd

from macrorep.errors import InputError
from macrorep.reader._labels import Label, parse_label
from macrorep.reader._text import tidy

# What periods are called, by their length in months.
_PERIOD_NAMES = {1: "months", 3: "quarters", 12: "years"}
# A quarter or month with a zero before it, as in 1979-04, 04/1979 or 197904.
_ZERO_PADDED = re.compile(r"(^|\D|^\d{4})0\d(\D|$)")


def locate(text: str, periods: pd.Index, place: str) -> int:
    """The position of the period that `text` names, or that holds the month or day it names."""
    text = tidy(text)
    written = list(periods.astype(str))
    for spelling in (text, text.removesuffix(".0")):
        if spelling in written:
            return written.index(spelling)

    sample = f"the sample, which after the lags runs from {written[0]} to {written[-1]}"
    advice = f"write it like {written[0]}"
    length = _months_in_a_period(periods)
    if length is None:
        raise InputError(f"{place}: {text} is not a label in {sample}")
    label = parse_label(text)
    if label is None:
        raise InputError(f"{place}: {text!r} is not a period: {advice}, with a four-digit year")
    readings = {_ordinal(label.year, month, length) for month in _months(label, text, length)}
    if len(readings) != 1:
        cause = "could be either of two" if readings else "is not one"
        raise InputError(f"{place}: {text} {cause} of the data's {_PERIOD_NAMES[length]}: {advice}")
    position = readings.pop() - _ordinal(periods[0].year, periods[0].month, length)
    if not 0 <= position < len(periods):
        raise InputError(f"{place}: {text} is outside {sample}")
    return position


def _months_in_a_period(periods: pd.Index) -> int | None:
    """1, 3 or 12, or None unless the periods are successive months, quarters or years."""
    if not isinstance(periods, pd.PeriodIndex | pd.DatetimeIndex):
        return None
    steps = set(np.diff(12 * periods.year + periods.month))
    for length in _PERIOD_NAMES:
        if steps == {length}:
            return length
    return None


def _ordinal(year: int, month: int, length: int) -> int:
    """The number of whole periods, each of `length` months, from year 0 to this month."""
    return (12 * year + month - 1) // length


def _months(label: Label, text: str, length: int) -> list[int]:
    """A month of the year for each way of reading the label, in periods of `length` months."""
    part, day = label.part, label.day
    match label.kind:
        case "year":
            return [1] if length == 12 else []
        case "quarter":
            return [3 * part] if length == 3 else []
        case "numbered" | "tenth" if length == 3 and part <= 4:
            # Quarterly tables write 1979-04 both for the fourth quarter and for April.
            return [3 * part, part] if _ZERO_PADDED.search(text) else [3 * part]
        case "tenth":
            # A spreadsheet shows October, 1979.10, as 1979.1.
            return [1, 10]
        case "either":
            orders = [(part, day), (day, part)]
            return [month for month, date in orders if 1 <= month <= 12 and 1 <= date <= 31]
    return [part] if day <= 31 else []
