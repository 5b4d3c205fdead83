"""The steps that every compiled search takes with the columns of a rotation.

The columns of a Haar matrix Q can be drawn one by one: each is a normal vector, made orthogonal
to those before it and scaled to length 1. The kernels hold Q transposed, so q[j] is column j.
Indices are unsigned, which spares the test for a negative one in these very short loops.
"""

import numpy as np

from macrorep._numerics.inner import inner
from macrorep._numerics.types import Array

NONE_BROKEN = -1


@inner
def _dot(left: Array, i: int, right: Array, j: int) -> float:
    """left[i] . right[j]."""
    total = 0.0
    for k in range(np.uint64(left.shape[1])):
        total += left[np.uint64(i), k] * right[np.uint64(j), k]
    return total


@inner
def orthogonalise(q: Array, j: int) -> None:
    """Take from q[j] its parts along q[0], ..., q[j - 1], which are orthonormal."""
    for earlier in range(np.uint64(j)):
        overlap = _dot(q, earlier, q, j)
        for k in range(np.uint64(q.shape[1])):
            q[np.uint64(j), k] -= overlap * q[earlier, k]


@inner
def set_length(q: Array, j: int, length: float) -> None:
    """Scale q[j] to this length. A negative one also turns it round."""
    scale = length / np.sqrt(_dot(q, j, q, j))
    for k in range(q.shape[1]):
        q[j, k] *= scale


@inner
def fit_signs(rows: Array, first: int, end: int, q: Array, j: int) -> int:
    """Make q[j] a unit vector whose products with rows[first:end] are positive, if it can be.

    The column may be negated, which Haar measure does not notice. Returns the first row that
    still fails, or `NONE_BROKEN`.
    """
    direction = 1.0
    for row in range(first, end):
        product = _dot(rows, row, q, j)
        if row == first:
            direction = np.copysign(1.0, product)
        if not product * direction > 0:
            return row
    set_length(q, j, direction)
    return NONE_BROKEN


@inner
def store(q: Array, found: Array, position: int) -> None:
    """Copy the first m columns of the rotation into `found`, (room, m, n)."""
    _, columns, n = found.shape
    for j in range(columns):
        for k in range(n):
            found[position, j, k] = q[j, k]
