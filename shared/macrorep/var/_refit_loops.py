"""The compiled loops that rebuild bootstrap samples and fit them, with a sample in each lane.

E stands for the e columns that are drawn from the pool, of which the first n are the errors U.
The matrix [X E] is never formed. A sample's series lie end to end in the single row of the lane
matrix `series`, and each column of [X E] is a stretch of that row.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.lanes import LANES, any_nonzero, get, if_greater, put, repeated
from macrorep._numerics.types import Array

# A regressor is collinear if those before it leave less than this share of its sum of squares.
_COLLINEAR = 1e-15
# Sums are taken over this many periods at a time, so that their terms stay in the fastest cache.
_PERIODS = 32


class Plan(NamedTuple):
    """What all samples share.

    Attributes:
        on_lags: the lag coefficients that generate them, (n, n p).
        intercepts: what the fixed regressors add in each period, (T, n).
        pool: the rows to draw from, (rows, e).
        starts: where each of the k + e columns begins in `series`.
        outcomes: where each of the n columns of Y begins.
        masked: whether the pool's last column marks periods whose residuals are summed apart.
    """

    on_lags: Array
    intercepts: Array
    pool: Array
    starts: Array
    outcomes: Array
    masked: bool


@compiled
def fit_groups(
    plan: Plan, picks: Array, series: Array, moments: Array, squares: Array, masked_squares: Array
) -> bool:
    """Fit each group of samples. Returns False, and stops, if some regressors are collinear.

    `picks` is (groups, LANES, T). The last three arrays hold a lane matrix of zeros for each group.
    `moments` gets what `_eliminate` leaves, `squares` gets the upper triangle of E'E, and
    `masked_squares` that of the residuals' cross-product over the marked periods.
    """
    starts = plan.starts
    n, lagged = plan.on_lags.shape
    rows = len(plan.intercepts)
    drawn = plan.pool.shape[1]
    width = len(starts) - drawn
    shifted = lagged - n if lagged else 0
    # A plain 0 would have `_add_products` compiled once more, for that very value.
    from_the_first = int(np.int64(0))
    for group in range(len(picks)):
        products = moments[group]
        _draw_from_pool(plan.pool, picks[group], starts[width:], series)
        _simulate(plan.on_lags, plan.intercepts, starts, width, plan.outcomes, series)
        _add_products(series, starts, shifted, rows, products)
        _shift_products(series, starts, shifted, rows, n, products)
        for i in range(drawn):
            for j in range(i, drawn):
                put(squares[group], i, j, get(products, width + i, width + j))
        if not _eliminate(products, width, n):
            return False
        if plan.masked:
            _mask_residuals(products, starts, width, rows, n, series)
            error_starts = starts[width : width + n]
            _add_products(series, error_starts, from_the_first, rows, masked_squares[group])
    return True


@compiled
def _draw_from_pool(pool: Array, picks: Array, starts: Array, series: Array) -> None:
    for t in range(picks.shape[1]):
        for column in range(len(starts)):
            # Unsigned, so that the indices are not checked for wrapping round.
            cell = np.uint64(starts[column] + t)
            for lane in range(LANES):
                series[0, cell, lane] = pool[np.uint64(picks[lane, t]), column]


@compiled
def _simulate(
    on_lags: Array, intercepts: Array, starts: Array, width: int, outcomes: Array, series: Array
) -> None:
    """y_t = intercept + u_t + the lags' terms, for each period in turn."""
    n, lagged = on_lags.shape
    for t in range(len(intercepts)):
        for i in range(n):
            value = intercepts[t, i] + get(series, 0, starts[width + i] + t)
            # The newest lag comes last, so that the rest need not wait for the period before.
            for step in range(lagged):
                j = np.uint64(lagged - 1 - step)
                value += on_lags[i, j] * get(series, 0, starts[j] + t)
            put(series, 0, outcomes[i] + t, value)


@compiled
def _add_products(series: Array, starts: Array, first: int, rows: int, products: Array) -> None:
    """Add to the upper triangle of the columns' cross-product, from its column `first` on.

    Columns a and b are multiplied by columns x and y together, so that every cell read is used
    twice. A column that is left over is paired with itself.
    """
    last = len(starts) - 1
    for begin in range(0, rows, _PERIODS):
        end = begin + _PERIODS if begin + _PERIODS < rows else rows
        for x in range(first, last + 1, 2):
            y = x + 1 if x < last else x
            for a in range(0, y + 1, 2):
                b = a + 1 if a < last else a
                start_a, start_b, start_x, start_y = starts[a], starts[b], starts[x], starts[y]
                ax, ay = get(products, a, x), get(products, a, y)
                bx, by = get(products, b, x), get(products, b, y)
                for t in range(begin, end):
                    of_a, of_b = get(series, 0, start_a + t), get(series, 0, start_b + t)
                    of_x, of_y = get(series, 0, start_x + t), get(series, 0, start_y + t)
                    ax += of_a * of_x
                    ay += of_a * of_y
                    bx += of_b * of_x
                    by += of_b * of_y
                put(products, a, x, ax)
                put(products, a, y, ay)
                put(products, b, x, bx)
                put(products, b, y, by)


@compiled
def _shift_products(
    series: Array, starts: Array, shifted: int, rows: int, n: int, products: Array
) -> None:
    """Fill in the products among the first `shifted` regressors, which are all but the last lag.

    Each of them is the regressor n places on, a period later. So the product of two of them is that
    of the next two, with one period gained and one lost.
    """
    for j in range(shifted - 1, -1, -1):
        for i in range(j + 1):
            gained = get(series, 0, starts[i] + rows - 1) * get(series, 0, starts[j] + rows - 1)
            lost = get(series, 0, starts[i + n]) * get(series, 0, starts[j + n])
            put(products, i, j, get(products, i + n, j + n) + gained - lost)


@compiled
def _eliminate(products: Array, width: int, n: int) -> bool:
    """Gaussian elimination on the upper triangle of [X E]'[X E], in place. False if X is collinear.

    It leaves inv(X'X) X'U in the place of X'U, and the upper triangle of the residuals'
    cross-product in the place of E'E. Below the diagonal, it keeps the multiple of each earlier row
    that a row loses.
    """
    size = len(products)
    for i in range(size):
        least_pivot = _COLLINEAR * get(products, i, i)
        pivots = i if i < width else width
        for k in range(pivots):
            put(products, i, k, get(products, k, i) / get(products, k, k))
        for j in range(i, size):
            value = get(products, i, j)
            for k in range(pivots):
                value -= get(products, i, k) * get(products, k, j)
            put(products, i, j, value)
        is_collinear = if_greater(get(products, i, i), least_pivot, 0.0, 1.0)
        if i < width and any_nonzero(is_collinear):
            return False
    for i in range(width - 1, -1, -1):
        for j in range(width, width + n):
            value = get(products, i, j)
            for k in range(i + 1, width):
                value -= get(products, i, k) * get(products, k, j)
            put(products, i, j, value / get(products, i, i))
    return True


@compiled
def _mask_residuals(
    solved: Array, starts: Array, width: int, rows: int, n: int, series: Array
) -> None:
    """Overwrite the errors with the residuals U - X inv(X'X) X'U, times the pool's last column."""
    for t in range(rows):
        mask = get(series, 0, starts[-1] + t)
        for i in range(n):
            fitted = repeated(0.0)
            for k in range(width):
                fitted += get(solved, k, width + i) * get(series, 0, starts[k] + t)
            cell = starts[width + i] + t
            put(series, 0, cell, (get(series, 0, cell) - fitted) * mask)
