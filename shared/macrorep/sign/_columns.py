"""The two steps that every compiled search takes with a column of a rotation.

The columns of a Haar matrix Q can be drawn one by one: each is a normal vector, made orthogonal
to those before it and scaled to length 1. The kernels hold Q transposed, so q[j] is column j.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array

NONE_BROKEN = -1


@compiled
def orthonormalise(q: Array, j: int) -> None:
    """Make q[j] a unit vector orthogonal to q[0], ..., q[j - 1], which are orthonormal."""
    n = q.shape[1]
    for earlier in range(j):
        overlap = 0.0
        for k in range(n):
            overlap += q[earlier, k] * q[j, k]
        for k in range(n):
            q[j, k] -= overlap * q[earlier, k]
    squared_length = 0.0
    for k in range(n):
        squared_length += q[j, k] * q[j, k]
    scale = 1 / np.sqrt(squared_length)
    for k in range(n):
        q[j, k] *= scale


@compiled
def first_broken_sign(rows: Array, edges: Array, q: Array, j: int) -> int:
    """The first of column j's restrictions for which row . q[j] > 0 fails, or `NONE_BROKEN`.

    Its restrictions are rows edges[j] up to edges[j + 1] of `rows`, (R, n). If the column meets
    them all when negated, it is negated, which Haar measure does not notice.
    """
    n = q.shape[1]
    direction = 1.0
    for row in range(edges[j], edges[j + 1]):
        product = 0.0
        for k in range(n):
            product += rows[row, k] * q[j, k]
        if row == edges[j]:
            direction = np.copysign(1.0, product)
        if not product * direction > 0:
            return row
    for k in range(n):
        q[j, k] *= direction
    return NONE_BROKEN
