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
from functools import cached_property

import numpy as np

from macrorep import _limits
from macrorep._numerics.types import Array
from macrorep.factors._algebra import (
    cholesky,
    identity,
    invert_each,
    multiply_each,
    solve_definite,
    solve_lower,
)
from macrorep.factors._panel import NOISE_FLOOR, Panel
from macrorep.factors._path import Whitener
from macrorep.kalman import StateSpace
from macrorep.var import Design

# The starting noise counts as this many observations.
_NOISE_FREEDOM = 2


@dataclass(frozen=True)
class Prior:
    """The prior, in the terms of the formula above.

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
        """What the penalised estimator takes from the log likelihood: half of the formula above."""
        whitener = Whitener.of(system)
        on_var = np.vdot(whitener.matrix @ self.squares, whitener.matrix)
        on_var += self.freedom * whitener.log_determinant
        on_loadings = np.vdot(system.loadings * self.loading_precision, system.loadings)
        noise = system.noise[panel.noisy]
        on_noise = _NOISE_FREEDOM * (self.noise[panel.noisy] / noise + np.log(noise)).sum()
        return float(on_var + on_loadings + on_noise) / 2

    def measurement(
        self,
        panel: Panel,
        mean: Array,
        covariance: Array | None,
        noise: Array,
        rng: np.random.Generator | None = None,
        slow_precision: Array | None = None,
    ) -> tuple[Array, Array]:
        """The loadings, (N, r), given the factors and `noise`, and then the noise given those.

        Before anchoring, series i's loadings are normal with precision P = sum E f f' / noise_i +
        diag(1 / v) and mean inv(P) sum x E f / noise_i. Its noise is inverse gamma. The results
        are the maximisers, or draws if `rng` is given.

        The factors have this mean, (T, r), and covariance, (T, r, r). `slow_precision` replaces
        diag(1 / v) for the slow series' loadings on the latent factors.
        """
        squares, cross = panel.moments(mean, covariance)
        weights = 1 / np.maximum(noise, NOISE_FLOOR)
        prior_precision = self.loading_precision * identity(len(cross))
        precision = squares * weights
        precision += prior_precision[:, :, None]
        precision[-1, -1] += panel.restriction
        if slow_precision is not None:
            change = slow_precision - prior_precision[:-1, :-1]
            precision[:-1, :-1] += change[:, :, None] * panel.slow.astype(float)
        variance, root = invert_each(precision)
        score = cross * weights
        if rng is not None:
            score += multiply_each(root, rng.standard_normal(score.shape))
        loadings = self._anchored(multiply_each(variance, score), variance)

        explained = loadings * (2 * cross - multiply_each(squares, loadings))
        misfit = panel.squares - explained.sum(axis=0)
        freedom = panel.counts + _NOISE_FREEDOM
        divisor = freedom if rng is None else rng.chisquare(freedom)
        return panel.restricted(loadings.T, (misfit + _NOISE_FREEDOM * self.noise) / divisor)

    def draw_slow_precision(self, loadings: Array, rng: np.random.Generator) -> Array:
        """The precision of the slow series' loadings on the k latent factors, given those, (k, k).

        Its prior is Wishart, with mean diag(1 / v) and k degrees of freedom. Were it fixed, every
        slow series would pull the posterior towards latent factors that are uncorrelated with the
        rate, as those have the least variance. The maximum has no such pull.
        """
        series, latent = loadings.shape
        squares = loadings.T @ loadings + identity(latent) * (latent / self.loading_precision[:-1])
        normal = rng.standard_normal((latent, series + latent))
        root = solve_lower(cholesky(squares), normal, transposed=True)
        return root @ root.T

    def _anchored(self, loadings: Array, variance: Array) -> Array:
        """Condition the series' independent normal loadings, (r, N), on L' Lambda = L' L.

        Each moves by its covariance with L' Lambda, over that matrix's variance, times the gap.
        """
        series, latent = self.anchor.shape
        gap = self.anchor.T @ (self.anchor - loadings[:-1].T)
        gap_variance = self._anchor_products @ variance[:-1, :-1].reshape(-1, series).T
        gap_variance = gap_variance.reshape(latent, latent, latent, latent).swapaxes(1, 2)
        multipliers = solve_definite(gap_variance.reshape(gap.size, gap.size), gap.ravel())
        pulls = multipliers.reshape(gap.shape).T @ self.anchor.T
        return loadings + multiply_each(variance[:, :-1], pulls)

    @cached_property
    def _anchor_products(self) -> Array:
        """L_ij L_ik, with a row for each pair (j, k) and a column for each series i."""
        return np.einsum("ij,ik->jki", self.anchor, self.anchor).reshape(-1, len(self.anchor))


def prior_from(design: Design, loadings: Array, noise: Array, tightness: float) -> Prior:
    """From the starting factors' VAR, and the series' regressions on them, (N, r) and (N,)."""
    x, y = design.x, design.y
    rows, r = y.shape
    _limits.require_room("the anchoring of the factors", r**2, r**2)
    variances = [_residual_variance(x[:, j::r], y[:, j]) for j in range(r)]  # s
    first_lag = x[:, :r]
    persistence = (first_lag * y).sum(axis=0) / np.square(first_lag).sum(axis=0)
    centre = np.eye(design.lag_count, r) * persistence  # A0'
    lags = np.arange(1, design.lags + 1)
    ridge = np.outer(lags**2, variances).ravel() / tightness**2  # the diagonal of K
    dummy_rows = np.sqrt(ridge)[:, None] * np.hstack([np.eye(len(ridge)), centre])
    squares = dummy_rows.T @ dummy_rows

    precision = x.T @ x + np.diag(ridge)
    used_up = np.trace(np.linalg.solve(precision, x.T @ x))  # d
    residuals = y - x @ np.linalg.solve(precision, x.T @ y + ridge[:, None] * centre)
    nu = r + 2
    squares[-r:, -r:] += nu * residuals.T @ residuals / (rows - used_up)

    anchor = loadings[:, :-1]
    loading_precision = np.append(1 / np.square(anchor).mean(axis=0), 1.0)
    return Prior(squares, nu - used_up, loading_precision, noise, anchor)


def _residual_variance(x: Array, y: Array) -> float:
    coefficients, *_ = np.linalg.lstsq(x, y)
    residuals = y - x @ coefficients
    return float(residuals @ residuals / (len(y) - x.shape[1]))
