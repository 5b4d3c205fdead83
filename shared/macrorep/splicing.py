"""Joining series end to end, and spreading annual series over quarters."""

from typing import NamedTuple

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
    head = shared[:overlap]
    tail = shared[-overlap:]
    before = other[other.index < base.index[0]] * base[head].sum() / other[head].sum()
    after = other[other.index > base.index[-1]] * base[tail].sum() / other[tail].sum()
    return pd.concat([before, base, after]).rename(base.name)


def chain(base: pd.Series, ratios: pd.Series, lag: int) -> pd.Series:
    """Extend `base` at both ends with `ratios` r_t = x_t / x_(t - lag), as far as they reach.

    Forwards, x_t = x_(t - lag) r_t. Backwards, x_(t - lag) = x_t / r_t.
    """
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
    """Quarters that sum to each year, or average to it if not `total`, by Chow and Lin (1971).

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
    candidates = np.arange(100) / 100 if rho is None else [rho]
    fits = [_fit_chow_lin(y, x, aggregate, candidate) for candidate in candidates]
    best = max(fits, key=lambda fit: fit.log_likelihood)
    return pd.Series(best.quarters, quarters, name=annual.name)


class _ChowLinFit(NamedTuple):
    log_likelihood: float
    quarters: Array


def _fit_chow_lin(y: Array, x: Array, aggregate: Array, rho: float) -> _ChowLinFit:
    """The fit at one `rho`, with V[i, j] = rho^|i - j|.

    For n years, y is (n,), X is (4n, regressors) and C, `aggregate`, is (n, 4n). With L L' = C V C'
    and e = inv(L) (y - C X b), the log likelihood is -n/2 log(e'e) - log det L, up to a constant.
    """
    positions = np.arange(len(x))
    powers = rho**positions
    covariance = powers[np.abs(np.subtract.outer(positions, positions))]
    with_years = covariance @ aggregate.T  # V C'
    factor = np.linalg.cholesky(aggregate @ with_years)
    white_x = np.linalg.solve(factor, aggregate @ x)
    white_y = np.linalg.solve(factor, y)
    slopes, *_ = np.linalg.lstsq(white_x, white_y)
    errors = white_y - white_x @ slopes
    squares = max(float(errors @ errors), 1e-300)  # an exact fit would have no log
    log_likelihood = -len(y) / 2 * np.log(squares) - np.log(np.diag(factor)).sum()
    quarters = x @ slopes + with_years @ np.linalg.solve(factor.T, errors)
    return _ChowLinFit(log_likelihood, quarters)
