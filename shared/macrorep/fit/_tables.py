"""From stacks of draws to labelled long tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._numerics.types import Array
from macrorep.fit._diagnostics import evenly_spaced, roots_within
from macrorep.reader._index import index_periods

BASELINE, UNIDENTIFIED = "baseline", "unidentified"
_HISTORY_DRAWS = 200
_MOST_GROWTH = 10


def long_table(labels: dict[str, Any], **columns: Array) -> pd.DataFrame:
    """A row for each combination of `labels`, which name the columns' axes in order."""
    index = pd.MultiIndex.from_product(list(labels.values()), names=list(labels))
    return pd.DataFrame(
        {name: np.ravel(values) for name, values in columns.items()}, index
    ).reset_index()


def band_table(
    band: var.Bands, variables: Sequence[str], shocks: Sequence[str], first: int
) -> pd.DataFrame:
    """From arrays of shape (horizons, n, m)."""
    labels = {"variable": variables, "shock": shocks, "horizon": first + np.arange(len(band.value))}
    columns = {name: np.moveaxis(values, 0, 2) for name, values in band._asdict().items()}
    return long_table(labels, **columns)


def coefficient_table(design: var.Design, **columns: Array) -> pd.DataFrame:
    """From arrays of shape (k, n)."""
    labels = {"equation": design.variables, "regressor": design.regressors}
    return long_table(labels, **{name: values.T for name, values in columns.items()})


def forecast_table(design: var.Design, band: var.Bands) -> pd.DataFrame:
    """From arrays of shape (steps, n)."""
    labels = {"variable": design.variables, "horizon": range(1, len(band.value) + 1)}
    table = long_table(labels, **{name: values.T for name, values in band._asdict().items()})
    periods = design.periods
    if not isinstance(periods, pd.PeriodIndex):
        periods = index_periods(periods)
    if periods is not None:
        table.insert(2, "period", [periods[-1] + step for step in table["horizon"]])
    return table


def history_table(model: var.VAR) -> pd.DataFrame:
    """The mean over evenly spaced draws, which adds up to the data as each of them does.

    A draw that grows tenfold over the sample would swamp the mean, and is left out unless all do.
    """
    model = evenly_spaced(model, _HISTORY_DRAWS)
    tame = roots_within(model, _MOST_GROWTH ** (1 / len(model.design.y)))
    picks = np.flatnonzero(tame).tolist() or range(len(model))
    total: Any = 0.0
    for draw in picks:
        parts = var.historical_decomposition(model.select([draw]))
        total += np.dstack([parts.baseline[0], parts.contributions[0], parts.unidentified[0]])
    design = model.design
    names = [BASELINE, *model.shocks]
    if len(model.shocks) < len(design.variables):
        names.append(UNIDENTIFIED)
    labels = {"period": design.periods, "variable": design.variables, "shock": names}
    return long_table(labels, value=total[:, :, : len(names)] / len(picks))
