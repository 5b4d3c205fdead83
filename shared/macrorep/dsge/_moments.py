"""Population moments, and the DSGE-VAR likelihood that is built from them."""

import math

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import cholesky, lyapunov, solve_lower
from macrorep._numerics.types import Array


@compiled
def autocovariances(rule: Array, backward: Array, output: Array, lags: int) -> Array:
    """Cov(y_t, y_{t-h}) for h = 0 to `lags`, where y_t = output (x_{t-1}[backward], e_t)."""
    states, n, width = len(backward), len(output), rule.shape[1]
    transition, impact = np.empty((states, states)), np.empty((states, width - states))
    loading = np.empty((n, states))
    for i in range(states):
        for j in range(states):
            transition[i, j] = rule[backward[i], j]
        for j in range(width - states):
            impact[i, j] = rule[backward[i], states + j]
        for j in range(n):
            loading[j, i] = output[j, i]
    spread = np.dot(loading, lyapunov(transition, np.dot(impact, impact.T)))
    result = np.empty((lags + 1, n, n))
    np.dot(spread, loading.T, result[0])
    carried = np.dot(transition, spread.T)  # becomes Cov(x_t[backward], y_t)
    for j in range(n):
        for k in range(width - states):
            for i in range(n):
                result[0, i, j] += output[i, states + k] * output[j, states + k]
            for i in range(states):
                carried[i, j] += impact[i, k] * output[j, states + k]
    for lag in range(1, lags + 1):
        np.dot(loading, carried, result[lag])
        carried = np.dot(transition, carried)
    return result


@compiled
def regression_moments(covariances: Array, mean: Array, constant: bool) -> Array:
    """The uncentred E z z' for z = (y_{t-1}, ..., y_{t-p}, 1, y_t), in the order of [X Y]."""
    lags, n = len(covariances) - 1, len(mean)
    width = n * lags + constant
    moments = np.ones((width + n, width + n))
    for a in range(lags + 1):
        row = (a - 1) * n if a else width
        for b in range(a, lags + 1):
            column = (b - 1) * n if b else width
            for i in range(n):
                for j in range(n):
                    value = covariances[b - a, i, j] + mean[i] * mean[j]
                    moments[row + i, column + j] = moments[column + j, row + i] = value
        if constant:
            for i in range(n):
                moments[row + i, width - 1] = moments[width - 1, row + i] = mean[i]
    return moments


@compiled
def log_marginal(population: Array, sample: Array, rows: int, n: int, weight: float) -> float:
    """log p(Y | theta, lambda), equation A.2 of Del Negro and Schorfheide (2004); see `DSGEVAR`.

    The Cholesky factor of a matrix of [X Y] moments holds both determinants that the formula
    needs: that of its X block, and that of the residual cross-product.
    """
    size = len(sample)
    width = size - n
    prior = population.copy()
    if not cholesky(prior, size, 1e-13):
        return -np.inf
    if weight == np.inf:
        # The Gaussian likelihood: the last n rows of inv(L) turn [X Y] into white residuals.
        total = -rows * n / 2 * np.log(2 * np.pi)
        white = np.zeros((size, size))
        for j in range(size):
            white[j, j] = 1.0
            solve_lower(prior, white[j], size)
        weighted = np.dot(sample, white)
        for i in range(width, size):
            total -= rows * np.log(prior[i, i])
            for j in range(size):
                total -= white[j, i] * weighted[j, i] / 2
        return total
    artificial = weight * rows
    posterior = np.empty((size, size))
    for i in range(size):
        for j in range(i + 1):
            posterior[i, j] = artificial * population[i, j] + sample[i, j]
    if not cholesky(posterior, size, 1e-13):
        return -np.inf
    total = -rows * n / 2 * np.log(np.pi)
    before, after, root = artificial - width, artificial + rows - width, np.sqrt(artificial)
    for i in range(width):
        total -= n * np.log(posterior[i, i] / (root * prior[i, i]))
    for j in range(n):
        i = width + j
        total += before * np.log(root * prior[i, i]) - after * np.log(posterior[i, i])
        total += math.lgamma((after - j) / 2) - math.lgamma((before - j) / 2)
    return total
