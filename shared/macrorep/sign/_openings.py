"""Openings, which are the first columns of Haar matrices. `_search` says how they are shared."""

import numpy as np

from macrorep._numerics.types import Array
from macrorep.sign._search_loops import SCREENED, screen

# `screen` is compiled for each length of vector, so shorter ones are padded to this with zeros.
_SHORTEST_SCREENED = 6


def haar_columns(columns: int, n: int, count: int, rng: np.random.Generator) -> Array:
    """The first columns of `count` independent Haar matrices, (columns, n, count).

    Gram-Schmidt on all the matrices at once is much quicker than a QR for each.
    """
    q = rng.standard_normal((columns, n, count))
    for j, column in enumerate(q):
        for earlier in q[:j]:
            column -= earlier * np.einsum("kb,kb->b", earlier, column)
        column /= np.sqrt(np.einsum("kb,kb->b", column, column))
    return q


def promising_pairs(rows: Array, edges: Array, openings: Array) -> Array:
    """The numbers d B + b for which `screen` finds that opening b may suit reduced form d.

    `rows` is (D, R, n), and `openings` is (g, n, B). Column j has the rows from edges[j] up to
    edges[j + 1].
    """
    columns, n, block = openings.shape
    width = max(n, _SHORTEST_SCREENED)
    padded_openings = np.zeros((columns, width, block), np.float32)
    padded_openings[:, :n] = openings
    padded_rows = np.zeros((len(rows), columns, SCREENED, width), np.float32)
    for j in range(columns):
        tested = rows[:, edges[j] : edges[j + 1]][:, :SCREENED]
        padded_rows[:, j, : tested.shape[1], :n] = tested
    promising = np.ones((len(rows), block), bool)
    screen(padded_rows, padded_openings, tuple(range(width)), promising)
    return np.flatnonzero(promising)
