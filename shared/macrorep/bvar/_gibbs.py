"""The Gibbs sweep behind the independent Normal-Wishart prior and both SSVS priors.

A sweep draws inv(Sigma) given the coefficients, and then each equation's coefficients given
inv(Sigma) and the other equations. It works in the principal axes of X, so its cost does not depend
on the sample's length, and no matrix of k rows is factorised. Arrays hold an equation a row.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.conjugate import bartlett
from macrorep._numerics.inner import inner
from macrorep._numerics.linalg import cholesky, invert_from_cholesky, solve_lower_transposed
from macrorep._numerics.row_sums import sum_rows
from macrorep._numerics.spike_and_slab import Tableau, select
from macrorep._numerics.types import Array
from macrorep.bvar._axes import Regression


class Beliefs(NamedTuple):
    """A prior as the sweep needs it.

    Each coefficient of equation i is N(0, variances[i]). If the prior `selects`, that variance is
    1 + `widening` times as large with probability `inclusion`. Sigma is IW(scale I, n + 1), unless
    `scale` is 0. Then the last five fields, those of `SSVSFull`, give its prior.
    """

    variances: Array
    selects: bool = False
    widening: float = 0.0
    inclusion: float = 0.5
    scale: float = 0.0
    factor_spike: float = 1.0
    factor_slab: float = 1.0
    factor_inclusion: float = 0.5
    shape: float = 1.0
    rate: float = 1.0


class State(NamedTuple):
    """What a sweep needs of the one before."""

    coordinates: Array  # of the coefficients, (n, k)
    included: Array  # (n, k): whether each coefficient has the wider variance
    linked: Array  # (n, n): whether each element of Psi above the diagonal is in the slab


class Chain(NamedTuple):
    """D draws, laid out as in a `Posterior`."""

    coefficients: Array  # (D, k, n)
    included: Array  # (D, k, n)
    covariance: Array  # (D, n, n)
    linked: Array  # (D, n, n)


@compiled
def run_chain(
    data: Regression,
    beliefs: Beliefs,
    state: State,
    tableau: Tableau,
    chain: Chain,
    burn: int,
    rng: np.random.Generator,
) -> None:
    """Advance `state` by `burn` sweeps, and then by one for each draw that `chain` has room for."""
    n, width = data.fitted.shape
    length = len(tableau.draw)
    squares = np.empty((n, n))
    root = np.empty((n, n))
    lower = np.empty((n, n))
    precision = np.empty((n, n))
    target = np.empty(length)
    work = np.empty(length)
    for sweep in range(-burn, len(chain.coefficients)):
        _residual_squares(data, state.coordinates, squares)
        if beliefs.scale > 0:
            draw_wishart(squares, data.rows, beliefs.scale, root, rng)
        else:
            draw_factor(squares, data.rows, beliefs, state.linked, root, lower, rng)
        _cross_product(root, precision)

        for i in range(n):
            _equation_target(data, state.coordinates, precision, i, target)
            draw_equation(data, beliefs, i, precision[i, i], target, state, tableau, work, rng)

        if sweep >= 0:
            cholesky(precision, n, 0.0)
            invert_from_cholesky(precision, chain.covariance[sweep])
            for i in range(n):
                sum_rows(state.coordinates[i], tableau.axes, width, work)
                for a in range(width):
                    chain.coefficients[sweep, a, i] = work[a]
                    chain.included[sweep, a, i] = state.included[i, a]
                for j in range(n):
                    chain.linked[sweep, i, j] = state.linked[i, j]


@inner
def _residual_squares(data: Regression, coordinates: Array, out: Array) -> None:
    """The lower triangle of U'U = S + G diag(lambda) G', with S from least squares.

    G is the gap from least squares. Measuring from there avoids the cancellation in Y'Y - B'X'X B.
    """
    n, width = coordinates.shape
    for i in range(n):
        for j in range(i + 1):
            total = data.squares[i, j]
            for axis in range(width):
                gap_i = coordinates[i, axis] - data.fitted[i, axis]
                gap_j = coordinates[j, axis] - data.fitted[j, axis]
                total += data.eigenvalues[axis] * gap_i * gap_j
            out[i, j] = total


@inner
def _cross_product(root: Array, out: Array) -> None:
    """Set `out` to R'R."""
    for i in range(len(root)):
        for j in range(len(root)):
            total = 0.0
            for row in range(len(root)):
                total += root[row, i] * root[row, j]
            out[i, j] = total


@inner
def _equation_target(
    data: Regression, coordinates: Array, precision: Array, i: int, out: Array
) -> None:
    """P_ii f_i - sum over j != i of P_ij (c_j - f_j), with f least squares and P = inv(Sigma).

    The sum is what the other equations' residuals say of those of equation i.
    """
    n, width = coordinates.shape
    for axis in range(width):
        out[axis] = precision[i, i] * data.fitted[i, axis]
    for j in range(n):
        if j != i:
            for axis in range(width):
                out[axis] -= precision[i, j] * (coordinates[j, axis] - data.fitted[j, axis])


@inner
def draw_equation(
    data: Regression,
    beliefs: Beliefs,
    equation: int,
    precision: float,
    target: Array,
    state: State,
    tableau: Tableau,
    work: Array,
    rng: np.random.Generator,
) -> None:
    """One equation's indicators, and then the coordinates c of its coefficients.

    Along each axis the log likelihood is lambda (target c - precision c^2 / 2). The prior is
    N(m, v), where m = sqrt(v widening) V' t is from the extra terms t that `select` draws. So

        c ~ N(s (m + v lambda target), s v),    s = 1 / (1 + v lambda precision).

    With c integrated out, t has w = widening (1 - s) and z = sqrt(v widening) V (s lambda target).
    """
    width = len(data.eigenvalues)
    variance = beliefs.variances[equation]
    extra_sd = np.sqrt(variance * beliefs.widening)
    if beliefs.selects:
        for axis in range(width):
            information = variance * data.eigenvalues[axis] * precision
            shrink = 1.0 / (1.0 + information)
            tableau.axis_weights[axis] = beliefs.widening * information * shrink
            work[axis] = extra_sd * shrink * data.eigenvalues[axis] * target[axis]
        sum_rows(work, tableau.axes, width, tableau.score)
        select(tableau, beliefs.inclusion, state.included[equation], rng)
        sum_rows(tableau.draw, tableau.loadings, width, work)
    coordinates = state.coordinates[equation]
    # The normals come first, so that the second loop can work on several axes at once.
    for axis in range(width):
        coordinates[axis] = rng.standard_normal()
    for axis in range(width):
        prior_mean = extra_sd * work[axis] if beliefs.selects else 0.0
        weight = variance * data.eigenvalues[axis]
        shrink = 1.0 / (1.0 + weight * precision)
        mean = shrink * (prior_mean + weight * target[axis])
        coordinates[axis] = mean + np.sqrt(shrink * variance) * coordinates[axis]


@inner
def draw_wishart(
    squares: Array, rows: int, scale: float, root: Array, rng: np.random.Generator
) -> None:
    """Set `root` to an R for which R'R = inv(Sigma) ~ Wishart(inv(scale I + U'U), T + n + 1).

    With L L' = scale I + U'U and A from `bartlett`, R = A' inv(L). `squares` holds the lower
    triangle of U'U, and is overwritten.
    """
    n = len(squares)
    for i in range(n):
        squares[i, i] += scale
    cholesky(squares, n, 0.0)
    bartlett(rows + n + 1.0, rng, root)
    for i in range(n):
        for j in range(i):
            root[i, j], root[j, i] = root[j, i], root[i, j]
    for i in range(n):
        solve_lower_transposed(squares, root[i], n)


@inner
def draw_factor(
    squares: Array,
    rows: int,
    beliefs: Beliefs,
    linked: Array,
    root: Array,
    lower: Array,
    rng: np.random.Generator,
) -> None:
    """Set `root` to Psi', column of Psi by column, and update `linked` (George, Sun and Ni 2008).

    `squares` holds the lower triangle of S = U'U. With s its column j above the diagonal, and
    W = inv(S[:j, :j] + the prior precisions of the elements above psi_jj),

        psi_jj^2 ~ Gamma(shape + T / 2, rate + (S_jj - s' W s) / 2),

    and those elements are N(-psi_jj W s, W). `lower` is room for a Cholesky factor.
    """
    n = len(squares)
    spike_precision = 1.0 / (beliefs.factor_spike * beliefs.factor_spike)
    slab_precision = 1.0 / (beliefs.factor_slab * beliefs.factor_slab)
    prior_odds = beliefs.factor_inclusion / (1 - beliefs.factor_inclusion)
    odds_at_zero = prior_odds * beliefs.factor_spike / beliefs.factor_slab
    for j in range(n):
        for a in range(j + 1):
            for b in range(a + 1):
                lower[a, b] = squares[a, b]
        for a in range(j):
            lower[a, a] += slab_precision if linked[a, j] else spike_precision
        cholesky(lower, j + 1, 0.0)
        rate = beliefs.rate + lower[j, j] ** 2 / 2
        root[j, j] = np.sqrt(rng.standard_gamma(beliefs.shape + rows / 2) / rate)
        for a in range(j):
            root[j, a] = rng.standard_normal() - root[j, j] * lower[j, a]
            root[a, j] = 0.0
        solve_lower_transposed(lower, root[j], j)
        for a in range(j):
            exponent = 0.5 * (slab_precision - spike_precision) * root[j, a] ** 2
            odds_against = np.exp(exponent) / odds_at_zero
            linked[a, j] = rng.random() < 1 / (1 + odds_against)
