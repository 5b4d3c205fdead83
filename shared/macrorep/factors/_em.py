"""Maximum likelihood by EM (Shumway and Stoffer 1982; Banbura and Modugno 2014 for missing data).

The first state is N(0, I) whatever the parameters. That keeps the M-step exact, so the likelihood
cannot fall, and it asks no stationarity of the steps on the way.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.kalman import Smoothed, StateSpace, smooth
from macrorep.output._progress import progress

# A series that the factors fit perfectly would take the likelihood to infinity.
NOISE_FLOOR = 1e-4


class Panel:
    """Standardised data, (T, N), with the rate's column and the series that cannot load on it."""

    def __init__(self, values: Array, policy: int, slow: Array) -> None:
        self.values, self.policy, self.slow = values, policy, slow
        self.seen = 1.0 * ~np.isnan(values)
        self.filled = np.nan_to_num(values)
        self.counts = self.seen.sum(axis=0)
        self.squares = np.square(self.filled).sum(axis=0)


def fit_loadings(panel: Panel, mean: Array, covariance: Array | float) -> tuple[Array, Array]:
    """Each series' regression on factors with this mean, (T, r), and covariance, (T, r, r)."""
    periods, r = mean.shape
    second = covariance + mean[:, :, None] * mean[:, None]
    moments = (panel.seen.T @ second.reshape(periods, -1)).reshape(-1, r, r)
    cross = panel.filled.T @ mean
    moments[panel.slow, -1] = moments[panel.slow, :, -1] = np.eye(r)[-1]
    cross[panel.slow, -1] = 0.0
    loadings = np.linalg.solve(moments, cross[:, :, None])[:, :, 0]
    noise = ((panel.squares - (loadings * cross).sum(axis=1)) / panel.counts).clip(NOISE_FLOOR)
    loadings[panel.policy], noise[panel.policy] = np.eye(r)[-1], 0.0
    return loadings, noise


def step(panel: Panel, system: StateSpace) -> tuple[Smoothed, StateSpace]:
    """One iteration: the smoothed state under `system`, and the parameters that it implies."""
    state = smooth(system, panel.values)
    periods, r, m = state.covariance.shape
    factors, earlier = state.mean[:, :r], state.mean[:-1]
    loadings, noise = fit_loadings(panel, factors, state.covariance[:, :, :r])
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
    transition = np.linalg.solve(past, cross.T).T
    shocks = (present - transition @ cross.T) / (periods - 1)
    shocks = (shocks + shocks.T) / 2
    return state, StateSpace(loadings, noise, transition, shocks, system.initial_covariance)


class Climb(NamedTuple):
    system: StateSpace
    state: Smoothed
    path: Array  # the log likelihood at each accepted point
    status: str


def climb(panel: Panel, start: StateSpace, tolerance: float, most: int) -> Climb:
    """EM, accelerated by SQUAREM (Varadhan and Roland 2008).

    Each cycle takes two EM steps and extrapolates along them, keeping the leap only if it is no
    worse. It has converged when a whole cycle gains less than `tolerance` an observed cell.
    """
    path: list[float] = []
    system, longest, status = start, 4.0, f"stopped at the limit of {most} iterations"
    slack = 1e-10 * panel.counts.sum()
    before = -np.inf
    for _ in progress(range(max(1, most // 3)), "EM"):
        state, once = step(panel, system)
        best = system, state
        second, twice = step(panel, once)
        previous = path[-1] if path else state.log_likelihood
        if (
            min(state.log_likelihood - previous, second.log_likelihood - state.log_likelihood)
            < -slack
        ):
            path.append(state.log_likelihood)
            status = "stopped on a falling likelihood"
            break
        path += [state.log_likelihood, second.log_likelihood]
        best = once, second
        if path[-1] - before < tolerance * panel.counts.sum():
            status = "converged"
            break
        before = path[-1]
        try:
            leap, length = _extrapolate(system, once, twice, longest)
            landed, onward = step(panel, leap)
            accepted = landed.log_likelihood >= path[-1]
        except (EstimationError, np.linalg.LinAlgError):
            accepted = False
        if accepted:
            path.append(landed.log_likelihood)
            system, best = onward, (leap, landed)
            longest *= 2 if length == longest else 1
        else:
            system, longest = twice, max(1.0, longest / 2)
    return Climb(*best, np.array(path), status)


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
