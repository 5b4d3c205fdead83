"""Checking and standardising a panel."""

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, numeric_values
from macrorep._numerics.types import Array
from macrorep.errors import InputError

LEAST_OVERLAP = 10
# A series that the factors fit perfectly would take the likelihood to infinity.
NOISE_FLOOR = 1e-4


class Panel:
    """Standardised data, (T, N), with the rate's column and the series that cannot load on it."""

    def __init__(self, values: Array, policy: int, slow: Array) -> None:
        self.values, self.policy, self.slow = values, policy, slow
        self.seen = 1.0 * ~np.isnan(values)
        self.filled = np.nan_to_num(values)
        self.counts = self.seen.sum(axis=0)
        self.squares = np.square(self.filled).sum(axis=0)

    def moments(self, mean: Array, covariance: Array | float = 0.0) -> tuple[Array, Array]:
        """Sums of E f f', (N, r, r), and of x E f, (N, r), over the periods that each series has.

        The factors have this mean, (T, r), and covariance, (T, r, r). For a slow series the
        rate's terms are replaced by those of a regression whose answer is 0.
        """
        periods, r = mean.shape
        second = covariance + mean[:, :, None] * mean[:, None]
        squares = (self.seen.T @ second.reshape(periods, -1)).reshape(-1, r, r)
        cross = self.filled.T @ mean
        squares[self.slow, -1] = squares[self.slow, :, -1] = np.eye(r)[-1]
        cross[self.slow, -1] = 0.0
        return squares, cross

    def regress(self, mean: Array, covariance: Array | float = 0.0) -> tuple[Array, Array]:
        """Each series' least-squares loadings on such factors, (N, r), and its noise, (N,)."""
        squares, cross = self.moments(mean, covariance)
        loadings = np.linalg.solve(squares, cross[:, :, None])[:, :, 0]
        noise = ((self.squares - (loadings * cross).sum(axis=1)) / self.counts).clip(NOISE_FLOOR)
        loadings[self.policy], noise[self.policy] = np.eye(mean.shape[1])[-1], 0.0
        return loadings, noise


def standardise(panel: pd.DataFrame, least: int = 2) -> tuple[Array, Array, Array]:
    """The panel with mean 0 and variance 1 (divisor T - 1), its means and its deviations."""
    values = numeric_values(panel, allow_missing=True)
    _limits.require_count("the number of series", values.shape[1], 2, _limits.PANEL_SERIES)
    counts = (~np.isnan(values)).sum(axis=0)
    if not counts.all():
        raise InputError(f"empty series: {listed(panel.columns[counts == 0])}")
    if (constant := np.nanmax(values, axis=0) == np.nanmin(values, axis=0)).any():
        raise InputError(f"constant series: {listed(panel.columns[constant])}")
    if (counts < least).any():
        raise InputError(
            f"series with under {least} values: {listed(panel.columns[counts < least])}"
        )
    mean, scale = np.nanmean(values, axis=0), np.nanstd(values, axis=0, ddof=1)
    return (values - mean) / scale, mean, scale


def correlations(values: Array, others: Array | None = None) -> Array:
    """Of each series with each of `others`, by default the same ones, over the periods that the
    pair shares; 0 if those are few.
    """
    others = values if others is None else others
    seen, others_seen = 1.0 * ~np.isnan(values.T), 1.0 * ~np.isnan(others)
    left, right = np.nan_to_num(values.T), np.nan_to_num(others)
    counts, left_sums, right_sums = seen @ others_seen, left @ others_seen, seen @ right
    with np.errstate(invalid="ignore", divide="ignore"):
        left_spread = np.square(left) @ others_seen - left_sums**2 / counts
        right_spread = seen @ np.square(right) - right_sums**2 / counts
        result = (left @ right - left_sums * right_sums / counts) / np.sqrt(
            left_spread * right_spread
        )
    return np.where(
        (counts >= LEAST_OVERLAP) & (np.minimum(left_spread, right_spread) > 1e-9), result, 0.0
    )
