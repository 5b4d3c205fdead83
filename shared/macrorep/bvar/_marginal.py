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
        """The Minnesota prior at lambda = `tightness`, without dummy rows."""
        triangle = self.minnesota.copy()
        triangle[: self.lag_count] /= tightness
        return triangle

    def posterior_triangle(self, tightness: float) -> Array:
        """That prior and the data together. The triangle's diagonal is positive."""
        triangle = qr_triangle(np.vstack([self.prior_triangle(tightness), self.data]))
        return triangle * np.sign(np.diag(triangle))[:, None]

    def log_likelihood(self, lambdas: Array, mus: Array, thetas: Array) -> Array:
        """log p(Y | dummy rows) at every combination, as an array of (lambdas, mus, thetas)."""
        priors = map(self.prior_triangle, lambdas)
        posteriors = map(self.posterior_triangle, lambdas)
        before = self._log_integral(priors, self.prior_freedom, mus, thetas)
        after = self._log_integral(posteriors, self.prior_freedom + self.observations, mus, thetas)
        return after - before - self.variables * self.observations / 2 * np.log(np.pi)

    def _log_integral(
        self, triangles: Iterable[Array], freedom: int, mus: Array, thetas: Array
    ) -> Array:
        """The module's c, once the dummy rows are added to each of `triangles`."""
        from scipy.linalg.blas import dtrsm
        from scipy.special import gammaln

        n = self.variables
        solved, diagonals = [], []
        for triangle in triangles:
            solved.append(dtrsm(1.0, triangle, self.dummies, side=1))  # dummies inv(U)
            diagonals.append(triangle.diagonal().copy())
        whitened = np.array(solved)
        log_pivots = 2 * np.log(diagonals)

        def log_determinant(columns: slice) -> Array:
            without_dummies = log_pivots[:, columns].sum(axis=1)
            gain = _log_determinant_gain(whitened[:, :, columns], mus, thetas)
            return without_dummies[:, None, None] + gain

        of_regressors = log_determinant(slice(-n))  # log |R|^2
        of_scale = log_determinant(slice(None)) - of_regressors  # log |S|
        gammas = gammaln((freedom - np.arange(n)) / 2).sum()
        return gammas - n / 2 * of_regressors - freedom / 2 * of_scale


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
    from_mu = np.log1p(ratios).sum(axis=2, keepdims=True)
    from_theta = np.log1p(quadratic[..., None] / thetas**2)
    return from_mu + from_theta


def ar1_variances(design: Design) -> Array:
    """psi, (n,), the residual variances of AR(1) regressions with a constant.

    As in the authors' code, they use only the T - 1 pairs within the dependent rows.
    """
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
        _, squares = regress(np.column_stack([series[:-1], np.ones(pairs)]), series[1:, None])
        variances.append(squares.item() / (pairs - 2))
    return np.array(variances)


def marginal(design: Design, prior: Hierarchical, psi: Array) -> Marginal:
    """The prior that `Hierarchical` describes, as rows of artificial data, and the real data."""
    require_names(prior.stationary, design.variables, "stationary")
    n = len(psi)
    observations, width = design.x.shape
    own_lag_means = np.array([float(name not in prior.stationary) for name in design.variables])
    unlagged = design.x[:, design.lag_count :]

    scales = np.sqrt(psi)
    on_lags = np.kron(np.arange(1, design.lags + 1), scales)
    on_unlagged = np.sqrt(np.square(unlagged).mean(axis=0) / _CONSTANT_VARIANCE)
    minnesota = np.diag(np.concatenate([on_lags, on_unlagged, scales]))
    minnesota[:n, width:] = np.diag(own_lag_means * scales)

    initial = design.levels[: design.lags].mean(axis=0)
    dummies = np.zeros((n + 1, width + n))
    count = 0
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
