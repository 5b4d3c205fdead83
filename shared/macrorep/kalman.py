"""The Kalman filter and smoother, with missing values and collapsed observations.

Shapes: T periods, N series, r factors, and a state of m = r p elements.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from macrorep._numerics import kalman_loops as loops
from macrorep._numerics.linalg import lyapunov
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError, InputError

__all__ = ["Smoothed", "StateSpace", "log_likelihood", "smooth"]


@dataclass(frozen=True)
class StateSpace:
    """y_t = Lambda f_t + N(0, diag(noise)), and f_t = A s_{t-1} + N(0, Q).

    The state s_t stacks f_t, ..., f_{t-p+1}; with p = 1 this is any linear Gaussian model with
    independent measurement errors. The first state has mean 0.

    Attributes:
        loadings: Lambda, (N, r).
        noise: variances, (N,); 0 for a series observed exactly.
        transition: A, (r, m).
        shock_covariance: Q, (r, r).
        initial_covariance: of the first state, (m, m); by default the stationary one.
    """

    loadings: Array
    noise: Array
    transition: Array
    shock_covariance: Array
    initial_covariance: Array | None = None


@dataclass(frozen=True)
class Smoothed:
    """Moments given all the data. Other blocks of the state's covariance repeat these.

    Attributes:
        mean: E s_t, (T, m).
        covariance: Cov(f_t, s_t), (T, r, m).
        lag_one: Cov(f_t, s_{t-1}) from the second period on, (T - 1, r, m).
        first_covariance: Var(s_1), (m, m).
    """

    log_likelihood: float
    mean: Array
    covariance: Array
    lag_one: Array
    first_covariance: Array


def log_likelihood(system: StateSpace, y: Array) -> float:
    """The log likelihood of `y`, (T, N), which has NaN where a value is missing."""
    likelihood, _ = _filter(system, y)
    return likelihood


def smooth(system: StateSpace, y: Array) -> Smoothed:
    """Durbin and Koopman's (2012, section 4.4) smoother, in O(T (N r^2 + r m^2)) operations."""
    likelihood, filtered = _filter(system, y)
    mean, covariance, lag_one, first = loops.backward(_doubles(system.transition), filtered)
    return Smoothed(likelihood, mean, covariance, lag_one, first)


def _doubles(array: Array) -> Array:
    return np.ascontiguousarray(array, dtype=float)


def _filter(system: StateSpace, y: Array) -> tuple[float, loops.Filtered]:
    y = np.asarray(y, dtype=float)
    if not _shapes_agree(system, y):
        raise InputError("the shapes of the data and the state-space matrices do not agree")
    if not (system.noise >= 0).all():
        raise InputError("a noise variance is negative or missing")
    initial = system.initial_covariance
    if initial is None:
        initial = _stationary_covariance(system)
    collapsed = _collapse(system, y)
    likelihood, filtered = loops.forward(
        _doubles(collapsed.values),
        _doubles(collapsed.loadings),
        _doubles(collapsed.noise),
        _doubles(system.transition),
        _doubles(system.shock_covariance),
        _doubles(initial),
    )
    if not np.isfinite(likelihood):
        raise EstimationError(
            "the model is stochastically singular: it predicts a combination of the series exactly"
        )
    return collapsed.constant + likelihood, filtered


def _shapes_agree(system: StateSpace, y: Array) -> bool:
    if y.ndim != 2 or y.size == 0:
        return False
    r, m = system.transition.shape
    series = y.shape[1]
    return (
        m % r == 0
        and system.loadings.shape == (series, r)
        and system.noise.shape == (series,)
        and system.shock_covariance.shape == (r, r)
        and (system.initial_covariance is None or system.initial_covariance.shape == (m, m))
    )


def _stationary_covariance(system: StateSpace) -> Array:
    """The P with P = C P C' + Q, for the companion matrix C, (m, m)."""
    r, m = system.transition.shape
    companion = np.vstack([system.transition, np.eye(m - r, m)])
    covariance = lyapunov(companion, _doubles(np.pad(system.shock_covariance, (0, m - r))))
    if not np.isfinite(covariance).all():
        raise EstimationError("the state is not stationary: give its initial covariance")
    return covariance


class _Collapsed(NamedTuple):
    """q observations a period that say as much about the state as the N series do."""

    constant: float  # the part of the log likelihood that does not involve the state
    values: Array  # (T, q)
    loadings: Array  # (T, q, r)
    noise: Array  # (T, q)


def _collapse(system: StateSpace, y: Array) -> _Collapsed:
    """Replace the noisy series by r with the same information (Jungbacker and Koopman 2015).

    With W their precision and Lambda' W Lambda = L L', those are inv(L) Lambda' W y, which have
    the loadings L' and unit noise. Series without noise stay as they are. A missing value of
    theirs becomes a zero with no loading.
    """
    seen = ~np.isnan(y)
    y = np.where(seen, y, 0.0)
    exact = system.noise == 0
    exact_values = y[:, exact]
    exact_loadings = np.where(seen[:, exact, None], system.loadings[exact], 0.0)
    exact_noise = np.where(seen[:, exact], 0.0, 1.0)
    constant = -0.5 * np.log(2 * np.pi) * np.count_nonzero(seen)
    if exact.all():
        return _Collapsed(constant, exact_values, exact_loadings, exact_noise)

    r = system.loadings.shape[1]
    variances = np.where(exact, 1.0, system.noise)
    weights = np.where(exact, 0.0, 1 / variances)
    weighted = system.loadings * weights[:, None]
    by_series = (weighted[:, :, None] * system.loadings[:, None]).reshape(-1, r * r)
    loadings = (seen @ by_series).reshape(-1, r, r)
    values = y @ weighted
    loops.whiten(loadings, values)
    left_out = np.square(y).sum(axis=0) @ weights - np.square(values).sum()
    constant -= 0.5 * (seen.sum(axis=0) @ np.log(variances) + left_out)
    return _Collapsed(
        constant,
        values=np.hstack([values, exact_values]),
        loadings=np.concatenate([loadings, exact_loadings], axis=1),
        noise=np.hstack([np.ones_like(values), exact_noise]),
    )
