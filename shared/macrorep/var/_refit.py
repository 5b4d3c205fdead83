"""Least squares on samples rebuilt from resampled errors, which is the work of every bootstrap.

One sample is too small to keep a processor busy, so the D samples of a batch are simulated and
solved together, along the last axis. Their cross-products are taken one sample at a time, from a
table that is small enough to stay in the processor's cache.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.var._design import Design

# A batch should stay in the processor's cache, and in a large model it must fit in memory.
_MOST_SAMPLES = 136
_MOST_NUMBERS = 2**23
# A regressor is collinear if those before it leave less than this share of its sum of squares.
_COLLINEAR = 1e-15


class Fits(NamedTuple):
    """The estimates from a batch of D samples.

    Attributes:
        coefficients: (D, k, n).
        covariance: (D, n, n).
        paths: the simulated variables, less the data's means, (p + T, n, D).
        slopes: inv(X'X) X'U, (D, k, n). The residuals are U - X `slopes`.
    """

    coefficients: Array
    covariance: Array
    paths: Array
    slopes: Array


class Refit:
    """Rebuilds samples from the coefficients `truth`, (k, n), and rows of the errors in `pool`.

    The initial values and the fixed regressors (the constant and the exogenous series) stay as
    observed. `batch` is the best number of samples to ask for at once.
    """

    def __init__(self, design: Design, truth: Array, pool: Array) -> None:
        self.design = design
        self.truth = truth
        self.pool = np.array(pool.T, dtype=float, order="C")
        width, n = truth.shape
        lags, lagged = design.lags, design.lag_count
        self._fixed = design.x[:, lagged:]
        oldest_first = np.arange(lagged).reshape(lags, n)[::-1].ravel()
        self._on_lags = np.ascontiguousarray(truth[oldest_first].T)

        # Normal equations lose digits on levels far from zero, so a constant takes up the means.
        means = design.y.mean(axis=0) if design.constant else np.zeros(n)
        self._lag_means = np.tile(means, lags)
        intercepts = self._fixed @ truth[lagged:] + self._lag_means @ truth[:lagged] - means
        self._start = np.ascontiguousarray(np.vstack([design.levels[:lags] - means, intercepts]))

        numbers_a_sample = self._start.size + (width + n) ** 2
        self.batch = max(1, min(_MOST_SAMPLES, _MOST_NUMBERS // numbers_a_sample))

    def __call__(self, picks: Array) -> Fits:
        """Fit a sample for each row of `picks`, (D, T), which holds positions in the pool.

        The errors U, not Y, are regressed on X. That gives the estimate less the truth, and keeps
        the normal equations accurate for data in levels.
        """
        design = self.design
        rows, width = design.x.shape
        lagged = design.lag_count
        picks = np.ascontiguousarray(picks)
        paths = _simulate(self._on_lags, self._start, self.pool, picks)
        moments = _cross_products(self.blank_table(), paths, self.pool, picks)
        if not _solve(moments, width):
            raise EstimationError(
                "a bootstrap sample has collinear regressors: the VAR is explosive, or the sample "
                "is too short for this many lags"
            )
        slopes = np.ascontiguousarray(moments[:width, width:].transpose(2, 0, 1))
        coefficients = self.truth + slopes
        if design.constant:
            coefficients[:, lagged] -= self._lag_means @ slopes[:, :lagged]
        covariance = moments[width:, width:].transpose(2, 0, 1) / (rows - width)
        return Fits(coefficients, covariance, paths, slopes)

    def blank_table(self) -> Array:
        """[X U]', (k + n, T), with only the fixed regressors in it. `fill_table` adds the rest."""
        width, n = self.truth.shape
        table = np.empty((width + n, len(self._fixed)))
        table[self.design.lag_count : width] = self._fixed.T
        return table


@compiled
def _simulate(on_lags: Array, start: Array, pool: Array, picks: Array) -> Array:
    """The samples' variables, (p + T, n, D).

    `on_lags`, (n, n p), has the oldest lag first, and `pool` has a row for each variable. `start`,
    (p + T, n), holds the initial values, and then what the fixed regressors add in each period.
    """
    draws, rows = picks.shape
    length, n = start.shape
    lags = length - rows
    paths = np.empty((length * n, draws))
    from_lags = np.zeros((n, draws))
    for t in range(length):
        if t >= lags and lags > 0:
            np.dot(on_lags, paths[(t - lags) * n : t * n], from_lags)
        for i in range(n):
            row, level = t * n + i, start[t, i]
            for draw in range(draws):
                paths[row, draw] = level + from_lags[i, draw]
            if t >= lags:
                for draw in range(draws):
                    # Unsigned, so that the index is not checked for wrapping round.
                    paths[row, draw] += pool[i, np.uint64(picks[draw, t - lags])]
    return paths.reshape(length, n, draws)


@compiled
def fill_table(table: Array, paths: Array, pool: Array, picks: Array, draw: int) -> None:
    """Write one sample's lagged variables and its errors into `table`, which is [X U]'."""
    size, rows = table.shape
    length, n, _ = paths.shape
    lags = length - rows
    series = np.empty(length)
    for i in range(n):
        for t in range(length):
            series[t] = paths[t, i, draw]
        for lag in range(lags):
            for t in range(rows):
                table[lag * n + i, t] = series[np.uint64(lags - 1 - lag + t)]
        for t in range(rows):
            table[size - n + i, t] = pool[i, np.uint64(picks[draw, t])]


@compiled
def _cross_products(table: Array, paths: Array, pool: Array, picks: Array) -> Array:
    """The upper triangle of [X U]'[X U], (k + n, k + n, D).

    A lagged regressor, short of the last lag, is the one n places on, a period later. So the
    product of two of them is that of the next two, with one period gained and one lost.
    """
    size, rows = table.shape
    length, n, draws = paths.shape
    shifted = n * max(length - rows - 1, 0)
    moments = np.empty((size, size, draws))
    products = np.empty((size - shifted, size))
    for draw in range(draws):
        fill_table(table, paths, pool, picks, draw)
        np.dot(table[shifted:], table.T, products)
        for j in range(shifted, size):
            for i in range(j + 1):
                moments[i, j, draw] = products[j - shifted, i]
        for j in range(shifted - 1, -1, -1):
            for i in range(j + 1):
                gained = table[i, rows - 1] * table[j, rows - 1]
                lost = table[i + n, 0] * table[j + n, 0]
                moments[i, j, draw] = moments[i + n, j + n, draw] + gained - lost
    return moments


@compiled
def _solve(moments: Array, width: int) -> bool:
    """Gaussian elimination on the upper triangle of [X U]'[X U], (k + n, k + n, D), in place.

    It leaves inv(X'X) X'U in the place of X'U, and the residuals' whole cross-product in the
    place of U'U. Returns False, and stops, if the regressors of some sample are collinear.
    """
    size, _, draws = moments.shape
    squares = np.empty(draws)
    for row in range(size):
        # The unused lower triangle keeps the multiples of earlier rows that this one loses.
        for pivot in range(min(row, width)):
            for draw in range(draws):
                moments[row, pivot, draw] = moments[pivot, row, draw] / moments[pivot, pivot, draw]
        for draw in range(draws):
            squares[draw] = moments[row, row, draw]
        for pivot in range(min(row, width)):
            for column in range(row, size):
                for draw in range(draws):
                    multiple = moments[row, pivot, draw]
                    moments[row, column, draw] -= multiple * moments[pivot, column, draw]
        for draw in range(draws):
            if row < width and not moments[row, row, draw] > _COLLINEAR * squares[draw]:
                return False
    for column in range(width, size):
        for pivot in range(width - 1, -1, -1):
            for draw in range(draws):
                moments[pivot, column, draw] /= moments[pivot, pivot, draw]
            for row in range(pivot):
                for draw in range(draws):
                    solution = moments[pivot, column, draw]
                    moments[row, column, draw] -= solution * moments[row, pivot, draw]
        for row in range(column + 1, size):
            for draw in range(draws):
                moments[row, column, draw] = moments[column, row, draw]
    return True
