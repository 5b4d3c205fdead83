"""Order statistics without a full sort.

Each cell's draws are counted into narrow buckets. The counts show which buckets hold the ranks
that are wanted, and only the draws in those are sorted. The result is exact whatever the buckets,
which only decide how much is left to sort.
"""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array

# With so few draws, or so few numbers in all, a full sort is as quick.
_FEW_DRAWS = 100
_FEW_NUMBERS = 2**17
# Cells are taken in groups of about this many numbers, which stay in the processor's cache.
_GROUP_NUMBERS = 2**16
_DRAWS_A_BUCKET = 8
_MOST_BUCKETS = 2048
# About this many of a cell's draws decide the range of its buckets.
_SAMPLED_DRAWS = 32


def values_at_ranks(draws: Array, ranks: list[int]) -> Array:
    """np.sort(draws, axis=0)[ranks], as floats."""
    count = len(draws)
    cells = np.moveaxis(draws, 0, -1).reshape(-1, count)
    ascending, positions = np.unique(ranks, return_inverse=True)
    is_small = count <= _FEW_DRAWS or draws.size <= _FEW_NUMBERS
    select = _by_sorting if is_small else _by_counting
    values = np.empty((len(ascending), len(cells)))
    group_size = max(8, _GROUP_NUMBERS // count)
    for first in range(0, len(cells), group_size):
        group = slice(first, first + group_size)
        rows = np.require(cells[group], float, ["C_CONTIGUOUS", "WRITEABLE"])
        values[:, group] = select(rows, ascending).T
    return values[positions].reshape(len(ranks), *draws.shape[1:])


def _by_sorting(rows: Array, ranks: Array) -> Array:
    return np.sort(rows)[:, ranks]


def _by_counting(rows: Array, ranks: Array) -> Array:
    """The values at the ascending `ranks` in each of `rows`, (cells, ranks)."""
    cells, count = rows.shape
    buckets = min(count // _DRAWS_A_BUCKET + 1, _MOST_BUCKETS)
    starts, scales = _bucket_ranges(rows, buckets)
    shortlists = np.empty_like(rows)
    new_ranks = np.empty((cells, len(ranks)), np.int64)
    longest = _shortlist(rows, ranks, buckets, starts, scales, shortlists, new_ranks)
    return np.take_along_axis(np.sort(shortlists[:, :longest]), new_ranks, axis=1)


def _bucket_ranges(rows: Array, buckets: int) -> tuple[Array, Array]:
    """For each row, where its first bucket starts, and how many buckets there are to a unit.

    The buckets reach half as far again as a sample of the row does, on either side.
    """
    sample = rows[:, :: rows.shape[1] // _SAMPLED_DRAWS + 1]
    least = sample.min(axis=1)
    with np.errstate(all="ignore"):
        spread = sample.max(axis=1) - least
        starts = least - spread / 2
        scales = buckets / (2 * spread)
    is_usable = np.isfinite(starts) & np.isfinite(scales) & (scales > 0)
    return np.where(is_usable, starts, 0.0), np.where(is_usable, scales, 1.0)


@compiled
def _shortlist(
    rows: Array,
    ranks: Array,
    buckets: int,
    starts: Array,
    scales: Array,
    shortlists: Array,
    new_ranks: Array,
) -> int:
    """Copy into `shortlists` the values that share a bucket with one of the `ranks`.

    `new_ranks` gets the ranks of the same values within each shortlist. Returns the length of the
    longest shortlist, to which the others are padded with NaN, since that sorts last.
    """
    cells, count = rows.shape
    # Unsigned, so that it is not checked for wrapping round when it serves as an index.
    bucket_of = np.empty(count, np.uint32)
    sizes = np.empty(buckets, np.uint32)
    lengths = np.empty(cells, np.uint32)
    last = buckets - 1.0
    longest = 0
    for cell in range(cells):
        start, scale = starts[cell], scales[cell]
        for draw in range(count):
            position = (rows[cell, draw] - start) * scale
            position = position if position < last else last  # NaN goes last too.
            bucket_of[draw] = position if position > 0.0 else 0.0
        for bucket in range(buckets):
            sizes[bucket] = 0
        for draw in range(count):
            sizes[bucket_of[draw]] += 1

        # Empty the buckets that hold none of the ranks.
        passed = dropped = next_rank = 0
        for bucket in range(buckets):
            passed += sizes[bucket]
            if next_rank == len(ranks) or ranks[next_rank] >= passed:
                dropped += sizes[bucket]
                sizes[bucket] = 0
            while next_rank < len(ranks) and ranks[next_rank] < passed:
                new_ranks[cell, next_rank] = ranks[next_rank] - dropped
                next_rank += 1

        length = 0
        for draw in range(count):
            if sizes[bucket_of[draw]]:
                shortlists[cell, length] = rows[cell, draw]
                length += 1
        lengths[cell] = length
        longest = max(longest, length)
    for cell in range(cells):
        for place in range(lengths[cell], longest):
            shortlists[cell, place] = np.nan
    return longest
