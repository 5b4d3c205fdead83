"""Least squares on samples rebuilt from resampled errors, which is the work of every bootstrap.

One sample is too small to keep a processor busy. So the compiled loops put the D samples of a
batch along the last axis, and take each step in all of them at once.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.var._design import Design

# A batch's table should stay in the processor's cache. Where only a few samples would, the loops
# across them are too short to pay, and the limit is memory instead.
_FEW_SAMPLES, _MOST_SAMPLES = 40, 200
_CACHED_NUMBERS, _MOST_NUMBERS = 2**18, 2**23
# A regressor is collinear if those before it leave less than this share of its sum of squares.
_COLLINEAR = 1e-15


class Fits(NamedTuple):
    """A batch's `coefficients`, (D, k, n), and `covariance`, (D, n, n).

    `table` is [X U]', (D, k + n, T), and the residuals are U - X `slopes`, with `slopes` (D, k, n).
    """

    coefficients: Array
    covariance: Array
    table: Array
    slopes: Array


class Refit:
    """Rebuilds samples from the coefficients `truth`, (k, n), and rows of the errors in `pool`.

    Initial values and exogenous series stay as observed. `batch` is the best number of samples
    to ask for at once.
    """

    def __init__(self, design: Design, truth: Array, pool: Array) -> None:
        self.design, self.truth, self.pool = design, truth, np.ascontiguousarray(pool.T)
        (width, n), lagged = truth.shape, design.lag_count
        oldest_first = np.arange(lagged).reshape(design.lags, n)[::-1].ravel()
        self.on_lags = np.ascontiguousarray(truth[oldest_first].T)
        self.fixed = np.ascontiguousarray(design.x[:, lagged:].T)
        # Normal equations lose digits on levels far from zero, so a constant takes up the means.
        means = design.y.mean(axis=0) if design.constant else np.zeros(n)
        self.lag_means = np.tile(means, design.lags)
        self.start = np.ascontiguousarray(design.levels - means)
        self.start[design.lags :] = self.fixed.T @ truth[lagged:]
        self.start[design.lags :] += self.lag_means @ truth[:lagged] - means
        self.is_lower = np.tri(n, dtype=bool)
        self.batch = _batch_size((width + n) * len(design.y))

    def __call__(self, picks: Array) -> Fits:
        """Fit a sample for each row of `picks`, (D, T), which holds positions in the pool.

        The errors U, not Y, are regressed on X. That gives the estimate less the truth, and keeps
        the normal equations accurate for data in levels.
        """
        (draws, rows), (width, n), lagged = picks.shape, self.truth.shape, self.design.lag_count
        table = np.empty((draws, width + n, rows))
        table[:, lagged:width] = self.fixed
        _rebuild(self.on_lags, self.start, self.pool, np.ascontiguousarray(picks), table)
        moments = _cross_products(table, n, max(lagged - n, 0))
        squares = moments.diagonal()[:, :width].copy()
        _solve(moments, width)
        if not (moments.diagonal()[:, :width] > _COLLINEAR * squares).all():
            raise EstimationError(
                "a bootstrap sample has collinear regressors: the VAR is explosive, or the sample "
                "is too short for this many lags"
            )
        slopes = np.ascontiguousarray(moments[:width, width:].transpose(2, 0, 1))
        coefficients = self.truth + slopes
        if self.design.constant:
            coefficients[:, lagged] -= self.lag_means @ slopes[:, :lagged]
        upper = moments[width:, width:].transpose(2, 0, 1) / (rows - width)
        covariance = np.where(self.is_lower, upper.swapaxes(1, 2), upper)
        return Fits(coefficients, covariance, table, slopes)


def _batch_size(numbers: int) -> int:
    """The samples to fit at once, if each one's table holds this many `numbers`."""
    cached = max(_CACHED_NUMBERS // numbers, _FEW_SAMPLES)
    # An odd multiple of 8: with a power of two, the rows would compete for the same cache lines.
    rounded = 16 * (cached // 16) + 8
    return max(1, min(rounded, _MOST_SAMPLES, _MOST_NUMBERS // numbers))


@compiled
def _rebuild(on_lags: Array, start: Array, pool: Array, picks: Array, table: Array) -> None:
    """Simulate the samples, and write their lags and their errors into `table`, (D, k + n, T).

    `on_lags`, (n, n p), has the oldest lag first, and `pool` has a row a variable. `start`,
    (p + T, n), holds the initial values, and then what the fixed regressors add in each period.
    """
    (draws, size, rows), (length, n) = table.shape, start.shape
    lags = length - rows
    paths, step = np.empty((length * n, draws)), np.zeros((n, draws))
    for t in range(length):
        if t >= lags > 0:
            np.dot(on_lags, paths[(t - lags) * n : t * n], step)
        for i in range(n):
            values, level = paths[t * n + i], start[t, i]
            for draw in range(draws):
                values[draw] = level + step[i, draw]
            if t >= lags:
                for draw in range(draws):
                    # Unsigned, so that no index is checked for wrapping round.
                    values[draw] += pool[i, np.uint64(picks[draw, t - lags])]
    series = np.empty(length)
    for draw in range(draws):
        for i in range(n):
            for t in range(length):
                series[t] = paths[np.uint64(t * n + i), draw]
            for lag in range(lags):
                regressor, delayed = table[draw, lag * n + i], series[lags - 1 - lag :]
                for t in range(rows):
                    regressor[t] = delayed[t]
            errors = table[draw, size - n + i]
            for t in range(rows):
                errors[t] = pool[i, np.uint64(picks[draw, t])]


@compiled
def _cross_products(table: Array, n: int, shifted: int) -> Array:
    """The upper triangle of [X U]'[X U], (k + n, k + n, D).

    Each of the first `shifted` regressors is the one n places on, a period later. So the product
    of two of them is that of the next two, with one period gained and one lost.
    """
    draws, size, rows = table.shape
    moments, product = np.zeros((size, size, draws)), np.empty((size - shifted, size))
    for draw in range(draws):
        sample = table[draw]
        np.dot(sample[shifted:], sample.T, product)
        for j in range(shifted, size):
            for i in range(j + 1):
                moments[i, j, draw] = product[j - shifted, i]
        for j in range(shifted - 1, -1, -1):
            for i in range(j + 1):
                gained = sample[i, rows - 1] * sample[j, rows - 1]
                lost = sample[i + n, 0] * sample[j + n, 0]
                moments[i, j, draw] = moments[i + n, j + n, draw] + gained - lost
    return moments


@compiled
def _solve(moments: Array, width: int) -> None:
    """Gaussian elimination on the upper triangle of [X U]'[X U], (k + n, k + n, D), in place.

    It leaves the pivots on the diagonal of X'X, inv(X'X) X'U in the place of X'U, and the
    residuals' cross-product in the place of U'U.
    """
    size, _, draws = moments.shape
    ratio = np.empty(draws)
    for pivot in range(width):
        for row in range(pivot + 1, size):
            for draw in range(draws):
                ratio[draw] = moments[pivot, row, draw] / moments[pivot, pivot, draw]
            for column in range(row, size):
                target, source = moments[row, column], moments[pivot, column]
                for draw in range(draws):
                    target[draw] -= ratio[draw] * source[draw]
    for pivot in range(width - 1, -1, -1):
        for column in range(width, size):
            solution = moments[pivot, column]
            for draw in range(draws):
                solution[draw] /= moments[pivot, pivot, draw]
            for row in range(pivot):
                target, source = moments[row, column], moments[row, pivot]
                for draw in range(draws):
                    target[draw] -= solution[draw] * source[draw]
