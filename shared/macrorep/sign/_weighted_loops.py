"""The compiled loops for zero and narrative restrictions.

Contributions are laid out as terms. The rows of `paths`, (terms + P, n), are first a variable's
response to each shock at one horizon, a row a term, and then the shocks in each of the P periods
that the narrative covers. Term t multiplies row t by row partners[t]. A row of `events`, (E, 4),
is a restriction: its shock, whether it is overwhelming, its first term and the end of its terms.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array

# The passes to wait for in estimating a probability, which leaves it a relative error under 15%.
_PASSES = 50
_MOST_TRIALS = 1_000_000


@compiled
def _orthonormalise(q: Array, row: int) -> None:
    """Make q[row] a unit vector orthogonal to the orthonormal rows above it."""
    n = q.shape[1]
    for earlier in range(row):
        overlap = 0.0
        for k in range(n):
            overlap += q[earlier, k] * q[row, k]
        for k in range(n):
            q[row, k] -= overlap * q[earlier, k]
    length = 0.0
    for k in range(n):
        length += q[row, k] ** 2
    scale = 1 / np.sqrt(length)
    for k in range(n):
        q[row, k] *= scale


@compiled
def _first_broken_event(paths: Array, partners: Array, events: Array) -> int:
    """The first contribution that is not as restricted, or -1."""
    for event in range(len(events)):
        claimed = rivals = 0.0
        for shock in range(paths.shape[1]):
            contribution = 0.0
            for term in range(events[event, 2], events[event, 3]):
                contribution += paths[term, shock] * paths[partners[term], shock]
            if shock == events[event, 0]:
                claimed = abs(contribution)
            elif events[event, 1]:
                rivals += abs(contribution)
            else:
                rivals = max(rivals, abs(contribution))
        if claimed <= rivals:
            return event
    return -1


@compiled
def search(
    rows: Array,
    edges: Array,
    zeros: Array,
    zero_edges: Array,
    paths: Array,
    partners: Array,
    events: Array,
    tries: int,
    rng: np.random.Generator,
    found: Array,
    sources: Array,
    broken: Array,
) -> int:
    """Give each of D reduced forms `tries` rotations, and put those that pass in `found`.

    Column j is uniform among unit vectors orthogonal to the earlier columns and to its `zeros`,
    (D, Z, n), from zero_edges[j] to zero_edges[j + 1] (Arias, Rubio-Ramirez and Waggoner 2018,
    algorithm 2). Its products with its `rows`, (D, R, n), marked out by `edges`, must be
    positive, after negating it if need be. `paths`, (D, terms + P, n), is for recursive shocks.
    `sources` receives each success's reduced form, and `broken`, (R + E,), counts the tries that
    each restriction ended. Returns the number of successes, at most the length of `found`.
    """
    room, columns, n = found.shape
    q, rotated = np.empty((n, n)), np.empty(paths.shape[1:])
    kept = 0
    for draw in range(len(rows)):
        for _ in range(tries):
            failed = -1
            for j in range(columns):
                # The rows from j on are still free, so they hold the directions to avoid.
                free = j
                for zero in range(zero_edges[j], zero_edges[j + 1]):
                    for k in range(n):
                        q[free, k] = zeros[draw, zero, k]
                    _orthonormalise(q, free)
                    free += 1
                for k in range(n):
                    q[free, k] = rng.standard_normal()
                _orthonormalise(q, free)
                direction = 1.0
                for row in range(edges[j], edges[j + 1]):
                    total = 0.0
                    for k in range(n):
                        total += rows[draw, row, k] * q[free, k]
                    if row == edges[j]:
                        direction = np.copysign(1.0, total)
                    if not total * direction > 0:
                        failed = row
                        break
                if failed >= 0:
                    break
                for k in range(n):
                    q[j, k] = direction * q[free, k]
            if failed >= 0:
                broken[failed] += 1
                continue

            for row in range(len(rotated)):
                for j in range(columns):
                    total = 0.0
                    for k in range(n):
                        total += paths[draw, row, k] * q[j, k]
                    rotated[row, j] = total
            failed = _first_broken_event(rotated, partners, events)
            if failed >= 0:
                broken[edges[columns] + failed] += 1
                continue

            for j in range(columns):
                for k in range(n):
                    found[kept, j, k] = q[j, k]
            sources[kept] = draw
            kept += 1
            if kept == room:
                return kept
    return kept


@compiled
def trials_a_pass(
    paths: Array,
    partners: Array,
    events: Array,
    redrawn: Array,
    signs: Array,
    rng: np.random.Generator,
) -> Array:
    """1 / the probability that normal shocks with the given `signs` meet `events`, (D,).

    The rows `redrawn` of each draw's `paths` are overwritten until a fixed number of trials pass.
    Trials / passes is then unbiased, which it is not after a fixed number of trials.
    """
    inverse = np.empty(len(paths))
    for draw in range(len(paths)):
        path, trials, passes = paths[draw], 0, 0
        while passes < _PASSES and trials < _MOST_TRIALS:
            for row in redrawn:
                for shock in range(path.shape[1]):
                    value = rng.standard_normal()
                    path[row, shock] = (
                        abs(value) * signs[row, shock] if signs[row, shock] else value
                    )
            trials += 1
            if _first_broken_event(path, partners, events) < 0:
                passes += 1
        inverse[draw] = trials / max(passes, 1)
    return inverse
