"""The compiled recursions of `macrorep.kalman`.

The companion matrix is never formed: below its first r rows it only shifts the state, so no
product costs more than r m^2.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import cholesky, solve_lower
from macrorep._numerics.types import Array


class Filtered(NamedTuple):
    """What the smoother needs of each period, with loadings Z and errors v ~ N(0, F)."""

    mean: Array  # a, predicted, (T, m)
    covariance: Array  # P, predicted, (T, m, m)
    information: Array  # Z' inv(F) Z, (T, r, r)
    score: Array  # Z' inv(F) v, (T, r)
    oldest: Array  # Cov(s_t, f_{t-p}) given the data before t, (T, m, r)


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
                root[j, i], root[i, j] = root[i, j], 0.0


@compiled
def forward(
    y: Array, loadings: Array, noise: Array, transition: Array, shocks: Array, initial: Array
) -> tuple[float, Filtered]:
    """The filter. Its log likelihood leaves out log(2 pi), and is NaN if some F is singular."""
    periods, q, r = loadings.shape
    m = transition.shape[1]
    out = Filtered(
        np.zeros((periods + 1, m)),
        np.empty((periods + 1, m, m)),
        np.empty((periods, r, r)),
        np.empty((periods, r)),
        np.empty((periods + 1, m, r)),
    )
    for i in range(m):
        for j in range(m):
            out.covariance[0, i, j] = initial[i, j]
    spread, errors, white = np.empty((q, q)), np.empty(q), np.empty((r, q))
    gain, updated, mean = np.empty((q, m)), np.empty((m, m)), np.empty(m)
    carried, top = np.empty((r, m)), np.empty((r, r))
    likelihood = 0.0
    for t in range(periods):
        z, a, p = loadings[t], out.mean[t], out.covariance[t]
        np.dot(z, p[:r], gain)
        for i in range(q):
            errors[i] = y[t, i]
            for k in range(r):
                errors[i] -= z[i, k] * a[k]
                white[k, i] = z[i, k]
            for j in range(i + 1):
                total = noise[t, i] if i == j else 0.0
                for k in range(r):
                    total += gain[i, k] * z[j, k]
                spread[i, j] = total
        if not cholesky(spread, q, 1e-12):
            return np.nan, out
        solve_lower(spread, errors, q)
        for k in range(r):
            solve_lower(spread, white[k], q)
        for i in range(q):
            likelihood -= np.log(spread[i, i]) + errors[i] ** 2 / 2
        np.dot(white, white.T, out.information[t])
        np.dot(white, errors, out.score[t])
        np.dot(white.T, p[:r], gain)
        np.dot(errors, gain, mean)
        np.dot(gain.T, gain, updated)
        for i in range(m):
            mean[i] += a[i]
            for j in range(m):
                updated[i, j] = p[i, j] - updated[i, j]

        a, p, oldest = out.mean[t + 1], out.covariance[t + 1], out.oldest[t + 1]
        np.dot(transition, mean, a[:r])
        np.dot(transition, updated, carried)
        np.dot(carried, transition.T, top)
        for i in range(r):
            for j in range(r):
                p[i, j] = (top[i, j] + top[j, i]) / 2 + shocks[i, j]
                oldest[i, j] = carried[i, m - r + j]
        for i in range(m - r):
            a[r + i] = mean[i]
            for j in range(r):
                p[r + i, j] = p[j, r + i] = carried[j, i]
                oldest[r + i, j] = updated[i, m - r + j]
            _copy(updated[i], p[r + i, r:])
    return likelihood, out


@compiled
def _copy(source: Array, target: Array) -> None:
    for j in range(len(target)):
        target[j] = source[j]


@compiled
def backward(transition: Array, filtered: Filtered) -> tuple[Array, Array, Array, Array]:
    """The smoother: with Durbin and Koopman's r_t (`pull`) and N_t (`weight`),

    E s_t = a + P r,    Var s_t = (I - P N) P,
    Cov(s_t, s_{t-1}) = (I - P N) Cov(s_t, s_{t-1} | past).
    """
    periods, r = filtered.score.shape
    m = transition.shape[1]
    mean, covariance = np.empty((periods, m)), np.empty((periods, r, m))
    lag_one = np.empty((periods, r, m))
    pull, weight = np.zeros(m), np.zeros((m, m))
    gain, wide, square = np.empty((r, m)), np.empty((r, m)), np.empty((m, m))
    small, vector, short = np.empty((r, r)), np.empty(m), np.empty(r)
    both, swapped = np.empty((2 * r, m)), np.empty((2 * r, m))
    for i in range(r):
        _copy(transition[i], both[i])
        _copy(transition[i], swapped[r + i])
    for t in range(periods - 1, -1, -1):
        p = filtered.covariance[t]
        # Through the transition: r <- C' r and N <- C' N C, for the companion matrix C.
        np.dot(pull[:r], transition, vector)
        for i in range(m):
            pull[i] = vector[i] + (pull[r + i] if i < m - r else 0.0)
        for i in range(r):
            for j in range(r):
                small[i, j] = weight[i, j] / 2
        np.dot(small, transition, wide)
        for i in range(r):
            _add(weight[i, r:], wide[i])
            _copy(wide[i], both[r + i])
            _copy(wide[i], swapped[i])
        np.dot(both.T, swapped, square)
        for i in range(m - r):
            _add(weight[r + i, r:], square[i])
        weight, square = square, weight

        # Through the observation, which touches only the first r rows and columns.
        np.dot(filtered.information[t], p[:r], gain)
        np.dot(gain, pull, short)
        np.dot(gain, weight, wide)
        np.dot(wide, gain.T, small)
        for i in range(r):
            pull[i] += filtered.score[t, i] - short[i]
            for j in range(m):
                weight[i, j] -= wide[i, j]
                weight[j, i] -= wide[i, j]
            for j in range(r):
                weight[i, j] += (small[i, j] + small[j, i]) / 2 + filtered.information[t, i, j]

        np.dot(p, pull, mean[t])
        _add(filtered.mean[t], mean[t])
        np.dot(p[:r], weight, wide)
        _subtract_from_identity(wide)
        np.dot(wide, p, covariance[t])
        if t > 0:
            np.dot(wide, filtered.oldest[t], small)
            for i in range(r):
                _copy(covariance[t, i, r:], lag_one[t, i, : m - r])
                _copy(small[i], lag_one[t, i, m - r :])
    np.dot(filtered.covariance[0], weight, square)
    _subtract_from_identity(square)
    np.dot(square, filtered.covariance[0], weight)
    return mean, covariance, lag_one[1:], weight


@compiled
def _add(source: Array, target: Array) -> None:
    for j in range(len(source)):
        target[j] += source[j]


@compiled
def _subtract_from_identity(a: Array) -> None:
    for i in range(a.shape[0]):
        for j in range(a.shape[1]):
            a[i, j] = -a[i, j]
        a[i, i] += 1.0
