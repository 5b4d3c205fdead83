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

# A batch should stay in the processor's cache, and in a large model it must fit in memory. Its
# size is an odd multiple of 8: with a power of two, rows would compete for the same cache lines.
_MOST_SAMPLES = 200
_MOST_NUMBERS = 2**23
# A regressor is collinear if those before it leave less than this share of its sum of squares.
_COLLINEAR = 1e-15


class Samples(NamedTuple):
    """A batch of D rebuilt samples. E stands for the e columns that are drawn from the pool.

    Attributes:
        paths: the variables, less the data's means, (p + T, n, D).
        pool: (e, rows). The first n of its series are the errors U.
        picks: each period's position in the pool, (D, T).
        table: room for one sample's [X E]', (k + e, T), with the fixed regressors in place.
    """

    paths: Array
    pool: Array
    picks: Array
    table: Array


class Fits(NamedTuple):
    """The estimates from a batch of `samples`.

    Attributes:
        coefficients: (D, k, n).
        covariance: (D, n, n).
        slopes: inv(X'X) X'U, (D, k, n). The residuals are U - X `slopes`.
        squares: the upper triangle of E'E, (D, e, e).
        residual_squares: the cross-product of what the regressors leave of E, (D, e, e).
    """

    coefficients: Array
    covariance: Array
    slopes: Array
    squares: Array
    residual_squares: Array
    samples: Samples


class Refit:
    """Rebuilds samples from the coefficients `truth`, (k, n), and rows of `pool`, and fits them.

    The first n columns of `pool` are the errors U. Any others, such as an instrument, are drawn
    with them and regressed on X too. The initial values and the fixed regressors (the constant and
    the exogenous series) stay as observed. `batch` is the best number of samples to fit at once.
    """

    def __init__(self, design: Design, truth: Array, pool: Array) -> None:
        self._design = design
        self._truth = truth
        self._pool = np.array(pool.T, dtype=float, order="C")
        rows, width = design.x.shape
        n, lags, lagged = len(design.variables), design.lags, design.lag_count
        fixed = design.x[:, lagged:]
        oldest_first = np.arange(lagged).reshape(lags, n)[::-1].ravel()
        self._on_lags = np.ascontiguousarray(truth[oldest_first].T)

        # Normal equations lose digits on levels far from zero, so a constant takes up the means.
        means = design.y.mean(axis=0) if design.constant else np.zeros(n)
        self._lag_means = np.tile(means, lags)
        intercepts = fixed @ truth[lagged:] + self._lag_means @ truth[:lagged] - means
        self._start = np.vstack([design.levels[:lags] - means, intercepts]).ravel()

        size = width + len(self._pool)
        self._table = np.empty((size, rows))
        self._table[lagged:width] = fixed.T
        numbers_a_sample = self._start.size + size**2
        self.batch = max(1, min(_MOST_SAMPLES, _MOST_NUMBERS // numbers_a_sample))

    def __call__(self, picks: Array) -> Fits:
        """Fit a sample for each row of `picks`, (D, T), which holds positions in the pool.

        The errors U, not Y, are regressed on X. That gives the estimate less the truth, and keeps
        the normal equations accurate for data in levels.
        """
        design = self._design
        rows, width = design.x.shape
        n, lagged = len(design.variables), design.lag_count
        samples = self._rebuild(np.ascontiguousarray(picks))
        moments = _cross_products(samples, max(lagged - n, 0))
        squares = moments[width:, width:].copy().transpose(2, 0, 1)
        if not _solve(moments, width, n):
            raise EstimationError(
                "a bootstrap sample has collinear regressors: the VAR is explosive, or the sample "
                "is too short for this many lags"
            )
        slopes = np.ascontiguousarray(moments[:width, width : width + n].transpose(2, 0, 1))
        coefficients = self._truth + slopes
        if design.constant:
            coefficients[:, lagged] -= self._lag_means @ slopes[:, :lagged]
        residual_squares = moments[width:, width:].transpose(2, 0, 1)
        covariance = residual_squares[:, :n, :n] / (rows - width)
        return Fits(coefficients, covariance, slopes, squares, residual_squares, samples)

    def _rebuild(self, picks: Array) -> Samples:
        draws, n = len(picks), len(self._design.variables)
        paths = np.empty((len(self._start), draws))
        _simulate(self._on_lags, self._start, self._pool, picks, paths, np.zeros((n, draws)))
        return Samples(paths.reshape(-1, n, draws), self._pool, picks, self._table)


@compiled
def _simulate(
    on_lags: Array, start: Array, pool: Array, picks: Array, paths: Array, from_lags: Array
) -> None:
    """Fill `paths`, ((p + T) n, D), with the variables of each period in turn.

    `on_lags`, (n, n p), has the oldest lag first. `start` holds the initial values, and then what
    the fixed regressors add in each period. `from_lags`, (n, D), is scratch space, at first zero.
    """
    draws, rows = picks.shape
    n, lagged = on_lags.shape
    for row in range(lagged):
        for draw in range(draws):
            paths[row, draw] = start[row]
    for t in range(rows):
        if lagged:
            np.dot(on_lags, paths[t * n : t * n + lagged], from_lags)
        for i in range(n):
            row = lagged + t * n + i
            intercept = start[row]
            for draw in range(draws):
                # Unsigned, so that the index is not checked for wrapping round.
                error = pool[i, np.uint64(picks[draw, t])]
                paths[row, draw] = intercept + from_lags[i, draw] + error


@compiled
def fill_table(samples: Samples, draw: int) -> None:
    """Write one sample's lagged variables and its columns of the pool into `samples.table`."""
    paths, pool, picks, table = samples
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
    for column in range(len(pool)):
        for t in range(rows):
            table[size - len(pool) + column, t] = pool[column, np.uint64(picks[draw, t])]


@compiled
def _cross_products(samples: Samples, shifted: int) -> Array:
    """The upper triangle of [X E]'[X E], (k + e, k + e, D).

    Each of the first `shifted` regressors is the one n places on, a period later. So the product
    of two of them is that of the next two, with one period gained and one lost.
    """
    table = samples.table
    size, rows = table.shape
    _, n, draws = samples.paths.shape
    moments = np.empty((size, size, draws))
    products = np.empty((size - shifted, size))
    for draw in range(draws):
        fill_table(samples, draw)
        np.dot(table[shifted:], table.T, products)
        for j in range(size - 1, -1, -1):
            for i in range(j + 1):
                if j >= shifted:
                    moments[i, j, draw] = products[j - shifted, i]
                else:
                    gained = table[i, rows - 1] * table[j, rows - 1]
                    lost = table[i + n, 0] * table[j + n, 0]
                    moments[i, j, draw] = moments[i + n, j + n, draw] + gained - lost
    return moments


@compiled
def _solve(moments: Array, width: int, n: int) -> bool:
    """Gaussian elimination on the upper triangle of [X E]'[X E], (k + e, k + e, D), in place.

    It leaves inv(X'X) X'U in the place of X'U, and the residuals' whole cross-product in the
    place of E'E. Returns False, and stops, if the regressors of some sample are collinear.
    """
    size, _, draws = moments.shape
    multiple = np.empty(draws)
    sum_of_squares = np.empty(draws)
    for row in range(size):
        for draw in range(draws):
            sum_of_squares[draw] = moments[row, row, draw]
        for pivot in range(row if row < width else width):
            for draw in range(draws):
                multiple[draw] = moments[pivot, row, draw] / moments[pivot, pivot, draw]
            for column in range(row, size):
                for draw in range(draws):
                    moments[row, column, draw] -= multiple[draw] * moments[pivot, column, draw]
        for draw in range(draws):
            if row < width and not moments[row, row, draw] > _COLLINEAR * sum_of_squares[draw]:
                return False
    for column in range(width, width + n):
        for pivot in range(width - 1, -1, -1):
            for draw in range(draws):
                moments[pivot, column, draw] /= moments[pivot, pivot, draw]
            for row in range(pivot):
                for draw in range(draws):
                    solution = moments[pivot, column, draw]
                    moments[row, column, draw] -= solution * moments[row, pivot, draw]
    for row in range(width, size):
        for column in range(width, row):
            for draw in range(draws):
                moments[row, column, draw] = moments[column, row, draw]
    return True
