"""Solar Hijri and Gregorian periods.

Both are plain pandas periods, and the year tells them apart: 1370Q1 is Solar Hijri. Such a period
counts and sorts correctly, but its `start_time` and the like mean nothing.

The Solar Hijri year starts on about 21 March, so 1370Q1 is taken as 1991Q2, month 1370-01 as
1991-04, and the year 1370 as 1991.
"""

import pandas as pd

__all__ = ["is_solar_hijri", "to_gregorian", "to_solar_hijri"]

GREGORIAN_FROM = 1600
# How many years, quarters or months a Gregorian period's number is ahead of the Solar Hijri one.
_OFFSETS = {"Y": 621, "Q": 4 * 621 + 1, "M": 12 * 621 + 3}


def is_solar_hijri(periods: pd.PeriodIndex) -> bool:
    """Whether all the periods lie before the year 1600."""
    return bool(periods.year.max() < GREGORIAN_FROM)


def to_gregorian(periods: pd.PeriodIndex) -> pd.PeriodIndex:
    """The Gregorian periods that overlap these most; Gregorian ones are returned as they are."""
    return periods + _OFFSETS[periods.freqstr[0]] if is_solar_hijri(periods) else periods


def to_solar_hijri(periods: pd.PeriodIndex) -> pd.PeriodIndex:
    """The inverse of `to_gregorian`."""
    return periods if is_solar_hijri(periods) else periods - _OFFSETS[periods.freqstr[0]]
