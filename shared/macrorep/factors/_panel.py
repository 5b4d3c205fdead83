"""Checking and standardising a panel."""

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, numeric_values
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.factors._algebra import invert_each, multiply_each

LEAST_OVERLAP = 10
# A series that the factors fit perfectly would take the likelihood to infinity.
NOISE_FLOOR = 1e-4
# A precision so great that it holds a loading at 0, to within rounding.
_CERTAIN = 1e60


class Panel:
    """Standardised data, with the sums that every iteration needs.

    Attributes:
        values: (T, N), with NaN where a value is missing.
        policy: the rate's column.
        slow: whether each series is barred from loading on the rate, (N,).
        restriction: what that adds to the precision of each series' loading on the rate, (N,).
        noisy: whether each series has noise, as all but the rate do, (N,).
        seen: 1 where there is a value and 0 elsewhere, (T, N).
        filled: the values, with 0 for the missing ones, (T, N).
        counts, squares: the number of each series' values, and the sum of their squares, (N,).
        cells: the number of values in all.
    """

    def __init__(self, values: Array, policy: int, slow: Array) -> None:
        self.values = values
        self.policy = policy
        self.slow = slow
        self.restriction = np.where(slow, _CERTAIN, 0.0)
        self.noisy = np.arange(values.shape[1]) != policy
        self.seen, self.filled = _seen_and_filled(values)
        self.counts = self.seen.sum(axis=0)
        self.squares = np.square(self.filled).sum(axis=0)
        self.cells = self.counts.sum()

    def weights(self, noise: Array) -> Array:
        """One over each series' noise variance, and 0 for the rate, which has none, (N,)."""
        return np.divide(1.0, noise, out=np.zeros(len(noise)), where=self.noisy)

    def moments(self, mean: Array, covariance: Array | None = None) -> tuple[Array, Array]:
        """Sums of E f f', (r, r, N), and of x E f, (r, N), over the periods that each series has.

        The factors have this mean, (T, r), and covariance, (T, r, r), which is 0 by default.
        """
        periods, r = mean.shape
        by_factor = np.ascontiguousarray(mean.T)
        second = (by_factor[:, None] * by_factor).reshape(r * r, periods)
        if covariance is not None:
            second += covariance.reshape(periods, r * r).T
        return (second @ self.seen).reshape(r, r, -1), by_factor @ self.filled

    def regress(self, mean: Array, covariance: Array | None = None) -> tuple[Array, Array]:
        """Each series' least-squares loadings on such factors, (N, r), and its noise, (N,):

        loadings = inv(sum E f f') sum x E f,    noise = mean of E (x - loadings' f)^2.
        """
        squares, cross = self.moments(mean, covariance)
        squares[-1, -1] += self.restriction
        inverses, _ = invert_each(squares)
        loadings = multiply_each(inverses, cross)
        misfit = self.squares - (loadings * cross).sum(axis=0)
        return self.restricted(loadings.T, misfit / self.counts)

    def restricted(self, loadings: Array, noise: Array) -> tuple[Array, Array]:
        """With the slow series' exact zeros, a floor under the noise, and the rate as a factor."""
        loadings[self.slow, -1] = 0.0
        loadings[self.policy] = 0.0
        loadings[self.policy, -1] = 1.0
        noise = np.maximum(noise, NOISE_FLOOR)
        noise[self.policy] = 0.0
        return loadings, noise


def _seen_and_filled(values: Array) -> tuple[Array, Array]:
    seen = ~np.isnan(values)
    return seen.astype(float), np.where(seen, values, 0.0)


def standardise(panel: pd.DataFrame, least: int = 2) -> tuple[Array, Array, Array]:
    """The panel with mean 0 and variance 1 (divisor T - 1), its means and its deviations.

    Every series must have at least `least` values.
    """
    values = numeric_values(panel, allow_missing=True)
    _limits.require_count("the number of series", values.shape[1], 2, _limits.PANEL_SERIES)
    counts = (~np.isnan(values)).sum(axis=0)
    if not counts.all():
        raise InputError(f"empty series: {listed(panel.columns[counts == 0])}")
    constant = np.nanmax(values, axis=0) == np.nanmin(values, axis=0)
    if constant.any():
        raise InputError(f"constant series: {listed(panel.columns[constant])}")
    short = counts < least
    if short.any():
        raise InputError(f"series with under {least} values: {listed(panel.columns[short])}")
    mean = np.nanmean(values, axis=0)
    scale = np.nanstd(values, axis=0, ddof=1)
    return (values - mean) / scale, mean, scale


def correlations(values: Array, others: Array | None = None) -> Array:
    """The correlation of each column of `values`, (T, N), with each of `others`, (T, M): (N, M).

    By default `others` are the same series. Each pair is compared over the periods that it shares,
    and gets 0 if those are fewer than 10, or if either series is constant in them.
    """
    left_seen, left = _seen_and_filled(values)
    right_seen, right = _seen_and_filled(values if others is None else others)
    counts = left_seen.T @ right_seen
    left_sums = left.T @ right_seen
    right_sums = left_seen.T @ right
    with np.errstate(invalid="ignore", divide="ignore"):
        left_spread = np.square(left).T @ right_seen - left_sums**2 / counts
        right_spread = left_seen.T @ np.square(right) - right_sums**2 / counts
        products = left.T @ right - left_sums * right_sums / counts
        correlation = products / np.sqrt(left_spread * right_spread)
    both_vary = np.minimum(left_spread, right_spread) > 1e-9
    return np.where((counts >= LEAST_OVERLAP) & both_vary, correlation, 0.0)
