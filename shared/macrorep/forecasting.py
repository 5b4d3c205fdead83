"""Predictive densities, and their evaluation out of sample."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.var import VAR, design, forecast, identify_cholesky, impulse_responses

__all__ = [
    "Forecaster",
    "Predictive",
    "accuracy",
    "diebold_mariano",
    "evaluate",
    "predictive",
    "random_walk",
]


@dataclass(frozen=True)
class Predictive:
    """Each variable's predictive density at each horizon: an equal mixture of D normals.

    `means` and `variances` are (D, horizon, n). Its moments are those of simulated paths, without
    the simulation noise of the future shocks.
    """

    variables: tuple[str, ...]
    means: Array
    variances: Array

    @property
    def mean(self) -> Array:
        return self.means.mean(axis=0)

    @property
    def sd(self) -> Array:
        return np.sqrt(self.variances.mean(axis=0) + self.means.var(axis=0))

    @property
    def monte_carlo_error(self) -> Array:
        """The standard error of `mean`, from the means of up to 20 consecutive runs of draws."""
        runs = [run.mean(axis=0) for run in np.array_split(self.means, min(20, len(self.means)))]
        return np.std(runs, axis=0) / np.sqrt(max(len(runs) - 1, 1))

    def log_density(self, actual: Array) -> Array:
        """At `actual`, (horizon, n); NaN where that is."""
        logs = -0.5 * (
            np.log(2 * np.pi * self.variances) + (actual - self.means) ** 2 / self.variances
        )
        top = logs.max(axis=0)
        return top + np.log(np.exp(logs - top).mean(axis=0))


# Given the past and a horizon, the predictive density.
Forecaster = Callable[[pd.DataFrame, int], Predictive]


def predictive(model: VAR, horizon: int, *, exogenous: pd.DataFrame | None = None) -> Predictive:
    """The predictive density of a stack of draws, 1 to `horizon` steps ahead."""
    means = forecast(model, horizon, exogenous=exogenous)
    responses = impulse_responses(identify_cholesky(model), horizon - 1)
    variances = np.square(responses).sum(axis=3).cumsum(axis=1)
    return Predictive(model.design.variables, means, variances)


def random_walk(data: pd.DataFrame, *, drift: bool = True) -> VAR:
    """y_t = y_{t-1} + c + u_t as a VAR(1), with c the mean change, or 0 without `drift`."""
    arranged = design(data, 1)
    changes = np.diff(arranged.levels, axis=0)
    step = changes.mean(axis=0) * drift
    covariance = (changes - step).T @ (changes - step) / (len(changes) - drift)
    return VAR(arranged, np.vstack([np.eye(len(step)), step])[None], covariance[None])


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
