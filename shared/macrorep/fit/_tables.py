"""From stacks of draws to labelled long tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrorep import __version__, _limits, var
from macrorep._checks import numeric_values
from macrorep._numerics.types import Array
from macrorep.errors import InputError

_HISTORY_DRAWS = 200


def trim(data: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The span from the first complete row to the last, and a warning if that drops any."""
    present = ~np.isnan(numeric_values(data, allow_missing=True))
    complete = np.flatnonzero(present.all(axis=1))
    if not complete.size:
        sparse = (
            f": {data.columns[present.sum(axis=0).argmin()]} has fewest" if present.size else ""
        )
        raise InputError(f"no period has a value for every variable{sparse}")
    span = data.iloc[complete[0] : complete[-1] + 1]
    note = (
        f"rows with missing values at the ends were dropped ({len(data) - len(span)}): "
        f"the data used run from {span.index[0]} to {span.index[-1]}"
    )
    return span, [note] if len(span) < len(data) else []


def require_feasible(design: var.Design, draws: int, horizon: int, seed: int) -> None:
    """Refuse now what would otherwise fail only after the sampling."""
    n = len(design.variables)
    _limits.require_count("lags", design.lags, 1, _limits.LAGS)
    _limits.require_count("draws", draws, 20, _limits.DRAWS)
    _limits.require_count("horizon", horizon, 1, _limits.HORIZON)
    _limits.require_count("seed", seed, 0, 2**64)
    _limits.require_room("the responses", draws, n, n, design.lags + horizon + 1)
    _limits.require_room("the historical decomposition", n, n, len(design.levels))


def describe(method: str, design: var.Design, **details: Any) -> dict[str, Any]:
    return {
        "format": 1,
        "version": __version__,
        "method": method,
        "variables": list(design.variables),
        "lags": design.lags,
        "constant": design.constant,
        "observations": len(design.y),
        "first": str(design.periods[0]),
        "last": str(design.periods[-1]),
        **details,
    }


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
    return long_table(
        labels, **{name: np.moveaxis(each, 0, 2) for name, each in band._asdict().items()}
    )


def coefficient_table(design: var.Design, **columns: Array) -> pd.DataFrame:
    """From arrays of shape (k, n)."""
    labels = {"equation": design.variables, "regressor": design.regressors}
    return long_table(labels, **{name: values.T for name, values in columns.items()})


def structural_tables(
    draws: var.VAR,
    horizon: int,
    rng: np.random.Generator,
    *,
    point: var.VAR | None = None,
    representative: var.VAR | None = None,
    cumulate: Sequence[str] = (),
    future: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """The tables common to all identified VARs. Values are medians unless there is a `point`."""
    design, tables = draws.design, {}
    for name, compute, first in (
        ("irf", var.impulse_responses, 0),
        ("fevd", var.variance_decomposition, 1),
    ):
        value = None if point is None else compute(point, horizon, cumulate=cumulate)[0]
        band = var.bands(compute(draws, horizon, cumulate=cumulate), value=value)
        tables[name] = band_table(band, design.variables, draws.shocks, first)
    mean = (point or draws).coefficients.mean(axis=0)
    tables["coefficients"] = coefficient_table(design, mean=mean, sd=draws.coefficients.std(axis=0))
    tables["historical"] = _history(point or representative or draws)
    if steps := min(horizon, len(future)) if future is not None else horizon:
        value = None if point is None else var.forecast(point, steps)[0]
        band = var.bands(var.forecast(draws, steps, exogenous=future, seed=rng), value=value)
        labels = {"variable": design.variables, "horizon": range(1, steps + 1)}
        table = long_table(labels, **{name: each.T for name, each in band._asdict().items()})
        if isinstance(design.periods, pd.PeriodIndex):
            table.insert(2, "period", [design.periods[-1] + step for step in table["horizon"]])
        tables["forecast"] = table
    return tables


def _history(model: var.VAR) -> pd.DataFrame:
    """The mean over evenly spaced draws, which adds up to the data as each of them does."""
    picks = range(0, len(model), -(-len(model) // _HISTORY_DRAWS))
    total: Any = 0.0
    for draw in picks:
        parts = var.historical_decomposition(model.select([draw]))
        total += np.dstack([parts.baseline[0], parts.contributions[0], parts.unidentified[0]])
    design = model.design
    names = [
        "baseline",
        *model.shocks,
        *["unidentified"] * (len(model.shocks) < len(design.variables)),
    ]
    labels = {"period": design.periods, "variable": design.variables, "shock": names}
    return long_table(labels, value=total[:, :, : len(names)] / len(picks))
