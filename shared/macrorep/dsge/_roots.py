"""What rests on a model's roots: the QZ solution, and setting unit roots aside.

`matrix`, `forward` and `backward` are those of a `Program`, whose first n rows are equations.
"""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from macrorep._checks import listed
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError

# A root whose modulus is this close to one is a unit root, as in Dynare.
_MARGIN = 1e-6


class IndeterminateError(EstimationError):
    """The model has many stable solutions."""


class ExplosiveError(EstimationError):
    """The model has no stable solution, or an observable depends on a unit root."""


class System(NamedTuple):
    """x_t = `rule` (x_{t-1}[backward], e_t), and the observables are `output` times the same."""

    rule: Array
    backward: Array
    output: Array


def coefficients(
    rows: Array, n: int, forward: Array, backward: Array
) -> tuple[Array, Array, Array]:
    """B, A and C in some `rows` of the matrix, each with a column for all n variables."""
    now, lead, lag, _ = np.split(rows, np.cumsum([n, len(forward), len(backward)]), axis=1)
    identity = np.eye(n)
    return now, lead @ identity[forward], lag @ identity[backward]


def _pencil(now: Array, lead: Array, lag: Array, backward: Array) -> tuple[Array, Array]:
    """right z_t = left E z_{t+1}, for z_t = (x_{t-1}[backward], x_t)."""
    n, states = len(now), len(backward)
    right = np.block([[np.zeros((states, states)), np.eye(n)[backward]], [-lag[:, backward], -now]])
    left = np.block([[np.eye(states), np.zeros((states, n))], [np.zeros((n, states)), lead]])
    return right, left


def _within(radius: float, alpha: Array, beta: Array) -> Array:
    """Which of the roots alpha / beta have a modulus below `radius`."""
    return np.abs(alpha) < radius * np.abs(beta)


def has_levels(matrix: Array, n: int, forward: Array, backward: Array) -> bool:
    """Whether the model has unit roots that belong to its past, as a price level's does.

    They do if it is short of stable roots without them, or if variables that have no lead can rest
    at any level. The unit root of x = x(+1) + e is of neither kind.
    """
    from scipy.linalg import eigvals

    now, lead, lag = coefficients(matrix[:n], n, forward, backward)
    with np.errstate(all="ignore"):
        try:
            alpha, beta = eigvals(*_pencil(now, lead, lag, backward), homogeneous_eigvals=True)
            stable = _within(1 - _MARGIN, alpha, beta).sum()
            unit_roots = _within(1 + _MARGIN, alpha, beta).sum() - stable
            if not unit_roots:
                return False
            at_rest = np.delete(now + lag, forward, axis=1)
            can_rest = at_rest.size > 0 and np.linalg.matrix_rank(at_rest) < at_rest.shape[1]
        except np.linalg.LinAlgError:  # solving will say what is wrong
            return False
    return bool(stable < len(backward) or can_rest)


def solve_by_qz(
    matrix: Array, n: int, forward: Array, backward: Array, levels: bool = False
) -> Array:
    """The rule [P Q] of x_t = P x_{t-1}[backward] + Q e_t, by Klein's (2000) method.

    It is slower than doubling, but it always decides whether there is one stable solution, and its
    error says why not. With the stable roots first in the QZ decomposition, P = Z21 inv(Z11), and
    Q = -inv(B + A P) D. Unit roots count as stable in a model with `levels`, and otherwise only if
    too few other roots are stable.
    """
    from scipy.linalg import ordqz

    if not np.isfinite(matrix).all():
        raise EstimationError("a coefficient of the model is not finite at these parameters")
    states = len(backward)
    now, lead, lag = coefficients(matrix[:n], n, forward, backward)

    def is_stable(alpha: Array, beta: Array) -> Array:
        inside = _within(1 - _MARGIN, alpha, beta)
        if levels or inside.sum() < states:
            return _within(1 + _MARGIN, alpha, beta)
        return inside

    right, left = _pencil(now, lead, lag, backward)
    try:
        _, _, alpha, beta, _, z = ordqz(right, left, sort=is_stable)
    except ValueError as error:
        raise EstimationError("the model is too ill-conditioned to solve") from error
    if (np.abs(alpha) + np.abs(beta) < 1e-10).any():
        raise IndeterminateError("the model is indeterminate: an equation follows from the others")
    stable = int(is_stable(alpha, beta).sum())
    count = f"it has {stable} stable roots for {states} predetermined variables"
    if stable > states:
        raise IndeterminateError(f"the model is indeterminate: {count}")
    if stable < states:
        raise ExplosiveError(f"the model is explosive: {count}")
    if states and np.linalg.cond(z[:states, :states]) > 1e10:
        raise ExplosiveError("the model is explosive: no jump variable can offset an unstable root")
    policy = np.linalg.solve(z[:states, :states].T, z[states:, :states].T).T
    with_expectations = now + lead @ policy @ np.eye(n)[backward]
    shocks = matrix[:n, n + len(forward) + states : -1]
    return np.hstack([policy, -np.linalg.solve(with_expectations, shocks)])


def stationary_part(system: System, observables: Sequence[str]) -> System:
    """A system with the same observables and no unit root; `system` itself if it has none.

    Let the states' transition have the Schur form U S U', with the unit roots first. Then U2' x
    moves on its own, by S22, and is all that an observable needs unless it loads on U1.
    """
    from scipy.linalg import schur

    rule, backward, output = system
    states = len(backward)
    if not states:
        return system
    triangle, basis, units = schur(
        rule[backward, :states],
        sort=lambda real, imaginary: abs(real + 1j * imaginary) > 1 - _MARGIN,
    )
    if not units:
        return system
    if np.abs(np.linalg.eigvals(triangle[:units, :units])).max() > 1 + _MARGIN:
        raise ExplosiveError(
            "the model is explosive: a predetermined variable has a root above one"
        )
    loadings = output[:, :states] @ basis
    noise = 1e-11 + 1e-8 * np.abs(loadings).max(axis=1)
    wanders = np.abs(loadings[:, :units]).max(axis=1) > noise
    if wanders.any():
        names = listed(compress(observables, wanders))
        raise ExplosiveError(
            f"a unit root moves the observable {names}, which then has no mean or variance: "
            "observe its difference"
        )
    impact = basis[:, units:].T @ rule[backward, states:]
    return System(
        rule=np.hstack([triangle[units:, units:], impact]),
        backward=np.arange(states - units),
        output=np.hstack([loadings[:, units:], output[:, states:]]),
    )
