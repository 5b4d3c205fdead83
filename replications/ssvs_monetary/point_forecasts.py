"""The forecasts that are ours and not the paper's: predictive medians, and two random walks."""

import numpy as np
import pandas as pd

from macrorep import forecasting
from replikit.arrays import Array
from replikit.monte_carlo import BATCHES

_MOST_STEPS = 50
# A step from this far off in probability leaves an error of about its cube.
_LAST_STEP = 0.005


def predictive_median(density: forecasting.Predictive) -> tuple[Array, Array]:
    """The median m of each mixture of normals, and its Monte Carlo error, both (horizon, n).

    m solves F(m) = mean_d Phi((m - mean_d) / sd_d) = 1/2, by Halley's method from the median of
    the draws' means. Its error is that of F(m), by batch means, over the density F'(m).
    """
    draws, horizon, n = density.means.shape
    means = density.means.reshape(draws, -1).T
    spreads = np.sqrt(density.variances.reshape(draws, -1).T)
    medians = np.median(means, axis=1)
    errors = np.empty_like(medians)
    cells = np.arange(horizon * n)
    for _ in range(_MOST_STEPS):
        excess, step, errors[cells] = _halley_step(medians[cells], means[cells], spreads[cells])
        medians[cells] -= step
        cells = cells[np.abs(excess) >= _LAST_STEP]
        if not len(cells):
            break
    return medians.reshape(horizon, n), errors.reshape(horizon, n)


def _halley_step(guesses: Array, means: Array, spreads: Array) -> tuple[Array, Array, Array]:
    """F - 1/2 at each guess, the step to subtract, and the error, for mixtures of (cells, D)."""
    from scipy.special import ndtr

    scores = (guesses[:, None] - means) / spreads
    below = ndtr(scores)
    heights = np.exp(-0.5 * scores**2) / spreads
    excess = below.mean(axis=1) - 0.5
    height = heights.mean(axis=1) / np.sqrt(2 * np.pi)
    slope = -np.mean(heights * scores / spreads, axis=1) / np.sqrt(2 * np.pi)
    newton_step = excess / height
    # Far from the median, the curvature is no guide, so it may at most halve or double the step.
    step = newton_step / np.clip(1 - newton_step * slope / (2 * height), 0.5, 2)

    batches = np.array_split(below, min(BATCHES, below.shape[1]), axis=1)
    shares = [batch.mean(axis=1) for batch in batches]
    error_of_share = np.std(shares, axis=0) / np.sqrt(max(len(shares) - 1, 1))
    return excess, step, error_of_share / height


def random_walk(past: pd.DataFrame, horizon: int) -> forecasting.Predictive:
    """A random walk whose drift is the mean change."""
    return forecasting.predictive(forecasting.random_walk(past), horizon)


def seasonal_walk(past: pd.DataFrame, horizon: int) -> forecasting.Predictive:
    """A random walk whose drift is the mean change into each quarter of the year."""
    levels = past.to_numpy()
    changes = np.diff(levels, axis=0)
    seasons = past.index.quarter.to_numpy()[1:] - 1
    drifts = np.array([changes[seasons == season].mean(axis=0) for season in range(4)])
    variance = np.square(changes - drifts[seasons]).sum(axis=0) / (len(changes) - len(drifts))
    steps = np.arange(1, horizon + 1)
    means = levels[-1] + drifts[(seasons[-1] + steps) % 4].cumsum(axis=0)
    return forecasting.Predictive(tuple(past), means[None], np.outer(steps, variance)[None])
