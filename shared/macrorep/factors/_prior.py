"""The prior of the penalised estimator and of the Gibbs sampler, scaled from the starting factors.

Minus twice its logarithm is

    tr(inv(Q) ((A - A0) K (A - A0)' + nu S)) + (nu - d) log|Q|
        + sum_ij loading_ij^2 / v_j + 2 sum_i (n_i / noise_i + log noise_i).

K = diag(lag^2 s_j / tightness^2) is a Minnesota prior: s_j is starting factor j's autoregressive
residual variance, and A0 holds their first-order autoregressions. S is the residual covariance of
their VAR under that prior, and nu = r + 2. d = tr(X'X inv(X'X + K)) counts the degrees of freedom
that the VAR's coefficients use up: without it, every needless factor or lag makes the shocks look
smaller. v_j is the mean square of the starting loadings on factor j, or 1 for the rate, and n_i is
the starting noise.

The likelihood cannot tell the latent factors from any mixture of them, but such a prior can, and
would be escaped by rescaling them. So they are anchored: with L the starting loadings on the
latent factors, theirs must satisfy L' Lambda = L' L.
"""

from dataclasses import dataclass

import numpy as np

from macrorep import _limits
from macrorep._numerics.types import Array
from macrorep.factors._panel import NOISE_FLOOR, Panel
from macrorep.kalman import StateSpace
from macrorep.var import Design

_NOISE_FREEDOM = 2


@dataclass(frozen=True)
class Prior:
    """In the terms above.

    Attributes:
        squares: what the prior adds to [X Y]'[X Y] in the factors' VAR, (m + r, m + r).
        freedom: nu - d, which it adds to the number of periods.
        loading_precision: 1 / v, (r,).
        noise: n, (N,).
        anchor: L, (N, r - 1).
    """

    squares: Array
    freedom: float
    loading_precision: Array
    noise: Array
    anchor: Array

    def penalty(self, panel: Panel, system: StateSpace) -> float:
        """What the penalised estimator takes from the log likelihood."""
        shocks = system.shock_covariance
        to_shock = np.hstack([-system.transition, np.eye(len(shocks))])
        total = np.trace(np.linalg.solve(shocks, to_shock @ self.squares @ to_shock.T))
        total += self.freedom * np.linalg.slogdet(shocks)[1]
        total += np.square(system.loadings).sum(axis=0) @ self.loading_precision
        noise, starting = np.delete([system.noise, self.noise], panel.policy, axis=1)
        total += _NOISE_FREEDOM * (starting / noise + np.log(noise)).sum()
        return float(total / 2)

    def measurement(
        self,
        panel: Panel,
        mean: Array,
        covariance: Array | float,
        noise: Array,
        rng: np.random.Generator | None = None,
        slow_precision: Array | None = None,
    ) -> tuple[Array, Array]:
        """The loadings given the factors and `noise`, and then the noise given those.

        They are the maximisers, or with `rng` draws from their conditional posteriors.
        `slow_precision` replaces diag(1 / v) for the slow series' loadings on the latent factors.
        """
        squares, cross = panel.moments(mean, covariance)
        weights = 1 / noise.clip(NOISE_FLOOR)
        precision = squares * weights[:, None, None] + np.diag(self.loading_precision)
        if slow_precision is not None:
            precision[panel.slow, :-1, :-1] += slow_precision - np.diag(self.loading_precision[:-1])
        score = cross * weights[:, None]
        if rng is not None:
            score += _times(np.linalg.cholesky(precision), rng.standard_normal(score.shape))
        variance = np.linalg.inv(precision)
        loadings = self._anchored(_times(variance, score), variance)
        loadings[panel.slow, -1] = 0.0
        loadings[panel.policy] = np.eye(mean.shape[1])[-1]

        misfit = panel.squares + np.vecdot(loadings, _times(squares, loadings) - 2 * cross)
        freedom = panel.counts + _NOISE_FREEDOM
        divisor = freedom if rng is None else rng.chisquare(freedom)
        noise = ((misfit + _NOISE_FREEDOM * self.noise) / divisor).clip(NOISE_FLOOR)
        noise[panel.policy] = 0.0
        return loadings, noise

    def draw_slow_precision(self, loadings: Array, rng: np.random.Generator) -> Array:
        """Given the slow series' loadings on the k latent factors, under a Wishart prior with mean
        diag(1 / v) and k degrees of freedom.

        Were it fixed, every slow series would pull the posterior towards latent factors that are
        uncorrelated with the rate, as those have the least variance. The maximum has no such pull.
        """
        series, latent = loadings.shape
        squares = loadings.T @ loadings + np.diag(latent / self.loading_precision[:-1])
        normal = rng.standard_normal((latent, series + latent))
        root = np.linalg.solve(np.linalg.cholesky(squares).T, normal)
        return root @ root.T

    def _anchored(self, loadings: Array, variance: Array) -> Array:
        """Condition independent normal rows, with these variances, on L' Lambda = L' L."""
        series, latent = self.anchor.shape
        gap = self.anchor.T @ (self.anchor - loadings[:, :-1])
        pairs = (self.anchor[:, :, None] * self.anchor[:, None]).reshape(series, -1)
        spread = pairs.T @ variance[:, :-1, :-1].reshape(series, -1)
        spread = spread.reshape((latent,) * 4).swapaxes(1, 2).reshape(gap.size, gap.size)
        multipliers = np.linalg.solve(spread, gap.ravel()).reshape(gap.shape)
        return loadings + _times(variance[:, :, :-1], self.anchor @ multipliers)


def _times(matrices: Array, vectors: Array) -> Array:
    return np.asarray(np.einsum("nij,nj->ni", matrices, vectors))


def prior_from(design: Design, loadings: Array, noise: Array, tightness: float) -> Prior:
    """From the starting factors' VAR, and the series' regressions on them, (N, r) and (N,)."""
    x, y = design.x, design.y
    rows, r = y.shape
    _limits.require_room("the anchoring of the factors", r**2, r**2)
    variances = [_residual_variance(x[:, j::r], y[:, j]) for j in range(r)]
    persistence = (x[:, :r] * y).sum(axis=0) / np.square(x[:, :r]).sum(axis=0)
    centre = np.eye(design.lag_count, r) * persistence
    ridge = np.outer(np.arange(1, design.lags + 1) ** 2, variances).ravel() / tightness**2
    dummy_rows = np.sqrt(ridge)[:, None] * np.hstack([np.eye(len(ridge)), centre])
    squares = dummy_rows.T @ dummy_rows

    precision = x.T @ x + np.diag(ridge)
    used_up = np.trace(np.linalg.solve(precision, x.T @ x))
    residuals = y - x @ np.linalg.solve(precision, x.T @ y + ridge[:, None] * centre)
    nu = r + 2
    squares[-r:, -r:] += nu * residuals.T @ residuals / (rows - used_up)

    anchor = loadings[:, :-1]
    loading_precision = np.append(1 / np.square(anchor).mean(axis=0), 1.0)
    return Prior(squares, nu - used_up, loading_precision, noise, anchor)


def _residual_variance(x: Array, y: Array) -> float:
    residuals = y - x @ np.linalg.lstsq(x, y)[0]
    return float(residuals @ residuals / (len(y) - x.shape[1]))
