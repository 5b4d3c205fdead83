"""Least squares on rebuilt samples, with their residuals, which `var.bootstrap` does not keep.

The loops lean on the lag structure and never build the matrix of regressors. In them, the
regressors are the constant and exogenous series, and then the lags from the oldest.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import solve_lower_transposed
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.var import VAR


class Refit:
    """Rebuilds samples from given errors. Initial values and exogenous series stay as observed."""

    def __init__(self, model: VAR) -> None:
        design = self.design = model.design
        truth, n, size = model.coefficients[0], len(design.variables), design.lag_count
        self.fixed = np.ascontiguousarray(design.x[:, size:].T)
        oldest_first = np.arange(size).reshape(design.lags, n)[::-1].ravel()
        self.slopes = np.ascontiguousarray(truth[oldest_first].T)
        self.order = np.concatenate([len(self.fixed) + oldest_first, np.arange(len(self.fixed))])
        # Normal equations lose digits on levels far from zero, so a constant takes up the means.
        self.means = design.y.mean(axis=0) if design.constant else np.zeros(n)
        self.start = np.ascontiguousarray(design.levels - self.means)
        self.start[design.lags :] = self.fixed.T @ truth[size:] - self._shift(truth)

    def _shift(self, coefficients: Array) -> Array:
        """What taking out the means takes from the constant, (..., n)."""
        lagged = np.tile(self.means, self.design.lags)
        return self.means - lagged @ coefficients[..., : self.design.lag_count, :]

    def __call__(self, errors: Array) -> tuple[Array, Array]:
        """Coefficients, (D, k, n), and residuals, (D, n, T), for `errors`, (D, T, n)."""
        draws, rows, n = errors.shape
        series = np.empty((draws, n, len(self.start)))
        _simulate(self.slopes, self.start, np.ascontiguousarray(errors), series)
        solutions, residuals = np.empty((draws, n, len(self.order))), np.empty((draws, n, rows))
        try:
            _fit(series, self.fixed, solutions, residuals)
        except np.linalg.LinAlgError:
            solutions.fill(np.nan)
        if not np.isfinite(solutions).all():
            raise EstimationError(
                "a bootstrap sample cannot be fitted: the VAR is explosive, or the sample is too "
                "short for this many lags"
            )
        coefficients = solutions.swapaxes(1, 2)[:, self.order]
        if self.design.constant:
            coefficients[:, self.design.lag_count] += self._shift(coefficients)
        return coefficients, residuals


@compiled
def _simulate(slopes: Array, start: Array, errors: Array, series: Array) -> None:
    """Fill `series`, (D, n, p + T). All the samples take a step in one matrix product."""
    draws, n, length = series.shape
    lags = length - errors.shape[1]
    paths, step = np.empty((length * n, draws)), np.zeros((n, draws))
    for t in range(length):
        if t >= lags > 0:
            np.dot(slopes, paths[(t - lags) * n : t * n], step)
        for i in range(n):
            for draw in range(draws):
                error = errors[draw, t - lags, i] if t >= lags else 0.0
                paths[t * n + i, draw] = start[t, i] + step[i, draw] + error
    for draw in range(draws):
        for i in range(n):
            for t in range(length):
                series[draw, i, t] = paths[t * n + i, draw]


@compiled
def _fit(series: Array, fixed: Array, solutions: Array, residuals: Array) -> None:
    """Fill `solutions`, (D, n, k), and `residuals`, (D, n, T), from the Cholesky factor of
    [X Y]'[X Y]. The product of two lags is that of the two before them, moved on by a period.
    """
    draws, n, width = solutions.shape
    first, rows = fixed.shape
    moments = np.zeros((width + n, width + n))
    for draw in range(draws):
        sample = series[draw]
        for a in range(width + n):
            s, i = divmod(a - first, n)
            column = fixed[a] if a < first else sample[i, s : s + rows]
            for b in range(min(a + 1, first + n)):
                other = fixed[b] if b < first else sample[b - first, :rows]
                moments[a, b] = np.dot(column, other)
            for t in range(s):
                for j in range(n):
                    b = first + t * n + j
                    gained = sample[i, s - 1 + rows] * sample[j, t + rows]
                    lost = sample[i, s - 1] * sample[j, t]
                    moments[a, b + n] = moments[a - n, b] + gained - lost
        factor = np.linalg.cholesky(moments)
        for i in range(n):
            solution, residual = solutions[draw, i], residuals[draw, i]
            for a in range(width):
                solution[a] = factor[width + i, a]
            solve_lower_transposed(factor, solution, width)
            for t in range(rows):
                residual[t] = sample[i, t - rows]
            for a in range(width):
                s, j = divmod(a - first, n)
                column, slope = fixed[a] if a < first else sample[j, s : s + rows], solution[a]
                for t in range(rows):
                    residual[t] -= slope * column[t]
