"""The rows from `first` to `last`."""

from typing import TypeAlias

import pandas as pd

from macrorep.errors import InputError
from macrorep.periods import is_solar_hijri
from macrorep.reader._calendar import parse_period, periods_a_year

Bound: TypeAlias = str | int | pd.Period | pd.Timestamp


def choose_rows(
    index: pd.Index, periods: pd.PeriodIndex | None, first: Bound | None, last: Bound | None
) -> tuple[slice, list[str]]:
    """The positions kept, and a note for a bound that lies outside the data."""
    start = 0
    stop = len(index)
    if first is not None:
        start = _span(index, periods, first, "--first").start
    if last is not None:
        stop = _span(index, periods, last, "--last").stop
    notes = []
    if start < 0:
        notes.append(f"--first {first} is before the data, which start in {index[0]}.")
        start = 0
    if stop > len(index):
        notes.append(f"--last {last} is after the data, which end in {index[-1]}.")
        stop = len(index)
    if start >= stop and len(index):
        raise InputError(
            f"--first and --last leave no rows: the data run from {index[0]} to {index[-1]}"
        )
    return slice(start, stop), notes


def _span(index: pd.Index, periods: pd.PeriodIndex | None, bound: Bound, option: str) -> range:
    """The positions that `bound` covers, even outside the data. A year covers its quarters."""
    if index.empty:
        raise InputError(f"{option}: the data have no rows")
    if periods is None:
        return _span_of_label(index, bound, option)
    per_year = periods_a_year(periods)
    period = parse_period(str(bound), option, per_year)
    if is_solar_hijri(period) != is_solar_hijri(periods):
        raise InputError(
            f"{option} {bound} is not in the calendar of the data, which start in {periods[0]}"
        )
    if periods_a_year(period) > per_year:
        raise InputError(f"{option} {bound} is shorter than the periods, such as {periods[0]}")
    length = per_year // periods_a_year(period)
    start = period[0].ordinal * length - periods[0].ordinal
    return range(start, start + length)


def _span_of_label(index: pd.Index, bound: Bound, option: str) -> range:
    """For an index that does not stand for years, quarters or months."""
    labels = [str(label) for label in index]
    if str(bound) in labels:
        position = labels.index(str(bound))
        return range(position, position + 1)
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        try:
            start, stop = index.slice_locs(str(bound), str(bound))
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"{option} {bound} is not a date") from error
        return range(start, stop)
    raise InputError(
        f"{option} {bound} is not among the rows, which run from {index[0]} to {index[-1]}: "
        "name one of them, or date the rows, as with --start 1990Q1"
    )
