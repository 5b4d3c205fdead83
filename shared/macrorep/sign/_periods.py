"""Finding one written period in a sample. With no neighbours, only the sample can settle doubt."""

import re

import numpy as np
import pandas as pd

from macrorep.errors import InputError
from macrorep.reader._labels import Label, parse_label
from macrorep.reader._text import tidy

_LENGTHS = {1: "months", 3: "quarters", 12: "years"}


def locate(text: str, periods: pd.Index, place: str) -> int:
    """The position of the period that `text` names, or that holds the month or day it names."""
    text = tidy(text)
    written = list(periods.astype(str))
    for spelling in (text, text.removesuffix(".0")):
        if spelling in written:
            return written.index(spelling)
    sample = f"the sample, which after the lags runs from {written[0]} to {written[-1]}"
    dated = isinstance(periods, pd.PeriodIndex | pd.DatetimeIndex)
    months = np.array(12 * periods.year + periods.month - 1 if dated else [])
    steps = set(np.diff(months))
    if len(steps) != 1 or not steps <= set(_LENGTHS):
        raise InputError(f"{place}: {text} is not a label in {sample}")
    length, label = steps.pop(), parse_label(text)
    if label is None:
        raise InputError(
            f"{place}: {text!r} is not a period: write it like {written[0]}, with a four-digit year"
        )
    readings = {(12 * label.year + month - 1) // length for month in _months(label, text, length)}
    if len(readings) != 1:
        cause = "could be either of two" if readings else "is not one"
        raise InputError(
            f"{place}: {text} {cause} of the data's {_LENGTHS[length]}: write it like {written[0]}"
        )
    position = readings.pop() - months[0] // length
    if not 0 <= position < len(periods):
        raise InputError(f"{place}: {text} is outside {sample}")
    return int(position)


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
            padded = re.search(r"(^|\D|^\d{4})0\d(\D|$)", text)
            return [3 * part, part] if padded else [3 * part]
        case "tenth":
            return [1, 10]
        case "either":
            orders = (part, day), (day, part)
            return [month for month, other in orders if 1 <= month <= 12 and 1 <= other <= 31]
    return [part] if day <= 31 else []
