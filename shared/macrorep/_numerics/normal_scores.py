"""Draws replaced by the normal scores of their ranks, as the convergence statistics need them."""

from functools import lru_cache

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array

# NumPy sorts this many numbers in less time than it takes to set up a radix sort.
_FEW_NUMBERS = 1000
_DIGIT_BITS = 11
_DIGITS = 2**_DIGIT_BITS


def normal_scores(values: Array) -> tuple[Array, Array]:
    """The scores of `values`, and those of their distances from their median, in the same shape.

    Among S values, rank r has the score inv(Phi)((r - 3/8) / (S + 1/4)). Ties share the mean of
    their ranks. `values` holds doubles in C order, and none is NaN.
    """
    flat = values.ravel()
    order = _ascending_order(flat)
    ascending = flat[order]
    median = (ascending[(len(flat) - 1) // 2] + ascending[len(flat) // 2]) / 2
    distances = np.abs(ascending - median)
    # They fall and then rise, and a stable sort merges two such runs in one pass.
    nearest_first = np.argsort(distances, kind="stable")
    return (
        _scores(ascending, order).reshape(values.shape),
        _scores(distances[nearest_first], order[nearest_first]).reshape(values.shape),
    )


def _scores(ascending: Array, positions: Array) -> Array:
    """The score of each of the `ascending` values, put back in its position."""
    size = len(ascending)
    table = _score_table(size)
    scores = np.empty(size)
    is_tied = ascending[1:] == ascending[:-1]
    if is_tied.any():
        firsts = np.flatnonzero(np.append(True, ~is_tied))
        counts = np.diff(firsts, append=size)
        scores[positions] = np.repeat(table[2 * firsts + counts - 1], counts)
    else:
        scores[positions] = table[::2]
    return scores


@lru_cache(maxsize=4)
def _score_table(size: int) -> Array:
    """The scores of the ranks 1, 1.5, 2, ..., `size`."""
    from scipy.special import ndtri

    ranks = np.arange(2, 2 * size + 1) / 2
    return ndtri((ranks - 3 / 8) / (size + 1 / 4))


def _ascending_order(values: Array) -> Array:
    """np.argsort(values), in a few passes that need no comparisons (a radix sort).

    On some processors NumPy's own takes several times as long.
    """
    if len(values) <= _FEW_NUMBERS:
        return np.argsort(values)
    bits = values.view(np.int64)
    # With the sign bit flipped, and all bits for a negative number, doubles sort as integers do.
    keys = bits ^ ((bits >> 63) | np.iinfo(np.int64).min)
    order = np.arange(len(values))
    spare = np.empty_like(order)
    varying_bits = int(np.bitwise_or.reduce(keys ^ keys[0]))
    for shift in range(0, 64, _DIGIT_BITS):
        if (varying_bits >> shift) % _DIGITS:
            _order_by_digit(keys.view(np.uint64), shift, order, np.zeros(_DIGITS, np.int64), spare)
            order, spare = spare, order
    return order


@compiled
def _order_by_digit(keys: Array, shift: int, order: Array, places: Array, out: Array) -> None:
    """Set `out` to `order`, stably sorted by the digit of each key that starts at bit `shift`.

    `places` holds a zero for each value of a digit.
    """
    for position in range(len(keys)):
        places[(keys[position] >> shift) & (_DIGITS - 1)] += 1
    total = 0
    for digit in range(_DIGITS):
        count = places[digit]
        places[digit] = total
        total += count
    for rank in range(len(order)):
        position = order[rank]
        digit = (keys[position] >> shift) & (_DIGITS - 1)
        out[places[digit]] = position
        places[digit] += 1
