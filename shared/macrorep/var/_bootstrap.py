"""The residual bootstrap, with Kilian's (1998) bias correction."""

import numpy as np

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.errors import InputError
from macrorep.output._progress import progress
from macrorep.var._design import Design
from macrorep.var._model import VAR, stable_draws
from macrorep.var._refit import Refit


def bootstrap(model: VAR, replications: int, *, seed: Seed, bias_correct: bool = False) -> VAR:
    """Re-estimate a least-squares VAR on samples rebuilt from its own resampled residuals.

    Residuals are centred and scaled by sqrt(T / (T - k)), so that their covariance is Sigma.
    Initial values and exogenous series stay as observed. With `bias_correct`, a first round
    estimates the bias of the lag coefficients, which is taken from the estimate that generates
    the second round and from each of its replications (Kilian's bootstrap after bootstrap).
    The stack is returned unidentified.
    """
    if len(model) != 1:
        raise InputError(f"the bootstrap starts from one estimate, not a stack of {len(model)}")
    _limits.require_count("replications", replications, 1, _limits.DRAWS)
    _limits.require_room("the replications", replications, *model.coefficients.shape[1:])
    design, rng = model.design, np.random.default_rng(seed)
    rows, width = design.x.shape
    residuals = model.residuals()[0]
    residuals = (residuals - residuals.mean(axis=0)) * np.sqrt(rows / (rows - width))
    draws = _replicate(design, model.coefficients[0], residuals, replications, rng)
    if not bias_correct:
        return draws
    bias = draws.coefficients.mean(axis=0) - model.coefficients[0]
    corrected = _remove_bias(design, model.coefficients, bias)[0]
    draws = _replicate(design, corrected, residuals, replications, rng)
    return VAR(design, _remove_bias(design, draws.coefficients, bias), draws.covariance)


def _remove_bias(design: Design, coefficients: Array, bias: Array) -> Array:
    """B - delta bias, with the largest delta in 1, 0.99, ..., 0 that keeps a draw stable."""
    result = coefficients.copy()
    pending = np.flatnonzero(stable_draws(result, design.lags))
    for delta in np.linspace(1, 0, 101):
        trial = coefficients[pending] - delta * bias
        stable = stable_draws(trial, design.lags)
        result[pending[stable]] = trial[stable]
        pending = pending[~stable]
        if not pending.size:
            break
    return result


def _replicate(
    design: Design, truth: Array, residuals: Array, count: int, rng: np.random.Generator
) -> VAR:
    rows, n = design.y.shape
    coefficients, covariance = np.empty((count, *truth.shape)), np.empty((count, n, n))
    refit = Refit(design, truth, residuals)
    for first in progress(range(0, count, refit.batch), "bootstrap"):
        batch = slice(first, first + refit.batch)
        fits = refit(rng.integers(rows, size=(len(covariance[batch]), rows)))
        coefficients[batch], covariance[batch] = fits.coefficients, fits.covariance
    return VAR(design, coefficients, covariance)
