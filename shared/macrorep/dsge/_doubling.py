"""The fast path of the solver: structure-preserving doubling on the few dynamic variables.

Solved for the present, the model reads, for backward-looking b and forward-looking f,

    b_t = E b_{t-1} + Y f_{t+1},        f_t = X b_{t-1} + W f_{t+1}.

Joining two such steps gives one of the same form over twice the span (Chiang et al. 2009). E and W
both vanish if and only if the model has one stable solution, and X is then that solution.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import largest
from macrorep._numerics.types import Array


@compiled
def _eliminate(a: Array, n: int) -> bool:
    """Gauss-Jordan with pivoting on the first n rows: [M R] becomes [. inv(M) R]."""
    for j in range(n):
        best = j
        for i in range(j + 1, n):
            if abs(a[i, j]) > abs(a[best, j]):
                best = i
        if not abs(a[best, j]) > 1e-10:
            return False
        scale = 1.0 / a[best, j]
        pivot, other = a[j, j:], a[best, j:]
        for k in range(len(pivot)):
            value = other[k] * scale
            other[k] = pivot[k]
            pivot[k] = value
        for i in range(n):
            factor = a[i, j]
            if i != j and factor != 0.0:  # a model's matrices are mostly zeros
                row = a[i, j:]
                for k in range(len(pivot)):
                    row[k] -= factor * pivot[k]
    return True


@compiled
def _accumulate(left: Array, right: Array, out: Array) -> None:
    """out += left @ right."""
    for i in range(left.shape[0]):
        for k in range(left.shape[1]):
            factor = left[i, k]
            if factor != 0.0:
                for j in range(right.shape[1]):
                    out[i, j] += factor * right[k, j]


@compiled
def _rows(source: Array, rows: Array, first: int, count: int) -> Array:
    out = np.empty((len(rows), count))
    for i in range(len(rows)):
        for j in range(count):
            out[i, j] = -source[rows[i], first + j]
    return out


@compiled
def _middle(x: Array, y: Array, right: Array, out: Array) -> bool:
    """out <- inv(I - X Y) right."""
    size = len(x)
    work = np.empty((size, size + right.shape[1]))
    for i in range(size):
        for j in range(size):
            total = 1.0 * (i == j)
            for k in range(len(y)):
                total -= x[i, k] * y[k, j]
            work[i, j] = total
        for j in range(right.shape[1]):
            work[i, size + j] = right[i, j]
    solved = _eliminate(work, size)
    for i in range(size):
        for j in range(right.shape[1]):
            out[i, j] = work[i, size + j]
    return solved


@compiled
def solve_by_doubling(matrix: Array, n: int, forward: Array, backward: Array, rule: Array) -> bool:
    """rule <- [P Q], with x_t = P x_{t-1}[backward] + Q e_t. False if that was not established."""
    nf, nb = len(forward), len(backward)
    present = matrix[:n].copy()
    if not _eliminate(present, n):
        return False
    x, y = _rows(present, forward, n + nf, nb), _rows(present, backward, n, nf)
    e, w = _rows(present, backward, n + nf, nb), _rows(present, forward, n, nf)
    ahead, behind = np.empty((nf, nb + nf)), np.empty((nb, nb + nf))
    new_f, new_b = np.empty((nf, nb + nf)), np.empty((nb, nb + nf))
    for _ in range(24):
        size = max(largest(e), largest(w))
        if not 1e-8 < size < 1e100:
            break
        # The middle period's f and b, each in terms of the b before and the f after.
        ahead.fill(0.0)
        _accumulate(x, e, ahead)
        behind.fill(0.0)
        for i in range(nf):
            for j in range(nf):
                ahead[i, nb + j] = w[i, j]
        for i in range(nb):
            for j in range(nb):
                behind[i, j] = e[i, j]
        if not _middle(x, y, ahead, ahead):
            return False
        _accumulate(y, ahead, behind)
        new_f.fill(0.0)
        new_b.fill(0.0)
        _accumulate(w, ahead, new_f)
        _accumulate(e, behind, new_b)
        for i in range(nf):
            for j in range(nb):
                x[i, j] += new_f[i, j]
                y[j, i] += new_b[j, nb + i]
            for j in range(nf):
                w[i, j] = new_f[i, nb + j]
        for i in range(nb):
            for j in range(nb):
                e[i, j] = new_b[i, j]
    if size > 1e-8:
        return False

    width = rule.shape[1]
    expected = np.zeros((nf, width))
    _accumulate(x, _rows(present, backward, n + nf, width), expected)
    if not _middle(x, _rows(present, backward, n, nf), expected, expected):
        return False
    for i in range(n):
        for j in range(width):
            total = -present[i, n + nf + j]
            for k in range(nf):
                total -= present[i, n + k] * expected[k, j]
            rule[i, j] = total
    # A poor pivot on the way shows as a rule that does not reproduce X.
    for i in range(nf):
        for j in range(nb):
            if not abs(rule[forward[i], j] - x[i, j]) <= 1e-9 * (1 + abs(x[i, j])):
                return False
    return largest(rule) < np.inf


@compiled
def observe(matrix: Array, rule: Array, forward: Array) -> tuple[Array, Array]:
    """The observables' rule and means: y_t = mean + out (x_{t-1}[backward], e_t)."""
    n, width = rule.shape
    out, mean = np.empty((len(matrix) - n, width)), np.empty(len(matrix) - n)
    for i in range(len(out)):
        mean[i] = matrix[n + i, -1]
        for j in range(width):
            total = matrix[n + i, n + len(forward) + j]
            for k in range(n):
                total += matrix[n + i, k] * rule[k, j]
            out[i, j] = total
    return out, mean
