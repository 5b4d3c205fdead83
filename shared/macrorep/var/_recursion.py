"""The VAR's difference equation, y_t = A_1 y_{t-1} + ... + A_p y_{t-p} + v_t.

Responses, decompositions and forecasts are all this one recursion, run on different inputs v_t.
One draw's matrices are usually too small to keep a processor busy, so the draws lie along the last
axis in memory and each step is taken in many of them at once. Callers get views that put the draws
first.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.errors import InputError

# So many draws are taken at once that the innermost loop is long, yet stays in the cache.
_BLOCK = 96
# With few draws and many products in each step, matrix multiplication is quicker.
_FEW_DRAWS = 8
_MANY_PRODUCTS = 2000


def respond(coefficients: Array, lags: int, impact: Array, horizon: int) -> Array:
    """Responses at 0 to `horizon`, (D, horizon + 1, n, m), to impulses `impact`, (D, n, m)."""
    draws, n, shocks = impact.shape
    paths = np.zeros((horizon + 1, n, shocks, draws))
    paths[0] = impact.transpose(1, 2, 0)
    run_lags(coefficients, lags, paths, first=1)
    return paths.transpose(3, 0, 1, 2)


def propagate(coefficients: Array, lags: int, inputs: Array, initial: Array | float = 0.0) -> Array:
    """The paths that `inputs`, (D, paths, periods, n), give from the `initial` values, (p, n)."""
    draws, count, periods, n = inputs.shape
    paths = np.empty((lags + periods, n, count, draws))
    by_draw = paths.transpose(3, 2, 0, 1)
    by_draw[:, :, :lags] = initial
    by_draw[:, :, lags:] = inputs
    run_lags(coefficients, lags, paths, first=lags)
    return by_draw[:, :, lags:]


def run_lags(coefficients: Array, lags: int, paths: Array, first: int) -> None:
    """Turn inputs v_t into values y_t, in place, from period `first` on.

    `coefficients` is (D, k, n), and `paths` is (periods, n, paths, D). Values before period 0 count
    as zero. A single draw of the coefficients serves all D.
    """
    periods, n, count, draws = paths.shape
    coefficients = _for_each_draw(np.asarray(coefficients), draws, lags, n)
    if draws <= _FEW_DRAWS and lags * n * n * count >= _MANY_PRODUCTS:
        for draw in range(draws):
            _run_one_draw(coefficients[draw], lags, paths[..., draw], first)
        return
    # Each further type or layout of an argument would be compiled afresh.
    coefficients = np.require(coefficients, float, ["C_CONTIGUOUS", "WRITEABLE"])
    lags_in_reach = int(min(lags, periods - 1))
    _run_many_draws(coefficients, lags_in_reach, paths, int(first))


def _for_each_draw(coefficients: Array, draws: int, lags: int, n: int) -> Array:
    """The coefficients as (D, k, n). Other shapes are refused, as the kernel checks no index."""
    given, regressors, equations = coefficients.shape
    if given not in (1, draws) or equations != n or regressors < lags * n:
        raise InputError(
            f"the VAR's arrays do not fit together: its coefficients have the shape "
            f"{coefficients.shape}, and its shocks are for {draws} draws of {n} variables with "
            f"{lags} lags"
        )
    if given == draws:
        return coefficients
    return np.repeat(coefficients, draws, axis=0)


def _run_one_draw(coefficients: Array, lags: int, paths: Array, first: int) -> None:
    periods, _, count = paths.shape
    for t in range(first, periods):
        latest_first = paths[max(t - lags, 0) : t][::-1].reshape(-1, count)
        paths[t] += coefficients[: len(latest_first)].T @ latest_first


@compiled
def _run_many_draws(coefficients: Array, lags: int, paths: Array, first: int) -> None:
    draws, _, n = coefficients.shape
    periods, _, count, _ = paths.shape
    slopes = np.empty((lags * n, n, min(_BLOCK, draws)))
    for start in range(0, draws, _BLOCK):
        width = min(_BLOCK, draws - start)
        for row in range(lags * n):
            for i in range(n):
                for lane in range(width):
                    slopes[row, i, lane] = coefficients[start + lane, row, i]
        for t in range(first, periods):
            for path in range(count):
                for lag in range(min(lags, t)):
                    for j in range(n):
                        for i in range(n):
                            for lane in range(width):
                                # Unsigned, so that the index is not checked for wrapping round.
                                draw = np.uint64(start + lane)
                                earlier = paths[t - 1 - lag, j, path, draw]
                                paths[t, i, path, draw] += slopes[lag * n + j, i, lane] * earlier
