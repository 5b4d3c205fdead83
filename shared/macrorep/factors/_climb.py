"""Running EM to convergence, with two ways of accelerating it."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.factors import _em
from macrorep.factors._algebra import cholesky, identity, solve_definite
from macrorep.factors._panel import NOISE_FLOOR, Panel
from macrorep.factors._path import Moments
from macrorep.factors._prior import Prior
from macrorep.kalman import StateSpace
from macrorep.output._progress import progress

CONVERGED = "converged"
COLLAPSING = "is collapsing towards a singular shock covariance"
# Convergence is judged by the gain over this many iterations, which make one cycle of SQUAREM.
_CYCLE = 3
# The objective may fall by this much an observed cell through rounding alone.
_ROUNDING = 1e-10
_LARGEST_LOG_NOISE = 10.0
# Anderson's method starts after this many plain steps, and mixes at most this many.
_PLAIN_STEPS = 3
_MEMORY = 10


class _Point(NamedTuple):
    """Parameters, the factors' moments under them, their objective, and EM's next parameters."""

    system: StateSpace
    moments: Moments
    objective: float
    onward: StateSpace


class Climb(NamedTuple):
    """Where EM stopped and why, with the log likelihood at each accepted point on the way."""

    system: StateSpace
    moments: Moments
    log_likelihoods: list[float]
    status: str


def anderson(
    panel: Panel, start: StateSpace, tolerance: float, max_iterations: int, prior: Prior
) -> Climb:
    """EM, accelerated by Anderson's (1965) method for as long as that raises the objective.

    Each new point is a weighted mean of the last few EM steps' ends. Near a maximum that takes half
    the iterations of SQUAREM. But it is drawn to saddle points too, so SQUAREM takes over as soon
    as a step goes downhill. The stopping rule is the same.
    """
    point = _visit(panel, start, prior)
    position = _coordinates(start)
    objectives = [point.objective]
    log_likelihoods = [point.moments.log_likelihood]
    ends: deque[Array] = deque(maxlen=_MEMORY)
    moves: deque[Array] = deque(maxlen=_MEMORY)
    status = _at_the_limit(max_iterations)
    for iteration in progress(range(1, max_iterations), "EM"):
        ends.append(_coordinates(point.onward))
        moves.append(ends[-1] - position)
        try:
            position = ends[-1] if iteration <= _PLAIN_STEPS else _mixture(ends, moves)
            landed = _visit(panel, _from_coordinates(position, start), prior)
        except EstimationError:
            landed = None
        if landed is None or not landed.objective >= point.objective:
            return squarem(panel, point.onward, tolerance, max_iterations, prior, log_likelihoods)
        point = landed
        objectives.append(point.objective)
        log_likelihoods.append(point.moments.log_likelihood)
        if (
            iteration >= _CYCLE
            and objectives[-1] - objectives[-1 - _CYCLE] < tolerance * panel.cells
        ):
            status = CONVERGED
            break
    return Climb(point.system, point.moments, log_likelihoods, status)


def _mixture(ends: Sequence[Array], moves: Sequence[Array]) -> Array:
    """sum w_i end_i, with the weights that minimise |sum w_i move_i| and add up to 1."""
    stacked = np.array(moves)
    products = stacked @ stacked.T
    products *= 1 + 1e-10 * identity(len(moves))  # the moves are nearly collinear
    weights = solve_definite(products, np.ones(len(moves)))
    return weights / weights.sum() @ np.array(ends)


def squarem(
    panel: Panel,
    start: StateSpace,
    tolerance: float,
    max_iterations: int,
    prior: Prior | None = None,
    earlier: Sequence[float] = (),
) -> Climb:
    """EM, accelerated by SQUAREM (Varadhan and Roland 2008).

    Each cycle takes two EM steps and extrapolates along them, keeping the leap only if it is no
    worse. It has converged when a whole cycle gains less than `tolerance` an observed cell.
    `earlier` holds the log likelihoods of any iterations that led to `start`.
    """
    log_likelihoods = list(earlier)
    cycles = max(1, (max_iterations - len(earlier)) // _CYCLE)
    status = _at_the_limit(max_iterations)
    system = start
    longest_leap = 4.0
    highest = a_cycle_ago = -np.inf
    for _ in progress(range(cycles), "EM"):
        best = first = _visit(panel, system, prior)
        second = _visit(panel, first.onward, prior)
        log_likelihoods.append(first.moments.log_likelihood)
        least_gain = min(first.objective - highest, second.objective - first.objective)
        if least_gain < -_ROUNDING * panel.cells:
            status = "stopped on a falling likelihood"
            break
        best = second
        log_likelihoods.append(second.moments.log_likelihood)
        if second.objective - a_cycle_ago < tolerance * panel.cells:
            status = CONVERGED
            break
        if _is_nearly_singular(second.system.shock_covariance):
            status = COLLAPSING
            break
        a_cycle_ago = second.objective

        try:
            leap, length = _extrapolate(system, second.system, second.onward, longest_leap)
            landed = _visit(panel, leap, prior)
        except EstimationError:
            landed = None
        if landed is not None and landed.objective >= second.objective:
            best = landed
            log_likelihoods.append(landed.moments.log_likelihood)
            if length == longest_leap:
                longest_leap *= 2
        else:
            longest_leap = max(1.0, longest_leap / 2)
        system, highest = best.onward, best.objective
    return Climb(best.system, best.moments, log_likelihoods, status)


def _at_the_limit(max_iterations: int) -> str:
    return f"stopped at the limit of {max_iterations} iterations"


def _visit(panel: Panel, system: StateSpace, prior: Prior | None) -> _Point:
    moments, onward = _em.step(panel, system, prior)
    penalty = 0.0 if prior is None else prior.penalty(panel, system)
    return _Point(system, moments, moments.log_likelihood - penalty, onward)


def _is_nearly_singular(covariance: Array) -> bool:
    """So nearly that further steps would fail on rounding."""
    variances = np.linalg.eigvalsh(covariance)  # in rising order
    return bool(variances[0] < 1e-9 * variances[-1])


def _extrapolate(
    start: StateSpace, once: StateSpace, twice: StateSpace, longest: float
) -> tuple[StateSpace, float]:
    """The leap from a point and two EM steps, and its length a:

        start + 2 a d + a^2 v,    d = once - start,    v = twice - 2 once + start,

    with a = |d| / |v|, held between 1, which gives `twice`, and `longest`.
    """
    origin, middle, end = _coordinates(start), _coordinates(once), _coordinates(twice)
    direction = middle - origin
    bend = end - middle - direction
    length = 1.0
    if bend.any():
        length = min(max(np.sqrt((direction @ direction) / (bend @ bend)), 1.0), longest)
    return _from_coordinates(origin + 2 * length * direction + length**2 * bend, start), length


def _coordinates(system: StateSpace) -> Array:
    """The parameters as a vector, in a form that keeps variances positive whatever its values."""
    log_noise = np.log(np.maximum(system.noise, NOISE_FLOOR))
    root = cholesky(system.shock_covariance)
    return np.concatenate([system.loadings, log_noise, system.transition, root], axis=None)


def _from_coordinates(vector: Array, like: StateSpace) -> StateSpace:
    series, r = like.loadings.shape
    loadings, rest = vector[: series * r], vector[series * r :]
    log_noise, transition, root = rest[:series], rest[series : -r * r], rest[-r * r :]
    noise = np.maximum(np.exp(np.minimum(log_noise, _LARGEST_LOG_NOISE)), NOISE_FLOOR)
    root = root.reshape(r, r)
    return replace(
        like,
        loadings=loadings.reshape(series, r),
        noise=np.where(like.noise == 0, 0.0, noise),
        transition=transition.reshape(r, -1),
        shock_covariance=root @ root.T,
    )
