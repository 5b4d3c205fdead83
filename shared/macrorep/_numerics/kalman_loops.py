"""The compiled recursions of `macrorep.kalman`, in the notation of Durbin and Koopman (2012).

The state has m elements, and the data load on its first r. The companion matrix C is never formed:
its first r rows are the transition A, and the others only shift the state, so no product costs
more than r m^2. `np.dot(a, b, out)` writes into an array that is made once for all the periods,
because making a small array takes as long as a product does.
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
def _whiten_errors(
    y: Array,
    loadings: Array,
    noise: Array,
    mean: Array,
    with_state: Array,
    root: Array,
    errors: Array,
    white_loadings: Array,
) -> float:
    """One period's log likelihood, without log(2 pi), or NaN if F is singular, for

    v = y - Z a,    F = Z P Z' + diag(noise) = L L'.

    `with_state` is Z P, (q, m). The last three arguments receive L, inv(L) v and (inv(L) Z)'.
    """
    q, r = loadings.shape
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
        return np.nan
    solve_lower(root, errors, q)
    for k in range(r):
        solve_lower(root, white_loadings[k], q)
    likelihood = 0.0
    for i in range(q):
        likelihood -= np.log(root[i, i]) + errors[i] ** 2 / 2
    return likelihood


@compiled
def _predict_covariance(
    covariance: Array,
    transition: Array,
    shocks: Array,
    with_state: Array,
    of_factors: Array,
    next_covariance: Array,
    oldest: Array,
) -> None:
    """From an updated `covariance`, write the next period's P = C cov C' + Q, and its `oldest`.

    `with_state`, (r, m), and `of_factors`, (r, r), are room to work in.
    """
    r, m = transition.shape
    np.dot(transition, covariance, with_state)
    np.dot(with_state, transition.T, of_factors)
    for i in range(r):
        for j in range(r):
            next_covariance[i, j] = (of_factors[i, j] + of_factors[j, i]) / 2 + shocks[i, j]
            oldest[i, j] = with_state[i, m - r + j]
    for i in range(m - r):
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
    periods, q, r = loadings.shape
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
    root, errors, white_loadings = np.empty((q, q)), np.empty(q), np.empty((r, q))
    with_state, gain = np.empty((q, m)), np.empty((q, m))
    updated_mean, updated_covariance = np.empty(m), np.empty((m, m))
    wide, small = np.empty((r, m)), np.empty((r, r))
    likelihood = 0.0
    for t in range(periods):
        mean, covariance = filtered.mean[t], filtered.covariance[t]
        np.dot(loadings[t], covariance[:r], with_state)
        likelihood += _whiten_errors(
            y[t], loadings[t], noise[t], mean, with_state, root, errors, white_loadings
        )
        if np.isnan(likelihood):
            break
        np.dot(white_loadings, errors, filtered.score[t])
        np.dot(white_loadings, white_loadings.T, filtered.information[t])

        np.dot(white_loadings.T, covariance[:r], gain)
        np.dot(errors, gain, updated_mean)
        np.dot(gain.T, gain, updated_covariance)
        for i in range(m):
            updated_mean[i] += mean[i]
            for j in range(m):
                updated_covariance[i, j] = covariance[i, j] - updated_covariance[i, j]

        np.dot(transition, updated_mean, filtered.mean[t + 1, :r])
        _copy(updated_mean, filtered.mean[t + 1, r:])
        predicted, oldest = filtered.covariance[t + 1], filtered.oldest[t + 1]
        _predict_covariance(updated_covariance, transition, shocks, wide, small, predicted, oldest)
    return likelihood, filtered


@compiled
def _back_through_transition(
    weight: Array, transition: Array, corner: Array, left: Array, right: Array, new_weight: Array
) -> None:
    """Write C' N C, which is A'H + H'A plus a shifted N, for the `half` H below.

    `corner`, (r, r), is room to work in. So are `left` and `right`, which get [A; H] and [H; A].
    """
    r, m = transition.shape
    for i in range(r):
        for j in range(r):
            corner[i, j] = weight[i, j] / 2
    half = right[:r]
    np.dot(corner, transition, half)
    for i in range(r):
        for j in range(m - r):
            half[i, j] += weight[i, r + j]
        for j in range(m):
            left[i, j] = right[r + i, j] = transition[i, j]
            left[r + i, j] = half[i, j]
    np.dot(left.T, right, new_weight)
    for i in range(m - r):
        _add(weight[r + i, r:], new_weight[i])


@compiled
def _back_through_data(
    pull: Array,
    weight: Array,
    information: Array,
    score: Array,
    gain: Array,
    gain_weight: Array,
    corner: Array,
) -> None:
    """r <- score + M r and N <- information + M N M', with M = I - information P.

    Only the first r rows and columns change, and `gain` holds those rows of information P.
    `gain_weight`, (r, m), and `corner`, (r, r), are room to work in.
    """
    r, m = gain.shape
    gain_pull = np.dot(gain, pull)
    np.dot(gain, weight, gain_weight)
    np.dot(gain_weight, gain.T, corner)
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
    mean = np.empty((periods, m))
    covariance = np.empty((periods, r, m))
    lag_one = np.empty((periods, r, m))
    pull, later_pull = np.zeros(m), np.zeros(m)
    weight, later_weight = np.zeros((m, m)), np.zeros((m, m))
    gain, shrinkage, with_oldest = np.empty((r, m)), np.empty((r, m)), np.empty((r, r))
    wide, small = np.empty((r, m)), np.empty((r, r))
    left, right = np.empty((2 * r, m)), np.empty((2 * r, m))
    for t in range(periods - 1, -1, -1):
        pull, later_pull = later_pull, pull
        weight, later_weight = later_weight, weight
        np.dot(later_pull[:r], transition, pull)  # with the next line, C' r
        _add(later_pull[r:], pull)
        _back_through_transition(later_weight, transition, small, left, right, weight)

        predicted, information = filtered.covariance[t], filtered.information[t]
        np.dot(information, predicted[:r], gain)
        _back_through_data(pull, weight, information, filtered.score[t], gain, wide, small)

        np.dot(predicted, pull, mean[t])
        _add(filtered.mean[t], mean[t])
        np.dot(predicted[:r], weight, shrinkage)
        _subtract_from_identity(shrinkage)
        np.dot(shrinkage, predicted, covariance[t])
        if t > 0:
            np.dot(shrinkage, filtered.oldest[t], with_oldest)
            for i in range(r):
                _copy(covariance[t, i, r:], lag_one[t, i, : m - r])
                _copy(with_oldest[i], lag_one[t, i, m - r :])
    first_shrinkage = np.dot(filtered.covariance[0], weight)
    _subtract_from_identity(first_shrinkage)
    return mean, covariance, lag_one[1:], np.dot(first_shrinkage, filtered.covariance[0])
