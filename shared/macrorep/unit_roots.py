"""Unit-root tests with one set of choices, for every paper that reports them.

They give the results of the `arch` package, which the tests check. They are computed here because
importing that package takes longer than thousands of tests do.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval

from macrorep._checks import qr_triangle, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError

__all__ = ["UnitRootTest", "unit_root_test"]

# A column is explained exactly if those before it leave less than this share of its length.
_EXACT = 1e-12


class UnitRootTest(NamedTuple):
    """A t statistic for the null of a unit root, its p-value, and its 5% critical value."""

    statistic: float
    p_value: float
    critical: float

    @property
    def rejects(self) -> bool:
        return self.statistic < self.critical


class _Distribution(NamedTuple):
    """Polynomials that approximate the Dickey-Fuller distribution, lowest power first.

    Attributes:
        left, right: in the statistic, up to `split` and beyond it. They give the normal quantile
            of the p-value.
        critical: in 1 / T. It gives the 5% critical value.
    """

    split: float
    left: tuple[float, ...]
    right: tuple[float, ...]
    critical: tuple[float, ...]

    def judge(self, statistic: float, rows: int) -> UnitRootTest:
        quantile = polyval(statistic, self.left if statistic <= self.split else self.right)
        p_value = math.erfc(-quantile / math.sqrt(2)) / 2
        return UnitRootTest(statistic, p_value, float(polyval(1 / rows, self.critical)))


# The form is MacKinnon's (1994, 2010). The coefficients are those that Kevin Sheppard fitted to
# new simulations for version 9.0 of `arch`.
_WITH_CONSTANT = _Distribution(
    split=-1.70276,
    left=(2.308678903, 1.588493406, 0.08800898388, 0.005489394431),
    right=(1.72315283, 0.9857849826, -0.01406669498, 0.03481596722),
    critical=(-2.86153, -2.88397, -4.85708, -26.98494),
)
_WITH_TREND = _Distribution(
    split=-1.92756,
    left=(3.505829042, 1.832153392, 0.1176540505, 0.006822842442),
    right=(2.659007943, 1.008840017, -0.05285077557, 0.02171517328),
    critical=(-3.41043, -4.41328, -7.99116, -56.543),
)


def unit_root_test(
    series: pd.Series, test: Literal["adf", "pp"], trend: bool = False
) -> UnitRootTest:
    """Test g = 0 in dy_t = a + b t + g y_{t-1} + u_t, where b is 0 without `trend`.

    `adf`, the augmented Dickey-Fuller test, adds lags of dy_t. BIC chooses how many, up to
    1 + 4 (T / 100)^(1/4). `pp`, Phillips and Perron's test, corrects the t ratio instead, with
    Newey and West's bandwidth of 4 (T / 100)^(2/9). Empty periods are left out.
    """
    require_names([test], ["adf", "pp"], "the unit-root test")
    values = series.to_numpy(dtype=float, na_value=np.nan)
    values = values[~np.isnan(values)]
    name = "the series" if series.name is None else str(series.name)
    if np.isinf(values).any():
        raise InputError(f"{name} has an infinite value, so it cannot be tested for a unit root")
    regression = _Regression(values, trend, name)
    statistic, rows = _dickey_fuller(regression) if test == "adf" else _phillips_perron(regression)
    distribution = _WITH_TREND if trend else _WITH_CONSTANT
    return distribution.judge(float(statistic), rows)


class _Regression(NamedTuple):
    """The regression of a series' change on its lagged level, with any number of lagged changes."""

    values: Array
    trend: bool
    name: str

    @property
    def level_column(self) -> int:
        return 2 if self.trend else 1

    def factored(self, lags: int) -> tuple[Array, Array]:
        """The table [1, t, y_{t-1}, dy_{t-1}, ..., dy_{t-lags}, dy_t], and its QR triangle."""
        rows = len(self.values) - 1 - lags
        columns = self.level_column + lags + 2
        if rows < columns:
            raise InputError(
                f"{self.name} has {len(self.values)} values, and this unit-root test needs "
                f"{columns + lags + 1}"
            )
        changes = np.diff(self.values)
        table = np.ones((rows, columns))
        if self.trend:
            table[:, 1] = np.arange(rows)
        # Centring changes only the constant, and keeps the digits of a level far from zero.
        table[:, self.level_column] = self.values[lags:-1] - self.values.mean()
        for lag in range(1, lags + 1):
            table[:, self.level_column + lag] = changes[lags - lag : -lag]
        table[:, -1] = changes[lags:]
        triangle = qr_triangle(table)
        if (np.abs(triangle.diagonal()) <= _EXACT * np.linalg.norm(triangle, axis=0)).any():
            raise InputError(
                f"{self.name} is constant or follows an exact pattern, so it cannot be tested for "
                "a unit root"
            )
        return table, triangle

    def fit(self, lags: int) -> tuple[float, float, Array]:
        """The least-squares g, its standard error, and the residuals."""
        table, triangle = self.factored(lags)
        regressors, changes = table[:, :-1], table[:, -1]
        inverse = np.linalg.inv(triangle[:-1, :-1])
        coefficients = inverse @ triangle[:-1, -1]
        residuals = changes - regressors @ coefficients
        variance = residuals @ residuals / (len(residuals) - len(coefficients))
        of_level = inverse[self.level_column]
        return coefficients[self.level_column], math.sqrt(variance * of_level @ of_level), residuals


def _dickey_fuller(regression: _Regression) -> tuple[float, int]:
    """The t ratio of g with the lags that BIC picks on a common sample, and its number of rows."""
    most_lags = int(4 * (len(regression.values) / 100) ** 0.25) + 1
    table, triangle = regression.factored(most_lags)
    rows = len(table)
    # Each regressor that is left out adds the square of its element in the last column.
    added = triangle[regression.level_column + 1 :, -1] ** 2
    residual_squares = added[::-1].cumsum()[::-1]
    bic = rows * np.log(residual_squares) + math.log(rows) * np.arange(most_lags + 1)
    slope, error, residuals = regression.fit(int(bic.argmin()))
    return slope / error, len(residuals)


def _phillips_perron(regression: _Regression) -> tuple[float, int]:
    """Z = sqrt(v / w) g / e - (w - v) T e / (2 s sqrt(w)), and the number of rows T.

    Here e is g's standard error and s the regression's. v is the residuals' mean square, and w
    their long-run variance with Bartlett's weights.
    """
    slope, error, residuals = regression.fit(lags=0)
    rows = len(residuals)
    bandwidth = int(4 * (len(regression.values) / 100) ** (2 / 9))
    variance = residuals @ residuals / rows
    long_run = variance
    for lag in range(1, bandwidth + 1):
        weight = 1 - lag / (bandwidth + 1)
        long_run += 2 * weight * (residuals[lag:] @ residuals[:-lag]) / rows
    regressors = regression.level_column + 1
    regression_error = math.sqrt(variance * rows / (rows - regressors))
    correction = (long_run - variance) * rows * error / (2 * regression_error * math.sqrt(long_run))
    return math.sqrt(variance / long_run) * slope / error - correction, rows
