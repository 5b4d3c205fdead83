"""Series that are exact combinations of others, such as a spread beside both of its rates.

They hold no information and make the likelihood unbounded. So they are set aside, and their
loadings are the same combination of the others' loadings.
"""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from macrorep._checks import qr_triangle
from macrorep._numerics.types import Array
from macrorep.factors._panel import LEAST_OVERLAP, correlations

# Copies are looked for among this many series at a time, so that memory is linear in the series.
_BLOCK = 64
# A correlation within this of 1 is perfect.
_EXACT = 1e-11
_MOST_FOR_TRIPLES = 300

# For each column that is a combination of earlier ones, the positions of those.
_Parts = dict[int, Array]


class Identity(NamedTuple):
    """Column `series` is `constant` + `weights` times the columns `parts`."""

    series: int
    parts: Array
    weights: Array
    constant: float


def find_identities(values: Array, keep: int) -> list[Identity]:
    """The identities in a standardised panel, (T, N), each after those that give its parts.

    Of the series in an identity, the one with the fewest values is set aside, or the last of
    those; never column `keep`. Copies are always found. So is any combination of series that
    have a value whenever it does, if those are fewer than its values. If they are more, some
    identity holds trivially, and only combinations of two are looked for, among at most 300.
    """
    counts = (~np.isnan(values)).sum(axis=0)
    may_go = np.arange(len(counts)) != keep
    order = np.lexsort((-counts, may_go))  # `keep` first, and then from most values to fewest
    ranked = values[:, order]
    parts_of = _copies(ranked)
    parts_of |= _combinations(ranked, copies=list(parts_of))
    return [_solve(values, order[column], order[parts_of[column]]) for column in sorted(parts_of)]


def _solve(values: Array, series: int, parts: Array) -> Identity:
    block = values[:, [series, *parts]]
    block = block[~np.isnan(block).any(axis=1)]
    regressors = np.column_stack([np.ones(len(block)), block[:, 1:]])
    solution, *_ = np.linalg.lstsq(regressors, block[:, 0])
    return Identity(int(series), parts, weights=solution[1:], constant=solution[0])


def _copies(values: Array) -> _Parts:
    """The columns that are a linear function of one earlier column."""
    parts_of: _Parts = {}
    for start in range(0, values.shape[1], _BLOCK):
        correlation = correlations(values[:, start : start + _BLOCK], values[:, start:])
        perfect = np.triu(np.abs(correlation) > 1 - _EXACT, 1)
        for original, copy in start + np.argwhere(perfect):
            parts_of.setdefault(copy, np.array([original]))
    return parts_of


def _combinations(values: Array, copies: list[int]) -> _Parts:
    """The columns, other than `copies`, that combine earlier ones.

    Neighbouring columns with the same gaps are searched together, over the periods that they have.
    """
    seen = ~np.isnan(values)
    usable = np.ones(values.shape[1], dtype=bool)
    usable[copies] = False
    parts_of = {}
    for _, group in groupby(np.flatnonzero(usable), key=lambda column: seen[:, column].tobytes()):
        members = list(group)
        periods = seen[:, members[0]]
        block = values[periods, : members[-1] + 1]
        # The range is NaN for a column with a gap in these periods, and 0 for a constant one.
        columns = np.flatnonzero(usable[: block.shape[1]] & (np.ptp(block, axis=0) > 0))
        block = block[:, columns]
        block = block - block.mean(axis=0)
        block /= np.linalg.norm(block, axis=0)
        search = _any_combination if len(columns) < len(block) - 1 else _combination_of_two
        for column, parts in search(block, len(columns) - len(members)).items():
            parts_of[columns[column]] = columns[parts]
            usable[columns[column]] = False
    return parts_of


def _any_combination(block: Array, first: int) -> _Parts:
    """The columns from `first` on that combine earlier ones. All are centred, with length 1."""
    dependent = np.abs(np.diag(qr_triangle(block))) < 1e-9
    parts_of = {}
    for column in first + np.flatnonzero(dependent[first:]):
        basis = np.flatnonzero(~dependent[:column])
        weights, *_ = np.linalg.lstsq(block[:, basis], block[:, column])
        parts_of[int(column)] = basis[np.abs(weights) > 1e-6 * np.abs(weights).max()]
    return parts_of


def _combination_of_two(block: Array, first: int) -> _Parts:
    """The same for combinations of two: given such a column, its parts are perfectly correlated."""
    parts_of: _Parts = {}
    if block.shape[1] > _MOST_FOR_TRIPLES or len(block) < LEAST_OVERLAP:
        return parts_of
    correlation = block.T @ block
    distinct = np.triu(np.abs(correlation) < 1 - _EXACT, 1)
    for column in range(first, block.shape[1]):
        with_earlier = correlation[column, :column]
        partial = correlation[:column, :column] - np.outer(with_earlier, with_earlier)
        perfect = partial**2 > (1 - _EXACT) * np.outer(np.diag(partial), np.diag(partial))
        pairs = np.argwhere(perfect & distinct[:column, :column])
        if len(pairs):
            parts_of[column] = pairs[0]
    return parts_of
