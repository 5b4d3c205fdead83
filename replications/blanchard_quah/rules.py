"""The claims' rules, as functions of numbers: ours, simulated ones or the paper's."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macrorep.unit_roots import UnitRootTest
from replikit.arrays import Array

CLAIMED_LAGS = 4
# Positions along the horizon, where 0 is the paper's year 1.
IMPACT, YEAR_7, YEAR_10 = 0, 6, 9


def are_integrated(levels: Iterable[UnitRootTest], differences: Iterable[UnitRootTest]) -> bool:
    """No test rejects a unit root in the levels, and every test rejects one in the differences."""
    return not any(test.rejects for test in levels) and all(test.rejects for test in differences)


def are_not_cointegrated(johansen: pd.DataFrame) -> bool:
    """The trace test does not reject rank 0."""
    return bool(johansen.loc["rank_0", "trace"] < johansen.loc["rank_0", "trace_critical"])


def picks_claimed_lags(aic: pd.Series) -> bool:
    return bool(aic.idxmin() == CLAIMED_LAGS)


def is_most(percent: ArrayLike) -> Array:
    return np.asarray(percent) > 50


def has_faded(impact: ArrayLike, later: ArrayLike) -> Array:
    """The later effect is under a quarter of the impact, whatever their signs."""
    return np.abs(later) < np.abs(impact) / 4
