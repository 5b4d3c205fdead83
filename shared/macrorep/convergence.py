"""Convergence of Markov chains, by the rank-normalised statistics of Vehtari et al. (2021).

ArviZ computes the same numbers, and the tests hold these to it. It is not used here because it
takes longer to import and run than most of the samplers that it would check.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep._numerics.normal_scores import normal_scores
from macrorep._numerics.types import Array

__all__ = ["diagnose", "has_converged", "worst"]

_LEAST_DRAWS = 8
# A chain that mixes well needs only this many autocovariances, and they cost less than an FFT.
_FEW_LAGS = 32


def diagnose(draws: Array, names: Sequence[str]) -> pd.DataFrame:
    """Split `r_hat` and bulk `ess`, a row a quantity, from (chains, draws, quantities).

    Each chain is cut in two and the draws are replaced by normal scores of their ranks. R-hat is
    the larger of that for the draws and that for their distances from the median. A quantity that
    never varies, such as a response restricted to zero, has neither statistic.
    """
    _, length, count = draws.shape
    half = length // 2
    table = np.full((count, 2), np.nan)
    if length >= _LEAST_DRAWS:
        for position in range(count):
            values = draws[:, :, position]
            split = np.concatenate([values[:, :half], values[:, -half:]], dtype=float)
            if np.ptp(split) > 0:
                # Scoring two values only shifts and scales them, which changes no statistic.
                bulk, tails = (split, split) if draws.dtype == bool else normal_scores(split)
                table[position] = np.fmax(_r_hat(bulk), _r_hat(tails)), _effective_size(bulk)
    return pd.DataFrame(table, list(names), ["r_hat", "ess"])


def worst(diagnostics: pd.DataFrame) -> dict[str, float]:
    """The largest `r_hat` and the smallest `ess` in a table from `diagnose`."""
    return {"r_hat": diagnostics["r_hat"].max(), "ess": diagnostics["ess"].min()}


def has_converged(diagnostics: pd.DataFrame, r_hat: float = 1.01, ess: float = 400) -> bool:
    """Whether something varies, every R-hat is under `r_hat` and every sample is over `ess`."""
    extremes = worst(diagnostics)
    return bool(extremes["r_hat"] < r_hat and extremes["ess"] > ess)


def _r_hat(chains: Array) -> float:
    """sqrt((N - 1) / N + B / W), their equation 4, for (chains, N) draws.

    B is the variance of the chains' means, and W the mean of their variances.
    """
    count, length = chains.shape
    means = chains.mean(axis=1, keepdims=True)
    within = _sum_of_squares(chains - means) / (count * (length - 1))
    between = _sum_of_squares(means - means.mean()) / (count - 1)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.sqrt(1 - 1 / length + between / within)


def _sum_of_squares(values: Array) -> np.float64:
    return np.float64(np.vdot(values, values))


def _effective_size(chains: Array) -> float:
    """S / (1 + 2 rho_1 + 2 rho_2 + ...), their equations 10-13, for S draws in (chains, N).

    The autocorrelations are summed in pairs, up to the first pair that is not positive, and no
    pair may count for more than the one before (Geyer 1992).
    """
    length = chains.shape[1]
    means = chains.mean(axis=1, keepdims=True)
    centred = chains - means
    between = _sum_of_squares(means - means.mean()) / (len(chains) - 1)
    all_lags = (length - 1) // 2 * 2
    for lags in (min(_FEW_LAGS, all_lags), all_lags):
        covariances = _autocovariances(centred, lags)
        within = covariances[0] * length / (length - 1)
        correlations = 1 - (within - covariances) / (covariances[0] + between)
        correlations[0] = 1
        pairs = correlations[0::2] + correlations[1::2]
        not_positive = np.flatnonzero(pairs <= 0)
        if len(not_positive):
            break
    end = not_positive[0] if len(not_positive) else len(pairs) - 1
    time = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + max(correlations[2 * end], 0)
    return chains.size / max(time, 1 / np.log10(chains.size))


def _autocovariances(centred: Array, lags: int) -> Array:
    """At lags 0 to `lags` - 1, with the divisor N, averaged over the (chains, N) draws."""
    count, length = centred.shape
    if lags <= _FEW_LAGS:
        # The chains are laid end to end, with enough zeros between them that no lag joins two.
        spaced = np.zeros((count, length + lags))
        spaced[:, :length] = centred
        series = spaced.ravel()
        return np.correlate(series, series[: len(series) - lags + 1]) / centred.size
    fft_length = 1 << (2 * length - 1).bit_length()
    power = np.square(np.abs(np.fft.rfft(centred, fft_length))).mean(axis=0)
    return np.fft.irfft(power)[:lags] / length
