"""The posteriors that can be drawn from directly."""

import numpy as np

from macrorep._numerics.conjugate import draw_normal_inverse_wishart, factor_of
from macrorep._numerics.types import Array
from macrorep.bvar._priors import DummyObservations, Minnesota, NaturalConjugate, Prior
from macrorep.var._design import Design
from macrorep.var._model import VAR, regress


def draw_conjugate(design: Design, prior: Prior, draws: int, rng: np.random.Generator) -> VAR:
    """Each conjugate prior is the diffuse one with artificial rows under the data."""
    rows, width = design.x.shape
    n = len(design.variables)
    freedom, extra = rows - width, np.empty((0, width + n))
    if isinstance(prior, NaturalConjugate):
        units = prior_units(design, prior.scale_by_data)
        of_regressors = np.append(np.tile(units, design.lags), np.ones(width - design.lag_count))
        extra = np.diag(np.append(prior.variance**-0.5 * of_regressors, prior.scale**0.5 * units))
        freedom = rows + n + 1
    elif isinstance(prior, DummyObservations):
        extra = dummy_rows(design, prior)
        freedom += len(extra)
    x, y = np.vstack([design.x, extra[:, :width]]), np.vstack([design.y, extra[:, width:]])
    return VAR(design, *draw_normal_inverse_wishart(factor_of(x, y), n, float(freedom), draws, rng))


def autoregressions(design: Design, lags: int) -> tuple[Array, Array]:
    """Each variable's first slope and residual variance, (n,), in an AR(`lags`) with a constant."""
    rows, n = design.y.shape
    slopes, variances = np.empty(n), np.empty(n)
    for i in range(n):
        x = np.column_stack([design.x[:, i : n * lags : n], np.ones(rows)])
        coefficients, squares = regress(x, design.y[:, [i]])
        slopes[i], variances[i] = coefficients[0, 0], squares[0, 0] / (rows - lags - 1)
    return slopes, variances


def prior_units(design: Design, scale_by_data: bool) -> Array:
    """The unit in which a prior measures each variable's residual, (n,): s_i, or else 1."""
    if scale_by_data:
        return np.sqrt(autoregressions(design, design.lags)[1])
    return np.ones(len(design.variables))


def dummy_rows(design: Design, prior: DummyObservations) -> Array:
    """[X Y] of equations 5 and 9 in Banbura, Giannone and Reichlin (2010)."""
    n, width, lagged = len(design.variables), design.x.shape[1], design.lag_count
    slopes, variances = autoregressions(design, 1)
    sigma = np.sqrt(variances)
    on_lags = np.kron(np.arange(1, design.lags + 1), sigma) / prior.tightness
    rows = np.diag(np.concatenate([on_lags, np.full(width - lagged, prior.constant), sigma]))
    rows[:n, width:] = np.diag(slopes * sigma / prior.tightness)
    level = np.diag(slopes * design.y.mean(axis=0) / prior.sum_of_coefficients)
    sums = np.hstack([np.tile(level, design.lags), np.zeros((n, width - lagged)), level])
    return np.vstack([rows, sums])


def minnesota_moments(design: Design, prior: Minnesota, variances: Array) -> tuple[Array, Array]:
    """The prior mean and variance of each coefficient, (k, n)."""
    n, width = len(variances), design.x.shape[1]
    first = np.where(np.eye(n), prior.own, prior.cross * variances / variances[:, None])
    lagged = [first / lag**prior.decay for lag in range(1, design.lags + 1)]
    rest = np.tile(prior.exogenous * variances, (width - design.lag_count, 1))
    return prior.own_lag_mean * np.eye(width, n), np.vstack([*lagged, rest])


def draw_minnesota(
    design: Design, prior: Minnesota, variances: Array, draws: int, rng: np.random.Generator
) -> VAR:
    """With Sigma fixed at diag(`variances`), each equation is a separate normal regression."""
    mean, variance = minnesota_moments(design, prior, variances)
    width, n = mean.shape
    coefficients = np.empty((draws, width, n))
    for i in range(n):
        weights, sigma = variance[:, i] ** -0.5, np.sqrt(variances[i])
        x = np.vstack([design.x / sigma, np.diag(weights)])
        factor = factor_of(x, np.append(design.y[:, i] / sigma, weights * mean[:, i])[:, None])
        whitened = factor[width, :width] + rng.standard_normal((draws, width))
        coefficients[:, :, i] = whitened @ np.linalg.inv(factor[:width, :width])
    return VAR(design, coefficients, np.tile(np.diag(variances), (draws, 1, 1)))
