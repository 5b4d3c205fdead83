"""The Kalman filter and smoother, with missing values and collapsed observations.

Shapes: T periods, N series, r factors, and a state of m = r p elements.
"""

from dataclasses import dataclass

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
    """Of `y`, (T, N), with NaN where a value is missing."""
    return _filter(system, y)[0]


def smooth(system: StateSpace, y: Array) -> Smoothed:
    """Durbin and Koopman's (2012, section 4.4) smoother, in O(T (N r^2 + r m^2)) operations."""
    likelihood, filtered = _filter(system, y)
    return Smoothed(likelihood, *loops.backward(_doubles(system.transition), filtered))


def _doubles(array: Array) -> Array:
    return np.ascontiguousarray(array, dtype=float)


def _filter(system: StateSpace, y: Array) -> tuple[float, loops.Filtered]:
    y = np.asarray(y, dtype=float)
    r, m = system.transition.shape
    initial = system.initial_covariance
    if (
        y.ndim != 2
        or not y.size
        or m % r
        or system.loadings.shape != (y.shape[1], r)
        or system.noise.shape != (y.shape[1],)
        or system.shock_covariance.shape != (r, r)
        or (initial is not None and initial.shape != (m, m))
    ):
        raise InputError("the shapes of the data and the state-space matrices do not agree")
    if not (system.noise >= 0).all():
        raise InputError("a noise variance is negative or missing")
    constant, (values, loadings, noise) = _collapse(system, y)
    likelihood, filtered = loops.forward(
        _doubles(values),
        _doubles(loadings),
        _doubles(noise),
        _doubles(system.transition),
        _doubles(system.shock_covariance),
        _doubles(_stationary(system) if initial is None else initial),
    )
    if not np.isfinite(likelihood):
        raise EstimationError(
            "the model is stochastically singular: it predicts a combination of the series exactly"
        )
    return constant + likelihood, filtered


def _stationary(system: StateSpace) -> Array:
    r, m = system.transition.shape
    companion = np.vstack([system.transition, np.eye(m - r, m)])
    covariance = lyapunov(companion, _doubles(np.pad(system.shock_covariance, (0, m - r))))
    if not np.isfinite(covariance).all():
        raise EstimationError("the state is not stationary: give its initial covariance")
    return covariance


def _collapse(system: StateSpace, y: Array) -> tuple[float, tuple[Array, Array, Array]]:
    """Replace the noisy series by r with the same information (Jungbacker and Koopman 2015).

    Returns the part of the log likelihood that does not involve the state, and each period's
    observations, loadings and noise. A missing value becomes a zero with no loading.
    """
    seen = ~np.isnan(y)
    y = np.where(seen, y, 0.0)
    exact = system.noise == 0
    values = y[:, exact]
    loadings = seen[:, exact, None] * system.loadings[exact]
    noise = 1.0 - seen[:, exact]
    constant = -0.5 * np.log(2 * np.pi) * np.count_nonzero(seen)
    if exact.all():
        return constant, (values, loadings, noise)
    r = system.loadings.shape[1]
    variances = np.where(exact, 1.0, system.noise)
    weights = ~exact / variances
    weighted = system.loadings * weights[:, None]
    outer = (weighted[:, :, None] * system.loadings[:, None]).reshape(-1, r * r)
    roots, collapsed = (seen @ outer).reshape(-1, r, r), y @ weighted
    loops.whiten(roots, collapsed)
    squares = np.einsum("tn,tn->n", y, y) @ weights - np.square(collapsed).sum()
    constant -= 0.5 * (seen.sum(axis=0) @ np.log(variances) + squares)
    return constant, (
        np.hstack([collapsed, values]),
        np.concatenate([roots, loadings], axis=1),
        np.hstack([np.ones_like(collapsed), noise]),
    )
