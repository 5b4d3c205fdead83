"""The forecasts that are ours and not the paper's: predictive medians, and two random walks."""

import numpy as np
import pandas as pd

from macrorep import forecasting
from replikit.arrays import Array
from replikit.monte_carlo import BATCHES

_MOST_STEPS = 50


def predictive_median(density: forecasting.Predictive) -> tuple[Array, Array]:
    """The median m of each mixture of normals, and its Monte Carlo error, both (horizon, n).

    m solves mean_d Phi((m - mean_d) / sd_d) = 1/2, by Newton's method from the median of the
    draws' means. Its error is that of the left side, by batch means, over the density at m.
    """
    from scipy.special import ndtr

    spreads = np.sqrt(density.variances)
    median = np.median(density.means, axis=0)
    for _ in range(_MOST_STEPS):
        scores = (median - density.means) / spreads
        below = ndtr(scores)
        height = np.mean(np.exp(-(scores**2) / 2) / spreads, axis=0) / np.sqrt(2 * np.pi)
        excess = below.mean(axis=0) - 0.5
        median = median - excess / height
        if np.abs(excess).max() < 1e-3:  # the step just taken leaves about its square
            break
    batches = np.array_split(below, min(BATCHES, len(below)))
    shares = [batch.mean(axis=0) for batch in batches]
    error_of_share = np.std(shares, axis=0) / np.sqrt(max(len(shares) - 1, 1))
    return median, error_of_share / height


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
