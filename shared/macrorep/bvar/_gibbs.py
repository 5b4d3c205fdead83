"""The Gibbs sampler behind the independent Normal-Wishart prior and both SSVS priors.

It sees the data only through X'X and the least-squares fit, so a sweep costs O(n k^3) whatever
the sample's length, and no Kronecker product is formed. Arrays hold an equation a row.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.conjugate import bartlett
from macrorep._numerics.linalg import (
    cholesky,
    invert_from_cholesky,
    solve_lower,
    solve_lower_transposed,
)
from macrorep._numerics.types import Array


class Data(NamedTuple):
    gram: Array  # X'X, (k, k)
    fitted: Array  # least-squares coefficients, (n, k)
    squares: Array  # their residuals' cross-product, (n, n)
    rows: int


class Beliefs(NamedTuple):
    """`variances` is (2, n, k): spike, then slab. `scale` is 0 under the full SSVS prior."""

    variances: Array
    selects: bool
    inclusion: float
    scale: float
    factor_spike: float = 1.0
    factor_slab: float = 1.0
    factor_inclusion: float = 0.5
    shape: float = 1.0
    rate: float = 1.0


class State(NamedTuple):
    """One draw, or with a leading axis, a chain."""

    coefficients: Array  # (n, k)
    included: Array  # (n, k), 0 or 1
    precision: Array  # inv(Sigma), (n, n)
    linked: Array  # (n, n): whether each element of Psi above the diagonal is in the slab


@compiled
def draw_equation(
    information: Array,
    target: Array,
    variances: Array,
    beliefs: Beliefs,
    included: Array,
    draw: Array,
    covariance: Array,
    rng: np.random.Generator,
) -> None:
    """One equation's indicators, with its coefficients integrated out, and those coefficients.

    The likelihood is exp(target' b - b' information b / 2). Given the indicators, b ~ N(m, C).
    Changing one prior precision from d to e multiplies the marginal likelihood by

        sqrt(e / (d f)) exp(-(e - d) m_j^2 / (2 f)),    f = 1 + (e - d) C_jj,

    and changes m, C and the draw by a multiple of C's column j. The textbook step conditions on
    b_j instead, and hardly moves when regressors are as collinear as lags in levels.
    """
    width = len(draw)
    for j in range(width):
        information[j, j] += 1.0 / variances[included[j], j]
    cholesky(information, width, 0.0)
    mean = target
    solve_lower(information, mean, width)
    for j in range(width):
        draw[j] = mean[j] + rng.standard_normal()
    solve_lower_transposed(information, draw, width)
    if not beliefs.selects:
        return
    solve_lower_transposed(information, mean, width)
    invert_from_cholesky(information, covariance)
    odds = beliefs.inclusion / (1 - beliefs.inclusion)
    column = information[0]
    for j in range(width):
        old, new = 1.0 / variances[included[j], j], 1.0 / variances[1 - included[j], j]
        own = covariance[j, j]
        shrink = 1.0 / (1.0 + (new - old) * own)
        weight = (new - old) * shrink
        ratio = np.sqrt(shrink * new / old) * np.exp(-0.5 * weight * mean[j] ** 2)
        # Always proposing the other value mixes faster than drawing afresh (Liu 1996).
        if rng.random() < (ratio / odds if included[j] else ratio * odds):
            included[j] = 1 - included[j]
            redrawn = mean[j] * shrink + np.sqrt(own * shrink) * rng.standard_normal()
            step, shift = (redrawn - draw[j]) / own, weight * mean[j]
            for a in range(width):
                column[a] = covariance[j, a]
                draw[a] += step * column[a]
                mean[a] -= shift * column[a]
            # Only the rows of indicators still to come are read again.
            for a in range(j + 1, width):
                scaled = weight * column[a]
                for b in range(width):
                    covariance[a, b] -= scaled * column[b]


@compiled
def draw_wishart(
    squares: Array, rows: int, beliefs: Beliefs, state: State, rng: np.random.Generator
) -> None:
    """inv(Sigma) | B ~ Wishart(inv(scale I + U'U), T + n + 1)."""
    n = len(squares)
    for i in range(n):
        squares[i, i] += beliefs.scale
    cholesky(squares, n, 0.0)
    triangle = np.empty((n, n))
    bartlett(rows + n + 1.0, rng, triangle)
    columns = triangle.T.copy()
    for j in range(n):
        solve_lower_transposed(squares, columns[j], n)
    _sum_outer_products(columns, state.precision)


@compiled
def draw_factor(
    squares: Array, rows: int, beliefs: Beliefs, state: State, rng: np.random.Generator
) -> None:
    """Psi and its indicators, column by column (George, Sun and Ni 2008, section 2.3).

    With S = U'U, s its column j above the diagonal, and V = inv(S[:j, :j] + prior precisions):
    psi_jj^2 ~ Gamma(shape + T/2, rate + (S_jj - s' V s) / 2), and above it N(-psi_jj V s, V).
    """
    n = len(squares)
    spike, slab = beliefs.factor_spike**-2.0, beliefs.factor_slab**-2.0
    odds = beliefs.factor_inclusion / (1 - beliefs.factor_inclusion) * np.sqrt(slab / spike)
    columns, work = np.zeros((n, n)), np.empty((n, n))
    for j in range(n):
        for a in range(j + 1):
            for b in range(a + 1):
                work[a, b] = squares[a, b]
            if a < j:
                work[a, a] += slab if state.linked[a, j] else spike
        cholesky(work, j + 1, 0.0)
        rate = beliefs.rate + work[j, j] ** 2 / 2
        columns[j, j] = np.sqrt(rng.standard_gamma(beliefs.shape + rows / 2) / rate)
        for a in range(j):
            columns[j, a] = rng.standard_normal() - columns[j, j] * work[j, a]
        solve_lower_transposed(work, columns[j], j)
        for a in range(j):
            against = np.exp(-0.5 * (spike - slab) * columns[j, a] ** 2) / odds
            state.linked[a, j] = rng.random() * (1 + against) < 1
    _sum_outer_products(columns, state.precision)


@compiled
def _sum_outer_products(vectors: Array, out: Array) -> None:
    for a in range(len(out)):
        for b in range(len(out)):
            total = 0.0
            for j in range(len(vectors)):
                total += vectors[j, a] * vectors[j, b]
            out[a, b] = total


@compiled
def run_chain(
    data: Data, beliefs: Beliefs, state: State, chain: State, burn: int, rng: np.random.Generator
) -> None:
    """Advance `state` by `burn` sweeps, then by one for each draw that `chain` has room for."""
    n, width = data.fitted.shape
    information, covariance = np.empty((width, width)), np.empty((width, width))
    target, squares = np.empty(width), np.empty((n, n))
    # Measuring from least squares avoids the cancellation in Y'Y - B'X'X B.
    gap, weighted, cross = np.empty((n, width)), np.empty((n, width)), np.empty((n, width))
    for i in range(n):
        np.dot(data.gram, data.fitted[i], cross[i])
        for a in range(width):
            gap[i, a] = state.coefficients[i, a] - data.fitted[i, a]
        np.dot(data.gram, gap[i], weighted[i])
    for sweep in range(-burn, len(chain.coefficients)):
        np.dot(gap, weighted.T, squares)
        for i in range(n):
            for j in range(n):
                squares[i, j] += data.squares[i, j]
        if beliefs.scale > 0:
            draw_wishart(squares, data.rows, beliefs, state, rng)
        else:
            draw_factor(squares, data.rows, beliefs, state, rng)
        for i in range(n):
            own = state.precision[i, i]
            for a in range(width):
                for b in range(width):
                    information[a, b] = own * data.gram[a, b]
                target[a] = own * cross[i, a]
                for j in range(n):
                    if j != i:
                        target[a] -= state.precision[i, j] * weighted[j, a]
            draw, variances = state.coefficients[i], beliefs.variances[:, i]
            draw_equation(
                information, target, variances, beliefs, state.included[i], draw, covariance, rng
            )
            for a in range(width):
                gap[i, a] = draw[a] - data.fitted[i, a]
            np.dot(data.gram, gap[i], weighted[i])
        if sweep >= 0:
            for i in range(n):
                for a in range(width):
                    chain.coefficients[sweep, i, a] = state.coefficients[i, a]
                    chain.included[sweep, i, a] = state.included[i, a]
                for j in range(n):
                    chain.precision[sweep, i, j] = state.precision[i, j]
                    chain.linked[sweep, i, j] = state.linked[i, j]
