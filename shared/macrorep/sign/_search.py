"""The search for a rotation: plain rejection sampling, stopped at the first broken sign.

The columns of a Haar matrix can be drawn one by one: each is a normal vector made orthogonal to
those before. With one try a column, a failure starts again from the first, so the search accepts
exactly the matrices that plain rejection accepts, with the same law. (Redrawing a column until it
passes would not: that favours earlier columns that leave little room for the rest.) A column that
meets its signs when negated is negated, which Haar measure does not notice.

A column may also get a fixed number of tries, if every success is kept. Each path through that
tree is one try of plain rejection, so the kept draws have its law, though some share columns.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array


@compiled
def search(
    rows: Array,
    edges: Array,
    allowed: Array,
    keep_all: bool,
    rng: np.random.Generator,
    found: Array,
    sources: Array,
    counts: Array,
) -> tuple[int, int]:
    """Fill `found`, (room, m, n), with orthonormal q_j such that row . q_j > 0 for shock j's rows.

    `rows` is (D, R, n), and shock j owns rows edges[j] to edges[j + 1]. The first shock's rows
    are lower triangular, so each of its coordinates is checked as soon as it is drawn. Column j
    gets allowed[j] tries, and a draw stops at its first success unless `keep_all`. `sources`
    receives the draw behind each success, and `counts`, (2, m), each column's tries and passes.
    Returns the successes and the draws used.
    """
    draws, _, n = rows.shape
    shocks, triangle = len(allowed), min(edges[1], n)
    q, column, left = np.empty((shocks, n)), np.empty(n), allowed.copy()
    kept = 0
    for draw in range(draws):
        j, left[0], own = 0, allowed[0], rows[draw]
        while j >= 0:
            if left[j] == 0:
                j -= 1
                continue
            total = direction = 1.0
            if j == 0:
                # Nearly all the time goes here.
                tries, total = 0, 0.0
                while total <= 0 and tries < left[0]:
                    tries += 1
                    column[0] = np.copysign(rng.standard_normal(), own[0, 0])
                    total, i = 1.0, 1
                    while total > 0 and i < triangle:
                        column[i] = rng.standard_normal()
                        total = 0.0
                        for k in range(np.uint64(i + 1)):
                            total += own[np.uint64(i), k] * column[k]
                        i += 1
                left[0] -= tries
                counts[0, 0] += tries
                if total <= 0:
                    continue
                for k in range(n):
                    q[0, k] = column[k] if k < triangle else rng.standard_normal()
            else:
                left[j] -= 1
                counts[0, j] += 1
                for k in range(n):
                    q[j, k] = rng.standard_normal()
                for earlier in range(j):
                    overlap = 0.0
                    for k in range(n):
                        overlap += q[earlier, k] * q[j, k]
                    for k in range(n):
                        q[j, k] -= overlap * q[earlier, k]
            for row in range(edges[j] if j else triangle, edges[j + 1]):
                total = 0.0
                for k in range(n):
                    total += own[row, k] * q[j, k]
                if row == edges[j]:
                    direction = np.copysign(1.0, total)
                if total * direction <= 0:
                    break
            if total * direction <= 0:
                continue

            counts[1, j] += 1
            length = 0.0
            for k in range(n):
                length += q[j, k] ** 2
            scale = direction / np.sqrt(length)
            for k in range(n):
                q[j, k] *= scale
            if j < shocks - 1:
                j += 1
                left[j] = allowed[j]
                continue
            for i in range(shocks):
                for k in range(n):
                    found[kept, i, k] = q[i, k]
            sources[kept] = draw
            kept += 1
            if kept == len(found):
                return kept, draw + 1
            if not keep_all:
                break
    return kept, draws
