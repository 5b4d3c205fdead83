"""The search for a rotation: plain rejection sampling, stopped at the first broken sign.

The columns of a Haar matrix can be drawn one by one: each is a normal vector made orthogonal to
those before. A try is abandoned at its first violation and starts again from the first column,
so it accepts exactly the matrices that plain rejection accepts, with the same law. (Redrawing
only the failed column would not: it favours first columns that leave little room for the rest.)
A column that meets its signs when negated is negated, which Haar measure does not notice.
"""

import numpy as np

from macrorep._compile import compiled
from macrorep._types import Array


@compiled
def search(
    rows: Array,
    edges: Array,
    most_tries: int,
    keep_all: bool,
    rng: np.random.Generator,
    found: Array,
    sources: Array,
) -> tuple[int, int, int]:
    """Fill `found`, (room, m, n), with orthonormal q_j such that row . q_j > 0 for shock j's rows.

    `rows` is (D, R, n), and shock j owns rows edges[j] to edges[j + 1]. The first shock's rows
    are lower triangular, so each of its coordinates is checked as soon as it is drawn. Each draw
    gets up to `most_tries` tries, and stops at its first success unless `keep_all`. `sources`
    receives the draw behind each success. Returns successes, tries and draws used.
    """
    draws, _, n = rows.shape
    shocks = len(edges) - 1
    first_rows = edges[1]
    q = np.empty((shocks, n))
    kept = tries = 0
    for draw in range(draws):
        own = rows[draw]
        for _ in range(most_tries):
            tries += 1
            q[0, 0] = np.copysign(rng.standard_normal(), own[0, 0])
            passed = True
            for i in range(1, n):
                q[0, i] = rng.standard_normal()
                if i < first_rows:
                    total = 0.0
                    for k in range(i + 1):
                        total += own[i, k] * q[0, k]
                    if total <= 0:
                        passed = False
                        break
            if passed and _complete(own, edges, q, rng):
                for j in range(shocks):
                    for k in range(n):
                        found[kept, j, k] = q[j, k]
                sources[kept] = draw
                kept += 1
                if kept == len(found):
                    return kept, tries, draw + 1
                if not keep_all:
                    break
    return kept, tries, draws


@compiled
def _complete(rows: Array, edges: Array, q: Array, rng: np.random.Generator) -> bool:
    """Check the first column's remaining rows, then draw and check the other columns."""
    shocks, n = q.shape
    for j in range(shocks):
        if j > 0:
            for k in range(n):
                q[j, k] = rng.standard_normal()
            for earlier in range(j):
                overlap = 0.0
                for k in range(n):
                    overlap += q[earlier, k] * q[j, k]
                for k in range(n):
                    q[j, k] -= overlap * q[earlier, k]
        direction = 1.0
        for row in range(edges[j] if j else n, edges[j + 1]):
            total = 0.0
            for k in range(n):
                total += rows[row, k] * q[j, k]
            if row == edges[j]:
                direction = np.copysign(1.0, total)
            elif total * direction <= 0:
                return False
        length = 0.0
        for k in range(n):
            length += q[j, k] ** 2
        scale = direction / np.sqrt(length)
        for k in range(n):
            q[j, k] *= scale
    return True
