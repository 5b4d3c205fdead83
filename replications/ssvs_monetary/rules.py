"""The claims' rules, as functions of numbers alone. A margin is positive when its claim holds.

A response has its quarters on the last axis, from the impact on. Leading axes, such as draws, are
kept, so one rule judges the posterior median and each draw.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrorep.var import Bands
from replikit.arrays import Array

# The columns of Table 4, and `mean_first_year`.
Summary = Mapping[str, Any]
# How many coefficients may matter, if about 10 are to.
FEWEST = 5
MOST = 20


def summary(response: Array) -> Summary:
    return {
        "impact": response.take(0, axis=-1),
        "peak": response.max(axis=-1),
        "peak_quarter": response.argmax(axis=-1),
        "mean_first_12": response[..., :12].mean(axis=-1),
        "mean_first_year": response[..., 1:5].mean(axis=-1),
    }


def money_raises_output(output: Summary, prices: Summary) -> Any:
    return output["mean_first_12"]


def money_raises_prices(output: Summary, prices: Summary) -> Any:
    return prices["mean_first_12"]


def prices_last_longer(output: Summary, prices: Summary) -> Any:
    """Prices must peak both later and higher, so the margin is the smaller of two.

    One is in quarters, less a half so that a tie fails. The other is in hundredths of a percent.
    """
    later = prices["peak_quarter"] - output["peak_quarter"] - 0.5
    higher = 100 * (prices["peak"] - output["peak"])
    return np.minimum(later, higher)


def prices_respond_faster(output: Summary, prices: Summary) -> Any:
    """In the year after the impact, prices must be above both output and zero."""
    return prices["mean_first_year"] - np.maximum(output["mean_first_year"], 0)


ON_RESPONSES = {
    rule.__name__: rule
    for rule in (
        money_raises_output,
        money_raises_prices,
        prices_last_longer,
        prices_respond_faster,
    )
}


def lowest_margin(losses: pd.DataFrame, model: str) -> pd.Series:
    """In each row, the least loss among the other models, less this model's."""
    return losses.drop(columns=model).min(axis=1) - losses[model]


def sparse_margin(inclusion: ArrayLike) -> float:
    """Positive if from `FEWEST` to `MOST` of the probabilities are above one half."""
    descending = np.sort(inclusion, axis=None)[::-1]
    has_enough = descending[FEWEST - 1] - 0.5
    has_no_more = 0.5 - descending[MOST]
    return float(min(has_enough, has_no_more))


def width_ratios(band: Bands, rival: Bands) -> Array:
    """For each variable, the band's mean width over the rival's, from (horizon, variable)."""
    return np.mean(band.upper - band.lower, axis=0) / np.mean(rival.upper - rival.lower, axis=0)
