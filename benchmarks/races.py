"""A race runs us and a peer on one problem, and checks that the two agree."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from replikit.arrays import Array


class Row(NamedTuple):
    """Rates are a second. The two agree if `gap` is under `allowed`."""

    task: str
    peer: str
    ours: float
    theirs: float
    target: float
    measure: str
    gap: float
    allowed: float


Race = Callable[[], Iterator[Row]]


def gap_in_sds(ours: Array, theirs: Array) -> float:
    """The largest gap between medians, in our standard deviations."""
    spread = ours.std(axis=0)
    gaps = np.abs(np.median(ours, axis=0) - np.median(theirs, axis=0))
    return float((gaps[spread > 0] / spread[spread > 0]).max())


def report(races: Iterable[Race]) -> bool:
    """Run the races and print a Markdown table. False if we and a peer disagree."""
    print("| Task | Ours, a second | Peer, a second | Ratio | Target | Largest gap (allowed) |")
    print("|---|--:|--:|--:|---|---|")
    agreed = True
    for race in races:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            rows = list(race())
        for row in rows:
            ratio, agrees = row.ours / row.theirs, row.gap < row.allowed
            agreed &= agrees
            print(
                f"| {row.task} | {row.ours:,.0f} | {row.peer}: "
                f"{row.theirs:,.{int(row.theirs < 100)}f} | {ratio:.1f} | {row.target}, "
                f"{'met' if ratio >= row.target else 'MISSED'} | {row.measure}: {row.gap:.2g} "
                f"({row.allowed:g}){'' if agrees else ' DISAGREE'} |"
            )
    return agreed
