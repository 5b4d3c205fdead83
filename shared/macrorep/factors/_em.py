"""EM (Shumway and Stoffer 1982; Banbura and Modugno 2014), with or without a prior.

The first state is N(0, I) whatever the parameters. That keeps the M-step exact, so the objective
cannot fall, and it asks no stationarity of the steps on the way.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.factors._panel import NOISE_FLOOR, Panel
from macrorep.factors._prior import Prior
from macrorep.kalman import Smoothed, StateSpace, smooth
from macrorep.output._progress import progress

COLLAPSING = "is collapsing towards a singular shock covariance"


def step(
    panel: Panel, system: StateSpace, prior: Prior | None = None
) -> tuple[Smoothed, StateSpace]:
    """One iteration: the smoothed state under `system`, and the parameters that it implies."""
    state = smooth(system, panel.values)
    periods, r, _ = state.covariance.shape
    factors, uncertainty = state.mean[:, :r], state.covariance[:, :, :r]
    past, cross, present = _transition_moments(state)
    count = periods - 1.0
    if prior is None:
        loadings, noise = panel.regress(factors, uncertainty)
    else:
        loadings, noise = prior.measurement(panel, factors, uncertainty, system.noise)
        past += prior.squares[:-r, :-r]
        cross += prior.squares[-r:, :-r]
        present += prior.squares[-r:, -r:]
        count += prior.freedom
    transition = np.linalg.solve(past, cross.T).T
    shocks = (present - transition @ cross.T) / count
    shocks = (shocks + shocks.T) / 2
    return state, StateSpace(loadings, noise, transition, shocks, system.initial_covariance)


def _transition_moments(state: Smoothed) -> tuple[Array, Array, Array]:
    """Sums from the second period on of E s_{t-1} s_{t-1}', E f_t s_{t-1}' and E f_t f_t'."""
    periods, r, m = state.covariance.shape
    factors, earlier = state.mean[:, :r], state.mean[:-1]
    # Each block row of sum Var(s_t) is the one above, a period earlier.
    past = np.zeros((m, m))
    past[:r] = state.covariance[:-1].sum(axis=0)
    for lag, row in enumerate(range(r, m, r), start=1):
        past[row : row + r, row:] = (
            past[row - r : row, row - r : -r]
            - state.covariance[periods - 1 - lag, :, : m - row]
            + state.first_covariance[row : row + r, row:]
        )
    past = np.triu(past) + np.triu(past, 1).T + earlier.T @ earlier
    cross = state.lag_one.sum(axis=0) + factors[1:].T @ earlier
    present = state.covariance[1:, :, :r].sum(axis=0) + factors[1:].T @ factors[1:]
    return past, cross, present


class Point(NamedTuple):
    """Parameters, the state under them, their objective, and where an EM step takes them."""

    system: StateSpace
    state: Smoothed
    objective: float
    onward: StateSpace


class Climb(NamedTuple):
    system: StateSpace
    state: Smoothed
    path: list[float]  # the log likelihood at each accepted point
    status: str


def climb(
    panel: Panel,
    start: StateSpace,
    tolerance: float,
    most: int,
    prior: Prior | None = None,
) -> Climb:
    """EM, accelerated by SQUAREM (Varadhan and Roland 2008).

    Each cycle takes two EM steps and extrapolates along them, keeping the leap only if it is no
    worse. It has converged when a whole cycle gains less than `tolerance` an observed cell.
    """

    def visit(system: StateSpace) -> Point:
        state, onward = step(panel, system, prior)
        penalty = 0.0 if prior is None else prior.penalty(panel, system)
        return Point(system, state, state.log_likelihood - penalty, onward)

    path: list[float] = []
    system, longest, status = start, 4.0, f"stopped at the limit of {most} iterations"
    cells = panel.counts.sum()
    before = reached = -np.inf
    for _ in progress(range(max(1, most // 3)), "EM"):
        best = first = visit(system)
        second = visit(first.onward)
        path.append(first.state.log_likelihood)
        if min(first.objective - reached, second.objective - first.objective) < -1e-10 * cells:
            status = "stopped on a falling likelihood"
            break
        best = second
        path.append(second.state.log_likelihood)
        if second.objective - before < tolerance * cells:
            status = "converged"
            break
        variances = np.linalg.eigvalsh(second.system.shock_covariance)
        if variances.min() < 1e-9 * variances.max():  # further steps would fail on rounding
            status = COLLAPSING
            break
        before = second.objective
        try:
            leap, length = _extrapolate(system, second.system, second.onward, longest)
            landed = visit(leap)
            accepted = landed.objective >= second.objective
        except (EstimationError, np.linalg.LinAlgError):
            accepted = False
        if accepted:
            best = landed
            path.append(landed.state.log_likelihood)
            longest *= 2 if length == longest else 1
        else:
            longest = max(1.0, longest / 2)
        system, reached = best.onward, best.objective
    return Climb(best.system, best.state, path, status)


def _extrapolate(
    start: StateSpace, once: StateSpace, twice: StateSpace, longest: float
) -> tuple[StateSpace, float]:
    """In coordinates where variances stay positive: log noise, and Q's Cholesky factor."""

    def coordinates(system: StateSpace) -> list[Array]:
        root = np.linalg.cholesky(system.shock_covariance)
        return [system.loadings, np.log(system.noise.clip(NOISE_FLOOR)), system.transition, root]

    points = list(zip(coordinates(start), coordinates(once), coordinates(twice), strict=True))
    speed = sum(np.square(b - a).sum() for a, b, _ in points)
    bend = sum(np.square(c - 2 * b + a).sum() for a, b, c in points)
    length = min(max(np.sqrt(speed / bend), 1.0), longest) if bend else 1.0
    loadings, log_noise, transition, root = (
        a + 2 * length * (b - a) + length**2 * (c - 2 * b + a) for a, b, c in points
    )
    noise = np.where(start.noise == 0, 0.0, np.exp(log_noise.clip(np.log(NOISE_FLOOR), 10)))
    return StateSpace(loadings, noise, transition, root @ root.T, start.initial_covariance), length
