"""The compiled loops of the search under signs alone. `_search` explains the method."""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.inner import inner
from macrorep._numerics.types import Array
from macrorep.sign._columns import NONE_BROKEN, fit_signs, orthogonalise, store

# The number of each column's restrictions that `screen` tests.
SCREENED = 5
# More than single precision can get wrong in the product of two unit vectors.
_ROUNDING = 1e-4


@compiled
def search(
    rows: Array,
    edges: Array,
    openings: Array,
    candidates: Array,
    allowed: Array,
    keep_all: bool,
    rng: np.random.Generator,
    found: Array,
    origins: Array,
    tried: Array,
    passed: Array,
) -> int:
    """Grow each candidate into rotations that meet the signs, and return how many were found.

    Args:
        rows: the restrictions of D reduced forms, (D, R, n). Column j must have a positive product
            with each row from edges[j] up to edges[j + 1].
        openings: B ways to begin a rotation, each with its first g columns, (g, n, B). If g is 0,
            the first column's rows must be lower triangular.
        candidates: rising numbers d B + b, each of which pairs reduced form d with opening b.
        allowed: the tries that each column gets on the same earlier columns, (m,).
        keep_all: whether to go on with a reduced form after its first success.
        found: receives the transposed rotations, (room, m, n). The search ends when it is full.
        origins: receives each rotation's candidate, (room,).
        tried, passed: each column's counts, (m,), which are added to.
    """
    room, shocks, n = found.shape
    given, _, block = openings.shape
    q = np.empty((shocks, n))
    left = np.empty(shocks, np.int64)
    kept = 0
    for candidate in candidates:
        draw, opening = divmod(candidate, block)
        if not keep_all and kept > 0 and origins[kept - 1] // block == draw:
            continue
        restrictions = rows[draw]
        j = 0
        left[0] = allowed[0]
        while j >= 0:
            if left[j] == 0:
                j -= 1
                continue

            tries = 1
            if j < given:
                for k in range(n):
                    q[j, k] = openings[j, k, opening]
            else:
                drawn = 0
                if j == 0:
                    triangle = edges[1] if edges[1] < n else n
                    tries, drawn = _meet_triangle(restrictions, triangle, left[0], q, rng)
                    if drawn < triangle:
                        tried[0] += tries
                        break
                for k in range(drawn, n):
                    q[j, k] = rng.standard_normal()
                orthogonalise(q, j)
            left[j] -= tries
            tried[j] += tries
            if fit_signs(restrictions, edges[j], edges[j + 1], q, j) != NONE_BROKEN:
                continue
            passed[j] += 1

            if j < shocks - 1:
                j += 1
                left[j] = allowed[j]
                continue
            store(q, found, kept)
            origins[kept] = candidate
            kept += 1
            if kept == room:
                return kept
            if not keep_all:
                break
    return kept


@inner
def _meet_triangle(
    rows: Array, triangle: int, most_tries: int, q: Array, rng: np.random.Generator
) -> tuple[int, int]:
    """Draw the first `triangle` coordinates of q[0] until they meet as many of the `rows`.

    Those rows are lower triangular, so row k is tested as soon as coordinate k is drawn. Returns
    the tries made and the rows met, which is fewer than `triangle` if the tries ran out.
    """
    tries = 0
    met = 0
    while met < triangle and tries < most_tries:
        tries += 1
        # A column may be negated, so the first row is always met.
        q[0, 0] = np.copysign(rng.standard_normal(), rows[0, 0])
        met = 1
        while met < triangle:
            q[0, met] = rng.standard_normal()
            product = 0.0
            for k in range(met + 1):
                product += rows[met, k] * q[0, k]
            if product <= 0:
                break
            met += 1
    return tries, met


@compiled
def screen(rows: Array, openings: Array, coordinates: tuple[int, ...], promising: Array) -> None:
    """Clear promising[d, b], (D, B), where opening b surely breaks a sign of reduced form d.

    `rows`, (D, g, SCREENED, n), have length 1 or 0, and `openings` is (g, n, B). Both are in
    single precision. `coordinates` is any tuple of length n: the compiler knows a tuple's length,
    so it unrolls the two inner loops and tests many openings with each instruction.
    """
    given, _, block = openings.shape
    margin = np.float32(_ROUNDING)
    for draw in range(len(rows)):
        for j in range(given):
            for b in range(block):
                some_positive = False
                some_negative = False
                for row in range(SCREENED):
                    product = np.float32(0)
                    for k in range(len(coordinates)):
                        product += rows[draw, j, row, k] * openings[j, k, b]
                    some_positive |= bool(product > margin)
                    some_negative |= bool(product < -margin)
                promising[draw, b] &= not (some_positive & some_negative)
