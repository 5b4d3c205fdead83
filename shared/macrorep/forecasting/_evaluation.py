"""Forecasts judged out of sample."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.forecasting._predictive import Predictive

# Given the past and a horizon, a forecaster returns the predictive density.
Forecaster = Callable[[pd.DataFrame, int], Predictive]


class _Scored(NamedTuple):
    """A row of the table that `evaluate` returns."""

    model: str
    origin: Hashable
    horizon: int
    variable: str
    forecast: float
    monte_carlo_error: float
    actual: float
    log_score: float
    error: float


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
    rows: list[_Scored] = []
    for origin in origins:
        if origin not in data.index or origin not in outcomes.index:
            raise InputError(f"the forecast origin {origin} is not a period of the data")
        past = data.loc[:origin]
        first = outcomes.index.get_loc(origin) + 1
        future = outcomes.iloc[first : first + horizon]
        for name, forecaster in forecasters.items():
            density = forecaster(past.copy(), horizon)
            rows += _score(name, origin, density, _known(future, density.variables, horizon))
    return pd.DataFrame(rows, columns=_Scored._fields)


def _known(future: pd.DataFrame, variables: tuple[str, ...], horizon: int) -> Array:
    """The outcomes, (horizon, n), with NaN for the periods and variables that `future` lacks."""
    # A VAR knows its variables by their names as text.
    positions = {str(name): position for position, name in enumerate(future.columns.tolist())}
    values = future.to_numpy(dtype=object, na_value=np.nan)
    known = np.full((horizon, len(variables)), np.nan)
    for column, name in enumerate(map(str, variables)):
        if name in positions:
            known[: len(future), column] = values[:, positions[name]]
    return known


def _score(model: str, origin: Hashable, density: Predictive, known: Array) -> Iterator[_Scored]:
    means = density.mean
    monte_carlo_errors = density.monte_carlo_error
    log_scores = density.log_density(known)
    for step, position in np.argwhere(np.isfinite(known)).tolist():
        cell = step, position
        yield _Scored(
            model=model,
            origin=origin,
            horizon=step + 1,
            variable=density.variables[position],
            forecast=means[cell],
            monte_carlo_error=monte_carlo_errors[cell],
            actual=known[cell],
            log_score=log_scores[cell],
            error=known[cell] - means[cell],
        )


def accuracy(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Summarise the table that `evaluate` gives, by model, variable and horizon.

    The columns are the `rmse`, the mean `log_score`, the `count` of forecasts, and the rmse's
    `monte_carlo_error`. By the delta method that is sqrt(sum of e^2 s^2) / (count rmse), where e
    is a forecast's error and s its own Monte Carlo error.
    """
    squares = forecasts["error"] ** 2
    terms = forecasts.assign(square=squares, noise=squares * forecasts["monte_carlo_error"] ** 2)
    groups = terms.groupby(["model", "variable", "horizon"], sort=False)
    count = groups.size()
    rmse = groups["square"].mean() ** 0.5
    return pd.DataFrame(
        {
            "rmse": rmse,
            "log_score": groups["log_score"].mean(),
            "count": count,
            "monte_carlo_error": groups["noise"].sum() ** 0.5 / (count * rmse),
        }
    )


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
