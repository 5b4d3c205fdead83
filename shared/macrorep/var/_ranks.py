"""Order statistics without a full sort."""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array

# NumPy sorts short rows faster than they can be searched.
_SORT_UP_TO = 500
# A slice's size in numbers. A copy of all the draws would cost as much as the search.
_SLICE = 2**15


def values_at_ranks(draws: Array, ranks: list[int]) -> Array:
    """np.sort(draws, axis=0)[ranks], as floats."""
    ascending = np.sort(ranks)
    table = draws.reshape(len(draws), 1) if draws.ndim == 1 else draws
    found = np.empty((len(ranks), *table.shape[1:]))
    step = max(1, _SLICE // max(1, table[:, :1].size))
    for first in range(0, table.shape[1], step):
        part = slice(first, first + step)
        cells = np.array(np.moveaxis(table[:, part], 0, -1), dtype=float, order="C")
        if len(draws) <= _SORT_UP_TO or np.isnan(cells).any():
            cells.sort()
        else:
            _put_in_place(cells.reshape(-1, len(draws)), ascending)
        found[:, part] = np.moveaxis(cells[..., ranks], -1, 0)
    return found.reshape(len(ranks), *draws.shape[1:])


@compiled
def _put_in_place(rows: Array, ranks: Array) -> None:
    """Quicksort each row, but leave alone every stretch that holds none of the ascending `ranks`.

    The values before `start` are done with, and `ends` is a stack of the later stretches' ends.
    """
    count = rows.shape[1]
    ends = np.empty(count + 1, np.int64)
    for values in rows:
        start, depth, ends[0] = 0, 0, count
        for rank in ranks:
            while start <= rank:
                end = ends[depth]
                if end <= rank:
                    start, depth = end, depth - 1
                    continue
                stretch = values[start:end]
                first, middle, last = stretch[0], stretch[len(stretch) // 2], stretch[-1]
                pivot = max(min(first, middle), min(max(first, middle), last))
                smaller = _move_to_front(stretch, pivot)
                if smaller:
                    depth += 1
                    ends[depth] = start + smaller
                elif pivot == np.inf:
                    start = end
                else:  # The pivot is the least, so it and its copies belong at the front.
                    start += _move_to_front(stretch, np.nextafter(pivot, np.inf))


@compiled
def _move_to_front(values: Array, bound: float) -> int:
    """Move the values under `bound` to the front, and count them.

    Every value is swapped, because the processor could not predict a branch on random draws.
    """
    count = np.uint64(0)  # Unsigned, so that the index is not checked for wrapping round.
    for position in range(len(values)):
        value = values[position]
        values[position] = values[count]
        values[count] = value
        count += np.uint64(value < bound)
    return int(np.int64(count))
