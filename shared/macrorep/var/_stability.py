"""Whether a VAR is stable, which is decided without computing its roots."""

import numpy as np

from macrorep._numerics.types import Array

# A root of 1 - 1e-7 falls below one half at about the power 2^23.
_MOST_SQUARINGS = 23
# Draws are taken in batches of about this many numbers, which stay in the processor's cache.
_BATCH_NUMBERS = 2**15


def stable_draws(coefficients: Array, lags: int) -> Array:
    """Whether all roots of each draw's companion matrix F lie inside the unit circle, (D,).

    That is the stability condition of Lutkepohl (2005, equation 2.1.12). F is squared again and
    again, which is several times faster than finding its eigenvalues. A power of F whose norm is
    under 1/2 proves that the draw is stable. A power whose trace exceeds the number of roots proves
    that it is not. A draw that is still undecided at F^(2^23) has a root within about 1e-7 of the
    circle, and counts as unstable.
    """
    draws, _, n = coefficients.shape
    stable = np.ones(draws, dtype=bool)
    if lags == 0:
        return stable
    batch_size = max(1, _BATCH_NUMBERS // (n * lags) ** 2)
    for first in range(0, draws, batch_size):
        batch = slice(first, first + batch_size)
        stable[batch] = _powers_vanish(_companion(coefficients[batch], lags))
    return stable


def _companion(coefficients: Array, lags: int) -> Array:
    """F, (D, n p, n p): [A_1 ... A_p] on top of an identity that shifts the lags down."""
    draws, _, n = coefficients.shape
    size = n * lags
    companion = np.empty((draws, size, size))
    companion[:, :n] = coefficients[:, :size].swapaxes(1, 2)
    companion[:, n:] = np.eye(size - n, size)
    return companion


def _powers_vanish(powers: Array) -> Array:
    draws, size, _ = powers.shape
    vanish = np.zeros(draws, dtype=bool)
    undecided = np.arange(draws)
    with np.errstate(over="ignore", invalid="ignore"):  # An explosive draw may overflow.
        for _ in range(_MOST_SQUARINGS):
            powers = powers @ powers
            elements = powers.reshape(len(powers), -1)
            is_small = np.vecdot(elements, elements) < 0.5**2
            vanish[undecided[is_small]] = True
            may_vanish = np.abs(np.einsum("dii->d", powers)) <= size
            goes_on = may_vanish & ~is_small
            if not goes_on.any():
                break
            if not goes_on.all():
                undecided, powers = undecided[goes_on], powers[goes_on]
    return vanish
