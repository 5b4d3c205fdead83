"""A race runs us and a peer on one problem, and checks that the two agree.

A race for a rate yields `Row`s, and a race to a finished result yields `Answer`s.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from macrorep.convergence import diagnose
from replikit.arrays import Array


class Row(NamedTuple):
    """How often each side does a task in a second.

    Attributes:
        ours, theirs: the two rates.
        target: the ratio of our rate to the peer's that we aim for.
        measure: what is compared between the two results, and in which units.
        gap, allowed: the results agree if `gap` is under `allowed`.
    """

    task: str
    peer: str
    ours: float
    theirs: float
    target: float
    measure: str
    gap: float
    allowed: float


class Answer(NamedTuple):
    """How long each side takes to go from the data to a result that a user could report.

    Attributes:
        criterion: what counts as an answer, such as a number of effective draws.
        measure: what is compared between the two answers, and in which units.
        gap, allowed: the answers agree if `gap` is under `allowed`.
    """

    task: str
    criterion: str
    our_seconds: float
    peer: str
    their_seconds: float
    measure: str
    gap: float
    allowed: float


Race = Callable[[], Iterator[Row]]
AnswerRace = Callable[[], Iterator[Answer]]
Result = TypeVar("Result", bound=Row | Answer)


def gap_in_sds(ours: Array, theirs: Array) -> float:
    """The largest gap between the medians of two sets of draws, in our standard deviations."""
    spread = ours.std(axis=0)
    gaps = np.abs(np.median(ours, axis=0) - np.median(theirs, axis=0))
    varies = spread > 0
    return float((gaps[varies] / spread[varies]).max())


def effective_rates(
    ours: Array, our_seconds: float, theirs: Array, their_seconds: float
) -> Iterator[tuple[str, float, float]]:
    """The name of a statistic, and its value for our effective draws a second and for the peer's.

    Each side is one chain, (D, ...). The statistics are the median and the least over its elements.
    """
    our_rates = _effective_draws(ours) / our_seconds
    their_rates = _effective_draws(theirs) / their_seconds
    for statistic in ("median", "min"):
        yield statistic, our_rates.agg(statistic), their_rates.agg(statistic)


def _effective_draws(draws: Array) -> pd.Series:
    chain = draws.reshape(1, len(draws), -1)
    return diagnose(chain, [""] * chain.shape[2])["ess"]


def report_rates(races: Iterable[Race]) -> bool:
    """Run the races and print a Markdown table. Return whether every peer agrees with us."""
    print("| Task | Ours, a second | Peer, a second | Ratio | Target | Largest gap (allowed) |")
    print("|---|--:|--:|--:|---|---|")
    return _report(races, _rate_cells)


def report_answers(races: Iterable[AnswerRace]) -> bool:
    """Run the races and print a Markdown table. Return whether every peer agrees with us."""
    print(
        "| Task | What counts as an answer | Ours, seconds | Peer, seconds | Ratio "
        "| Largest gap (allowed) |"
    )
    print("|---|---|--:|--:|--:|---|")
    return _report(races, _answer_cells)


def _report(
    races: Iterable[Callable[[], Iterator[Result]]], cells_of: Callable[[Result], list[str]]
) -> bool:
    all_agree = True
    for race in races:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The peers' warnings would break up the table.
            results = list(race())
        for result in results:
            print("|", " | ".join(cells_of(result)), "|", flush=True)
            all_agree = all_agree and _agrees(result)
    print()
    return all_agree


def _agrees(result: Row | Answer) -> bool:
    """False too if the gap is not a number."""
    return bool(result.gap < result.allowed)


def _check(result: Row | Answer) -> str:
    text = f"{result.measure}: {result.gap:.2g} ({result.allowed:g})"
    return text if _agrees(result) else f"{text} DISAGREE"


def _rate_cells(row: Row) -> list[str]:
    ratio = row.ours / row.theirs
    outcome = "met" if ratio >= row.target else "MISSED"
    return [
        row.task,
        _rounded(row.ours),
        f"{row.peer}: {_rounded(row.theirs)}",
        f"{ratio:.1f}",
        f"{row.target}, {outcome}",
        _check(row),
    ]


def _answer_cells(answer: Answer) -> list[str]:
    return [
        answer.task,
        answer.criterion,
        _rounded(answer.our_seconds),
        f"{answer.peer}: {_rounded(answer.their_seconds)}",
        f"{answer.their_seconds / answer.our_seconds:.1f}",
        _check(answer),
    ]


def _rounded(number: float) -> str:
    """A whole number from 100 up, and three significant digits below that."""
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"
