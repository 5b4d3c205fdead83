"""Predictive densities."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.forecasting._conditional import conditional, explained_variances
from macrorep.forecasting._conditions import fixed_cells
from macrorep.var import VAR, design, forecast, identify_cholesky, impulse_responses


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
        """At `actual`, (horizon, n); NaN where that is, and in cells fixed by conditions."""
        variances = np.where(self.variances > 0, self.variances, np.nan)
        logs = -0.5 * (np.log(2 * np.pi * variances) + (actual - self.means) ** 2 / variances)
        top = logs.max(axis=0)
        return top + np.log(np.exp(logs - top).mean(axis=0))


def predictive(
    model: VAR,
    horizon: int,
    *,
    exogenous: pd.DataFrame | None = None,
    conditions: pd.DataFrame | None = None,
) -> Predictive:
    """The predictive density of a stack of draws, 1 to `horizon` steps ahead.

    With `conditions`, it is the density of the paths that `conditional` draws.
    """
    if conditions is None:
        means = forecast(model, horizon, exogenous=exogenous)
    else:
        means = conditional(model, horizon, conditions, exogenous=exogenous)
    responses = impulse_responses(identify_cholesky(model), horizon - 1)
    variances = np.square(responses).sum(axis=3).cumsum(axis=1)
    if conditions is not None:
        cells = fixed_cells(model.design, conditions)
        variances = (variances - explained_variances(model, horizon, cells)).clip(0)
        shown = cells.within(horizon)
        variances[:, shown.rows, shown.variables] = 0
    return Predictive(model.design.variables, means, variances)


def random_walk(data: pd.DataFrame, *, drift: bool = True) -> VAR:
    """y_t = y_{t-1} + c + u_t as a VAR(1), with c the mean change, or 0 without `drift`."""
    arranged = design(data, 1)
    changes = np.diff(arranged.levels, axis=0)
    step = changes.mean(axis=0) * drift
    covariance = (changes - step).T @ (changes - step) / (len(changes) - drift)
    return VAR(arranged, np.vstack([np.eye(len(step)), step])[None], covariance[None])
