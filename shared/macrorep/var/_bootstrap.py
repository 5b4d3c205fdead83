"""The residual bootstrap, with Kilian's (1998) bias correction."""

import numpy as np

from macrorep import _limits
from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import cholesky, solve_lower, solve_lower_transposed
from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError, InputError
from macrorep.output._progress import progress
from macrorep.var._design import Design
from macrorep.var._model import VAR, stable_draws
from macrorep.var._recursion import run_lags

_BATCH = 500


def bootstrap(model: VAR, replications: int, *, seed: Seed, bias_correct: bool = False) -> VAR:
    """Re-estimate a least-squares VAR on samples rebuilt from its own resampled residuals.

    Residuals are centred and scaled by sqrt(T / (T - k)), so that their covariance is Sigma.
    Initial values and exogenous series stay as observed. With `bias_correct`, a first round
    estimates the bias of the lag coefficients, which is taken from the estimate that generates
    the second round and from each of its replications (Kilian's bootstrap after bootstrap).
    The stack is returned unidentified.
    """
    if len(model) != 1:
        raise InputError(f"the bootstrap starts from one estimate, not a stack of {len(model)}")
    _limits.require_count("replications", replications, 1, _limits.DRAWS)
    _limits.require_room("the replications", replications, *model.coefficients.shape[1:])
    design, rng = model.design, np.random.default_rng(seed)
    rows, width = design.x.shape
    residuals = model.residuals()[0]
    residuals = (residuals - residuals.mean(axis=0)) * np.sqrt(rows / (rows - width))
    draws = _replicate(design, model.coefficients[0], residuals, replications, rng)
    if not bias_correct:
        return draws
    bias = draws.coefficients.mean(axis=0) - model.coefficients[0]
    corrected = _remove_bias(design, model.coefficients, bias)[0]
    draws = _replicate(design, corrected, residuals, replications, rng)
    return VAR(design, _remove_bias(design, draws.coefficients, bias), draws.covariance)


def _remove_bias(design: Design, coefficients: Array, bias: Array) -> Array:
    """B - delta bias, with the largest delta in 1, 0.99, ..., 0 that keeps a draw stable."""
    result = coefficients.copy()
    pending = np.flatnonzero(stable_draws(result, design.lags))
    for delta in np.linspace(1, 0, 101):
        trial = coefficients[pending] - delta * bias
        stable = stable_draws(trial, design.lags)
        result[pending[stable]] = trial[stable]
        pending = pending[~stable]
        if not pending.size:
            break
    return result


def _replicate(
    design: Design, truth: Array, residuals: Array, count: int, rng: np.random.Generator
) -> VAR:
    rows, n = design.y.shape
    coefficients, covariance = np.empty((count, *truth.shape)), np.empty((count, n, n))
    fixed = np.ascontiguousarray(design.x[:, design.lag_count :])
    start = design.levels
    start[design.lags :] = fixed @ truth[design.lag_count :]
    truth = np.ascontiguousarray(truth)
    for first in progress(range(0, count, _BATCH), "bootstrap"):
        batch = slice(first, first + _BATCH)
        picks = rng.integers(rows, size=(len(covariance[batch]), rows))
        if not _refit(
            truth, start, fixed, residuals, picks, coefficients[batch], covariance[batch]
        ):
            raise EstimationError(
                "a bootstrap sample has collinear regressors: the VAR is explosive, or the sample "
                "is too short for this many lags"
            )
    return VAR(design, coefficients, covariance)


@compiled
def _refit(
    truth: Array,
    start: Array,
    fixed: Array,
    residuals: Array,
    picks: Array,
    coefficients: Array,
    covariance: Array,
) -> bool:
    """Simulate and fit a sample for each row of `picks`. False if one cannot be fitted."""
    width, n = truth.shape
    rows = len(residuals)
    lags = len(start) - rows
    path = np.empty((1, lags + rows, n))
    # X beside U: regressing the shocks, not Y, keeps the normal equations accurate in levels.
    data = np.empty((rows, width + n))
    moments, column = np.empty((width + n, width + n)), np.empty(width)
    for t in range(rows):
        for j in range(fixed.shape[1]):
            data[t, n * lags + j] = fixed[t, j]
    for draw in range(len(picks)):
        for t in range(lags):
            for i in range(n):
                path[0, t, i] = start[t, i]
        for i in range(n):
            for t in range(rows):
                data[t, width + i] = residuals[picks[draw, t], i]
                path[0, lags + t, i] = start[lags + t, i] + data[t, width + i]
        run_lags(truth, lags, path)
        for lag in range(lags):
            for i in range(n):
                for t in range(rows):
                    data[t, lag * n + i] = path[0, lags - 1 - lag + t, i]
        np.dot(data.T, data, moments)
        if not cholesky(moments, width, 1e-15):
            return False
        for i in range(n):
            solve_lower(moments, moments[width + i], width)
            for j in range(i + 1):
                total = moments[width + i, width + j]
                for k in range(width):
                    total -= moments[width + i, k] * moments[width + j, k]
                covariance[draw, i, j] = covariance[draw, j, i] = total / (rows - width)
            for k in range(width):
                column[k] = moments[width + i, k]
            solve_lower_transposed(moments, column, width)
            for k in range(width):
                coefficients[draw, k, i] = truth[k, i] + column[k]
    return True
