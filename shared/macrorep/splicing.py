"""Joining series end to end, and spreading annual series over quarters."""

import numpy as np
import pandas as pd

from macrorep._checks import numeric_values
from macrorep._numerics.types import Array
from macrorep.errors import InputError

__all__ = ["chain", "chow_lin", "splice"]


def splice(base: pd.Series, other: pd.Series, overlap: int = 1) -> pd.Series:
    """Extend `base` at both ends with `other`, rescaled to meet it.

    The scale at each end is the ratio of their sums over the `overlap` nearest shared periods; a
    whole year keeps a seasonal pattern out of it.
    """
    base, other = base.dropna(), other.dropna()
    shared = base.index.intersection(other.index)
    if len(shared) < overlap:
        raise InputError(f"{base.name} and {other.name} share under {overlap} periods: no splice")
    head, tail = shared[:overlap], shared[-overlap:]
    before = other[other.index < base.index[0]] * base[head].sum() / other[head].sum()
    after = other[other.index > base.index[-1]] * base[tail].sum() / other[tail].sum()
    return pd.concat([before, base, after]).rename(base.name)


def chain(base: pd.Series, ratios: pd.Series, lag: int) -> pd.Series:
    """Extend `base` at both ends with `ratios`, x(t) / x(t - lag), as far as they reach."""
    levels = base.dropna().to_dict()
    ratios = ratios.dropna()
    for period, ratio in ratios.items():
        if period not in levels and period - lag in levels:
            levels[period] = levels[period - lag] * ratio
    for period, ratio in ratios[::-1].items():
        if period in levels and period - lag not in levels:
            levels[period - lag] = levels[period] / ratio
    return pd.Series(levels, name=base.name).sort_index()


def chow_lin(
    annual: pd.Series, indicators: pd.DataFrame, *, total: bool = True, rho: float | None = None
) -> pd.Series:
    """Chow and Lin (1971): quarters that sum to each year, or average to it if not `total`.

    The quarters are q = X b + u, with X a constant and `indicators`, and u an AR(1) with
    covariance V. With C the matrix that aggregates quarters to the years y,

        q = X b + V C' inv(C V C') (y - C X b),

    where b is the GLS estimate from the years. Unless given, the AR coefficient `rho` maximises
    the likelihood over 0, 0.01, ..., 0.99. `indicators` must cover whole years, and may have no
    columns, which gives a smooth path.
    """
    quarters = indicators.index
    years = annual.reindex(quarters.asfreq("Y").unique())
    if len(quarters) != 4 * len(years):
        raise InputError("Chow-Lin needs indicators for whole years, from a first quarter")
    y = numeric_values(years.to_frame())[:, 0]
    x = np.column_stack([np.ones(len(quarters)), numeric_values(indicators)])
    if len(y) <= x.shape[1]:
        raise InputError(f"Chow-Lin needs more years than its {x.shape[1]} regressors")
    aggregate = np.kron(np.eye(len(y)), np.full(4, 1.0 if total else 0.25))
    distance = np.abs(np.subtract.outer(np.arange(len(x)), np.arange(len(x))))

    def fit(correlation: float) -> tuple[float, Array]:
        spread = correlation**distance @ aggregate.T
        factor = np.linalg.cholesky(aggregate @ spread)
        white_x, white_y = np.linalg.solve(factor, aggregate @ x), np.linalg.solve(factor, y)
        slopes = np.linalg.lstsq(white_x, white_y)[0]
        errors = white_y - white_x @ slopes
        squares = max(float(errors @ errors), 1e-300)
        likelihood = -len(y) / 2 * np.log(squares) - np.log(np.diag(factor)).sum()
        return likelihood, x @ slopes + spread @ np.linalg.solve(factor.T, errors)

    fits = map(fit, np.arange(100) / 100 if rho is None else [rho])
    return pd.Series(max(fits, key=lambda each: each[0])[1], quarters, name=annual.name)
