"""Exact identification: recursive, and by long-run restrictions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError, InputError
from macrorep.var._model import VAR

# LAPACK factors one matrix at a time, which is the quicker way for a few draws or large matrices.
_FEW_DRAWS = 500
_MANY_VARIABLES = 8


def identify_cholesky(model: VAR) -> VAR:
    """C is the lower Cholesky factor of Sigma. Each shock takes its variable's name."""
    impact = cholesky_factors(model.covariance)
    return replace(model, impact=impact, shocks=model.design.variables)


def identify_long_run(model: VAR, shocks: Sequence[str] | None = None) -> VAR:
    """Blanchard and Quah (1989): shock j has no long-run effect on the sums of variables before j.

    With A(1) = I - A_1 - ... - A_p, the long-run matrix inv(A(1)) C is lower triangular with a
    positive diagonal, so C = A(1) chol(inv(A(1)) Sigma inv(A(1))'). It exists only in a stable
    VAR; for a stack, first keep `model.select(model.is_stable())`.
    """
    design = model.design
    n = len(design.variables)
    names = tuple(shocks or (f"shock_{j + 1}" for j in range(n)))
    if len(names) != n:
        raise InputError(f"{n} variables need {n} shock names, not {len(names)}")
    _require_stable(model)
    slopes = model.coefficients[:, : design.lag_count].reshape(len(model), design.lags, n, n)
    at_one = np.eye(n) - slopes.sum(axis=1).swapaxes(1, 2)
    inverse = np.linalg.inv(at_one)
    long_run = cholesky_factors(inverse @ model.covariance @ inverse.swapaxes(1, 2))
    return replace(model, impact=at_one @ long_run, shocks=names)


def _require_stable(model: VAR) -> None:
    unstable = np.count_nonzero(~model.is_stable())
    if unstable:
        which = "the VAR has" if len(model) == 1 else f"{unstable} of {len(model)} draws have"
        raise EstimationError(
            f"{which} a unit or explosive root, so long-run effects do not exist: "
            "difference the series that are not stationary, or use fewer lags"
        )


def cholesky_factors(covariance: Array) -> Array:
    """The lower-triangular L with L L' = Sigma in each draw, (D, n, n), as np.linalg.cholesky.

    Many small matrices are factored together, a column at a time.
    """
    covariance = np.asarray(covariance)
    draws, n, _ = covariance.shape
    if draws <= _FEW_DRAWS or n >= _MANY_VARIABLES:
        return np.linalg.cholesky(covariance)
    by_element = covariance.transpose(1, 2, 0)
    factor = np.zeros((n, n, draws))
    for j in range(n):
        column = by_element[j:, j] - np.einsum("ikd,kd->id", factor[j:, :j], factor[j, :j])
        pivot = column[0]
        if (pivot <= 0).any():
            raise np.linalg.LinAlgError("Matrix is not positive definite")
        factor[j:, j] = column / np.sqrt(pivot)
    return np.ascontiguousarray(factor.transpose(2, 0, 1))
