"""The compiled loops of EM and of the Gibbs sampler.

The first three work on a normal path of r factors over S periods, in which a period is tied only
to the p periods on either side. A window is p + 1 periods in a row, the oldest first, and has
w = (p + 1) r cells.

Moving a window's (w, w) matrix on by a period moves its elements by r (w + 1) places in memory.
That is done in one long loop, which is several times faster than a loop for each row. The callers
supply every array, which keeps compilation short.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array


@compiled
def eliminate(
    window: Array,
    information: Array,
    known: Array,
    errors: Array,
    score: Array,
    slopes: Array,
    scratch: Array,
) -> float:
    """Integrate out the periods from first to last, as a block Cholesky factorisation does.

    The path's density is proportional to exp(b'f - f'Pf / 2). Given the later periods,

        f_t = intercept_t + slopes_t (the window from t) + N(0, V_t).

    Returns twice the log of the integral over the unknown cells, without its powers of 2 pi. That
    is not finite if P is singular.

    Arguments:
        window: what each window that fits in the S periods adds to P, flattened, (w w,).
        information: what each period adds to its own block of P, (S, r, r). V overwrites it.
        known: the value of each cell that is observed exactly, and NaN for the others, (S, r).
        errors: standard normal numbers for a draw, or zeros for the mean, (S, r).
        score: b, and then p periods of zeros, ((S + p) r,). Each period's part is overwritten by
            its intercept plus its error, scaled to have the covariance V_t.
        slopes: (S, r, w), which is filled in.
        scratch: zeros, (8, w w).
    """
    periods, r, width = slopes.shape
    carried = scratch[0]  # what the earlier periods add to the present window's part of P
    flat_update, flat_rows, white_score = scratch[1], scratch[2], scratch[3]
    update = flat_update.reshape(width, width)
    rows = flat_rows[: r * width].reshape(r, width)  # minus the present period's rows of P
    white_rows = scratch[4][: r * width].reshape(r, width)
    white_columns = scratch[5][: r * width].reshape(width, r)
    whitener = scratch[6][: r * r].reshape(r, r)
    whitener_transposed = scratch[7][: r * r].reshape(r, r)
    shift = r * (width + 1)
    next_carried, next_update, next_window = carried[shift:], flat_update[shift:], window[shift:]
    total = 0.0
    for t in range(periods):
        block, slope, scores = information[t], slopes[t], score[t * r :]
        weight = 1.0 if t * r + width <= periods * r else 0.0  # whether the window fits
        for cell in range(r * width):
            flat_rows[cell] = -carried[cell] - weight * window[cell]
        for i in range(r):
            for j in range(r):
                rows[i, j] -= block[i, j]
                block[i, j] = -rows[i, j]
                whitener[i, j] = 1.0 if i == j else 0.0

        # A known cell is replaced by its value.
        for k in range(r):
            value = known[t, k]
            if not np.isnan(value):
                total += value * (2 * scores[k] + rows[k, k] * value)
                for cell in range(width):
                    scores[cell] += rows[k, cell] * value

        # Among the other cells the period's own block of P is L L', and the whitener is inv(L).
        # Inverting the block itself would lose twice as many digits where Q is nearly singular.
        for k in range(r):
            scale = 0.0
            if np.isnan(known[t, k]):
                scale = 1.0 / np.sqrt(block[k, k])
                total += 2 * np.log(scale)
            white_score[k] = 0.0
            for j in range(k + 1):
                whitener[k, j] *= scale
                whitener_transposed[j, k] = whitener[k, j]
                white_score[k] += whitener[k, j] * scores[j]
            total += white_score[k] * white_score[k]
            for i in range(k + 1, r):
                below_diagonal = block[k, i] * scale
                for j in range(k + 1):
                    whitener[i, j] -= below_diagonal * whitener[k, j]
                for j in range(i, r):
                    block[i, j] -= below_diagonal * (block[k, j] * scale)

        # The period's regression on the later ones.
        np.dot(whitener, rows, white_rows)
        np.dot(whitener_transposed, white_rows, slope)
        np.dot(whitener_transposed, whitener, block)
        for i in range(r):
            intercept = 0.0 if np.isnan(known[t, i]) else known[t, i]
            error = 0.0
            for k in range(r):
                intercept += whitener[k, i] * white_score[k]
                error += whitener[k, i] * errors[t, k]
                slope[i, k] = 0.0
            scores[i] = intercept + error

        # What it leaves to the later ones, as the window moves on.
        for cell in range(np.uint64(r), np.uint64(width)):
            remaining = scores[cell]
            for k in range(r):
                white_columns[cell, k] = white_rows[k, cell]
                remaining += white_rows[k, cell] * white_score[k]
            scores[cell] = remaining
        np.dot(white_columns, white_rows, update)
        for cell in range(len(next_carried)):
            carried[cell] = next_carried[cell] - next_update[cell] + weight * next_window[cell]
        for i in range(width - r):  # the newest period starts with nothing
            for cell in range(np.uint64((i + 1) * width - r), np.uint64((i + 1) * width)):
                carried[cell] = 0.0
    return total


@compiled
def substitute(slopes: Array, path: Array) -> None:
    """Add to each period of `path`, ((S + p) r,), its slopes times the later ones, last first."""
    periods, r, width = slopes.shape
    for t in range(periods - 1, -1, -1):
        cells = path[t * r :]
        for i in range(r):
            total = cells[i]
            for cell in range(np.uint64(r), np.uint64(width)):
                total += slopes[t, i, cell] * cells[cell]
            cells[i] = total


@compiled
def covariances(slopes: Array, variances: Array, summed: Array, scratch: Array) -> None:
    """The covariances within each window, from the results of `eliminate`, last period first.

    With G the slopes and W the covariance of the window's later periods,

        Cov(f_t, later periods) = G W,    Var f_t = V_t + G W G'.

    Arguments:
        variances: V, (S, r, r). Var f overwrites it.
        summed: zeros, (w w,), which receive the sum of the windows' covariance matrices.
        scratch: zeros, (5, w w).
    """
    periods, r, width = slopes.shape
    flat_present, previous = scratch[0], scratch[1]
    present = flat_present.reshape(width, width)
    later_periods = flat_present[r * (width + 1) :]
    rows = scratch[2][: r * width].reshape(r, width)
    columns = scratch[3][: r * width].reshape(width, r)
    explained = scratch[4][: r * r].reshape(r, r)
    for t in range(periods - 1, -1, -1):
        for cell in range(len(later_periods)):
            later_periods[cell] = previous[cell]
        np.dot(slopes[t], present, rows)
        for cell in range(np.uint64(r), np.uint64(width)):
            for j in range(r):
                columns[cell, j] = present[cell, j] = present[j, cell] = rows[j, cell]
        np.dot(slopes[t], columns, explained)
        for i in range(r):
            for j in range(i + 1):
                covariance = variances[t, i, j] + explained[i, j]
                variances[t, i, j] = variances[t, j, i] = covariance
                present[i, j] = present[j, i] = covariance
        weight = 1.0 if t * r + width <= periods * r else 0.0
        for cell in range(width * width):
            previous[cell] = flat_present[cell]
            summed[cell] += weight * flat_present[cell]


@compiled
def invert_each(matrices: Array, roots: Array) -> None:
    """Invert N positive definite matrices, (r, r, N), in place, by Gauss-Jordan elimination.

    `roots` comes as zeros, and receives their lower Cholesky factors. The matrices are numbered
    along the last axis so that the processor can work on several at once.
    """
    r, _, count = matrices.shape
    for k in range(r):
        for n in range(count):
            roots[k, k, n] = np.sqrt(matrices[k, k, n])
            matrices[k, k, n] = 1.0 / matrices[k, k, n]
        for i in range(k + 1, r):
            for n in range(count):
                roots[i, k, n] = matrices[i, k, n] / roots[k, k, n]
        for i in range(r):
            if i == k:
                continue
            for n in range(count):
                matrices[i, k, n] *= -matrices[k, k, n]
            for j in range(r):
                if j != k:
                    for n in range(count):
                        matrices[i, j, n] += matrices[i, k, n] * matrices[k, j, n]
        for j in range(r):
            if j != k:
                for n in range(count):
                    matrices[k, j, n] *= matrices[k, k, n]
