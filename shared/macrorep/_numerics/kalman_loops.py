"""The compiled recursions of `macrorep.kalman`, in the notation of Durbin and Koopman (2012).

The state has m elements, and the data load on its first r. The companion matrix C is never formed:
its first r rows are the transition A, and the others only shift the state, so no product costs
more than r m^2.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import cholesky, solve_lower
from macrorep._numerics.types import Array


class Filtered(NamedTuple):
    """What the smoother needs of each period, with loadings Z and errors v ~ N(0, F).

    The predictions run one period past the data.
    """

    mean: Array  # a, predicted, (T + 1, m)
    covariance: Array  # P, predicted, (T + 1, m, m)
    information: Array  # Z' inv(F) Z, (T, r, r)
    score: Array  # Z' inv(F) v, (T, r)
    oldest: Array  # Cov(s_t, f_{t-p}) given the data before t, (T + 1, m, r)


@compiled
def _copy(source: Array, target: Array) -> None:
    for j in range(len(target)):
        target[j] = source[j]


@compiled
def _add(source: Array, target: Array) -> None:
    for j in range(len(source)):
        target[j] += source[j]


@compiled
def _subtract_from_identity(matrix: Array) -> None:
    for i in range(matrix.shape[0]):
        for j in range(matrix.shape[1]):
            matrix[i, j] = -matrix[i, j]
        matrix[i, i] += 1.0


@compiled
def whiten(information: Array, score: Array) -> None:
    """In each period, information = L L' becomes L', and score becomes inv(L) score."""
    periods, r = score.shape
    for t in range(periods):
        root = information[t]
        cholesky(root, r, 1e-13)
        solve_lower(root, score[t], r)
        for i in range(r):
            for j in range(i):
                root[j, i] = root[i, j]
                root[i, j] = 0.0


@compiled
def _whitened_errors(
    y: Array, loadings: Array, noise: Array, mean: Array, covariance: Array
) -> tuple[float, Array, Array]:
    """One period's log likelihood, inv(L) v, (q,), and (inv(L) Z)', (r, q), for

    v = y - Z a,    F = Z P Z' + diag(noise) = L L'.

    The log likelihood leaves out log(2 pi), and is NaN if F is singular.
    """
    q, r = loadings.shape
    errors = np.empty(q)
    white_loadings = np.empty((r, q))
    root = np.empty((q, q))
    with_state = np.dot(loadings, covariance[:r])
    for i in range(q):
        errors[i] = y[i]
        for k in range(r):
            errors[i] -= loadings[i, k] * mean[k]
            white_loadings[k, i] = loadings[i, k]
        for j in range(i + 1):
            total = noise[i] if i == j else 0.0
            for k in range(r):
                total += with_state[i, k] * loadings[j, k]
            root[i, j] = total
    if not cholesky(root, q, 1e-12):
        return np.nan, errors, white_loadings
    solve_lower(root, errors, q)
    for k in range(r):
        solve_lower(root, white_loadings[k], q)
    likelihood = 0.0
    for i in range(q):
        likelihood -= np.log(root[i, i]) + errors[i] ** 2 / 2
    return likelihood, errors, white_loadings


@compiled
def _predict(
    mean: Array, covariance: Array, transition: Array, shocks: Array, filtered: Filtered, t: int
) -> None:
    """Fill in period t from the updated moments of the one before: a = C mean, P = C cov C' + Q."""
    r, m = transition.shape
    next_mean, next_covariance, oldest = (
        filtered.mean[t],
        filtered.covariance[t],
        filtered.oldest[t],
    )
    _copy(np.dot(transition, mean), next_mean[:r])
    with_state = np.dot(transition, covariance)
    of_factors = np.dot(with_state, transition.T)
    for i in range(r):
        for j in range(r):
            next_covariance[i, j] = (of_factors[i, j] + of_factors[j, i]) / 2 + shocks[i, j]
            oldest[i, j] = with_state[i, m - r + j]
    for i in range(m - r):
        next_mean[r + i] = mean[i]
        for j in range(r):
            next_covariance[r + i, j] = next_covariance[j, r + i] = with_state[j, i]
            oldest[r + i, j] = covariance[i, m - r + j]
        _copy(covariance[i], next_covariance[r + i, r:])


@compiled
def forward(
    y: Array, loadings: Array, noise: Array, transition: Array, shocks: Array, initial: Array
) -> tuple[float, Filtered]:
    """The filter (section 4.3). Each period's data update the state's moments to

        a + P Z' inv(F) v,    P - P Z' inv(F) Z P.

    `y` and `noise` are (T, q), and `loadings` is (T, q, r). The log likelihood leaves out
    log(2 pi), and is NaN if some F is singular.
    """
    periods, _, r = loadings.shape
    m = transition.shape[1]
    filtered = Filtered(
        np.zeros((periods + 1, m)),
        np.empty((periods + 1, m, m)),
        np.empty((periods, r, r)),
        np.empty((periods, r)),
        np.empty((periods + 1, m, r)),
    )
    for i in range(m):
        _copy(initial[i], filtered.covariance[0, i])
    likelihood = 0.0
    for t in range(periods):
        mean, covariance = filtered.mean[t], filtered.covariance[t]
        term, errors, white_loadings = _whitened_errors(
            y[t], loadings[t], noise[t], mean, covariance
        )
        if np.isnan(term):
            return np.nan, filtered
        likelihood += term
        _copy(np.dot(white_loadings, errors), filtered.score[t])
        information = np.dot(white_loadings, white_loadings.T)
        for i in range(r):
            _copy(information[i], filtered.information[t, i])

        gain = np.dot(white_loadings.T, covariance[:r])
        updated_mean = np.dot(errors, gain)
        _add(mean, updated_mean)
        updated_covariance = np.dot(gain.T, gain)
        for i in range(m):
            for j in range(m):
                updated_covariance[i, j] = covariance[i, j] - updated_covariance[i, j]
        _predict(updated_mean, updated_covariance, transition, shocks, filtered, t + 1)
    return likelihood, filtered


@compiled
def _back_through_transition(pull: Array, weight: Array, transition: Array) -> tuple[Array, Array]:
    """C' r and C' N C. The latter is A'H + H'A plus a shifted N, for the `half` H below."""
    r, m = transition.shape
    new_pull = np.dot(pull[:r], transition)
    _add(pull[r:], new_pull)
    corner = np.empty((r, r))
    for i in range(r):
        for j in range(r):
            corner[i, j] = weight[i, j] / 2
    half = np.dot(corner, transition)
    left = np.empty((2 * r, m))
    right = np.empty((2 * r, m))
    for i in range(r):
        _add(weight[i, r:], half[i])
        _copy(transition[i], left[i])
        _copy(half[i], left[r + i])
        _copy(half[i], right[i])
        _copy(transition[i], right[r + i])
    new_weight = np.dot(left.T, right)
    for i in range(m - r):
        _add(weight[r + i, r:], new_weight[i])
    return new_pull, new_weight


@compiled
def _back_through_data(pull: Array, weight: Array, filtered: Filtered, t: int) -> None:
    """r <- score + M r and N <- information + M N M', with M = I - information P.

    Only the first r rows and columns change.
    """
    information, score = filtered.information[t], filtered.score[t]
    r, m = len(score), len(pull)
    gain = np.dot(information, filtered.covariance[t][:r])
    gain_pull = np.dot(gain, pull)
    gain_weight = np.dot(gain, weight)
    corner = np.dot(gain_weight, gain.T)
    for i in range(r):
        pull[i] += score[i] - gain_pull[i]
        for j in range(m):
            weight[i, j] -= gain_weight[i, j]
            weight[j, i] -= gain_weight[i, j]
        for j in range(r):
            weight[i, j] += (corner[i, j] + corner[j, i]) / 2 + information[i, j]


@compiled
def backward(transition: Array, filtered: Filtered) -> tuple[Array, Array, Array, Array]:
    """The smoother (section 4.4). With Durbin and Koopman's r_t (`pull`) and N_t (`weight`),

        E s_t = a + P r,    Var s_t = (I - P N) P,
        Cov(s_t, s_{t-1}) = (I - P N) Cov(s_t, s_{t-1} | past).

    Returns the four arrays of `kalman.Smoothed`.
    """
    periods, r = filtered.score.shape
    m = transition.shape[1]
    mean = filtered.mean[:periods].copy()
    covariance = np.empty((periods, r, m))
    lag_one = np.empty((periods, r, m))
    pull = np.zeros(m)
    weight = np.zeros((m, m))
    for t in range(periods - 1, -1, -1):
        pull, weight = _back_through_transition(pull, weight, transition)
        _back_through_data(pull, weight, filtered, t)
        predicted = filtered.covariance[t]
        _add(np.dot(predicted, pull), mean[t])
        shrinkage = np.dot(predicted[:r], weight)
        _subtract_from_identity(shrinkage)
        with_state = np.dot(shrinkage, predicted)
        for i in range(r):
            _copy(with_state[i], covariance[t, i])
        if t > 0:
            with_oldest = np.dot(shrinkage, filtered.oldest[t])
            for i in range(r):
                _copy(with_state[i, r:], lag_one[t, i, : m - r])
                _copy(with_oldest[i], lag_one[t, i, m - r :])
    shrinkage = np.dot(filtered.covariance[0], weight)
    _subtract_from_identity(shrinkage)
    return mean, covariance, lag_one[1:], np.dot(shrinkage, filtered.covariance[0])
