"""The posteriors that can be drawn from directly."""

import numpy as np

from macrorep._numerics.conjugate import draw_normal_inverse_wishart, factor_of, fill_normal
from macrorep._numerics.types import Array
from macrorep.bvar._priors import DummyObservations, Minnesota, NaturalConjugate, Prior
from macrorep.var._design import Design
from macrorep.var._model import VAR, regress


def draw_conjugate(design: Design, prior: Prior, draws: int, rng: np.random.Generator) -> VAR:
    """Each conjugate prior is the diffuse one with artificial rows under the data."""
    rows, width = design.x.shape
    n = len(design.variables)
    if isinstance(prior, NaturalConjugate):
        artificial = _natural_conjugate_rows(design, prior)
        freedom = rows + n + 1
    elif isinstance(prior, DummyObservations):
        artificial = dummy_rows(design, prior)
        freedom = rows + len(artificial) - width
    else:
        artificial = np.empty((0, width + n))
        freedom = rows - width
    x = np.vstack([design.x, artificial[:, :width]])
    y = np.vstack([design.y, artificial[:, width:]])
    factor = factor_of(x, y)
    coefficients, covariance = draw_normal_inverse_wishart(factor, n, float(freedom), draws, rng)
    return VAR(design, coefficients, covariance)


def _natural_conjugate_rows(design: Design, prior: NaturalConjugate) -> Array:
    """A diagonal [X Y], whose X'X is the coefficients' prior precision and Y'Y Sigma's scale."""
    units = prior_units(design, prior.scale_by_data)
    regressor_units = np.ones(design.x.shape[1])
    regressor_units[: design.lag_count] = np.tile(units, design.lags)
    return np.diag(np.append(prior.variance**-0.5 * regressor_units, prior.scale**0.5 * units))


def autoregressions(design: Design, lags: int) -> tuple[Array, Array]:
    """Each variable's first slope and residual variance, (n,), in an AR(`lags`) with a constant."""
    rows, n = design.y.shape
    slopes = np.empty(n)
    variances = np.empty(n)
    for i in range(n):
        own_lags = design.x[:, i : n * lags : n]
        x = np.column_stack([own_lags, np.ones(rows)])
        coefficients, squares = regress(x, design.y[:, [i]])
        slopes[i] = coefficients[0, 0]
        variances[i] = squares.item() / (rows - lags - 1)
    return slopes, variances


def prior_units(design: Design, scale_by_data: bool) -> Array:
    """The unit in which a prior measures each variable's residual, (n,): s_i, or else 1."""
    if scale_by_data:
        _, variances = autoregressions(design, design.lags)
        return np.sqrt(variances)
    return np.ones(len(design.variables))


def dummy_rows(design: Design, prior: DummyObservations) -> Array:
    """The artificial [X Y] of Banbura, Giannone and Reichlin (2010).

    First come the Minnesota prior's rows (their equation 5), and then the n rows on the sums of
    coefficients (their equation 9).
    """
    n, width = len(design.variables), design.x.shape[1]
    unlagged = width - design.lag_count
    slopes, variances = autoregressions(design, 1)
    sigma = np.sqrt(variances)
    on_lags = np.kron(np.arange(1, design.lags + 1), sigma) / prior.tightness
    rows = np.diag(np.concatenate([on_lags, np.full(unlagged, prior.constant), sigma]))
    rows[:n, width:] = np.diag(slopes * sigma / prior.tightness)
    level = np.diag(slopes * design.y.mean(axis=0) / prior.sum_of_coefficients)
    sums = np.hstack([np.tile(level, design.lags), np.zeros((n, unlagged)), level])
    return np.vstack([rows, sums])


def minnesota_moments(design: Design, prior: Minnesota, variances: Array) -> tuple[Array, Array]:
    """The prior mean and variance of each coefficient, (k, n)."""
    n, width = len(variances), design.x.shape[1]
    first_lag = np.where(np.eye(n), prior.own, prior.cross * variances / variances[:, None])
    lagged = [first_lag / lag**prior.decay for lag in range(1, design.lags + 1)]
    rest = np.tile(prior.exogenous * variances, (width - design.lag_count, 1))
    return prior.own_lag_mean * np.eye(width, n), np.vstack([*lagged, rest])


def draw_minnesota(
    design: Design, prior: Minnesota, variances: Array, draws: int, rng: np.random.Generator
) -> VAR:
    """With Sigma fixed at diag(`variances`), each equation is a separate normal regression."""
    mean, variance = minnesota_moments(design, prior, variances)
    width, n = mean.shape
    coefficients = np.empty((draws, width, n))
    noise = np.empty((draws, width))
    for i in range(n):
        # The prior is k more rows, and every row is divided by its standard deviation.
        sigma = np.sqrt(variances[i])
        weights = variance[:, i] ** -0.5
        x = np.vstack([design.x / sigma, np.diag(weights)])
        y = np.append(design.y[:, i] / sigma, weights * mean[:, i])
        factor = factor_of(x, y[:, None])
        fill_normal(rng, noise.reshape(-1))
        whitened = factor[width, :width] + noise
        coefficients[:, :, i] = whitened @ np.linalg.inv(factor[:width, :width])
    return VAR(design, coefficients, np.tile(np.diag(variances), (draws, 1, 1)))
