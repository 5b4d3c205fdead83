"""The stable solution of a linear rational-expectations model, or the reason it has none."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from macrorep import _limits, kalman
from macrorep._checks import listed, numeric_values, require_names
from macrorep._numerics.lanes import first_lane, in_every_lane
from macrorep._numerics.types import Array
from macrorep.dsge._doubling import solve_by_doubling
from macrorep.dsge._model import Model, Program
from macrorep.dsge._moments import autocovariances
from macrorep.dsge._roots import System, solve_by_qz, stationary_part
from macrorep.dsge._steady import steady_means
from macrorep.errors import EstimationError
from macrorep.var._recursion import respond

# Doubling needs a gap at the unit circle. Dividing all roots by this leaves unit roots inside it.
_DAMPING = 1.001


class StochasticSingularityError(EstimationError):
    """The shocks move fewer combinations of the observables than there are observables."""


@dataclass(frozen=True)
class Solution:
    """x_t = `transition` x_{t-1} + `impact` e_t, with e_t ~ N(0, I).

    `mean` holds the observables' means.
    x holds the model's `variables` and then its `auxiliaries`, as deviations from the steady state.
    Correlated shocks are made independent by a Cholesky factor, in their order in the model.
    """

    model: Model
    mean: Array
    _system: System = field(repr=False)
    # The same observables without unit roots. It is `_system` itself if the model has none.
    _stationary: System = field(repr=False)

    @property
    def transition(self) -> Array:
        transition, _ = _joint(self._system)
        return transition[: self.model._size, : self.model._size]

    @property
    def impact(self) -> Array:
        _, impact = _joint(self._system)
        return impact[: self.model._size]

    def _responses(self, horizon: int) -> Array:
        _limits.require_count("horizon", horizon, 0, _limits.HORIZON)
        transition, impact = _joint(self._system)
        _limits.require_room("the responses", horizon + 1, *impact.shape)
        return respond(transition.T[None], 1, impact[None], horizon)[0]

    def impulse_responses(self, horizon: int) -> Array:
        """The observables' responses to shocks of one s.d., (horizon + 1, observables, shocks)."""
        return self._responses(horizon)[:, self.model._size :]

    def variable_responses(self, horizon: int) -> Array:
        """The same for the model's `variables`, (horizon + 1, variables, shocks)."""
        return self._responses(horizon)[:, : len(self.model.variables)]

    def autocovariances(self, lags: int) -> Array:
        """The observables' Cov(y_t, y_{t-h}) for h = 0 to `lags`, (lags + 1, n, n)."""
        self.model.require_observables()
        _limits.require_count("lags", lags, 0, _limits.HORIZON)
        n = len(self.model.observables)
        return first_lane(self._lane_autocovariances(lags)).reshape(lags + 1, n, n)

    def _lane_autocovariances(self, lags: int) -> Array:
        rule, backward, output = self._stationary
        return autocovariances(in_every_lane(rule[backward]), in_every_lane(output), int(lags))

    def log_likelihood(self, data: pd.DataFrame) -> float:
        """The Kalman likelihood of the observables' columns, from the stationary distribution."""
        self.model.require_observables()
        names = list(self.model.observables)
        require_names(names, data.columns, "the model's observables")
        transition, impact = _joint(self._stationary)
        loadings = np.eye(len(transition))[-len(names) :]
        system = kalman.StateSpace(loadings, np.zeros(len(names)), transition, impact @ impact.T)
        y = numeric_values(data[names], allow_missing=True) - self.mean
        return kalman.log_likelihood(system, y)


def _joint(system: System) -> tuple[Array, Array]:
    """The transition and impact of the variables followed by the observables."""
    rule = np.vstack([system.rule, system.output])
    states = len(system.backward)
    transition = np.zeros((len(rule), len(rule)))
    transition[:, system.backward] = rule[:, :states]
    return transition, rule[:, states:]


def solve(model: Model, parameters: Mapping[str, float] | None = None) -> Solution:
    """Solve at the model's own values, with any changes in `parameters`.

    Raises `IndeterminateError`, `ExplosiveError` or `StochasticSingularityError`.
    """
    solution = solve_at(model, model._values(parameters))
    if model.observables:
        _require_full_rank(solution)
    return solution


def solve_at(model: Model, values: Array) -> Solution:
    """Solve at these values of all the parameters, by doubling if that works, or else by QZ."""
    program, n = model._program, model._size
    matrix = model._matrix(values)
    rule = _rule_by_doubling(matrix, n, program)
    is_stationary = rule is not None
    if rule is None and program.levels:
        rule = _rule_by_damped_doubling(matrix, n, program)
    if rule is None:
        rule = solve_by_qz(matrix, n, program.forward, program.backward, program.levels)

    observables = matrix[n:]
    first_lag = n + len(program.forward)
    output = observables[:, :n] @ rule + observables[:, first_lag:-1]
    system = System(rule, program.backward, output)
    stationary = system if is_stationary else stationary_part(system, model.observables)
    if len(program.static) and model.observables:
        mean = steady_means(model, values, matrix)
    else:
        mean = observables[:, -1].copy()
    return Solution(model, mean, system, stationary)


def _rule_by_doubling(matrix: Array, n: int, program: Program) -> Array | None:
    """None if doubling does not establish that there is just one stable solution."""
    equations = in_every_lane(matrix[:n])
    rule = first_lane(solve_by_doubling(equations, n, program.forward, program.backward))
    return rule if np.isfinite(rule).all() else None


def _rule_by_damped_doubling(matrix: Array, n: int, program: Program) -> Array | None:
    """Doubling for x_t / r^t, whose model has r A and C / r, and whose transition is P / r."""
    leads, states = len(program.forward), len(program.backward)
    damped = matrix.copy()
    damped[:, n : n + leads] *= _DAMPING
    damped[:, n + leads : n + leads + states] /= _DAMPING
    rule = _rule_by_doubling(damped, n, program)
    if rule is not None:
        rule[:, :states] *= _DAMPING
    return rule


def _require_full_rank(solution: Solution) -> None:
    """The transfer function has one rank almost everywhere, so one arbitrary point shows it."""
    model = solution.model
    transition, impact = _joint(solution._system)
    point = 0.6 * np.exp(1j)
    transfer = np.linalg.solve(np.eye(len(impact)) - point * transition, impact)[model._size :]
    # Give each observable's row a length of one, unless it is so short that it may be rounding.
    lengths = np.linalg.norm(transfer, axis=1, keepdims=True)
    if lengths.any():
        transfer = transfer / np.maximum(lengths, 1e-6 * lengths.max())
    rank = np.linalg.matrix_rank(transfer, tol=1e-8)
    if rank < len(model.observables):
        raise StochasticSingularityError(
            f"the model is stochastically singular: its shocks ({listed(model.shocks)}) move only "
            f"{rank} independent combinations of its {len(model.observables)} observables. "
            "Add a shock or a measurement error, or drop an observable"
        )
