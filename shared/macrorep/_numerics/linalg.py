"""Compiled linear algebra for matrices so small that a LAPACK call costs more than the sums.

Failure is a return value, not an exception, so that a sampler can carry on.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array


@compiled
def cholesky(a: Array, size: int, tolerance: float) -> bool:
    """Overwrite the lower triangle of a[:size, :size] with L, where a = L L'.

    A pivot at or below `tolerance` times its diagonal element gives a zero column, and False.
    """
    definite = True
    for j in range(size):
        pivot = a[j, j]
        for k in range(j):
            pivot -= a[j, k] * a[j, k]
        if pivot > tolerance * a[j, j] and pivot > 0.0:
            a[j, j] = np.sqrt(pivot)
            scale = 1.0 / a[j, j]
        else:
            a[j, j], scale, definite = 0.0, 0.0, False
        for i in range(j + 1, size):
            total = a[i, j]
            for k in range(j):
                total -= a[i, k] * a[j, k]
            a[i, j] = total * scale
    return definite


@compiled
def solve_lower(lower: Array, b: Array, size: int) -> None:
    """b <- inv(L) b on the first `size` elements, with 0 wherever L has a zero column."""
    for i in range(size):
        total = b[i]
        for k in range(i):
            total -= lower[i, k] * b[k]
        b[i] = total / lower[i, i] if lower[i, i] != 0.0 else 0.0


@compiled
def solve_lower_transposed(lower: Array, b: Array, size: int) -> None:
    """b <- inv(L') b on the first `size` elements."""
    for i in range(size - 1, -1, -1):
        b[i] /= lower[i, i]
        value = b[i]
        for k in range(i):
            b[k] -= lower[i, k] * value


@compiled
def invert_from_cholesky(lower: Array, out: Array) -> None:
    """out <- inv(L L'), from the last column back: out L is upper triangular and known."""
    size = len(out)
    column = np.empty(size)
    for j in range(size - 1, -1, -1):
        scale = 1.0 / lower[j, j]
        rest = size - j - 1
        for k in range(rest):
            column[k] = lower[j + 1 + k, j] * scale
        diagonal = scale * scale
        for i in range(j + 1, size):
            row = out[i, j + 1 :]
            total = 0.0
            for k in range(rest):
                total += row[k] * column[k]
            out[i, j] = out[j, i] = -total
            diagonal += total * column[i - j - 1]
        out[j, j] = diagonal


@compiled
def largest(a: Array) -> float:
    """The largest absolute element of a matrix; infinity if any is not a number."""
    top = 0.0
    for value in a.flat:
        if np.isnan(value):
            return np.inf
        top = max(top, abs(value))
    return top


@compiled
def lyapunov(transition: Array, shocks: Array) -> Array:
    """P = A P A' + Q, by doubling: P is the sum of A^j Q A'^j. NaN unless A is stable."""
    total, power = shocks.copy(), transition.copy()
    half, term = np.empty_like(total), np.empty_like(total)
    for _ in range(40):
        if largest(power) < 1e-9:
            return total
        np.dot(power, total, half)
        np.dot(half, power.T, term)
        for i in range(len(total)):
            for j in range(len(total)):
                total[i, j] += term[i, j]
        np.dot(power, power, half)
        power, half = half, power
    total.fill(np.nan)
    return total
