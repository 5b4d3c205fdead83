"""The regression Y = X B + U in the principal axes of X, which is all that a Gibbs sweep reads.

With X'X = V diag(lambda) V', the coordinates of an equation's coefficients b are c = V' b. The
likelihood is diagonal in them, and so is a prior that gives all of b one variance.
"""

from typing import NamedTuple

import numpy as np

from macrorep._checks import qr_triangle
from macrorep._numerics.types import Array


class Regression(NamedTuple):
    eigenvalues: Array  # lambda, (k,)
    fitted: Array  # the coordinates of least squares, (n, k)
    squares: Array  # its residuals' cross-product, (n, n)
    rows: int


def in_principal_axes(x: Array, y: Array) -> tuple[Regression, Array]:
    """The regression, and V', a row an axis.

    They come from the singular values of X, which are accurate where X'X's eigenvalues are not.
    """
    width = x.shape[1]
    # With the longest columns first, the small axes stay accurate whatever the regressors' units.
    order = np.argsort(-np.linalg.norm(x, axis=0))
    triangle = qr_triangle(np.hstack([x[:, order], y]))
    left, singular_values, right = np.linalg.svd(triangle[:width, :width])
    axes = right[:, np.argsort(order)]
    fitted = triangle[:width, width:].T @ left / singular_values

    # An axis may come with either sign. Fixing it makes the draws the same under any LAPACK.
    signs = np.where(axes @ np.sqrt(np.arange(1, width + 1)) < 0, -1.0, 1.0)
    axes *= signs[:, None]
    fitted *= signs

    residuals = triangle[width:, width:]
    return Regression(singular_values**2, fitted, residuals.T @ residuals, len(x)), axes
