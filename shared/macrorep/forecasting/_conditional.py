"""Forecasts given that some future cells take fixed values (Waggoner and Zha 1999).

In one draw, the q fixed cells are their unconditional means plus R e, where e holds the standard
normal shocks up to the last of them, and R holds responses. Write R' = Q T, with Q's columns
orthonormal and T triangular. The conditions then fix Q'e, and leave the rest of e as it was. So a
path that misses the conditions by g becomes a conditional one when Q inv(T') g is added to its
shocks, and the variance that is lost is that of the paths of Q's columns.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.forecasting._conditions import Cells, fixed_cells
from macrorep.var import VAR, forecast, identify_cholesky, impulse_responses
from macrorep.var._recursion import propagate

# Draws are taken in batches of about this many numbers, so that memory does not grow with them.
_BATCH_NUMBERS = 2**18


def conditional(
    model: VAR,
    horizon: int,
    conditions: pd.DataFrame,
    *,
    exogenous: pd.DataFrame | None = None,
    seed: Seed | None = None,
) -> Array:
    """Paths 1 to `horizon` steps past the sample that meet `conditions`, (D, horizon, n).

    `conditions` has some of the variables as columns and some future periods as rows, with NaN in
    the free cells. Its index continues the sample's periods, dates or row numbers; if the sample
    has none of those, it counts steps ahead from 1. A condition after `horizon` counts too, and
    `exogenous` must then reach it.

    All shocks are free to meet the conditions, so identification plays no part. The parameters are
    the stack's own: the conditions do not revise them. As in `var.forecast`, paths have Gaussian
    shocks if there is a `seed`, and are each draw's mean if there is not.
    """
    _limits.require_count("horizon", horizon, 1, _limits.HORIZON)
    cells = fixed_cells(model.design, conditions)
    length = max(horizon, cells.horizon)
    paths = forecast(model, length, exogenous=exogenous, seed=seed)
    for draws, recursive in _batches(model, cells, length):
        basis, triangle = np.linalg.qr(_loadings(recursive, cells))
        gaps = cells.values - paths[draws, cells.rows, cells.variables]
        shocks = basis @ np.linalg.solve(triangle.swapaxes(1, 2), gaps[..., None])
        paths[draws] += _effects(recursive, shocks, length).squeeze(axis=1)
    paths[:, cells.rows, cells.variables] = cells.values  # exactly, with no rounding error
    return paths[:, :horizon]


def explained_variances(model: VAR, horizon: int, cells: Cells) -> Array:
    """The part of each forecast-error variance that the cells account for, (D, horizon, n)."""
    length = max(horizon, cells.horizon)
    explained = np.zeros((len(model), horizon, len(model.design.variables)))
    for draws, recursive in _batches(model, cells, length):
        basis = np.linalg.qr(_loadings(recursive, cells)).Q
        effects = _effects(recursive, basis, length)[:, :, :horizon]
        explained[draws] = np.square(effects).sum(axis=1)
    return explained


def _batches(model: VAR, cells: Cells, length: int) -> Iterator[tuple[slice, VAR]]:
    """Each batch's positions, and its draws with Cholesky shocks. None if no cell is fixed."""
    count, n = len(cells.values), len(model.design.variables)
    if not count:
        return
    numbers = max(count, n) * (model.design.lags + length) * n
    _limits.require_room("the conditions", numbers)
    size = max(1, _BATCH_NUMBERS // numbers)
    for first in range(0, len(model), size):
        draws = slice(first, first + size)
        yield draws, identify_cholesky(model.select(draws))


def _loadings(recursive: VAR, cells: Cells) -> Array:
    """R', (D, periods x n, q): the effect of each period's shocks on each fixed cell."""
    responses = impulse_responses(recursive, cells.horizon - 1)
    draws, periods, _, shocks = responses.shape
    count = len(cells.values)
    loadings = np.zeros((draws, count, periods, shocks))
    for cell, (row, variable) in enumerate(zip(cells.rows, cells.variables, strict=True)):
        # A shock in period s reaches the cell with the response at horizon row - s.
        loadings[:, cell, : row + 1] = responses[:, row::-1, variable]
    return loadings.reshape(draws, count, -1).swapaxes(1, 2)


def _effects(recursive: VAR, shocks: Array, length: int) -> Array:
    """The path, (D, m, length, n), that each column of `shocks`, (D, periods x n, m), adds."""
    assert recursive.impact is not None
    draws, n, _ = recursive.impact.shape
    count = shocks.shape[2]
    by_period = shocks.swapaxes(1, 2).reshape(draws, count, -1, n)
    periods = by_period.shape[2]
    inputs = np.zeros((draws, count, length, n))
    inputs[:, :, :periods] = by_period @ recursive.impact.swapaxes(1, 2)[:, None]
    return propagate(recursive.coefficients, recursive.design.lags, inputs)
