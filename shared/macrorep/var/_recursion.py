"""The VAR's difference equation. Responses, decompositions and forecasts are all this one
recursion, run on different inputs.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array


@compiled
def run_lags(coefficients: Array, lags: int, paths: Array) -> None:
    """y_t += A_1 y_{t-1} + ... + A_p y_{t-p}, in place, for one draw's (k, n) coefficients.

    `paths` is (paths, p + periods, n): p initial values, then each period's input.
    """
    count, length, n = paths.shape
    size = n * lags
    # Oldest lag first, to match a path's layout in memory: each step is then a plain dot product.
    slopes = np.empty((n, size))
    for lag in range(lags):
        for j in range(n):
            for i in range(n):
                slopes[i, (lags - 1 - lag) * n + j] = coefficients[lag * n + j, i]
    flat = paths.reshape(count, length * n)
    for t in range(length - lags):
        # Unsigned, so that no index is checked for wrapping round.
        start = np.uint64(t * n)
        for path in range(count):
            for i in range(n):
                total = 0.0
                for j in range(size):
                    total += slopes[i, j] * flat[path, start + np.uint64(j)]
                paths[path, t + lags, i] += total


@compiled
def _run_draws(coefficients: Array, lags: int, paths: Array) -> None:
    for draw in range(len(paths)):
        run_lags(coefficients[draw], lags, paths[draw])


def propagate(coefficients: Array, lags: int, inputs: Array, initial: Array | float = 0.0) -> Array:
    """Carry `inputs`, (D, paths, periods, n), through the lags from `initial`, (p, n)."""
    draws, count, periods, n = inputs.shape
    paths = np.empty((draws, count, lags + periods, n))
    paths[:, :, :lags] = initial
    paths[:, :, lags:] = inputs
    _run_draws(np.ascontiguousarray(coefficients), lags, paths)
    return paths[:, :, lags:]


def respond(coefficients: Array, lags: int, impact: Array, horizon: int) -> Array:
    """Responses at 0 to `horizon`, (D, horizon + 1, n, m), to impulses `impact`, (D, n, m)."""
    draws, n, shocks = impact.shape
    paths = np.zeros((draws, shocks, lags + horizon + 1, n))
    paths[:, :, lags] = impact.swapaxes(1, 2)
    _run_draws(np.ascontiguousarray(coefficients), lags, paths)
    return paths[:, :, lags:].transpose(0, 2, 3, 1)
