"""The stable solution of a linear rational-expectations model, or the reason it has none."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from macrorep import _limits, kalman
from macrorep._checks import listed, numeric_values, require_names
from macrorep._numerics.types import Array
from macrorep.dsge._doubling import observe, solve_by_doubling
from macrorep.dsge._model import Model
from macrorep.dsge._moments import autocovariances
from macrorep.errors import EstimationError
from macrorep.var._recursion import respond


class IndeterminateError(EstimationError):
    """The model has many stable solutions."""


class ExplosiveError(EstimationError):
    """The model has no stable solution."""


class StochasticSingularityError(EstimationError):
    """The shocks move fewer combinations of the observables than there are observables."""


@dataclass(frozen=True)
class Solution:
    """x_t = `transition` x_{t-1} + `impact` e_t, with e_t ~ N(0, I); `mean` is of observables."""

    model: Model
    mean: Array
    _rule: Array = field(repr=False)
    _output: Array = field(repr=False)

    @property
    def transition(self) -> Array:
        return self._joint()[0][: len(self._rule), : len(self._rule)]

    @property
    def impact(self) -> Array:
        return self._joint()[1][: len(self._rule)]

    def _joint(self) -> tuple[Array, Array]:
        """The transition and impact of the variables followed by the observables."""
        backward = self.model._program.backward
        rule = np.vstack([self._rule, self._output])
        transition = np.zeros((len(rule), len(rule)))
        transition[:, backward] = rule[:, : len(backward)]
        return transition, rule[:, len(backward) :]

    def impulse_responses(self, horizon: int) -> Array:
        """Of the observables to shocks of one standard deviation, (horizon + 1, n, shocks)."""
        _limits.require_count("horizon", horizon, 0, _limits.HORIZON)
        transition, impact = self._joint()
        return respond(transition.T[None], 1, impact[None], horizon)[0, :, len(self._rule) :]

    def autocovariances(self, lags: int) -> Array:
        """Of the observables: Cov(y_t, y_{t-h}) for h = 0 to `lags`, (lags + 1, n, n)."""
        _limits.require_count("lags", lags, 0, _limits.HORIZON)
        return autocovariances(self._rule, self.model._program.backward, self._output, lags)

    def log_likelihood(self, data: pd.DataFrame) -> float:
        """The Kalman likelihood of the observables' columns, from the stationary distribution."""
        names = list(self.model.observables)
        require_names(names, data.columns, "the model's observables")
        transition, impact = self._joint()
        loadings = np.eye(len(transition))[len(self._rule) :]
        system = kalman.StateSpace(loadings, np.zeros(len(names)), transition, impact @ impact.T)
        y = numeric_values(data[names], allow_missing=True) - self.mean
        return kalman.log_likelihood(system, y)


def solve(model: Model, parameters: Mapping[str, float] | None = None) -> Solution:
    """Solve at the model's own values, with any changes in `parameters`.

    Raises `IndeterminateError`, `ExplosiveError` or `StochasticSingularityError`.
    """
    solution = solve_at(model, model._values(parameters))
    _require_full_rank(solution)
    return solution


def solve_at(model: Model, values: Array) -> Solution:
    matrix, program = model._matrix(values), model._program
    rule = np.empty((len(model.variables), len(program.backward) + len(model.shocks)))
    if not solve_by_doubling(matrix, len(rule), program.forward, program.backward, rule):
        rule = solve_by_qz(matrix, len(rule), program.forward, program.backward)
    output, mean = observe(matrix, rule, program.forward)
    return Solution(model, mean, rule, output)


def solve_by_qz(matrix: Array, n: int, forward: Array, backward: Array) -> Array:
    """Klein's (2000) method. It is slower than doubling, but it always decides, and says why."""
    from scipy.linalg import ordqz

    if not np.isfinite(matrix).all():
        raise EstimationError("a coefficient of the model is not finite at these parameters")
    states = len(backward)
    now, lead, lag, shocks = np.split(matrix[:n, :-1], np.cumsum([n, len(forward), states]), axis=1)
    ahead, select = lead @ np.eye(n)[forward], np.eye(n)[backward]
    left = np.block([[np.eye(states), np.zeros((states, n))], [np.zeros((n, states)), ahead]])
    right = np.block([[np.zeros((states, states)), select], [-lag, -now]])

    def is_stable(alpha: Array, beta: Array) -> Array:
        return np.abs(alpha) < (1 - 1e-6) * np.abs(beta)

    try:
        *_, alpha, beta, _, z = ordqz(right, left, sort=is_stable)
    except ValueError as error:
        raise EstimationError("the model is too ill-conditioned to solve") from error
    if (np.abs(alpha) + np.abs(beta) < 1e-10).any():
        raise IndeterminateError("the model is indeterminate: an equation follows from the others")
    stable = int(is_stable(alpha, beta).sum())
    count = f"it has {stable} stable roots for {states} predetermined variables"
    if stable > states:
        raise IndeterminateError(f"the model is indeterminate: {count}")
    if stable < states:
        raise ExplosiveError(f"the model is explosive, or has a unit root: {count}")
    if states and np.linalg.cond(z[:states, :states]) > 1e10:
        raise ExplosiveError("the model is explosive: no jump variable can offset an unstable root")
    policy = np.linalg.solve(z[:states, :states].T, z[states:, :states].T).T
    return np.hstack([policy, -np.linalg.solve(now + ahead @ policy @ select, shocks)])


def _require_full_rank(solution: Solution) -> None:
    """The transfer function has one rank almost everywhere, so one arbitrary point shows it."""
    model = solution.model
    transition, impact = solution._joint()
    point = 0.6 * np.exp(1j)
    transfer = np.linalg.solve(np.eye(len(impact)) - point * transition, impact)
    transfer = transfer[len(model.variables) :]
    lengths = np.linalg.norm(transfer, axis=1, keepdims=True)
    transfer = transfer / np.maximum(lengths, 1e-6 * lengths.max() or 1.0)
    rank = np.linalg.matrix_rank(transfer, tol=1e-8)
    if rank < len(model.observables):
        raise StochasticSingularityError(
            f"the model is stochastically singular: its shocks ({listed(model.shocks)}) move only "
            f"{rank} independent combinations of its {len(model.observables)} observables. "
            "Add a shock or a measurement error, or drop an observable"
        )
