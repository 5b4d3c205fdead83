"""Responses, variance and historical decompositions, and forecasts, for every draw at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, numeric_values, require_names
from macrorep._numerics.types import Array, Seed
from macrorep.errors import InputError
from macrorep.var._model import VAR
from macrorep.var._recursion import propagate, respond


def _impact(model: VAR) -> Array:
    if model.impact is None:
        raise InputError("the shocks are not identified yet: call identify_cholesky or the like")
    return model.impact


def _responses(model: VAR, impact: Array, horizon: int, cumulate: Sequence[str]) -> Array:
    variables, lags = model.design.variables, model.design.lags
    require_names(cumulate, variables, "cumulate")
    _limits.require_count("horizon", horizon, 0, _limits.HORIZON)
    _limits.require_room("the responses", *impact.shape, lags + horizon + 1)
    responses = respond(model.coefficients, lags, impact, horizon)
    for position in {variables.index(name) for name in cumulate}:
        responses[:, :, position] = responses[:, :, position].cumsum(axis=1)
    return responses


def impulse_responses(model: VAR, horizon: int, *, cumulate: Sequence[str] = ()) -> Array:
    """Theta_0 = C and Theta_h = A_1 Theta_{h-1} + ... + A_p Theta_{h-p}, (D, horizon + 1, n, m).

    The variables in `cumulate` are summed over horizons in each draw, from growth to level.
    """
    return _responses(model, _impact(model), horizon, cumulate)


def variance_decomposition(model: VAR, horizon: int, *, cumulate: Sequence[str] = ()) -> Array:
    """Shares of forecast-error variance at 1 to `horizon` steps, (D, horizon, n, m).

    Shock j's share in variable i at h steps is the sum over s < h of Theta_s[i, j]^2, divided by
    the whole variance. With fewer shocks than variables the shares sum to less than 1.
    """
    _limits.require_count("horizon", horizon, 1, _limits.HORIZON)

    def variances(impact: Array) -> Array:
        squares = _responses(model, impact, horizon - 1, cumulate)
        return np.square(squares, out=squares).cumsum(axis=1)

    impact = _impact(model)
    explained = variances(impact)
    complete = impact.shape[1] == impact.shape[2]
    whole = explained if complete else variances(np.linalg.cholesky(model.covariance))
    explained /= whole.sum(axis=3, keepdims=True)
    return explained


@dataclass(frozen=True)
class HistoricalDecomposition:
    """In every draw, baseline + contributions.sum(-1) + unidentified equals the data.

    Attributes:
        baseline: (D, T, n), the path from the initial values, constant and exogenous terms.
        contributions: (D, T, n, m), each shock's part.
        unidentified: (D, T, n), the part of shocks not identified; zero when m = n.
        shocks: (D, T, m), the structural shocks themselves.
    """

    baseline: Array
    contributions: Array
    unidentified: Array
    shocks: Array


def historical_decomposition(model: VAR) -> HistoricalDecomposition:
    """Shock j contributes the sum over s of Theta_s[:, j] e_{j,t-s}, with e = C' inv(Sigma) u."""
    impact, design = _impact(model), model.design
    _limits.require_room("the historical decomposition", *impact.shape, len(design.levels))
    residuals = model.residuals()
    shocks = residuals @ np.linalg.solve(model.covariance, impact)
    inputs = np.einsum("dtm,dnm->dmtn", shocks, impact)
    contributions = propagate(model.coefficients, design.lags, inputs)
    rest = (residuals - inputs.sum(axis=1))[:, None]
    fixed = design.x[:, design.lag_count :] @ model.coefficients[:, design.lag_count :]
    initial = design.levels[: design.lags]
    return HistoricalDecomposition(
        baseline=propagate(model.coefficients, design.lags, fixed[:, None], initial)[:, 0],
        contributions=contributions.transpose(0, 2, 3, 1),
        unidentified=propagate(model.coefficients, design.lags, rest)[:, 0],
        shocks=shocks,
    )


def forecast(
    model: VAR, horizon: int, *, exogenous: pd.DataFrame | None = None, seed: Seed | None = None
) -> Array:
    """Paths 1 to `horizon` steps past the sample, (D, horizon, n).

    With a `seed`, each path has Gaussian shocks and the stack is a sample from the predictive
    distribution; without, each is its draw's conditional mean. `exogenous` gives the future of
    the exogenous series, a row a step.
    """
    design = model.design
    n = len(design.variables)
    _limits.require_count("horizon", horizon, 1, _limits.HORIZON)
    _limits.require_room("the forecasts", len(model), design.lags + horizon, n)
    future = np.ones((horizon, int(design.constant)))
    if design.exogenous:
        if exogenous is None or len(exogenous) < horizon:
            raise InputError(
                f"a forecast needs {horizon} future rows of {listed(design.exogenous)}"
            )
        require_names(design.exogenous, exogenous.columns, "future exogenous series")
        known = exogenous[list(design.exogenous)].iloc[:horizon]
        future = np.hstack([future, numeric_values(known)])
    inputs = future @ model.coefficients[:, design.lag_count :]
    if seed is not None:
        noise = np.random.default_rng(seed).standard_normal((len(model), horizon, n))
        inputs += noise @ np.linalg.cholesky(model.covariance).swapaxes(1, 2)
    latest = design.levels[len(design.y) :]
    return propagate(model.coefficients, design.lags, inputs[:, None], latest)[:, 0]
