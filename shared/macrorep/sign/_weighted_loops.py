"""The compiled loops for zero and narrative restrictions.

A shock's contribution to a forecast error is a sum of terms, each a response times an earlier
shock. `paths`, (terms + P, n), holds both factors, with a column for each shock. Its first rows
are the terms' responses, and its last are the shocks in the P periods that the narrative covers.
Term t is row t times row partners[t].

Each row of `events`, (E, 4), is a restriction on a contribution. It holds the shock, whether the
contribution is overwhelming, its first term, and the term after its last.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.inner import inner
from macrorep._numerics.types import Array
from macrorep.sign._columns import NONE_BROKEN, fit_signs, orthogonalise, set_length, store

# The columns of `events`.
SHOCK, OVERWHELMING, FIRST_TERM, END_TERM = range(4)
# The passes to wait for in estimating a probability, which leaves it a relative error under 15%.
_PASSES = 50
_MOST_TRIALS = 1_000_000


@inner
def _first_broken_event(paths: Array, partners: Array, events: Array) -> int:
    """The first event whose shock does not contribute as much as it says, or `NONE_BROKEN`."""
    for event in range(len(events)):
        claimed = 0.0
        rivals = 0.0
        for shock in range(paths.shape[1]):
            contribution = 0.0
            for term in range(events[event, FIRST_TERM], events[event, END_TERM]):
                contribution += paths[term, shock] * paths[partners[term], shock]
            if shock == events[event, SHOCK]:
                claimed = abs(contribution)
            elif events[event, OVERWHELMING]:
                rivals += abs(contribution)
            else:
                rivals = max(rivals, abs(contribution))
        if claimed <= rivals:
            return event
    return NONE_BROKEN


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
    q = np.empty((n, n))
    rotated = np.empty(paths.shape[1:])
    kept = 0
    for draw in range(len(rows)):
        restrictions = rows[draw]
        for _ in range(tries):
            failed = NONE_BROKEN
            for j in range(columns):
                # The rows of q from j on are not yet in use, so they hold the directions to avoid.
                free = j
                for zero in range(zero_edges[j], zero_edges[j + 1]):
                    for k in range(n):
                        q[free, k] = zeros[draw, zero, k]
                    orthogonalise(q, free)
                    set_length(q, free, 1.0)
                    free += 1
                for k in range(n):
                    q[free, k] = rng.standard_normal()
                orthogonalise(q, free)
                for k in range(n):
                    q[j, k] = q[free, k]
                failed = fit_signs(restrictions, edges[j], edges[j + 1], q, j)
                if failed != NONE_BROKEN:
                    break
            if failed != NONE_BROKEN:
                broken[failed] += 1
                continue

            for row in range(len(rotated)):
                for j in range(columns):
                    total = 0.0
                    for k in range(n):
                        total += paths[draw, row, k] * q[j, k]
                    rotated[row, j] = total
            failed = _first_broken_event(rotated, partners, events)
            if failed != NONE_BROKEN:
                broken[edges[columns] + failed] += 1
                continue

            store(q, found, kept)
            sources[kept] = draw
            kept += 1
            if kept == room:
                return kept
    return kept


@compiled
def trials_per_pass(
    paths: Array,
    partners: Array,
    events: Array,
    redrawn: Array,
    signs: Array,
    rng: np.random.Generator,
) -> Array:
    """1 / the probability that normal shocks with the given `signs` meet `events`, (D,).

    The rows `redrawn` of each draw's `paths` are overwritten until a fixed number of trials pass.
    The ratio of trials to passes is then unbiased, which it is not after a fixed number of trials.
    """
    inverse = np.empty(len(paths))
    for draw in range(len(paths)):
        path = paths[draw]
        trials = 0
        passes = 0
        while passes < _PASSES and trials < _MOST_TRIALS:
            for row in redrawn:
                for shock in range(path.shape[1]):
                    value = rng.standard_normal()
                    if signs[row, shock]:
                        value = abs(value) * signs[row, shock]
                    path[row, shock] = value
            trials += 1
            if _first_broken_event(path, partners, events) == NONE_BROKEN:
                passes += 1
        inverse[draw] = trials / max(passes, 1)
    return inverse
