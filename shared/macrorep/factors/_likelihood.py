"""The two estimators that EM computes: penalised, and plain maximum likelihood."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.factors._climb import COLLAPSING, CONVERGED, Climb, anderson, squarem
from macrorep.factors._panel import Panel
from macrorep.factors._path import Whitener, regression_rows
from macrorep.factors._prior import prior_from
from macrorep.factors._problem import Problem, prepare
from macrorep.factors._result import FAVAR, Recipe, from_systems
from macrorep.factors._two_step import two_step_factors
from macrorep.kalman import StateSpace
from macrorep.var import Design, least_squares

# A fit whose `_health` is between these two levels is collapsing if `_LOOK_AHEAD` more iterations
# take it below `_STILL_FALLING` times its value.
_COLLAPSED = 0.05
_SOUND = 0.5
_LOOK_AHEAD = 300
_STILL_FALLING = 0.9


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
    find_identities: bool = True,
) -> FAVAR:
    """The maximum of the log likelihood less a conjugate penalty, by EM from the two-step factors.

    The penalty keeps the shocks' covariance from becoming singular, and shrinks the VAR as a
    Minnesota prior does, the more so the smaller is `tightness`. Its scale comes from the starting
    factors, so no result depends on the series' units. docs/favar.md has the formulae.

    `find_identities=False` saves the search for series that are exact combinations of others. It
    is for panels that cannot have any, such as those from `simulate`.

    The other arguments are those of `fit_em`. For bands, pass the result to `posterior`.
    """
    if not 0 < tightness < np.inf:
        raise InputError(f"tightness must be a positive number, not {tightness}")
    problem = prepare(panel, policy, factors, lags, slow, without_identities=find_identities)
    design, start = _start(problem, factors, lags)
    prior = prior_from(design, start.loadings, start.noise, tightness)
    recipe = Recipe(problem, tolerance, max_iterations, prior)
    result = maximise(recipe, problem.panel, start)
    design = _with_factors(design, result.moments.factors)
    return from_systems(recipe, design, [result.system], [result.status], result.log_likelihoods)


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
    """Maximum likelihood, by EM from the two-step factors.

    `factors` counts the rate, which is observed without noise. The `slow` series do not load on
    it, which identifies the policy shock; without any, the impact responses depend on the start.
    Series that are exact combinations of others are set aside. EM stops when a cycle of three
    iterations gains under `tolerance` in log likelihood an observed cell.

    Check `converged`: in short samples the likelihood often rises all the way to a singular shock
    covariance, and `status` then says that the fit is collapsing. Prefer `fit_penalised`.
    """
    problem = prepare(panel, policy, factors, lags, slow, without_identities=True)
    recipe = Recipe(problem, tolerance, max_iterations)
    design, start = _start(problem, factors, lags)
    result = maximise(recipe, problem.panel, start)
    # The latent factors' scale and rotation are free: make them orthonormal in the sample.
    whitening = _whitening(result.moments.factors)
    system = _transformed(result.system, whitening, lags)
    design = _with_factors(design, result.moments.factors @ whitening.T)
    return from_systems(recipe, design, [system], [result.status], result.log_likelihoods)


def _start(problem: Problem, count: int, lags: int) -> tuple[Design, StateSpace]:
    """The two-step factors' VAR, and the parameters that least squares on those factors gives."""
    factors = two_step_factors(problem.panel, count)
    factors = factors @ _whitening(factors).T
    model = least_squares(problem.design(factors, lags))
    loadings, noise = problem.panel.regress(factors)
    (coefficients,), (shocks,) = model.coefficients, model.covariance
    return model.design, StateSpace(loadings, noise, coefficients.T, shocks, np.eye(count * lags))


def _with_factors(design: Design, factors: Array) -> Design:
    """The same VAR's regression, on other estimates of the factors, (T, r)."""
    regression = regression_rows(factors, design.lags)
    x, y = np.hsplit(regression, [design.lag_count])
    return replace(design, x=x.copy(), y=y.copy())


def _whitening(factors: Array) -> Array:
    """The matrix, (r, r), that makes the latent factors orthonormal and leaves the rate alone."""
    latent = factors[:, :-1]
    matrix = np.eye(factors.shape[1])
    matrix[:-1, :-1] = np.linalg.inv(np.linalg.cholesky(latent.T @ latent / len(latent)))
    return matrix


def _transformed(system: StateSpace, matrix: Array, lags: int) -> StateSpace:
    """The same model, written for the factors `matrix` f."""
    inverse = np.linalg.inv(matrix)
    return StateSpace(
        system.loadings @ inverse,
        system.noise,
        matrix @ system.transition @ np.kron(np.eye(lags), inverse),
        matrix @ system.shock_covariance @ matrix.T,
    )


def maximise(recipe: Recipe, panel: Panel, start: StateSpace) -> Climb:
    """EM as `recipe` says. Without a prior, the status tells a maximum from a collapse."""
    assert recipe.tolerance is not None
    if recipe.prior is not None:
        return anderson(panel, start, recipe.tolerance, recipe.max_iterations, recipe.prior)
    result = squarem(panel, start, recipe.tolerance, recipe.max_iterations)
    if _is_collapsing(panel, start, result):
        return result._replace(status=COLLAPSING)
    return result


def _is_collapsing(panel: Panel, start: StateSpace, result: Climb) -> bool:
    health = _health(start, result)
    if health < _COLLAPSED:
        return True
    if health > _SOUND or result.status != CONVERGED:
        return False
    # A collapse can pause on a plateau, and only going on shows it. The estimate stays put.
    ahead = squarem(panel, result.system, tolerance=0.0, max_iterations=_LOOK_AHEAD)
    return ahead.status == COLLAPSING or _health(start, ahead) < _STILL_FALLING * health


def _health(start: StateSpace, result: Climb) -> float:
    """Near 1 for a sound fit and 0 for a singular Q, whatever the factors' scale and rotation.

    It is the lesser of two ratios. One is of the policy shock's variance to that at the start.
    The other is the least eigenvalue of inv(Q) U'U / T, for the smoothed shocks U: the least
    share of its variance that any combination of the shocks shows in the data.
    """
    system = result.system
    r, m = system.transition.shape
    policy_ratio = _policy_variance(system) / _policy_variance(start)
    shocks = regression_rows(result.moments.path, m // r) @ Whitener.of(system).matrix.T
    least_share = np.linalg.eigvalsh(shocks.T @ shocks / len(shocks)).min()
    return float(min(policy_ratio, least_share))


def _policy_variance(system: StateSpace) -> float:
    return float(np.linalg.cholesky(system.shock_covariance)[-1, -1] ** 2)
