"""Exact identification: recursive, and by long-run restrictions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from macrorep.errors import EstimationError, InputError
from macrorep.var._model import VAR


def identify_cholesky(model: VAR) -> VAR:
    """C is the lower Cholesky factor of Sigma. Each shock takes its variable's name."""
    impact = np.linalg.cholesky(model.covariance)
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
    if unstable := int((~model.is_stable()).sum()):
        which = "the VAR has" if len(model) == 1 else f"{unstable} of {len(model)} draws have"
        raise EstimationError(
            f"{which} a unit or explosive root, so long-run effects do not exist: "
            "difference the series that are not stationary, or use fewer lags"
        )
    slopes = model.coefficients[:, : design.lag_count].reshape(len(model), design.lags, n, n)
    at_one = np.eye(n) - slopes.sum(axis=1).swapaxes(1, 2)
    inverse = np.linalg.inv(at_one)
    long_run = np.linalg.cholesky(inverse @ model.covariance @ inverse.swapaxes(1, 2))
    return replace(model, impact=at_one @ long_run, shocks=names)
