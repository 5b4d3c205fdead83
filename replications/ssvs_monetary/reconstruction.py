"""A conjecture about the code behind the paper, found by looking at its printed numbers.

It follows Koop and Korobilis's BVAR_FULL.m, on which the paper builds. We have not seen the
authors' own code. Nothing here is a correct method, and no conclusion rests on it.
"""

from dataclasses import replace

import numpy as np

from macrorep import bvar, var
from replikit.arrays import Array


def transposed_responses(model: var.VAR, shock: int, horizon: int) -> Array:
    """That code's responses to a unit shock to the variable ordered first, (D, horizon + 1, n).

    Its routine expects each lag matrix as equations by regressors, and is given the transpose. It
    also transposes the lower-triangular impact matrix, so the first shock moves only its own
    variable. The result is R_0 = e and R_h = A_1' R_{h-1} + ... + A_p' R_{h-p}, whose element for x
    is the shocked variable's own response to an innovation in x. The order of the other variables
    does not matter, so `shock` may have any position in `model`.
    """
    design = model.design
    draws, _, n = model.coefficients.shape
    lagged = design.lag_count
    blocks = model.coefficients[:, :lagged].reshape(draws, design.lags, n, n)
    coefficients = model.coefficients.copy()
    coefficients[:, :lagged] = blocks.swapaxes(2, 3).reshape(draws, lagged, n)
    impact = np.zeros((draws, n, 1))
    impact[:, shock] = 1
    transposed = replace(model, coefficients=coefficients, impact=impact, shocks=("money",))
    return var.impulse_responses(transposed, horizon).squeeze(axis=3)


def variance_as_precision(prior: bvar.IndependentWishart) -> bvar.IndependentWishart:
    """That code adds the prior's variance to X'X where its inverse belongs."""
    return replace(prior, variance=1 / prior.variance)
