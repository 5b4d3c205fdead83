"""Seasonal adjustment by X-13ARIMA-SEATS, or by STL where X-13 is missing or fails."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep._checks import numeric_values
from macrorep._numerics.types import Array
from macrorep._x13 import NoX13Error, adjust_by_x13
from macrorep.errors import InputError

__all__ = ["Adjusted", "adjust"]

_LEAST_YEARS = 3
_PERIODS_A_YEAR = {"Q": 4, "M": 12}


class Adjusted(NamedTuple):
    """The adjusted series, and its `method`: "X-13", or "STL" followed by the reason."""

    series: pd.Series
    method: str


def adjust(series: pd.Series, *, additive: bool = False) -> Adjusted:
    """Remove the seasonal component s_t from a quarterly or monthly series x_t.

    The result is x_t / s_t if the series is positive and `additive` is false, and otherwise
    x_t - s_t. X-13 runs its X-11 filters on an automatic ARIMA model with outlier detection. It
    uses no trading-day or holiday regressors, since those it has are Gregorian. Empty periods are
    bridged by straight lines for the filters alone, and stay empty in the result.
    """
    if not isinstance(series.index, pd.PeriodIndex) or series.index.freqstr[0] not in "QM":
        raise InputError(f"{series.name}: seasonal adjustment needs quarterly or monthly periods")
    numeric_values(series.to_frame(), allow_missing=True)  # refuses text, infinities and gaps
    periods_a_year = _PERIODS_A_YEAR[series.index.freqstr[0]]
    if series.count() < _LEAST_YEARS * periods_a_year:
        raise InputError(
            f"{series.name}: seasonal adjustment needs {_LEAST_YEARS} years, "
            f"and there are {series.count()} values"
        )
    filled = series.interpolate(limit_area="inside").dropna()
    multiplicative = not additive and bool((filled > 0).all())
    try:
        values = adjust_by_x13(filled, periods_a_year, multiplicative)
        method = "X-13"
    except NoX13Error as reason:
        values = _adjust_by_stl(filled, periods_a_year, multiplicative)
        method = f"STL ({reason})"
    adjusted = pd.Series(values, filled.index, name=series.name).reindex(series.index)
    return Adjusted(adjusted.where(series.notna()), method)


def _adjust_by_stl(series: pd.Series, periods_a_year: int, multiplicative: bool) -> Array:
    """The robust STL of Cleveland, Cleveland, McRae and Terpenning (1990)."""
    from statsmodels.tsa.seasonal import STL

    values = np.log(series.to_numpy()) if multiplicative else series.to_numpy()
    adjusted = values - STL(values, period=periods_a_year, robust=True).fit().seasonal
    return np.exp(adjusted) if multiplicative else adjusted
