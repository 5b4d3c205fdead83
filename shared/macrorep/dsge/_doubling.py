"""The fast path of the solver: structure-preserving doubling on the few dynamic variables.

Solved for the present, the model reads, for backward-looking b and forward-looking f,

    b_t = E b_{t-1} + Y f_{t+1},        f_t = X b_{t-1} + W f_{t+1}.

Joining two such steps gives one of the same form over twice the span (Chiang et al. 2009). With
G = inv(I - X Y),

    E <- E E + E Y G X E,    Y <- Y + E Y G W,    X <- X + W G X E,    W <- W G W.

E and W both vanish if and only if the model has one stable solution, and X is then that solution.
All matrices here are lane matrices, which `_numerics.lanes` describes.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.lane_algebra import (
    add_product,
    eliminate,
    magnitude,
    multiply,
    nonzero_columns,
    take_columns,
    take_rows,
)
from macrorep._numerics.lanes import any_greater, get, if_greater, put, zeros
from macrorep._numerics.types import Array

# This many fall just short of a root within 1e-6 of one, which is a unit root.
_MOST_DOUBLINGS = 23
_VANISHED = 1e-8


@compiled
def solve_by_doubling(matrix: Array, n: int, forward: Array, backward: Array) -> Array:
    """The rule that gives the n variables, and then the observables, from (x_{t-1}[backward], e_t).

    The arguments are those of a `Program`, and `matrix` is overwritten. The rule is NaN in a lane
    where doubling does not establish that there is just one stable solution.
    """
    leads = len(forward)
    on_leads, rule = _solve_for_present(matrix, n, leads)
    # A lag that only the observables use plays no part in the dynamics.
    lags = nonzero_columns(rule[:n], len(backward))
    states = len(lags)
    lagged = lags.copy()
    for i in range(states):
        lagged[i] = backward[lags[i]]
    on_lags = take_columns(rule, lags)
    e, y = take_rows(on_lags, lagged), take_rows(on_leads, lagged)
    x, w = take_rows(on_lags, forward), take_rows(on_leads, forward)

    work = zeros(leads, 2 * leads + states)
    gx, gxe, gw = zeros(leads, states), zeros(leads, states), zeros(leads, leads)
    ey, next_e, next_w = zeros(states, leads), zeros(states, states), zeros(leads, leads)
    for _ in range(_MOST_DOUBLINGS):
        if not any_greater(magnitude(e) + magnitude(w), _VANISHED):
            break
        _solve_for_middle(x, y, w, work, gx, gw)
        multiply(gx, e, gxe)
        multiply(e, y, ey)
        multiply(e, e, next_e)
        add_product(ey, gxe, next_e)
        add_product(ey, gw, y)
        add_product(w, gxe, x)
        multiply(w, gw, next_w)
        e, next_e = next_e, e
        w, next_w = next_w, w

    # The expected f_{t+1} is X b_t, and b_t itself depends on it through the first step's Y.
    _solve_for_middle(x, take_rows(on_leads, lagged), w, work, gx, gw)
    expected = zeros(leads, rule.shape[1])
    add_product(gx, take_rows(rule, lagged), expected)
    add_product(on_leads, expected, rule)

    # A lane fails if E or W remains, or if a poor pivot left a rule that does not reproduce X.
    kept = if_greater(_VANISHED, magnitude(e) + magnitude(w), 1.0, np.nan)
    kept = if_greater(np.inf, magnitude(rule[:n]), kept, np.nan)
    for i in range(leads):
        for j in range(states):
            gap = abs(get(rule, forward[i], lags[j]) - get(x, i, j))
            kept = if_greater(1e-9 * (1.0 + abs(get(x, i, j))), gap, kept, np.nan)
    for i in range(rule.shape[0]):
        for j in range(rule.shape[1]):
            put(rule, i, j, kept * get(rule, i, j))
    return rule


@compiled
def _solve_for_present(matrix: Array, n: int, leads: int) -> tuple[Array, Array]:
    """Each variable's and observable's coefficients on f_{t+1}, and those on (b_{t-1}, e_t)."""
    eliminate(matrix, n)
    rows, columns, _ = matrix.shape
    on_leads, on_rest = zeros(rows, leads), zeros(rows, columns - n - leads - 1)
    for i in range(rows):
        sign = -1.0 if i < n else 1.0  # an equation's terms move to its other side
        for j in range(leads):
            put(on_leads, i, j, sign * get(matrix, i, n + j))
        for j in range(on_rest.shape[1]):
            put(on_rest, i, j, sign * get(matrix, i, n + leads + j))
    return on_leads, on_rest


@compiled
def _solve_for_middle(x: Array, y: Array, w: Array, work: Array, gx: Array, gw: Array) -> None:
    """Write G X and G W, by elimination on [I - X Y, W, X] in `work`."""
    leads, states, _ = x.shape
    multiply(x, y, gw)  # `gw` holds X Y for a moment
    for i in range(leads):
        for j in range(leads):
            identity = 1.0 if i == j else 0.0
            put(work, i, j, identity - get(gw, i, j))
            put(work, i, leads + j, get(w, i, j))
        for j in range(states):
            put(work, i, 2 * leads + j, get(x, i, j))
    eliminate(work, leads)
    for i in range(leads):
        for j in range(leads):
            put(gw, i, j, get(work, i, leads + j))
        for j in range(states):
            put(gx, i, j, get(work, i, 2 * leads + j))
