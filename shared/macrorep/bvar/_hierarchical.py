"""Independent draws under the hierarchical prior: the hyperparameters, and the VAR given them."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.compile import compiled
from macrorep._numerics.conjugate import bartlett
from macrorep._numerics.inner import inner
from macrorep._numerics.linalg import solve_lower
from macrorep._numerics.types import Array
from macrorep.bvar import _hyperparameters
from macrorep.bvar._hyperparameters import Axes, Hyperparameters
from macrorep.bvar._marginal import Marginal, ar1_variances, marginal
from macrorep.bvar._priors import Hierarchical
from macrorep.var._design import Design
from macrorep.var._model import VAR


@dataclass(frozen=True)
class _Problem:
    """A design and a prior, as a key of the cache. Designs are compared by their `contents`."""

    design: Design = field(compare=False)
    prior: Hierarchical
    contents: tuple[object, ...]


class _Solution(NamedTuple):
    marginal: Marginal
    axes: Axes
    cumulative: Array  # the cells' probabilities, summed in the grid's flat order
    triangles: Array  # the posterior without dummy rows, at each lambda of the grid
    mode: dict[str, float]
    log_marginal_likelihood: float


# Sign restrictions ask for many small batches of draws from one posterior.
@lru_cache(maxsize=1)
def _solve(problem: _Problem) -> _Solution:
    terms = marginal(problem.design, problem.prior, ar1_variances(problem.design))
    names = _hyperparameters.names_in_use(problem.prior)
    axes, masses = _hyperparameters.posterior_grid(terms, names)
    _limits.require_room("the hierarchical prior", len(axes["lambda"]), *terms.minnesota.shape)
    triangles = np.array([terms.posterior_triangle(tightness) for tightness in axes["lambda"]])
    mode = _hyperparameters.posterior_mode(terms, axes, masses)
    at_mode = {name: np.array([value]) for name, value in mode.items()}
    likelihood = _hyperparameters.log_likelihood(terms, at_mode).item()
    return _Solution(terms, axes, masses.cumsum(), triangles, mode, likelihood)


def draw_hierarchical(
    design: Design, prior: Hierarchical, draws: int, rng: np.random.Generator
) -> tuple[VAR, Hyperparameters]:
    """Each draw picks a cell of the hyperparameters' grid, and then B and Sigma given that cell."""
    contents = design.variables, design.lags, design.x.tobytes(), design.y.tobytes()
    solution = _solve(_Problem(design, prior, contents))
    axes, terms = solution.axes, solution.marginal
    cells = np.searchsorted(solution.cumulative, rng.random(draws) * solution.cumulative[-1])
    shape = [len(axis) for axis in axes.values()]
    positions = dict(zip(axes, np.unravel_index(cells, shape), strict=True))
    values = {name: axes[name][positions[name]] for name in axes}

    n, width = len(design.variables), design.x.shape[1]
    # The rows of a hyperparameter that is not in use are zero, so their weight does not matter.
    dummy_weights = np.ones((draws, n + 1))
    if "mu" in values:
        dummy_weights[:, :n] = 1 / values["mu"][:, None]
    if "theta" in values:
        dummy_weights[:, n] = 1 / values["theta"]
    coefficients = np.empty((draws, width, n))
    roots = np.empty((draws, n, n))
    _draw(
        triangles=solution.triangles,
        sources=np.ascontiguousarray(positions["lambda"]),
        dummies=terms.dummies,
        weights=dummy_weights,
        freedom=float(terms.prior_freedom + terms.observations),
        rng=rng,
        coefficients=coefficients,
        roots=roots,
    )

    hyperparameters = Hyperparameters(
        mode=dict(solution.mode),
        log_marginal_likelihood=solution.log_marginal_likelihood,
        at_bound=_hyperparameters.names_at_bound(solution.mode),
        draws=pd.DataFrame(values),
    )
    return VAR(design, coefficients, roots @ roots.swapaxes(1, 2)), hyperparameters


@compiled
def _draw(
    triangles: Array,
    sources: Array,
    dummies: Array,
    weights: Array,
    freedom: float,
    rng: np.random.Generator,
    coefficients: Array,
    roots: Array,
) -> None:
    """Fill `coefficients`, (D, k, n), with draws of B, and `roots`, (D, n, n), with C C' = Sigma.

    Draw d starts from `triangles[sources[d]]`, and adds the rows `dummies` times `weights[d]`.
    Write the result as [[R, Z], [0, L']]. With A A' ~ Wishart(I, freedom) and E standard normal,
    C = L inv(A') and B = inv(R) (Z + E C').
    """
    _, width, n = coefficients.shape
    size = width + n
    triangle = np.empty((size, size))
    wishart_root = np.empty((n, n))
    row = np.empty(size)
    noise = np.empty(n)
    for draw in range(len(sources)):
        source, root, drawn = triangles[sources[draw]], roots[draw], coefficients[draw]
        for a in range(size):
            for b in range(size):
                triangle[a, b] = source[a, b]
        for dummy in range(n + 1):
            for a in range(size):
                row[a] = weights[draw, dummy] * dummies[dummy, a]
            _add_row(triangle, row)

        bartlett(freedom, rng, wishart_root)
        for i in range(n):
            for j in range(n):
                root[i, j] = triangle[width + j, width + i]
            solve_lower(wishart_root, root[i], n)

        for a in range(width - 1, -1, -1):
            for j in range(n):
                noise[j] = rng.standard_normal()
            for i in range(n):
                total = triangle[a, width + i]
                for j in range(n):
                    total += root[i, j] * noise[j]
                # Unsigned, so that no index is checked for being negative.
                for b in range(np.uint64(a + 1), np.uint64(width)):
                    total -= triangle[a, b] * drawn[b, i]
                drawn[a, i] = total / triangle[a, a]


@inner
def _add_row(triangle: Array, row: Array) -> None:
    """Add row row' to U'U, by Givens rotations of `row` into the upper triangle U."""
    size = np.uint64(len(row))
    for a in range(size):
        if row[a] != 0.0:
            length = math.sqrt(triangle[a, a] ** 2 + row[a] ** 2)
            cosine = triangle[a, a] / length
            sine = row[a] / length
            for b in range(a, size):
                above = triangle[a, b]
                triangle[a, b] = cosine * above + sine * row[b]
                row[b] = cosine * row[b] - sine * above
