"""Linear algebra on lane matrices, which `lanes` describes.

A model's matrices are mostly zeros, so products and eliminations skip the cells that are zero in
every lane. A function that takes `out` writes its result there, which must be no other argument.
"""

from typing import Any

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.lanes import (
    any_nonzero,
    get,
    if_greater,
    put,
    repeated,
    square_root,
    zeros,
)
from macrorep._numerics.types import Array

_LEAST_PIVOT = 1e-10
# A pivot that is this small beside the largest candidate in its column would cost too many digits.
_LEAST_RELATIVE_PIVOT = 1e-4
# A variance that falls below this share of itself, given the variables before it, counts as zero.
_LEAST_VARIANCE_LEFT = 1e-13


@compiled
def add_product(left: Array, right: Array, out: Array) -> None:
    """out += left @ right.

    `right` may have fewer rows than `left` has columns. The missing rows then count as zeros.
    """
    for i in range(left.shape[0]):
        for k in range(len(right)):
            factor = get(left, i, k)
            if any_nonzero(factor):
                for j in range(out.shape[1]):
                    put(out, i, j, get(out, i, j) + factor * get(right, k, j))


@compiled
def multiply(left: Array, right: Array, out: Array) -> None:
    """out <- left @ right, in the way of `add_product`."""
    for i in range(left.shape[0]):
        for j in range(out.shape[1]):
            put(out, i, j, 0.0)
    add_product(left, right, out)


@compiled
def transpose(matrix: Array, out: Array) -> None:
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            put(out, j, i, get(matrix, i, j))


@compiled
def take_rows(matrix: Array, rows: Array) -> Array:
    """matrix[rows]."""
    taken = zeros(len(rows), matrix.shape[1])
    for i in range(len(rows)):
        for j in range(matrix.shape[1]):
            put(taken, i, j, get(matrix, rows[i], j))
    return taken


@compiled
def take_columns(matrix: Array, columns: Array) -> Array:
    """matrix[:, columns]."""
    taken = zeros(len(matrix), len(columns))
    for i in range(len(matrix)):
        for j in range(len(columns)):
            put(taken, i, j, get(matrix, i, columns[j]))
    return taken


@compiled
def nonzero_columns(matrix: Array, count: int) -> Array:
    """The positions of those of the first `count` columns that are not all zeros."""
    positions = np.empty(count, np.int64)
    length = 0
    for j in range(count):
        for i in range(len(matrix)):
            if any_nonzero(get(matrix, i, j)):
                positions[length] = j
                length += 1
                break
    return positions[:length]


@compiled
def magnitude(matrix: Array) -> Any:
    """The sum of the absolute cells in each lane. Only another kernel can call this."""
    total = repeated(0.0)
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            total += abs(get(matrix, i, j))
    return total


@compiled
def eliminate(matrix: Array, n: int) -> None:
    """Gauss-Jordan elimination of the first n columns, with pivots from the first n rows:

        [M  R]              [.  inv(M) R      ]
        [N  S]   becomes    [.  S - N inv(M) R].

    The first lane chooses the pivots for all. A lane whose pivot is too small gets a row of NaN.
    """
    rows, columns, _ = matrix.shape
    for j in range(n):
        best, largest = j, repeated(0.0)
        for i in range(j, n):
            size = abs(get(matrix, i, j))
            largest = if_greater(size, largest, size, largest)
            if abs(matrix[i, j, 0]) > abs(matrix[best, j, 0]):
                best = i
        pivot = get(matrix, best, j)
        scale = if_greater(abs(pivot), _LEAST_PIVOT, 1.0 / pivot, np.nan)
        scale = if_greater(abs(pivot), _LEAST_RELATIVE_PIVOT * largest, scale, np.nan)
        for k in range(j, columns):
            scaled = get(matrix, best, k) * scale
            put(matrix, best, k, get(matrix, j, k))
            put(matrix, j, k, scaled)
        for i in range(rows):
            factor = get(matrix, i, j)
            if i != j and any_nonzero(factor):
                for k in range(j + 1, columns):
                    put(matrix, i, k, get(matrix, i, k) - factor * get(matrix, j, k))


@compiled
def cholesky(matrix: Array) -> None:
    """Overwrite the lower triangle with L, where the matrix was L L'.

    In a lane that is not positive definite, the diagonal is NaN from the first failure on.
    """
    size = len(matrix)
    for j in range(size):
        variance = get(matrix, j, j)
        left_over = variance
        for k in range(j):
            left_over -= get(matrix, j, k) * get(matrix, j, k)
        least = _LEAST_VARIANCE_LEFT * abs(variance)
        root = if_greater(left_over, least, square_root(left_over), np.nan)
        put(matrix, j, j, root)
        scale = 1.0 / root
        for i in range(j + 1, size):
            total = get(matrix, i, j)
            for k in range(j):
                total -= get(matrix, i, k) * get(matrix, j, k)
            put(matrix, i, j, total * scale)
