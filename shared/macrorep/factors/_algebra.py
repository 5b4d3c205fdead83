"""Linear algebra on the small matrices of an EM iteration or a Gibbs sweep.

LAPACK is called directly, because NumPy's checks take longer than the arithmetic at these sizes.
"""

from functools import cache
from types import ModuleType

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.factors import _loops


@cache
def _lapack() -> ModuleType:
    """Imported on first use, as SciPy is slow to load."""
    from scipy.linalg import lapack

    return lapack


def _require_definite(failed: bool) -> None:
    if failed:
        raise EstimationError("the factors are collinear: use fewer factors or lags")


@cache
def identity(size: int) -> Array:
    """A shared, read-only identity matrix."""
    matrix = np.eye(size)
    matrix.flags.writeable = False
    return matrix


def cholesky(matrix: Array) -> Array:
    """The lower-triangular L with L L' = matrix."""
    root, failed = _lapack().dpotrf(matrix, lower=True)
    _require_definite(failed)
    return root


def solve_lower(root: Array, right: Array, *, transposed: bool = False) -> Array:
    """inv(L) right, or inv(L') right, for a Cholesky factor L."""
    solution, _ = _lapack().dtrtrs(root, right, lower=True, trans=transposed)
    return solution


def solve_definite(matrix: Array, right: Array) -> Array:
    """inv(matrix) right, for a positive definite matrix."""
    _, solution, failed = _lapack().dposv(matrix, right, lower=True)
    _require_definite(failed)
    return solution


def orthonormal_basis(columns: Array) -> Array:
    """The Q of the QR decomposition of a tall matrix."""
    reflectors, scales, _, _ = _lapack().dgeqrf(columns)
    basis, _, _ = _lapack().dorgqr(reflectors, scales)
    return basis


def leading_eigenvectors(symmetric: Array, count: int) -> Array:
    """Those of the `count` largest eigenvalues, as columns, with the largest last."""
    size = len(symmetric)
    _, vectors, _, _, _ = _lapack().dsyevr(symmetric, range="I", il=size - count + 1, iu=size)
    return vectors


def invert_each(matrices: Array) -> tuple[Array, Array]:
    """The inverses and the Cholesky factors of N positive definite matrices, all (r, r, N).

    The inverses overwrite `matrices`.
    """
    roots = np.zeros(matrices.shape)
    _loops.invert_each(matrices, roots)
    _require_definite(not roots.diagonal().min() > 0)  # a negative pivot has a root of NaN
    return matrices, roots


def multiply_each(matrices: Array, vectors: Array) -> Array:
    """Each of N matrices, (r, k, N), times its own vector, (k, N): (r, N)."""
    return np.einsum("ijn,jn->in", matrices, vectors)
