"""The claims' rules, as functions of numbers alone. A margin is positive when its claim holds.

`values` holds log marginal likelihoods, indexed by (lambda, lags).
"""

import numpy as np
import pandas as pd

from macrorep.var import Bands
from replikit.arrays import Array

LOW_WEIGHT = 1
PAPERS_LAGS = 3


def _best_margin(values: pd.Series, inside: Array) -> float:
    """The best cell among those `inside`, less the best of the others."""
    return float(values[inside].max() - values[~inside].max())


def low_weight_margin(values: pd.Series) -> float:
    return _best_margin(values, values.index.get_level_values("lambda") <= LOW_WEIGHT)


def lag_margin(values: pd.Series) -> float:
    return _best_margin(values, values.index.get_level_values("lags") == PAPERS_LAGS)


def gaps_above_model(values: pd.Series) -> pd.Series:
    """By lag, the worst finite weight less the infinite one; NaN where that has no value."""
    weights = values.index.unique("lambda").union([np.inf])
    table = values.unstack("lags").reindex(weights)
    return table.drop(np.inf).min() - table.loc[np.inf]


def model_alone_margin(values: pd.Series) -> float:
    return float(gaps_above_model(values).min())


def distance_and_width(band: Bands, model: Array) -> Array:
    """The median's root mean squared distance from the model's responses, and the band's width.

    Both are means over horizons. The arguments are (horizon, shocks), and the result (2, shocks).
    """
    distance = np.sqrt(np.mean((band.value - model) ** 2, axis=0))
    return np.array([distance, np.mean(band.upper - band.lower, axis=0)])


def gain_margin(gains: pd.Series) -> float:
    return float(gains.min())


def resampled_gains(errors: Array, rival_errors: Array, resamples: Array) -> Array:
    """The percent gain in RMSE (equation 44), with a row a resample and a column a horizon.

    The errors are (origin, horizon), and `resamples` holds positions of origins.
    """
    rmse = np.sqrt(np.mean(errors[resamples] ** 2, axis=1))
    rival_rmse = np.sqrt(np.mean(rival_errors[resamples] ** 2, axis=1))
    return 100 * (1 - rmse / rival_rmse)
