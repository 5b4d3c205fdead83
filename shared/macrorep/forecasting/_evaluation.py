"""Forecasts judged out of sample."""

from collections.abc import Callable, Hashable, Iterable, Mapping

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.forecasting._predictive import Predictive

# Given the past and a horizon, the predictive density.
Forecaster = Callable[[pd.DataFrame, int], Predictive]


def evaluate(
    data: pd.DataFrame,
    forecasters: Mapping[str, Forecaster],
    origins: Iterable[Hashable],
    horizon: int,
    *,
    actual: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Recursive forecasts: each forecaster is given a copy of the rows up to an origin, no more.

    Whatever uses the sample, seasonal adjustment included, belongs inside the forecaster.
    Outcomes come from `actual`, by default `data`. The result has a row for each forecast with
    an outcome: model, origin, horizon, variable, forecast, its monte_carlo_error, actual,
    log_score and error.
    """
    outcomes = data if actual is None else actual
    rows = []
    for origin in origins:
        if origin not in data.index or origin not in outcomes.index:
            raise InputError(f"the forecast origin {origin} is not a period of the data")
        after = outcomes.index.get_loc(origin) + 1
        for name, forecaster in forecasters.items():
            density = forecaster(data.loc[:origin].copy(), horizon)
            future = outcomes.iloc[after : after + horizon].reset_index(drop=True)
            known = future.reindex(index=range(horizon), columns=density.variables).to_numpy(float)
            cells = np.dstack(
                [density.mean, density.monte_carlo_error, known, density.log_density(known)]
            )
            rows += [
                (name, origin, h + 1, density.variables[i], *cells[h, i])
                for h, i in np.argwhere(np.isfinite(known))
            ]
    columns = [
        "model",
        "origin",
        "horizon",
        "variable",
        "forecast",
        "monte_carlo_error",
        "actual",
        "log_score",
    ]
    table = pd.DataFrame(rows, columns=columns)
    return table.assign(error=table["actual"] - table["forecast"])


def accuracy(forecasts: pd.DataFrame) -> pd.DataFrame:
    """By model, variable and horizon: `rmse`, its `monte_carlo_error` by the delta method, the
    mean `log_score` and the `count` of forecasts, from the table that `evaluate` gives.
    """
    squares = forecasts["error"] ** 2
    terms = forecasts.assign(rmse=squares, noise=squares * forecasts["monte_carlo_error"] ** 2)
    groups = terms.groupby(["model", "variable", "horizon"], sort=False)
    table = groups[["rmse", "log_score"]].mean().assign(count=groups.size())
    table["rmse"] **= 0.5
    table["monte_carlo_error"] = groups["noise"].sum() ** 0.5 / (table["count"] * table["rmse"])
    return table


def diebold_mariano(loss: Array, rival_loss: Array, horizon: int) -> tuple[float, float]:
    """The test of equal expected loss, with Harvey, Leybourne and Newbold's (1997) correction.

    With d = loss - rival_loss and V = (g_0 + 2 g_1 + ... + 2 g_{h-1}) / T from its
    autocovariances, the statistic is mean(d) sqrt((T + 1 - 2h + h (h - 1) / T) / (T V)), against
    Student's t with T - 1 degrees of freedom. Returns it and the two-sided p-value; a negative
    statistic favours `loss`. Both are NaN if T <= 2h or V <= 0, where there is no test.
    """
    from scipy.special import stdtr

    difference = np.asarray(loss, float) - np.asarray(rival_loss, float)
    count = len(difference)
    if count <= 2 * horizon:
        return np.nan, np.nan
    centred = difference - difference.mean()
    lagged = sum(centred[lag:] @ centred[:-lag] for lag in range(1, horizon))
    variance = (centred @ centred + 2 * lagged) / count**2
    if variance <= 0:
        return np.nan, np.nan
    correction = (count + 1 - 2 * horizon + horizon * (horizon - 1) / count) / count
    statistic = float(difference.mean() * np.sqrt(correction / variance))
    return statistic, float(2 * stdtr(count - 1, -abs(statistic)))
