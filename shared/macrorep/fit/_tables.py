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
_HISTORY_CELLS_AT_ONCE = 1_000_000
_MOST_GROWTH = 10  # over the whole sample, for a draw to count in the historical decomposition


def long_table(labels: dict[str, Any], **columns: Array) -> pd.DataFrame:
    """A table with a row for each combination of `labels`.

    Each array in `columns` has one axis for each entry of `labels`, in the same order.
    """
    index = pd.MultiIndex.from_product(list(labels.values()), names=list(labels))
    flat_columns = {name: np.ravel(values) for name, values in columns.items()}
    return pd.DataFrame(flat_columns, index).reset_index()


def band_table(
    band: var.Bands, variables: Sequence[str], shocks: Sequence[str], first_horizon: int
) -> pd.DataFrame:
    """Responses or variance shares, from arrays of shape (horizons, variables, shocks)."""
    horizons = first_horizon + np.arange(len(band.value))
    labels = {"variable": variables, "shock": shocks, "horizon": horizons}
    columns = {name: np.moveaxis(values, 0, 2) for name, values in band._asdict().items()}
    return long_table(labels, **columns)


def coefficient_table(design: var.Design, **columns: Array) -> pd.DataFrame:
    """A row for each coefficient, from arrays of shape (regressors, equations)."""
    labels = {"equation": design.variables, "regressor": design.regressors}
    transposed = {name: values.T for name, values in columns.items()}
    return long_table(labels, **transposed)


def estimate_table(estimate: var.VAR, draws: var.VAR) -> pd.DataFrame:
    """The coefficients of `estimate`, a stack of one, with their deviations over `draws`."""
    (coefficients,) = estimate.coefficients
    return coefficient_table(estimate.design, mean=coefficients, sd=draws.coefficients.std(axis=0))


def forecast_table(design: var.Design, band: var.Bands) -> pd.DataFrame:
    """Forecasts from arrays of shape (steps, variables), with their periods if data are dated."""
    labels = {"variable": design.variables, "horizon": range(1, len(band.value) + 1)}
    table = long_table(labels, value=band.value.T, lower=band.lower.T, upper=band.upper.T)
    periods = design.periods
    if not isinstance(periods, pd.PeriodIndex):
        periods = index_periods(periods)
    if periods is not None:
        table.insert(2, "period", [periods[-1] + step for step in table["horizon"]])
    return table


def history_table(model: var.VAR) -> pd.DataFrame:
    """The historical decomposition, averaged over evenly spaced draws.

    Each draw's parts add up to the data, and so does their mean. A draw that grows tenfold over
    the sample would swamp the mean, so it is left out unless all draws do.
    """
    design = model.design
    model = evenly_spaced(model, _HISTORY_DRAWS)
    is_tame = roots_within(model, _MOST_GROWTH ** (1 / len(design.y)))
    if is_tame.any():
        model = model.select(is_tame)

    # The last axis holds the baseline, then each shock, and then what is unidentified.
    total = np.zeros((len(design.y), len(design.variables), len(model.shocks) + 2))
    batch = max(1, _HISTORY_CELLS_AT_ONCE // total.size)
    for first in range(0, len(model), batch):
        parts = var.historical_decomposition(model.select(slice(first, first + batch)))
        total[:, :, 0] += parts.baseline.sum(axis=0)
        total[:, :, 1:-1] += parts.contributions.sum(axis=0)
        total[:, :, -1] += parts.unidentified.sum(axis=0)
    names = [BASELINE, *model.shocks]
    if len(model.shocks) < len(design.variables):
        names.append(UNIDENTIFIED)
    labels = {"period": design.periods, "variable": design.variables, "shock": names}
    return long_table(labels, value=total[:, :, : len(names)] / len(model))
