"""Predictive densities."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.forecasting._conditional import conditional, explained_variances
from macrorep.forecasting._conditions import fixed_cells
from macrorep.var import VAR, design, forecast
from macrorep.var._dynamics import forecast_error_variances

_MOST_RUNS = 20


@dataclass(frozen=True)
class Predictive:
    """Each variable's predictive density at each horizon: an equal mixture of D normals.

    `means` and `variances` are (D, horizon, n). The mixture has the moments of simulated paths,
    without the simulation noise of the future shocks.
    """

    variables: tuple[str, ...]
    means: Array
    variances: Array

    @property
    def mean(self) -> Array:
        """The mean of the draws' means, (horizon, n)."""
        return self.means.mean(axis=0)

    @property
    def sd(self) -> Array:
        """The root of the mean variance plus the variance of the means, (horizon, n)."""
        return np.sqrt(self.variances.mean(axis=0) + self.means.var(axis=0))

    @property
    def monte_carlo_error(self) -> Array:
        """The standard error of `mean`, from the means of up to 20 consecutive runs of draws."""
        draws = len(self.means)
        runs = min(_MOST_RUNS, draws)
        lengths = np.full(runs, draws // runs)
        lengths[: draws % runs] += 1
        starts = lengths.cumsum() - lengths
        run_means = np.add.reduceat(self.means, starts) / lengths[:, None, None]
        return run_means.std(axis=0) / np.sqrt(max(runs - 1, 1))

    def log_density(self, actual: Array) -> Array:
        """log(mean over draws of N(actual; mean, variance)), (horizon, n).

        It is NaN where `actual` is, and in cells that are fixed by conditions.
        """
        variances = np.where(self.variances > 0, self.variances, np.nan)
        logs = -0.5 * (np.log(2 * np.pi * variances) + (actual - self.means) ** 2 / variances)
        largest = logs.max(axis=0)  # taken out, so that the densities do not all underflow
        return largest + np.log(np.exp(logs - largest).mean(axis=0))


def predictive(
    model: VAR,
    horizon: int,
    *,
    exogenous: pd.DataFrame | None = None,
    conditions: pd.DataFrame | None = None,
) -> Predictive:
    """The predictive density of a stack of draws, 1 to `horizon` steps ahead.

    Each draw gives a normal, with its forecast as the mean and its forecast-error variance. With
    `conditions`, it is the density of the paths that `conditional` draws.
    """
    variables = model.design.variables
    if conditions is None:
        means = forecast(model, horizon, exogenous=exogenous)
        return Predictive(variables, means, forecast_error_variances(model, horizon))
    means = conditional(model, horizon, conditions, exogenous=exogenous)
    cells = fixed_cells(model.design, conditions)
    unconditional = forecast_error_variances(model, horizon)
    variances = np.maximum(unconditional - explained_variances(model, horizon, cells), 0)
    shown = cells.within(horizon)
    variances[:, shown.rows, shown.variables] = 0
    return Predictive(variables, means, variances)


def random_walk(data: pd.DataFrame, *, drift: bool = True) -> VAR:
    """y_t = y_{t-1} + c + u_t as a VAR(1), with c the mean change, or 0 without `drift`."""
    arranged = design(data, 1)
    changes = np.diff(arranged.levels, axis=0)
    rows, n = changes.shape
    if drift:
        constant, freedom = changes.mean(axis=0), rows - 1
    else:
        constant, freedom = np.zeros(n), rows
    errors = changes - constant
    coefficients = np.vstack([np.eye(n), constant])
    covariance = errors.T @ errors / freedom
    return VAR(arranged, coefficients[None], covariance[None])
