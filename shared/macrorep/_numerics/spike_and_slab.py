"""SSVS's indicators, drawn with their equation's coefficients integrated out.

The textbook step conditions on the coefficients, and hardly moves when regressors are as collinear
as lags in levels.

A coefficient in the slab is one in the spike plus an extra term, a multiple of t_j ~ N(0, 1). With
the spike's part integrated out, what is left is a regression on the set S of included terms:

    t_S ~ N(inv(M_SS) z_S, inv(M_SS)),    M = I + V diag(w) V',
    p(Y | S) ~ |M_SS|^(-1/2) exp(z_S' inv(M_SS) z_S / 2).

The sweep operator (Goodnight 1979), here called a pivot, moves one term into or out of S. Call the
pivoted matrix A, and its pivoted right-hand side z. Moving j either way multiplies p(Y | S) by

    exp(z_j^2 / (2 A_jj)) / sqrt(|A_jj|).

A is never formed. Only its diagonal is kept up to date, and a column is computed when its term
moves. The cost is O(k^2) for each term that is included or moves, where a factorisation is O(k^3).
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.inner import inner
from macrorep._numerics.row_sums import pad_rows, padded_zeros, sum_rows
from macrorep._numerics.types import Array


class Tableau(NamedTuple):
    """A and its right-hand sides. Off its diagonal, A is the sum of two parts.

    The first is V diag(w) V', in the rows and columns that no pivot has touched. The second is the
    sum over the pivots so far of weight * column * column'. Rows are padded for `sum_rows`.
    """

    axes: Array  # V', a row an axis
    squared_axes: Array  # its elements squared
    loadings: Array  # V, a row a term
    axis_weights: Array  # w
    score: Array  # z, which in S is the mean of t
    draw: Array  # in S, a draw of t
    diagonal: Array
    untouched: Array  # 1 for a term that has had no pivot, else 0
    columns: Array  # a row a pivot
    column_weights: Array
    factors: Array  # room for the weights of a sum of rows
    first_part: Array  # room for a column of the first part
    column: Array  # room for a column of A


def tableau_for(axes: Array) -> Tableau:
    """From V', (k, k). A term has at most two pivots: one to enter S, and one to leave."""
    width = len(axes)
    axis_weights, score, draw, diagonal, untouched, first_part, column = padded_zeros(7, width)
    return Tableau(
        axes=pad_rows(axes),
        squared_axes=pad_rows(axes**2),
        loadings=pad_rows(axes.T),
        axis_weights=axis_weights,
        score=score,
        draw=draw,
        diagonal=diagonal,
        untouched=untouched,
        columns=padded_zeros(2 * width, width),
        column_weights=np.zeros(2 * width),
        factors=padded_zeros(2, width).ravel(),
        first_part=first_part,
        column=column,
    )


@inner
def select(tableau: Tableau, inclusion: float, included: Array, rng: np.random.Generator) -> None:
    """Update each of the k indicators in `included` in turn, and draw t given them.

    The caller sets the tableau's `axis_weights` and `score`. On return, its `draw` holds t, which
    is 0 outside S. `inclusion` is each indicator's prior probability.
    """
    width = len(included)
    score, draw, diagonal = tableau.score, tableau.draw, tableau.diagonal
    sum_rows(tableau.axis_weights, tableau.squared_axes, width, diagonal)
    for j in range(width):
        diagonal[j] += 1.0
        tableau.untouched[j] = 1.0

    # S starts empty. The first pass enters the included terms, and the second tries to move each.
    odds_of_entering = inclusion / (1 - inclusion)
    pivots = 0
    for is_first_pass in (True, False):
        for j in range(width):
            if is_first_pass:
                moves = included[j]
            else:
                odds = 1 / odds_of_entering if included[j] else odds_of_entering
                moves = _accepts_move(score[j], diagonal[j], odds, rng.random())
                if moves:
                    included[j] = not included[j]
            if moves:
                if included[j]:
                    draw[j] = score[j] + np.sqrt(diagonal[j]) * rng.standard_normal()
                _pivot(tableau, j, pivots)
                pivots += 1

    for j in range(width):
        if not included[j]:
            draw[j] = 0.0


@inner
def _accepts_move(score: float, diagonal: float, odds: float, uniform: float) -> bool:
    """Metropolis's test, with both sides squared. `odds` are the prior odds of the other value.

    Always proposing the other value mixes faster than drawing afresh (Liu 1996).
    """
    threshold = uniform * uniform * abs(diagonal)
    exponent = score * score / diagonal
    # exp(x) <= (1 - x / 8)^-8 for x < 8, which refuses most moves at less cost.
    if exponent < 8 and threshold * (1 - exponent / 8) ** 8 >= odds * odds:
        return False
    return threshold < odds * odds * np.exp(exponent)


@inner
def _pivot(tableau: Tableau, j: int, pivots: int) -> None:
    """Move term j into or out of S, after `pivots` earlier moves.

    With u column j of A and h = A_jj, this clears row and column j and then subtracts u u' / h.
    In that product u_j is -1 for a term that enters, and 1 for one that leaves. The draw follows
    the same rule as the score, which keeps it a draw of t given S.
    """
    column, columns, factors = tableau.column, tableau.columns, tableau.factors
    for earlier in range(pivots):
        factors[earlier] = tableau.column_weights[earlier] * columns[earlier, j]
        columns[earlier, j] = 0.0
    sum_rows(factors, columns, pivots, column)
    is_entering = tableau.untouched[j] == 1.0
    if is_entering:
        for axis in range(len(column)):
            factors[axis] = tableau.axis_weights[axis] * tableau.loadings[j, axis]
        sum_rows(factors, tableau.axes, len(tableau.axes), tableau.first_part)
        for a in range(len(column)):
            column[a] += tableau.untouched[a] * tableau.first_part[a]
    column[j] = -1.0 if is_entering else 1.0

    weight = -1.0 / tableau.diagonal[j]
    score_step = weight * tableau.score[j]
    draw_step = weight * tableau.draw[j]
    tableau.untouched[j] = 0.0
    tableau.diagonal[j] = 0.0
    tableau.score[j] = 0.0
    tableau.draw[j] = 0.0
    tableau.column_weights[pivots] = weight
    for a in range(len(column)):
        value = column[a]
        columns[pivots, a] = value
        tableau.diagonal[a] += weight * value * value
        tableau.score[a] += score_step * value
        tableau.draw[a] += draw_step * value
