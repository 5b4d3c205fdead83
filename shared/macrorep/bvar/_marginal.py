"""The marginal likelihood of the hierarchical prior, on whole grids of its hyperparameters.

A Normal-inverse-Wishart distribution is held as its degrees of freedom v and an upper triangle U,
(k + n, k + n), with U'U = [X Y]'[X Y] over real and artificial rows. With R its first k rows and
columns, |S| = |U|^2 / |R|^2 is the determinant of its scale, and the log of its integral is

    c = log Gamma_n(v / 2) - n log|R| - v / 2 log|S|,

up to terms that cancel. Giannone, Lenza and Primiceri's (2015) closed form is then

    log p(Y | dummy rows) = c(prior, dummy rows, data) - c(prior, dummy rows) - n T / 2 log(pi).

Only lambda needs a factorisation: mu and theta weigh n + 1 rows, an update of low rank.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from macrorep._checks import qr_triangle, require_names
from macrorep._numerics.types import Array
from macrorep.bvar._priors import Hierarchical
from macrorep.errors import InputError
from macrorep.var._design import Design
from macrorep.var._model import regress

_CONSTANT_VARIANCE = 1e7


@dataclass(frozen=True)
class Marginal:
    """What the marginal likelihood needs of the data and the prior.

    Attributes:
        data: the triangle of the T observations.
        minnesota: the triangle of the prior without dummy rows, at lambda = 1.
        dummies: [X Y] of the n rows for mu and the one for theta, at mu = theta = 1.
        dummy_count: how many of those the prior uses. The others are zero.
    """

    data: Array
    minnesota: Array
    dummies: Array
    dummy_count: int
    observations: int
    variables: int
    lag_count: int

    @property
    def prior_freedom(self) -> int:
        return self.variables + 2 + self.dummy_count

    def prior_triangle(self, tightness: float) -> Array:
        triangle = self.minnesota.copy()
        triangle[: self.lag_count] /= tightness
        return triangle

    def posterior_triangle(self, tightness: float) -> Array:
        """Of the data and the Minnesota prior, without dummy rows, with a positive diagonal."""
        triangle = qr_triangle(np.vstack([self.prior_triangle(tightness), self.data]))
        return triangle * np.sign(np.diag(triangle))[:, None]

    def log_likelihood(self, lambdas: Array, mus: Array, thetas: Array) -> Array:
        """At every combination, (lambdas, mus, thetas)."""
        priors = map(self.prior_triangle, lambdas)
        posteriors = map(self.posterior_triangle, lambdas)
        before = self._log_integral(priors, self.prior_freedom, mus, thetas)
        after = self._log_integral(posteriors, self.prior_freedom + self.observations, mus, thetas)
        return after - before - self.variables * self.observations / 2 * np.log(np.pi)

    def _log_integral(
        self, triangles: Iterable[Array], freedom: int, mus: Array, thetas: Array
    ) -> Array:
        """c, once the dummy rows are added to each of `triangles`."""
        from scipy.linalg.blas import dtrsm
        from scipy.special import gammaln

        n = self.variables
        solved, diagonals = [], []
        for triangle in triangles:
            solved.append(dtrsm(1.0, triangle, self.dummies, side=1))  # dummies inv(U)
            diagonals.append(2 * np.log(np.diag(triangle)))
        whitened, pivots = np.array(solved), np.array(diagonals)[:, None, None]
        whole = pivots.sum(axis=3) + _log_determinant_gain(whitened, mus, thetas)
        gain = _log_determinant_gain(whitened[:, :, :-n], mus, thetas)
        regressors = pivots[..., :-n].sum(axis=3) + gain
        gammas = gammaln((freedom - np.arange(n)) / 2).sum()
        return gammas - n / 2 * regressors - freedom / 2 * (whole - regressors)


def _log_determinant_gain(rows: Array, mus: Array, thetas: Array) -> Array:
    """log|I + A'A / mu^2 + b b' / theta^2| for each [A; b'] in `rows`, (lambdas, mus, thetas).

    With A's singular values s_i and right vectors v_i, that is the sum of log(1 + s_i^2 / mu^2),
    and log(1 + q / theta^2) with q = b' inv(I + A'A / mu^2) b. No term is negative, so nothing
    cancels however large the levels of the data are.
    """
    _, singular, directions = np.linalg.svd(rows[:, :-1], full_matrices=False)
    last = rows[:, -1:]
    along = last @ directions.swapaxes(1, 2)
    across = np.square(last - along @ directions).sum(axis=2)
    ratios = np.square(singular[:, None, :] / mus[:, None])
    quadratic = across + (along**2 / (1 + ratios)).sum(axis=2)
    return np.log1p(ratios).sum(axis=2, keepdims=True) + np.log1p(quadratic[..., None] / thetas**2)


def ar1_variances(design: Design) -> Array:
    """psi, (n,): as in the authors' code, from the T - 1 pairs within the dependent rows."""
    pairs = len(design.y) - 1
    if pairs < 3:
        raise InputError("the hierarchical prior needs at least 4 periods after the initial lags")
    variances = []
    for name, series in zip(design.variables, design.y.T, strict=True):
        if np.ptp(series[:-1]) == 0 or np.ptp(series[1:]) == 0:
            raise InputError(
                f"{name} changes only at the ends of the sample, so it has no autoregression "
                "to scale the hierarchical prior by"
            )
        squares = regress(np.column_stack([series[:-1], np.ones(pairs)]), series[1:, None])[1]
        variances.append(squares.item() / (pairs - 2))
    return np.array(variances)


def marginal(design: Design, prior: Hierarchical, psi: Array) -> Marginal:
    require_names(prior.stationary, design.variables, "stationary")
    n, (observations, width) = len(psi), design.x.shape
    own_lag_means = np.array([float(name not in prior.stationary) for name in design.variables])
    unlagged = design.x[:, design.lag_count :]

    scales = np.sqrt(psi)
    on_lags = np.kron(np.arange(1, design.lags + 1), scales)
    on_unlagged = np.sqrt(np.square(unlagged).mean(axis=0) / _CONSTANT_VARIANCE)
    minnesota = np.diag(np.concatenate([on_lags, on_unlagged, scales]))
    minnesota[:n, width:] = np.diag(own_lag_means * scales)

    initial = design.levels[: design.lags].mean(axis=0)
    dummies, count = np.zeros((n + 1, width + n)), 0
    if prior.sum_of_coefficients:
        dummies[:n, : design.lag_count] = np.tile(np.diag(initial), design.lags)
        dummies[:n, width:] = np.diag(own_lag_means * initial)
        count += n
    if prior.initial_observation:
        early = unlagged[: design.lags].mean(axis=0)
        dummies[n] = np.concatenate([np.tile(initial, design.lags), early, initial])
        count += 1

    data = qr_triangle(np.hstack([design.x, design.y]))
    return Marginal(data, minnesota, dummies, count, observations, n, design.lag_count)
