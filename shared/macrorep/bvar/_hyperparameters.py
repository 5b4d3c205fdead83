"""The posterior of the hierarchical prior's lambda, mu and theta: a grid that holds it, and a mode.

Three dimensions are few enough to integrate on a grid. Draws from it are independent, where the
authors' Metropolis chain needs tuning and a burn-in.
"""

import math
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.bvar._marginal import Marginal
from macrorep.bvar._priors import Hierarchical
from macrorep.errors import EstimationError

_FIRST_CELLS = 16
# A normal's heaviest cell has this probability when cells are 0.38 standard deviations wide.
_HEAVIEST_CELL = 0.15
_NEGLIGIBLE_TAIL = 1e-8
_DERIVATIVE_STEP = 1e-4


@dataclass(frozen=True)
class Hyperparameters:
    """What the data say of the hierarchical prior's `lambda`, `mu` and `theta`.

    Attributes:
        mode: their joint posterior mode, by name. One whose rows are left out is absent.
        log_marginal_likelihood: of the data, given the initial values and that mode.
        at_bound: the names whose mode is on a bound, a sign that the prior does not suit the data.
        draws: their values in each draw of the model, a column a name.
    """

    mode: dict[str, float]
    log_marginal_likelihood: float
    at_bound: tuple[str, ...]
    draws: pd.DataFrame


class Hyperprior(NamedTuple):
    """A Gamma density, cut off at `least` and `most`."""

    mode: float
    sd: float
    least: float
    most: float

    def log_density(self, values: Array) -> Array:
        """The shape k and scale s solve mode = (k - 1) s and sd^2 = k s^2."""
        scale = (math.hypot(self.mode, 2 * self.sd) - self.mode) / 2
        shape = 1 + self.mode / scale
        constant = math.lgamma(shape) + shape * math.log(scale)
        return (shape - 1) * np.log(values) - values / scale - constant


HYPERPRIORS = {
    "lambda": Hyperprior(0.2, 0.4, 1e-4, 5.0),
    "mu": Hyperprior(1.0, 1.0, 1e-4, 50.0),
    "theta": Hyperprior(1.0, 1.0, 1e-4, 50.0),
}
# For each hyperparameter in use, some of its values. A grid is every combination of them.
Axes = dict[str, Array]


def names_in_use(prior: Hierarchical) -> list[str]:
    used = {"lambda": True, "mu": prior.sum_of_coefficients, "theta": prior.initial_observation}
    return [name for name in HYPERPRIORS if used[name]]


def log_likelihood(marginal: Marginal, axes: Axes) -> Array:
    """The log marginal likelihood on the grid, with a dimension for each of `axes`."""
    unused = np.ones(1)
    values = marginal.log_likelihood(
        axes["lambda"], axes.get("mu", unused), axes.get("theta", unused)
    )
    if not np.isfinite(values).all():
        raise EstimationError("the hierarchical prior's marginal likelihood is not finite")
    return values.reshape([len(axis) for axis in axes.values()])


def log_posterior(marginal: Marginal, axes: Axes) -> Array:
    hyperpriors = [HYPERPRIORS[name].log_density(axis) for name, axis in axes.items()]
    return log_likelihood(marginal, axes) + _sums_on_grid(hyperpriors)


def _sums_on_grid(terms: list[Array]) -> Array:
    """The array whose element (i, j, ...) is the sum of term 1's element i, term 2's j, ..."""
    return reduce(np.add.outer, terms)


def posterior_grid(marginal: Marginal, names: list[str]) -> tuple[Axes, Array]:
    """The midpoints of cells of equal width in logs, and each cell's posterior probability.

    The grid starts coarse, between the bounds. Negligible tails are dropped and cells are halved
    until no slice holds much of the probability. Every edge is thus a simple fraction of the way
    between the bounds, and rounding in the data does not move it.
    """
    edges = {
        name: np.geomspace(HYPERPRIORS[name].least, HYPERPRIORS[name].most, _FIRST_CELLS + 1)
        for name in names
    }
    while True:
        axes = {name: _midpoints(edges[name]) for name in names}
        log_widths = [np.log(np.diff(edges[name])) for name in names]
        log_masses = log_posterior(marginal, axes) + _sums_on_grid(log_widths)
        masses = np.exp(log_masses - log_masses.max())
        masses /= masses.sum()
        slices = {name: _slice_masses(masses, position) for position, name in enumerate(names)}
        coarse = [name for name in names if slices[name].max() > _HEAVIEST_CELL]
        if not coarse:
            return axes, masses
        for name in coarse:
            kept = _without_tails(edges[name], slices[name])
            edges[name] = np.sort(np.append(kept, _midpoints(kept)))


def _slice_masses(masses: Array, dimension: int) -> Array:
    """The probability of each value along one dimension of the grid."""
    others = tuple(other for other in range(masses.ndim) if other != dimension)
    return masses.sum(axis=others)


def _midpoints(edges: Array) -> Array:
    return np.sqrt(edges[:-1] * edges[1:])


def _without_tails(edges: Array, masses: Array) -> Array:
    """The edges of the cells that hold all but the tails, and of one more cell on each side."""
    first, last = np.searchsorted(masses.cumsum(), [_NEGLIGIBLE_TAIL, 1 - _NEGLIGIBLE_TAIL])
    return edges[max(first - 1, 0) : last + 3]


def posterior_mode(marginal: Marginal, axes: Axes, masses: Array) -> dict[str, float]:
    """The mode of the hyperparameters' density, which is not that of their logs.

    The search runs in logs from the grid's densest cell. Its gradient is by central differences on
    a grid of three points a side, which costs little more than one point.
    """
    from scipy.optimize import minimize

    names = list(axes)
    # Cells are equally wide in logs, so their volumes are in proportion to their midpoints.
    densities = masses / reduce(np.multiply.outer, axes.values())
    densest = np.unravel_index(densities.argmax(), densities.shape)
    start = np.log([axes[name][cell] for name, cell in zip(names, densest, strict=True)])
    steps = _DERIVATIVE_STEP * np.array([-1, 0, 1])
    centre = np.ones(len(names), int)
    moves = np.eye(len(names), dtype=int)

    def cost(logs: Array) -> tuple[float, Array]:
        around = {name: np.exp(log + steps) for name, log in zip(names, logs, strict=True)}
        costs = -log_posterior(marginal, around)
        rises = [costs[tuple(centre + move)] - costs[tuple(centre - move)] for move in moves]
        return costs[tuple(centre)], np.array(rises) / (2 * _DERIVATIVE_STEP)

    bounds = np.log([(HYPERPRIORS[name].least, HYPERPRIORS[name].most) for name in names])
    options = {"gtol": 1e-4, "ftol": 0.0}
    best = minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return dict(zip(names, np.exp(best.x).tolist(), strict=True))


def names_at_bound(mode: dict[str, float]) -> tuple[str, ...]:
    """Those whose mode is within 0.1% of a bound."""
    return tuple(
        name
        for name, value in mode.items()
        if not 1.001 * HYPERPRIORS[name].least < value < HYPERPRIORS[name].most / 1.001
    )
