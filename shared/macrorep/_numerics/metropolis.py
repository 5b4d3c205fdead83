"""Mode finding, Metropolis chains and marginal likelihoods, for any density on R^d."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.output._progress import progress

LogDensity = Callable[[Array], float]
_BATCH = 250
_TARGET_ACCEPTANCE = 0.25
_FREEDOM = 10
_TRUNCATION = 0.9


class Mode(NamedTuple):
    point: Array
    value: float
    covariance: Array
    # False on a boundary or a saddle; `covariance` is then the optimiser's rough estimate.
    is_peak: bool
    # What each start reached, best first.
    values: Array

    @property
    def laplace(self) -> float:
        """The log of the density's integral, were it Gaussian around the mode."""
        volume = np.linalg.slogdet(2 * np.pi * self.covariance)[1] / 2
        return float(self.value + volume) if self.is_peak else np.nan


def find_mode(density: LogDensity, starts: Sequence[Array]) -> Mode:
    """BFGS from each start, and the curvature at the best point reached."""
    from scipy.optimize import minimize

    steps = 1e-6 * np.eye(len(starts[0]))

    def cost(point: Array) -> tuple[float, Array]:
        value = density(point)
        if not np.isfinite(value):
            return 1e12, np.zeros(len(point))
        slopes = np.array([value - density(moved) for moved in point + steps]) / 1e-6
        for i in np.flatnonzero(~np.isfinite(slopes)):  # at an edge, look the other way
            slopes[i] = (density(point - steps[i]) - value) / 1e-6
        return -value, np.nan_to_num(slopes, posinf=0.0, neginf=0.0)

    options = {"gtol": 2e-3, "maxiter": 1000}
    runs = [
        minimize(cost, start, jac=True, method="BFGS", options=options)
        for start in progress(starts, "posterior mode")
    ]
    runs.sort(key=lambda run: run.fun)
    best = runs[0]
    with np.errstate(invalid="ignore"):
        curvature = -_hessian(density, best.x)
    is_peak = bool(
        np.isfinite(curvature).all()
        and np.linalg.eigvalsh(curvature)[0] > 0
        and best.jac @ np.linalg.solve(curvature, best.jac) < 0.02  # a Newton step would gain 0.01
    )
    covariance = np.linalg.inv(curvature) if is_peak else best.hess_inv
    spreads, axes = np.linalg.eigh((covariance + covariance.T) / 2)
    covariance = axes * spreads.clip(1e-12) @ axes.T
    return Mode(best.x, -best.fun, covariance, is_peak, -np.array([run.fun for run in runs]))


def _hessian(density: LogDensity, point: Array, step: float = 1e-3) -> Array:
    moves, centre = step * np.eye(len(point)), density(point)

    def bend(move: Array) -> float:
        return (density(point + move) + density(point - move) - 2 * centre) / step**2

    hessian = np.diag([bend(move) for move in moves])
    for i, j in zip(*np.triu_indices(len(point), 1), strict=True):
        hessian[i, j] = hessian[j, i] = (
            bend(moves[i] + moves[j]) - hessian[i, i] - hessian[j, j]
        ) / 2
    return hessian


class Chains(NamedTuple):
    points: Array  # (chains, draws, d)
    values: Array  # (chains, draws)
    acceptance_rate: float


def feasible_point(
    density: LogDensity, centre: Array, root: Array, rng: np.random.Generator
) -> Array:
    """A normal draw around `centre` where the density is positive, moving in until one is."""
    for attempt in range(200):
        point = centre + 0.97**attempt * root @ rng.standard_normal(len(centre))
        if np.isfinite(density(point)):
            return point
    raise EstimationError("the posterior is zero almost everywhere near the starting values")


class _Proposal(NamedTuple):
    """Both kinds of move are made in z, where the point is centre + root z."""

    centre: Array
    root: Array
    step: float


def metropolis(
    density: LogDensity, mode: Mode, draws: int, chains: int, burn: int, rng: np.random.Generator
) -> Chains:
    """Chains from points scattered twice as widely as the mode's curvature implies.

    Random-walk steps alternate with leaps to an independent draw from a Student's t (a cycle of
    two Metropolis-Hastings kernels; Tierney 1994). Near normality the leaps give several times the
    effective sample; far from it they are refused, and the walk remains. During the burn-in only,
    the step adapts towards a quarter accepted, and the t's centre and shape follow the draws.
    """
    size = len(mode.point)
    proposal = _Proposal(mode.point, np.linalg.cholesky(mode.covariance), 2.38 / np.sqrt(size))
    points = np.empty((chains, 1 + burn + draws, size))
    values = np.empty(points.shape[:2])
    for chain in range(chains):
        points[chain, 0] = feasible_point(density, mode.point, 2 * proposal.root, rng)
        values[chain, 0] = density(points[chain, 0])
    edges = sorted({*range(0, burn + draws, _BATCH), burn // 2, burn, burn + draws})
    accepted = 0.0
    for first, last in progress(list(pairwise(edges)), "Metropolis"):
        if first in (burn // 2, burn) and first > 20 * size:
            seen = points[:, first // 3 : first].reshape(-1, size)
            root = np.linalg.cholesky((mode.covariance + np.cov(seen.T)) / 2)
            proposal = proposal._replace(centre=seen.mean(axis=0), root=root)
        part = slice(first, last + 1)
        rate = np.mean(
            [_walk(density, points[i, part], values[i, part], proposal, rng) for i in range(chains)]
        )
        if last <= burn:
            proposal = proposal._replace(step=proposal.step * np.exp(rate - _TARGET_ACCEPTANCE))
        else:
            accepted += float(rate) * (last - first)
    return Chains(points[:, 1 + burn :], values[:, 1 + burn :], accepted / draws)


def _walk(
    density: LogDensity, points: Array, values: Array, proposal: _Proposal, rng: np.random.Generator
) -> float:
    """Fill `points` and `values` on from their first rows; return the steps' acceptance rate."""
    centre, root, step = proposal
    moves = rng.standard_normal(points[1:].shape)
    moves[::2] *= step
    moves[1::2] /= np.sqrt(rng.chisquare(_FREEDOM, (len(moves) // 2, 1)) / _FREEDOM)
    allowances = rng.standard_exponential(len(moves)).tolist()
    power = (_FREEDOM + len(centre)) / 2
    point, value, steps = points[0], float(values[0]), 0
    z = np.linalg.solve(root, point - centre)
    for position, (move, allowance) in enumerate(zip(moves, allowances, strict=True)):
        leaps = position % 2
        if leaps:  # Hastings' correction, the t's log density here less there
            allowance += power * math.log((_FREEDOM + move @ move) / (_FREEDOM + z @ z))
        new_z = move if leaps else z + move
        new_point = centre + root @ new_z
        new_value = density(new_point)
        if new_value > value - allowance:
            z, point, value, steps = new_z, new_point, new_value, steps + 1 - leaps
        points[position + 1], values[position + 1] = point, value
    return steps / len(moves[::2])


def harmonic_mean(chains: Chains) -> tuple[float, float]:
    """Geweke's (1999) modified harmonic mean: the density's log integral, and its standard error.

    1 / integral = E f(x) / density(x), for f a normal truncated to its inner 90%. The draws are cut
    into 20 runs, and each run's f is fitted to the others: fitting it to the same draws biases the
    estimate down by about d^2 / (2 ESS). The error comes from the spread of the runs' means.
    """
    from scipy.special import chdtri, logsumexp

    size = chains.points.shape[2]
    points, values = chains.points.reshape(-1, size), chains.values.ravel()
    points = points - points.mean(axis=0)
    squares, means = points.T @ points, []
    for run, value in zip(np.array_split(points, 20), np.array_split(values, 20), strict=True):
        others = len(points) - len(run)
        centre = -run.sum(axis=0) / others
        try:
            root = np.linalg.cholesky((squares - run.T @ run) / others - np.outer(centre, centre))
        except np.linalg.LinAlgError:  # too few distinct draws
            return np.nan, np.nan
        distance = np.square((run - centre) @ np.linalg.inv(root).T).sum(axis=1)
        weight = -(distance + size * np.log(2 * np.pi)) / 2 - np.log(np.diag(root)).sum()
        inside = np.where(distance < chdtri(size, 1 - _TRUNCATION), weight - value, -np.inf)
        means.append(logsumexp(inside) - np.log(_TRUNCATION * len(run)))
    overall = logsumexp(means) - np.log(len(means))
    if not np.isfinite(overall):
        return np.nan, np.nan
    return float(-overall), float(np.exp(means - overall).std(ddof=1) / np.sqrt(len(means)))
