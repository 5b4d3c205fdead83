"""Metropolis chains and marginal likelihoods, for any density on R^d."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.posterior_mode import LogDensity, Mode, feasible_point
from macrorep._numerics.types import Array
from macrorep.output._progress import progress

# Chains advance in stretches of this many steps. In the burn-in, the proposal adapts after each.
_BURN_IN_STRETCH, _KEPT_STRETCH = 250, 2000
_TARGET_ACCEPTANCE = 0.25
# The degrees of freedom of the Student's t that the leaps are drawn from.
_FREEDOM = 10
# The harmonic mean's normal keeps this share of its mass, and its error comes from so many runs.
_TRUNCATION, _RUNS = 0.9, 20


class Chains(NamedTuple):
    """The kept draws.

    Attributes:
        points: (chains, draws, d).
        values: their log densities, (chains, draws).
        acceptance_rate: that of the random-walk steps.
    """

    points: Array
    values: Array
    acceptance_rate: float


class _Proposal(NamedTuple):
    """Both kinds of move are made in standard coordinates z. The point is centre + root z."""

    centre: Array
    root: Array
    step_size: float


class _Moves(NamedTuple):
    """All that is known of a stretch before it is walked. Even steps walk, and odd ones leap.

    Attributes:
        vectors: what a random-walk step adds to z, or where a leap lands, (chains, steps, d).
        allowances: how far the log density may fall at each step, (chains, steps). Each is minus
            the log of a uniform number.
        leap_values: the log density where each leap lands, (chains, steps // 2).
    """

    vectors: Array
    allowances: Array
    leap_values: Array


def metropolis(
    density: LogDensity,
    mode: Mode,
    draws: int,
    chains: int,
    burn: int,
    rng: np.random.Generator,
    *,
    at_once: int = 8,
) -> Chains:
    """Chains that start from points scattered twice as widely as the mode's curvature implies.

    Random-walk steps alternate with leaps to an independent draw from a Student's t. That is a
    cycle of two Metropolis-Hastings kernels (Tierney 1994). Near normality the leaps give several
    times the effective sample. Far from it they are refused, and the walk remains. During the
    burn-in only, the step size adapts so that a quarter of the steps are accepted, and the t's
    centre and shape follow the draws.

    `at_once` is how many points the density evaluates for the price of one. It changes the speed,
    and not the chains.
    """
    size = len(mode.point)
    proposal = _Proposal(mode.point, np.linalg.cholesky(mode.covariance), 2.38 / np.sqrt(size))
    points = np.empty((chains, 1 + burn + draws, size))
    values = np.empty((chains, 1 + burn + draws))
    starts = [feasible_point(density, mode.point, 2 * proposal.root, rng) for _ in range(chains)]
    points[:, 0] = starts
    values[:, 0] = density(np.array(starts))

    refits = (burn // 2, burn)
    end = burn + draws
    edges = {*range(0, burn, _BURN_IN_STRETCH), *refits, *range(burn, end, _KEPT_STRETCH), end}
    lookahead = max(1, at_once // chains)
    accepted = 0.0
    for first, last in progress(list(pairwise(sorted(edges))), "Metropolis"):
        if first in refits and first > 20 * size:
            seen = points[:, first // 3 : first].reshape(-1, size)
            root = np.linalg.cholesky((mode.covariance + np.cov(seen.T)) / 2)
            proposal = proposal._replace(centre=seen.mean(axis=0), root=root)
        stretch = slice(first, last + 1)
        rate = _walk(density, points[:, stretch], values[:, stretch], proposal, lookahead, rng)
        if last <= burn:
            step_size = proposal.step_size * np.exp(rate - _TARGET_ACCEPTANCE)
            proposal = proposal._replace(step_size=step_size)
        else:
            accepted += rate * (last - first)
    return Chains(points[:, 1 + burn :], values[:, 1 + burn :], accepted / draws)


def _walk(
    density: LogDensity,
    points: Array,
    values: Array,
    proposal: _Proposal,
    lookahead: int,
    rng: np.random.Generator,
) -> float:
    """Fill each chain's `points` and `values` on from the first; return the steps' acceptance rate.

    A leap does not depend on the chain, so all leaps are evaluated at the start. A random-walk step
    does, but the normal approximation usually foretells whether it will be accepted. So each
    chain's next `lookahead` steps are evaluated together along that guess, and those after a wrong
    guess are thrown away. This is pre-fetching (Brockwell 2006), and the chain is the one that
    single steps would give.
    """
    chains, length, size = points.shape
    steps = length - 1

    def standard_density(z: Array) -> Array:
        """For (chains, m, d) standard coordinates, the (chains, m) log densities."""
        rows = proposal.centre + z.reshape(-1, size) @ proposal.root.T
        return density(rows).reshape(chains, -1) if len(rows) else np.empty((chains, 0))

    vectors = rng.standard_normal((chains, steps, size))
    vectors[:, 0::2] *= proposal.step_size
    vectors[:, 1::2] /= np.sqrt(rng.chisquare(_FREEDOM, (chains, steps // 2, 1)) / _FREEDOM)
    allowances = rng.standard_exponential((chains, steps))
    moves = _Moves(vectors, allowances, leap_values=standard_density(vectors[:, 1::2]))

    path, path_values = np.empty(points.shape), values.copy()
    path[:, 0] = np.linalg.solve(proposal.root, (points[:, 0] - proposal.centre).T).T
    settled = np.zeros(chains, np.int64)
    questions, answers = np.zeros((chains, lookahead, size)), np.empty((chains, 0))
    while not _advance(moves, answers, path, path_values, settled, questions):
        answers = standard_density(questions)

    points[:, 1:] = proposal.centre + path[:, 1:] @ proposal.root.T
    values[:, 1:] = path_values[:, 1:]
    has_moved = (path[:, 1:] != path[:, :-1]).any(axis=2)
    return float(has_moved[:, 0::2].mean())


@compiled
def _advance(
    moves: _Moves, answers: Array, path: Array, values: Array, settled: Array, questions: Array
) -> bool:
    """Take the steps that the `answers` decide, and write the next `questions`. True when done.

    `settled` counts each chain's steps that are final, and its `path` and `values` beyond those are
    a guess. `questions` holds the next random-walk proposals along that guess, (chains, m, d), and
    `answers` holds the log densities of the last call's questions.
    """
    chains, steps, size = moves.vectors.shape
    proposed = np.empty(size)
    is_done = True
    for chain in range(chains):
        answered, asked = 0, 0
        for step in range(settled[chain], steps):
            is_leap = step % 2 == 1
            has_answer = not is_leap and asked == 0 and answered < answers.shape[1]
            squares_here, squares_there = 0.0, 0.0
            for i in range(size):
                here, vector = path[chain, step, i], moves.vectors[chain, step, i]
                proposed[i] = vector if is_leap else here + vector
                squares_here += here * here
                squares_there += proposed[i] * proposed[i]
                if has_answer and proposed[i] != questions[chain, answered, i]:
                    has_answer = False  # it was asked after a wrong guess

            least = values[chain, step] - moves.allowances[chain, step]
            if is_leap:
                value = moves.leap_values[chain, step // 2]
                # Hastings' correction is the t's log density here less there.
                ratio = (_FREEDOM + squares_there) / (_FREEDOM + squares_here)
                least -= (_FREEDOM + size) / 2 * math.log(ratio)
            elif has_answer:
                value = answers[chain, answered]
                answered += 1
            elif asked < questions.shape[1]:
                for i in range(size):
                    questions[chain, asked, i] = proposed[i]
                asked += 1
                value = values[chain, step] + (squares_here - squares_there) / 2  # a guess
            else:
                break

            is_accepted = value > least
            values[chain, step + 1] = value if is_accepted else values[chain, step]
            for i in range(size):
                path[chain, step + 1, i] = proposed[i] if is_accepted else path[chain, step, i]
            if asked == 0:
                settled[chain] = step + 1
        if asked > 0:
            is_done = False
    return is_done


def harmonic_mean(chains: Chains) -> tuple[float, float]:
    """Geweke's (1999) modified harmonic mean: the density's log integral, and its standard error.

    1 / integral = E f(x) / density(x), for f a normal truncated to its inner 90%. The draws are cut
    into 20 runs, and each run's f is fitted to the others: fitting it to the same draws biases the
    estimate down by about d^2 / (2 ESS). The error comes from the spread of the runs' means.
    """
    from scipy.special import chdtri

    size = chains.points.shape[2]
    points = chains.points.reshape(-1, size)
    points = points - points.mean(axis=0)
    squares = points.T @ points
    furthest = chdtri(size, 1 - _TRUNCATION)
    runs = zip(
        np.array_split(points, _RUNS), np.array_split(chains.values.ravel(), _RUNS), strict=True
    )
    log_means = np.empty(_RUNS)
    for number, (run, values) in enumerate(runs):
        others = len(points) - len(run)
        centre = -run.sum(axis=0) / others  # all the points sum to zero
        covariance = (squares - run.T @ run) / others - np.outer(centre, centre)
        try:
            root = np.linalg.cholesky(covariance)
        except np.linalg.LinAlgError:  # too few distinct draws
            return np.nan, np.nan
        distances = np.square((run - centre) @ np.linalg.inv(root).T).sum(axis=1)
        log_normal = -(distances + size * np.log(2 * np.pi)) / 2 - np.log(np.diag(root)).sum()
        log_ratios = (log_normal - values)[distances < furthest]
        log_means[number] = np.logaddexp.reduce(log_ratios) - np.log(_TRUNCATION * len(run))
    overall = np.logaddexp.reduce(log_means) - np.log(_RUNS)
    if not np.isfinite(overall):
        return np.nan, np.nan
    error = np.exp(log_means - overall).std(ddof=1) / np.sqrt(_RUNS)
    return float(-overall), float(error)
