"""The two estimators that EM computes: penalised, and plain maximum likelihood."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.factors._em import COLLAPSING, Climb, climb
from macrorep.factors._panel import Panel
from macrorep.factors._prior import prior_from
from macrorep.factors._problem import Problem, prepare
from macrorep.factors._result import FAVAR, Recipe, from_systems
from macrorep.factors._two_step import two_step_factors
from macrorep.kalman import StateSpace
from macrorep.var import Design, least_squares

# Levels of `_health`. Between them, a fit is collapsing if more iterations lower it by a tenth.
_COLLAPSED, _SOUND = 0.05, 0.5
_LOOK_AHEAD, _STILL_FALLING = 300, 0.9


def fit_penalised(
    panel: pd.DataFrame,
    policy: str,
    factors: int,
    lags: int,
    *,
    slow: Sequence[str] = (),
    tightness: float = 0.5,
    tolerance: float = 1e-11,
    max_iterations: int = 15_000,
) -> FAVAR:
    """The maximum of the log likelihood less a conjugate penalty, by EM from the two-step factors.

    The penalty keeps the shocks' covariance from becoming singular, and shrinks the VAR as a
    Minnesota prior does, the more so the smaller is `tightness`. Its scale comes from the starting
    factors, so no result depends on the series' units. docs/favar.md has the formulae.

    The other arguments are those of `fit_em`. For bands, pass the result to `posterior`.
    """
    if not 0 < tightness < np.inf:
        raise InputError(f"tightness must be a positive number, not {tightness}")
    problem = prepare(panel, policy, factors, lags, slow, without_identities=True)
    design, start = _start(problem, factors, lags)
    prior = prior_from(design, start.loadings, start.noise, tightness)
    recipe = Recipe(problem, tolerance, max_iterations, prior)
    system, state, path, status = maximise(recipe, problem.panel, start)
    design = problem.design(state.mean[:, :factors], lags)
    return from_systems(recipe, design, [system], [status], path)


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
    Series that are exact combinations of others are set aside. EM stops when a cycle of three
    iterations gains under `tolerance` in log likelihood an observed cell.

    Check `converged`: in short samples the likelihood often rises all the way to a singular shock
    covariance, and `status` then says that the fit is collapsing. Prefer `fit_penalised`.
    """
    problem = prepare(panel, policy, factors, lags, slow, without_identities=True)
    recipe = Recipe(problem, tolerance, max_iterations)
    _, start = _start(problem, factors, lags)
    system, state, path, status = maximise(recipe, problem.panel, start)
    # The latent factors' scale and rotation are free: make them orthonormal in the sample.
    forth = _whitening(state.mean[:, :factors])
    back = np.linalg.inv(forth)
    system = StateSpace(
        system.loadings @ back,
        system.noise,
        forth @ system.transition @ np.kron(np.eye(lags), back),
        forth @ system.shock_covariance @ forth.T,
    )
    design = problem.design(state.mean[:, :factors] @ forth.T, lags)
    return from_systems(recipe, design, [system], [status], path)


def _start(problem: Problem, count: int, lags: int) -> tuple[Design, StateSpace]:
    factors = two_step_factors(problem.panel, count)
    factors = factors @ _whitening(factors).T
    model = least_squares(problem.design(factors, lags))
    loadings, noise = problem.panel.regress(factors)
    transition, shocks = model.coefficients[0].T, model.covariance[0]
    return model.design, StateSpace(loadings, noise, transition, shocks, np.eye(count * lags))


def _whitening(factors: Array) -> Array:
    latent = factors[:, :-1]
    matrix = np.eye(factors.shape[1])
    matrix[:-1, :-1] = np.linalg.inv(np.linalg.cholesky(latent.T @ latent / len(latent)))
    return matrix


def maximise(recipe: Recipe, panel: Panel, start: StateSpace) -> Climb:
    """EM as `recipe` says. Without a prior, the status tells a maximum from a collapse."""
    assert recipe.tolerance is not None
    if recipe.prior is not None:
        return climb(panel, start, recipe.tolerance, recipe.max_iterations, recipe.prior)
    result = climb(panel, start, recipe.tolerance, recipe.max_iterations)
    if _is_collapsing(panel, start, result):
        return result._replace(status=COLLAPSING)
    return result


def _is_collapsing(panel: Panel, start: StateSpace, result: Climb) -> bool:
    health = _health(start, result)
    if health < _COLLAPSED:
        return True
    if health > _SOUND or result.status != "converged":
        return False
    # A collapse can pause on a plateau, and only going on shows it. The estimate stays put.
    ahead = climb(panel, result.system, 0.0, _LOOK_AHEAD)
    return ahead.status == COLLAPSING or _health(start, ahead) < _STILL_FALLING * health


def _health(start: StateSpace, result: Climb) -> float:
    """Near 1 for a sound fit and 0 for a singular Q, whatever the factors' scale and rotation.

    It is the lesser of two ratios. One is of the policy shock's variance to that at the start.
    The other is the least eigenvalue of inv(Q) U'U / T, for the smoothed shocks U: the least
    share of its variance that any combination of the shocks shows in the data.
    """
    system, states = result.system, result.state.mean
    root = np.linalg.cholesky(system.shock_covariance)
    policy_ratio = (root[-1, -1] / np.linalg.cholesky(start.shock_covariance)[-1, -1]) ** 2
    shocks = states[1:, : len(root)] - states[:-1] @ system.transition.T
    white = np.linalg.solve(root, shocks.T)
    return float(min(policy_ratio, np.linalg.eigvalsh(white @ white.T / len(shocks)).min()))
