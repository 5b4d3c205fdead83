"""The result of every FAVAR estimator."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from macrorep import _limits
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.factors._climb import CONVERGED
from macrorep.factors._prior import Prior
from macrorep.factors._problem import Problem
from macrorep.kalman import StateSpace
from macrorep.var import VAR, Design, identify_cholesky, impulse_responses


class Recipe(NamedTuple):
    """How a fit was made. Two-step has no `tolerance`, and only the penalised fit has a `prior`."""

    problem: Problem
    tolerance: float | None = None
    max_iterations: int = 0
    prior: Prior | None = None


@dataclass(frozen=True)
class FAVAR:
    """One estimate, or a stack of D posterior draws or bootstrap replications.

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
    _recipe: Recipe = field(repr=False)

    @property
    def converged(self) -> bool:
        """Whether every fit in the stack converged."""
        return set(self.status) == {CONVERGED}

    @property
    def set_aside(self) -> dict[str, tuple[str, ...]]:
        """The series left out of estimation, each with those that it is an exact combination of."""
        return dict(self._recipe.problem.set_aside)

    def common_component(self) -> Array:
        """Lambda f_t, the part of each series that the factors explain, in its units, (T, N).

        For a stack, it uses the first draw's loadings.
        """
        problem = self._recipe.problem
        standard = self.factors.design.levels @ self.loadings[0].T
        return problem.mean + problem.scale * standard

    def responses(self, horizon: int) -> Array:
        """Lambda times the factors' responses to a policy shock of one standard deviation.

        They are in the series' units, (D, horizon + 1, N).
        """
        _limits.require_room("the responses", *self.noise.shape, horizon + 1)
        of_factors = impulse_responses(self.factors, horizon)[..., -1]
        return of_factors @ self.loadings.swapaxes(1, 2) * self._recipe.problem.scale

    def variance_shares(self, horizon: int) -> Array:
        """The policy shock's share of forecast-error variance, noise included, (D, horizon, N)."""
        _limits.require_count("horizon", horizon, 1, _limits.HORIZON)
        _limits.require_room("the variance shares", *self.noise.shape, horizon)
        of_factors = impulse_responses(self.factors, horizon - 1)

        def variance_from(shock: int) -> Array:
            of_series = of_factors[..., shock] @ self.loadings.swapaxes(1, 2)
            return np.square(of_series).cumsum(axis=1)

        *other_shocks, policy_shock = range(of_factors.shape[-1])
        from_policy = variance_from(policy_shock)
        total = self.noise[:, None] + from_policy
        for shock in other_shocks:
            total += variance_from(shock)
        return from_policy / total


def from_systems(
    recipe: Recipe,
    design: Design,
    systems: Sequence[StateSpace],
    status: Sequence[str],
    log_likelihoods: Sequence[float] = (),
) -> FAVAR:
    """A stack of these systems, which are for the series that were not set aside."""
    model = VAR(
        design,
        np.array([system.transition.T for system in systems]),
        np.array([system.shock_covariance for system in systems]),
    )
    loadings, noise = recipe.problem.for_every_series(
        np.array([system.loadings for system in systems]),
        np.array([system.noise for system in systems]),
    )
    return FAVAR(
        series=recipe.problem.series,
        factors=identify_cholesky(model),
        loadings=loadings,
        noise=noise,
        status=tuple(status),
        log_likelihoods=np.array(log_likelihoods),
        _recipe=recipe,
    )


def to_system(fit: FAVAR) -> StateSpace:
    """The inverse of `from_systems`, for one estimate."""
    if len(fit.factors) != 1:
        raise InputError("draws start from one estimate, not from a stack")
    kept, model = fit._recipe.problem.kept, fit.factors
    return StateSpace(
        loadings=fit.loadings[0, kept],
        noise=fit.noise[0, kept],
        transition=model.coefficients[0].T,
        shock_covariance=model.covariance[0],
        initial_covariance=np.eye(model.design.lag_count),
    )
