"""The time that a DataFrame's index stands for, read as the periods of a file are."""

import datetime
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from macrorep.errors import InputError
from macrorep.reader._calendar import label_periods, settle
from macrorep.reader._labels import Label, label_text, parse_label
from macrorep.reader._spellings import decimal_years
from macrorep.reader._text import tidy


class Timeline(NamedTuple):
    """A number for each row that grows with time, and the step from one period to the next.

    `step` is None for dates that need not be evenly spaced, such as trading days. `periods` is
    None unless the rows stand for pandas periods.
    """

    times: NDArray[np.int64]
    step: int | None
    periods: pd.PeriodIndex | None = None


def timeline(index: pd.Index) -> Timeline | None:
    """The times of the rows, or None if the index does not stand for time."""
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) and index.hasnans:
        raise InputError(f"the period of row {int(index.isna().argmax()) + 1} is empty")
    if isinstance(index, pd.PeriodIndex):
        return Timeline(index.asi8, 1, index)
    labels = _labels(index)
    if labels is None:
        return None
    if all(label.kind == "date" for label in labels):
        if not _mark_months(labels):
            return _days(index, labels)
        labels = [Label("month", label.year, label.part) for label in labels]
    try:
        periods = label_periods(labels)
    except InputError:
        return None
    # Half-years and five-year spans are evenly spaced too, but are no periods of ours.
    steps = np.diff(np.unique(periods.asi8))
    step = int(steps.min()) if steps.size else 1
    return Timeline(periods.asi8, step, periods if step == 1 else None)


def index_periods(index: pd.Index) -> pd.PeriodIndex | None:
    """The years, quarters or months that the index stands for, if it does."""
    time = timeline(index)
    if time is None or time.periods is None:
        return None
    return time.periods if time.periods.freqstr[0] in "YQM" else None


def require_time_order(index: pd.Index) -> None:
    """An index that stands for time must run oldest first, with no gap and no repeat."""
    time = timeline(index)
    if time is None:
        return
    steps = np.diff(time.times)
    is_wrong = steps <= 0 if time.step is None else steps != time.step
    if is_wrong.any():
        row = int(is_wrong.argmax())
        raise InputError(
            f"periods must run in order with no gap: {index[row + 1]} follows {index[row]}"
        )


def _labels(index: pd.Index) -> list[Label] | None:
    if index.dtype.kind == "f":
        by_position = decimal_years([label_text(float(entry)) for entry in index])
        if by_position and len(by_position) == len(index):
            return list(by_position.values())
    labels = []
    for entry in index:
        label = _label(entry)
        if label is None:
            return None
        labels.append(label)
    return settle(labels) if len(labels) > 1 else None


def _label(entry: object) -> Label | None:
    if isinstance(entry, datetime.date):
        return Label("date", entry.year, entry.month, entry.day)
    if isinstance(entry, Real):
        return parse_label(label_text(float(entry)))
    if isinstance(entry, tuple):  # a year and its quarter or month, in two levels
        return parse_label(tidy(" ".join(map(str, entry))))
    return parse_label(tidy(str(entry)))


def _mark_months(dates: list[Label]) -> bool:
    """Whether the dates keep to one part of the month, with about one date in each month."""
    days = [date.day for date in dates]
    months = {(date.year, date.part) for date in dates}
    return max(days) - min(days) <= 7 and len(months) > len(dates) / 2


def _days(index: pd.Index, dates: list[Label]) -> Timeline | None:
    """The timeline of dates that do not mark months. Only weekly ones have a fixed step."""
    if not isinstance(index, pd.DatetimeIndex):
        times = np.array([(date.year * 12 + date.part) * 31 + date.day for date in dates])
        # A label has no hour, so the order of several in one day is not known.
        return Timeline(times, None) if len(set(times)) == len(times) else None
    days = index.tz_localize(None).to_numpy().astype("datetime64[D]").astype(np.int64)
    steps = np.diff(np.sort(days))
    is_weekly = steps.min() == 7 and np.median(steps) == 7 and (steps % 7 == 0).all()
    return Timeline(days, 7) if is_weekly else Timeline(index.asi8, None)
