"""Compiled linear algebra for matrices so small that a LAPACK call costs more than the sums.

Failure is a return value, not an exception, so that a sampler can carry on.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array


@compiled
def cholesky(a: Array, size: int, tolerance: float) -> bool:
    """Overwrite the lower triangle of a[:size, :size] with L, where a = L L'.

    Returns whether `a` is positive definite. If a pivot is at or below `tolerance` times its
    diagonal element, it is not, and that column of L is set to zero.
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
            a[j, j] = 0.0
            scale = 0.0
            definite = False
        for i in range(j + 1, size):
            total = a[i, j]
            for k in range(j):
                total -= a[i, k] * a[j, k]
            a[i, j] = total * scale
    return definite


@compiled
def solve_lower(lower: Array, b: Array, size: int) -> None:
    """Overwrite b[:size] with inv(L) b. The result is 0 wherever L has a zero column."""
    for i in range(size):
        total = b[i]
        for k in range(i):
            total -= lower[i, k] * b[k]
        b[i] = total / lower[i, i] if lower[i, i] != 0.0 else 0.0


@compiled
def solve_lower_transposed(lower: Array, b: Array, size: int) -> None:
    """Overwrite b[:size] with inv(L') b."""
    for i in range(size - 1, -1, -1):
        b[i] /= lower[i, i]
        value = b[i]
        for k in range(i):
            b[k] -= lower[i, k] * value


@compiled
def invert_from_cholesky(lower: Array, out: Array) -> None:
    """Set `out` to Z = inv(L L').

    Z L = inv(L') is upper triangular, with 1 / L_jj on its diagonal. Its column j therefore gives
    column j of Z from the columns after it.
    """
    size = len(out)
    for j in range(size - 1, -1, -1):
        scale = 1.0 / lower[j, j]
        diagonal = scale
        for i in range(j + 1, size):
            total = 0.0
            for k in range(j + 1, size):
                total -= out[i, k] * lower[k, j]
            out[i, j] = out[j, i] = total * scale
            diagonal -= out[i, j] * lower[i, j]
        out[j, j] = diagonal * scale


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
    """The P that solves P = A P A' + Q, where A is `transition` and Q is `shocks`.

    P is the sum of A^j Q A'^j over all j, and each step doubles the number of terms summed. It is
    NaN unless A is stable.
    """
    total = shocks.copy()
    power = transition.copy()
    product = np.empty_like(total)
    term = np.empty_like(total)
    for _ in range(40):
        if largest(power) < 1e-9:
            return total
        np.dot(power, total, product)
        np.dot(product, power.T, term)
        for i in range(len(total)):
            for j in range(len(total)):
                total[i, j] += term[i, j]
        np.dot(power, power, product)
        power, product = product, power
    total.fill(np.nan)
    return total
