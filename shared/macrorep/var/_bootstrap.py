"""The residual bootstrap, with Kilian's (1998) bias correction."""

import numpy as np

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.errors import InputError
from macrorep.output._progress import progress
from macrorep.var._design import Design
from macrorep.var._model import VAR
from macrorep.var._refit import Refit
from macrorep.var._stability import stable_draws

# The shares of the bias that Kilian's correction tries in turn: 1, 0.99, ..., 0.
_SHARES = np.linspace(1, 0, 101)
# About this many corrected draws are tested at once, since a test of only a few costs as much.
_TRIALS = 200


def bootstrap(model: VAR, replications: int, *, seed: Seed, bias_correct: bool = False) -> VAR:
    """Re-estimate a least-squares VAR on samples y*_t' = x*_t' B + u*_t', as a stack of draws.

    The errors u*_t are drawn with replacement from the residuals, which are centred and scaled by
    sqrt(T / (T - k)) so that their covariance is Sigma. Initial values and exogenous series stay
    as observed. The stack is returned unidentified.

    With `bias_correct`, this is Kilian's (1998) bootstrap after bootstrap. A first round estimates
    the bias of the coefficients. That bias is taken from the estimate that generates the second
    round, and from each of the second round's replications.
    """
    if len(model) != 1:
        raise InputError(f"the bootstrap starts from one estimate, not a stack of {len(model)}")
    _limits.require_count("replications", replications, 1, _limits.DRAWS)
    _limits.require_room("the replications", replications, *model.coefficients.shape[1:])
    design = model.design
    rng = np.random.default_rng(seed)
    rows, width = design.x.shape
    (estimate,) = model.coefficients
    (residuals,) = model.residuals()
    residuals = (residuals - residuals.mean(axis=0)) * np.sqrt(rows / (rows - width))
    draws = _replicate(design, estimate, residuals, replications, rng)
    if not bias_correct:
        return draws
    bias = draws.coefficients.mean(axis=0) - estimate
    (corrected,) = _remove_bias(design, model.coefficients, bias)
    draws = _replicate(design, corrected, residuals, replications, rng)
    return VAR(design, _remove_bias(design, draws.coefficients, bias), draws.covariance)


def _remove_bias(design: Design, coefficients: Array, bias: Array) -> Array:
    """B - delta bias, with the largest delta in 1, 0.99, ..., 0 that keeps a draw stable.

    A draw that is unstable to begin with is left as it is.
    """
    corrected = coefficients.copy()
    pending = np.flatnonzero(stable_draws(coefficients, design.lags))
    untried = _SHARES
    while pending.size and untried.size:
        # Most draws can lose the whole bias, so that is tried alone.
        count = 1 if untried is _SHARES else max(1, _TRIALS // pending.size)
        shares, untried = untried[:count], untried[count:]
        trials = coefficients[pending, None] - shares[:, None, None] * bias
        stacked = trials.reshape(pending.size * shares.size, *bias.shape)
        stable = stable_draws(stacked, design.lags).reshape(pending.size, shares.size)
        settled = stable.any(axis=1)
        first_stable = stable.argmax(axis=1)
        corrected[pending[settled]] = trials[settled, first_stable[settled]]
        pending = pending[~settled]
    return corrected


def _replicate(
    design: Design, truth: Array, residuals: Array, count: int, rng: np.random.Generator
) -> VAR:
    """Least squares on `count` samples from the coefficients `truth` and resampled `residuals`."""
    rows, n = design.y.shape
    coefficients = np.empty((count, *truth.shape))
    covariance = np.empty((count, n, n))
    refit = Refit(design, truth, residuals)
    for first in progress(range(0, count, refit.batch), "bootstrap"):
        last = min(first + refit.batch, count)
        fits = refit(rng.integers(rows, size=(last - first, rows)))
        coefficients[first:last] = fits.coefficients
        covariance[first:last] = fits.covariance
    return VAR(design, coefficients, covariance)
