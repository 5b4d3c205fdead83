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

_BLOCK = 64
_EXACT = 1e-11
_MOST_FOR_TRIPLES = 300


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
    order = np.lexsort((-counts, np.arange(len(counts)) != keep))
    ranked = values[:, order]
    parts_of = _copies(ranked)
    parts_of |= _combinations(ranked, set(parts_of))
    return [_solve(values, order[last], order[parts]) for last, parts in sorted(parts_of.items())]


def _solve(values: Array, series: int, parts: Array) -> Identity:
    block = values[:, [series, *parts]]
    block = block[~np.isnan(block).any(axis=1)]
    regressors = np.column_stack([np.ones(len(block)), block[:, 1:]])
    solution = np.linalg.lstsq(regressors, block[:, 0])[0]
    return Identity(int(series), parts, solution[1:], solution[0])


def _copies(values: Array) -> dict[int, Array]:
    """For each column that is a linear function of an earlier one, that one."""
    found: dict[int, Array] = {}
    for start in range(0, values.shape[1], _BLOCK):  # so that memory is linear in the series
        correlation = correlations(values[:, start : start + _BLOCK], values[:, start:])
        for first, second in start + np.argwhere(np.triu(np.abs(correlation) > 1 - _EXACT, 1)):
            found.setdefault(second, np.array([first]))
    return found


def _combinations(values: Array, copies: set[int]) -> dict[int, Array]:
    """For each other column that is a combination of earlier ones, those."""
    seen = ~np.isnan(values)
    usable = ~np.isin(np.arange(values.shape[1]), list(copies))
    found = {}
    for _, group in groupby(np.flatnonzero(usable), key=lambda column: seen[:, column].tobytes()):
        members = list(group)
        rows, end = seen[:, members[0]], members[-1] + 1
        columns = np.flatnonzero(usable[:end] & seen[rows, :end].all(axis=0))
        columns = columns[np.ptp(values[np.ix_(rows, columns)], axis=0) > 0]
        block = values[np.ix_(rows, columns)]
        block = block - block.mean(axis=0)
        block /= np.linalg.norm(block, axis=0)
        search = _any_combination if len(columns) < len(block) - 1 else _combination_of_two
        for last, parts in search(block, len(columns) - len(members)).items():
            found[columns[last]] = columns[parts]
            usable[columns[last]] = False
    return found


def _any_combination(block: Array, first: int) -> dict[int, Array]:
    """Among the centred, unit-length columns from `first` on."""
    dependent = np.abs(np.diag(qr_triangle(block))) < 1e-9
    found = {}
    for last in first + np.flatnonzero(dependent[first:]):
        basis = np.flatnonzero(~dependent[:last])
        weights = np.abs(np.linalg.lstsq(block[:, basis], block[:, last])[0])
        found[int(last)] = basis[weights > 1e-6 * weights.max()]
    return found


def _combination_of_two(block: Array, first: int) -> dict[int, Array]:
    """A column combines two others if, given it, they are perfectly correlated."""
    found: dict[int, Array] = {}
    if block.shape[1] > _MOST_FOR_TRIPLES or len(block) < LEAST_OVERLAP:
        return found
    correlation = block.T @ block
    distinct = np.triu(np.abs(correlation) < 1 - _EXACT, 1)
    for last in range(first, block.shape[1]):
        link = correlation[last, :last]
        partial = correlation[:last, :last] - np.outer(link, link)
        exact = partial**2 > (1 - _EXACT) * np.outer(np.diag(partial), np.diag(partial))
        pairs = np.argwhere(exact & distinct[:last, :last])
        if len(pairs):
            found[last] = pairs[0]
    return found
