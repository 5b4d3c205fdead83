"""Responses, variance and historical decompositions, and forecasts, for every draw at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, numeric_values, require_names
from macrorep._numerics.types import Array, Seed
from macrorep.errors import InputError
from macrorep.var._design import Design
from macrorep.var._identification import cholesky_factors
from macrorep.var._model import VAR
from macrorep.var._recursion import propagate, respond, run_lags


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
    impact = _impact(model)
    responses = _responses(model, impact, horizon - 1, cumulate)
    explained = np.square(responses, out=responses)
    _cumulate(explained)
    _, n, shocks = impact.shape
    if shocks == n:
        whole = explained.sum(axis=3)
    else:
        whole = forecast_error_variances(model, horizon, cumulate)
    explained /= whole[..., None]
    return explained


def forecast_error_variances(model: VAR, horizon: int, cumulate: Sequence[str] = ()) -> Array:
    """The diagonal of the sum over s < h of Theta_s Theta_s', for h = 1 to `horizon`.

    The result is (D, horizon, n). It is the same for every C with C C' = Sigma.
    """
    responses = _responses(model, cholesky_factors(model.covariance), horizon - 1, cumulate)
    variances = np.square(responses, out=responses).sum(axis=3)
    _cumulate(variances)
    return np.ascontiguousarray(variances)


@dataclass(frozen=True)
class HistoricalDecomposition:
    """In every draw, baseline + contributions.sum(-1) + unidentified equals the data.

    Attributes:
        baseline: (D, T, n), the path from the initial values, constant and exogenous terms.
        contributions: (D, T, n, m), each shock's part.
        unidentified: (D, T, n), the part of the shocks that are not identified; zero when m = n.
        shocks: (D, T, m), the structural shocks themselves.
    """

    baseline: Array
    contributions: Array
    unidentified: Array
    shocks: Array


def historical_decomposition(model: VAR) -> HistoricalDecomposition:
    """Shock j contributes the sum over s of Theta_s[:, j] e_{j,t-s}, with e = C' inv(Sigma) u."""
    impact, design = _impact(model), model.design
    coefficients, lags = model.coefficients, design.lags
    _limits.require_room("the historical decomposition", *impact.shape, lags + len(design.y))
    residuals = model.residuals()
    shocks = residuals @ np.linalg.solve(model.covariance, impact)

    # Each shock's effect on impact, (T, n, m, D), which the lags then carry forward.
    contributions = _draws_last(shocks)[:, None] * _draws_last(impact)
    run_lags(coefficients, lags, contributions, first=0)

    other_errors = residuals - shocks @ impact.swapaxes(1, 2)
    fixed_terms = _fixed_terms(model, design.x[:, design.lag_count :])
    return HistoricalDecomposition(
        baseline=_one_path(model, fixed_terms, initial=design.levels[:lags]),
        contributions=np.moveaxis(contributions, -1, 0),
        unidentified=_one_path(model, other_errors, initial=0.0),
        shocks=shocks,
    )


def forecast(
    model: VAR, horizon: int, *, exogenous: pd.DataFrame | None = None, seed: Seed | None = None
) -> Array:
    """y_{T+h}' = x_{T+h}' B + u_{T+h}' for h = 1 to `horizon`, (D, horizon, n).

    With a `seed`, the errors u are Gaussian and the stack is a sample from the predictive
    distribution. Without one they are zero, and each path is its draw's conditional mean.
    `exogenous` gives the future of the exogenous series, with a row for each step.
    """
    design = model.design
    n = len(design.variables)
    _limits.require_count("horizon", horizon, 1, _limits.HORIZON)
    _limits.require_room("the forecasts", len(model), design.lags + horizon, n)
    inputs = _fixed_terms(model, _future_regressors(design, horizon, exogenous))
    if seed is not None:
        noise = np.random.default_rng(seed).standard_normal((len(model), horizon, n))
        inputs += noise @ cholesky_factors(model.covariance).swapaxes(1, 2)
    return _one_path(model, inputs, initial=design.levels[len(design.y) :])


def _impact(model: VAR) -> Array:
    if model.impact is None:
        raise InputError("the shocks are not identified yet: call identify_cholesky or the like")
    return model.impact


def _responses(model: VAR, impact: Array, horizon: int, cumulate: Sequence[str]) -> Array:
    variables, lags = model.design.variables, model.design.lags
    require_names(cumulate, variables, "cumulate")
    _limits.require_count("horizon", horizon, 0, _limits.HORIZON)
    if len(impact) == 1:  # One impact matrix serves every draw of the coefficients.
        impact = np.broadcast_to(impact, (len(model), *impact.shape[1:]))
    _limits.require_room("the responses", *impact.shape, lags + horizon + 1)
    responses = respond(model.coefficients, lags, impact, horizon)
    for position in {variables.index(name) for name in cumulate}:
        _cumulate(responses[:, :, position])
    return responses


def _cumulate(paths: Array) -> None:
    """Sum `paths`, (D, steps, ...), over its steps in place. np.cumsum is slow in this layout."""
    for step in range(1, paths.shape[1]):
        paths[:, step] += paths[:, step - 1]


def _draws_last(stack: Array) -> Array:
    return np.ascontiguousarray(np.moveaxis(stack, 0, -1))


def _future_regressors(design: Design, horizon: int, exogenous: pd.DataFrame | None) -> Array:
    """The constant and the exogenous series in the periods ahead, (horizon, k - n p)."""
    constant = np.ones((horizon, 1 if design.constant else 0))
    if not design.exogenous:
        return constant
    if exogenous is None or len(exogenous) < horizon:
        raise InputError(f"a forecast needs {horizon} future rows of {listed(design.exogenous)}")
    # Selecting from a table is slow, and most callers give just what is needed.
    if tuple(exogenous.columns) != design.exogenous:
        require_names(design.exogenous, exogenous.columns, "future exogenous series")
        exogenous = exogenous[list(design.exogenous)]
    if len(exogenous) > horizon:
        exogenous = exogenous.iloc[:horizon]
    return np.hstack([constant, numeric_values(exogenous)])


def _fixed_terms(model: VAR, regressors: Array) -> Array:
    """What the constant and exogenous `regressors`, (periods, k - n p), add: (D, periods, n)."""
    on_regressors = model.coefficients[:, model.design.lag_count :].transpose(1, 2, 0)
    return np.tensordot(regressors, on_regressors, axes=1).transpose(2, 0, 1)


def _one_path(model: VAR, inputs: Array, initial: Array | float) -> Array:
    """Each draw's path, (D, periods, n), from its `inputs` of the same shape."""
    paths = propagate(model.coefficients, model.design.lags, inputs[:, None], initial)
    # In C order, so that a caller can reshape the result in place.
    return np.ascontiguousarray(paths.squeeze(axis=1))
