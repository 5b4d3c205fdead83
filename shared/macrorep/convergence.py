"""Convergence of Markov chains, by the rank-normalised statistics of Vehtari et al. (2021).

ArviZ computes the same numbers, and the tests hold these to it. It is not used here because
importing it and looping over quantities took longer than most of the samplers that it checked.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array

__all__ = ["diagnose", "has_converged", "worst"]

_LEAST_DRAWS = 8


def diagnose(draws: Array, names: Sequence[str]) -> pd.DataFrame:
    """Split `r_hat` and bulk `ess`, a row a quantity, from (chains, draws, quantities).

    Each chain is cut in two and the draws are replaced by normal scores of their ranks. R-hat is
    the larger of that for the draws and that for their distances from the median. A quantity that
    never varies, such as a response restricted to zero, has neither statistic.
    """
    from scipy.special import ndtri

    chains, length, count = draws.shape
    table = np.full((count, 2), np.nan)
    if length >= _LEAST_DRAWS:
        half = length // 2
        size = 2 * chains * half
        # Ties share the mean of their ranks, so ranks go in steps of a half.
        scores = ndtri((np.arange(2, 2 * size + 1) / 2 - 3 / 8) / (size + 1 / 4))
        for position in range(count):
            values = draws[:, :, position]
            split = np.concatenate([values[:, :half], values[:, -half:]], dtype=float)
            if np.ptp(split) > 0:
                bulk, tails = (
                    _normal_scores(each, np.argsort(each, axis=None), scores)
                    for each in (split, np.abs(split - np.median(split)))
                )
                table[position] = np.fmax(_r_hat(bulk), _r_hat(tails)), _effective_size(bulk)
    return pd.DataFrame(table, list(names), ["r_hat", "ess"])


def worst(diagnostics: pd.DataFrame) -> dict[str, float]:
    """The largest `r_hat` and the smallest `ess` in a table from `diagnose`."""
    return {"r_hat": diagnostics["r_hat"].max(), "ess": diagnostics["ess"].min()}


def has_converged(diagnostics: pd.DataFrame, r_hat: float = 1.01, ess: float = 400) -> bool:
    """Whether something varies, every R-hat is under `r_hat` and every sample is over `ess`."""
    found = worst(diagnostics)
    return bool(found["r_hat"] < r_hat and found["ess"] > ess)


@compiled
def _normal_scores(values: Array, order: Array, scores: Array) -> Array:
    flat, result = values.ravel(), np.empty(values.size)
    first = 0
    for last in range(len(order)):
        if last == len(order) - 1 or flat[order[last + 1]] != flat[order[first]]:
            for tied in range(first, last + 1):
                result[order[tied]] = scores[first + last]
            first = last + 1
    return result.reshape(values.shape)


def _r_hat(chains: Array) -> float:
    """Their equation 4."""
    with np.errstate(invalid="ignore", divide="ignore"):
        ratio = chains.mean(axis=1).var(ddof=1) / chains.var(axis=1, ddof=1).mean()
    return np.sqrt(1 - 1 / chains.shape[1] + ratio)


def _effective_size(chains: Array) -> float:
    """Their equations 10-13: autocorrelations are summed in pairs, while those are positive and
    as long as they fall (Geyer 1992).
    """
    length = chains.shape[1]
    means = chains.mean(axis=1, keepdims=True)
    padded = 1 << (2 * length - 1).bit_length()
    power = np.square(np.abs(np.fft.rfft(chains - means, padded))).mean(axis=0)
    covariances = np.fft.irfft(power)[:length] / length
    within = covariances[0] * length / (length - 1)
    correlations = 1 - (within - covariances) / (covariances[0] + means.var(ddof=1))
    correlations[0] = 1
    pairs = correlations[: (length - 1) // 2 * 2].reshape(-1, 2).sum(axis=1)
    end = int(np.argmax(pairs <= 0)) if (pairs <= 0).any() else len(pairs) - 1
    time = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + max(correlations[2 * end], 0)
    return chains.size / max(time, 1 / np.log10(chains.size))
