"""The two estimators of a FAVAR, their result, and its bootstrap."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import require_names
from macrorep._numerics.types import Array, Seed
from macrorep.errors import InputError
from macrorep.factors import _em
from macrorep.factors._components import principal_components
from macrorep.factors._panel import require_no_identity, standardise
from macrorep.kalman import StateSpace
from macrorep.output._progress import progress, showing_progress
from macrorep.var import VAR, design, identify_cholesky, impulse_responses, least_squares
from macrorep.var._recursion import propagate


class _Recipe(NamedTuple):
    """What a refit needs. `tolerance` is None for the two-step estimator."""

    panel: _em.Panel
    mean: Array
    scale: Array
    tolerance: float | None = None
    max_iterations: int = 0


@dataclass(frozen=True)
class FAVAR:
    """One estimate, or a stack of D bootstrap replications.

    The factors are in standard units. The policy shock is the last Cholesky shock.

    Attributes:
        series: the N series' names.
        factors: the factors' VAR; its `design.levels` are the estimated factors, (T, r).
        loadings: (D, N, r), for the standardised series.
        noise: the standardised series' idiosyncratic variances, (D, N).
        status: for each fit, "converged" or why it is not.
        log_likelihoods: the path of EM for the standardised panel; empty for other estimates.
    """

    series: tuple[str, ...]
    factors: VAR
    loadings: Array
    noise: Array
    status: tuple[str, ...]
    log_likelihoods: Array
    _recipe: _Recipe = field(repr=False)

    @property
    def converged(self) -> bool:
        return set(self.status) == {"converged"}

    def common_component(self) -> Array:
        """The part of each series that the factors explain, in its own units, (T, N)."""
        standard = self.factors.design.levels @ self.loadings[0].T
        return self._recipe.mean + self._recipe.scale * standard

    def responses(self, horizon: int) -> Array:
        """To a one-standard-deviation policy shock, in the series' units, (D, horizon + 1, N)."""
        _limits.require_room("the responses", *self.noise.shape, horizon + 1)
        of_factors = impulse_responses(self.factors, horizon)[..., -1]
        return of_factors @ self.loadings.swapaxes(1, 2) * self._recipe.scale

    def variance_shares(self, horizon: int) -> Array:
        """The policy shock's share of forecast-error variance, noise included, (D, horizon, N)."""
        _limits.require_count("horizon", horizon, 1, _limits.HORIZON)
        _limits.require_room("the variance shares", *self.noise.shape, horizon)
        responses = impulse_responses(self.factors, horizon - 1)
        whole = self.noise[:, None]
        for shock in range(responses.shape[3]):
            part = np.square(responses[..., shock] @ self.loadings.swapaxes(1, 2)).cumsum(axis=1)
            whole = whole + part
        return part / whole


def _prepare(
    panel: pd.DataFrame, policy: str, factors: int, lags: int, slow: Sequence[str]
) -> _Recipe:
    values, mean, scale = standardise(panel, least=factors + 2)
    require_names([policy], panel.columns, "policy")
    require_names(slow, panel.columns, "slow")
    _limits.require_count("factors", factors, 2, min(values.shape[1] - 1, _limits.VARIABLES))
    _limits.require_count("lags", lags, 1, _limits.LAGS)
    _limits.require_room("the filter", len(values), factors * lags, factors * lags)
    if policy in slow:
        raise InputError(f"the policy rate {policy} cannot be slow")
    if 0 < len(set(slow)) < factors - 1:
        raise InputError(
            f"{factors - 1} latent factors need at least as many slow series to identify the "
            f"policy shock, and there are {len(set(slow))}"
        )
    return _Recipe(
        _em.Panel(values, panel.columns.get_loc(policy), panel.columns.isin(slow)), mean, scale
    )


def _factor_frame(factors: Array, periods: pd.Index, policy: str) -> pd.DataFrame:
    names = [f"factor_{j + 1}" for j in range(factors.shape[1] - 1)]
    return pd.DataFrame(factors, periods, [*names, policy])


def _two_step_factors(panel: _em.Panel, count: int) -> Array:
    """Components of the whole panel, less the rate's part in them given the slow components."""
    components, fit = principal_components(panel.values, count - 1)
    rate = np.where(
        panel.seen[:, panel.policy], panel.filled[:, panel.policy], fit[:, panel.policy]
    )
    if panel.slow.any():
        slow = principal_components(panel.values[:, panel.slow], count - 1)[0]
        slopes = np.linalg.lstsq(np.column_stack([slow, rate]), components)[0]
        components = components - np.outer(rate, slopes[-1])
    return np.column_stack([components, rate])


def _two_step(panel: _em.Panel, like: pd.DataFrame, lags: int) -> tuple[VAR, Array, Array]:
    factors = _two_step_factors(panel, like.shape[1])
    free = _em.Panel(panel.values, panel.policy, np.zeros_like(panel.slow))
    model = least_squares(design(pd.DataFrame(factors, like.index, like.columns), lags))
    return model, *_em.fit_loadings(free, factors, 0.0)


def fit_two_step(
    panel: pd.DataFrame, policy: str, factors: int, lags: int, *, slow: Sequence[str] = ()
) -> FAVAR:
    """Bernanke, Boivin and Eliasz (2005): principal components, then least squares.

    `factors` counts the rate. The `slow` series serve only to purge the components of the rate;
    every series then loads freely on every factor.
    """
    recipe = _prepare(panel, policy, factors, lags, slow)
    like = _factor_frame(np.empty((len(panel), factors)), panel.index, policy)
    model, loadings, noise = _two_step(recipe.panel, like, lags)
    names, model = tuple(map(str, panel.columns)), identify_cholesky(model)
    return FAVAR(names, model, loadings[None], noise[None], ("converged",), np.empty(0), recipe)


def fit_em(
    panel: pd.DataFrame,
    policy: str,
    factors: int,
    lags: int,
    *,
    slow: Sequence[str] = (),
    tolerance: float = 1e-6,
    max_iterations: int = 3000,
) -> FAVAR:
    """Maximum likelihood, by EM with the Kalman smoother, from the two-step factors.

    `factors` counts the rate, which is observed without noise. The `slow` series do not load on
    it, which identifies the policy shock; without any, the impact responses depend on the start.
    EM stops when a cycle of three iterations gains under `tolerance` in log likelihood an
    observed cell. It finds a local maximum. Check `converged`.
    """
    recipe = _prepare(panel, policy, factors, lags, slow)
    recipe = recipe._replace(tolerance=tolerance, max_iterations=max_iterations)
    names = tuple(map(str, panel.columns))
    require_no_identity(recipe.panel.values, names)
    first = _two_step_factors(recipe.panel, factors)
    first = first @ _whitening(first).T
    dynamics = least_squares(
        design(_factor_frame(first, panel.index, policy), lags, constant=False)
    )
    start = StateSpace(
        *_em.fit_loadings(recipe.panel, first, 0.0),
        dynamics.coefficients[0].T,
        dynamics.covariance[0],
        np.eye(factors * lags),
    )
    system, state, path, status = _em.climb(recipe.panel, start, tolerance, max_iterations)
    # The latent factors' scale and rotation are free: make them orthonormal in the sample.
    forth = _whitening(state.mean[:, :factors])
    back = np.linalg.inv(forth)
    smoothed = _factor_frame(state.mean[:, :factors] @ forth.T, panel.index, policy)
    model = VAR(
        design(smoothed, lags, constant=False),
        (forth @ system.transition @ np.kron(np.eye(lags), back)).T[None],
        (forth @ system.shock_covariance @ forth.T)[None],
    )
    loadings, noise = (system.loadings @ back)[None], system.noise[None]
    return FAVAR(names, identify_cholesky(model), loadings, noise, (status,), path, recipe)


def _whitening(factors: Array) -> Array:
    latent = factors[:, :-1]
    matrix = np.eye(factors.shape[1])
    matrix[:-1, :-1] = np.linalg.inv(np.linalg.cholesky(latent.T @ latent / len(latent)))
    return matrix


def bootstrap(fit: FAVAR, replications: int, *, seed: Seed) -> FAVAR:
    """Refit, factors and all, on panels simulated from `fit` with the same cells missing.

    Factor shocks and noise are Gaussian, as the model has them, and the first p factors are the
    estimated ones. EM starts from `fit`.
    """
    if len(fit.factors) != 1:
        raise InputError("the bootstrap starts from one estimate, not from a stack")
    _limits.require_count("replications", replications, 1, _limits.DRAWS)
    _limits.require_room("the replications", replications, *fit.loadings.shape[1:])
    rng = np.random.default_rng(seed)
    refits = []
    for _ in progress(range(replications), "bootstrap"):
        with showing_progress(False):
            refits.append(_refit(fit, _simulate(fit, rng)))
    *arrays, status = zip(*refits, strict=True)
    coefficients, covariance, loadings, noise = map(np.array, arrays)
    model = identify_cholesky(VAR(fit.factors.design, coefficients, covariance))
    return replace(
        fit,
        factors=model,
        loadings=loadings,
        noise=noise,
        status=status,
        log_likelihoods=np.empty(0),
    )


def _simulate(fit: FAVAR, rng: np.random.Generator) -> _em.Panel:
    model, arranged, panel = fit.factors, fit.factors.design, fit._recipe.panel
    shocks = rng.standard_normal(arranged.y.shape) @ np.linalg.cholesky(model.covariance[0]).T
    shocks += arranged.x[:, arranged.lag_count :] @ model.coefficients[0, arranged.lag_count :]
    factors = arranged.levels
    factors[arranged.lags :] = propagate(
        model.coefficients, arranged.lags, shocks[None, None], factors[: arranged.lags]
    )[0, 0]
    noise = rng.standard_normal(panel.values.shape) * np.sqrt(fit.noise[0])
    values = np.where(panel.seen, factors @ fit.loadings[0].T + noise, np.nan)
    if arranged.constant:  # principal components need centred series
        values -= np.nanmean(values, axis=0)
    return _em.Panel(values, panel.policy, panel.slow)


def _refit(fit: FAVAR, panel: _em.Panel) -> tuple[Array, Array, Array, Array, str]:
    model, recipe = fit.factors, fit._recipe
    if recipe.tolerance is None:
        like = pd.DataFrame(model.design.levels, columns=model.design.variables)
        refit, loadings, noise = _two_step(panel, like, model.design.lags)
        return refit.coefficients[0], refit.covariance[0], loadings, noise, "converged"
    identity = np.eye(model.design.lag_count)
    start = StateSpace(
        fit.loadings[0], fit.noise[0], model.coefficients[0].T, model.covariance[0], identity
    )
    system, _, _, status = _em.climb(panel, start, recipe.tolerance, recipe.max_iterations)
    return system.transition.T, system.shock_covariance, system.loadings, system.noise, status
