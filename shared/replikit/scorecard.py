"""Each printed number against ours, the reconstruction's, and a constant that needs no data."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from replikit.estimates import Estimates
from replikit.published import read_published
from replikit.rules import Cell, Published, Replicated, not_comparable
from replikit.run import NotRunError

_BASIS_NOTES = {"interpolated": "rests on interpolated data", "stand_in": "uses a stand-in"}
_ABSENT = Replicated(math.nan, not_comparable("this build has no such number"))
_CONSTANTS_TRIED = 1001


class Compared(NamedTuple):
    cell: Cell
    printed: float
    ours: Replicated
    reconstructed: Replicated


def compare(estimates: Estimates) -> list[Compared]:
    """Every printed number, beside ours and the reconstruction's."""
    published = read_published(estimates)
    numbers = []
    for cell, printed in published.items():
        ours = _replicated(estimates, cell, published)
        reconstructed = _ABSENT
        if estimates.paper.has_reconstruction:
            reconstructed = _replicated(estimates.reconstructed(), cell, published)
        numbers.append(Compared(cell, printed, ours, reconstructed))
    return numbers


def _replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    """What the paper's scorecard.py gives for the cell, unless this build cannot compute it."""
    try:
        replicated = estimates.paper.module("scorecard").replicated(estimates, cell, published)
    except NotRunError:
        return _ABSENT
    if replicated.rule.is_close and math.isnan(replicated.value):
        return _ABSENT
    return replicated


def status(printed: float, replicated: Replicated) -> str:
    if replicated.rule.is_close is None:
        return "not_comparable"
    return "close" if replicated.rule.is_close(printed, replicated.value) else "differs"


def scorecard_rows(estimates: Estimates, numbers: Sequence[Compared]) -> list[dict[str, Any]]:
    """The rows of the paper's scorecard.csv, from the numbers that `compare` gives."""
    basis_note = _BASIS_NOTES.get(estimates.basis())
    rows = []
    for cell, printed, ours, reconstructed in numbers:
        notes = [ours.rule.text, ours.warning, basis_note]
        reconstructed_status = "" if reconstructed is _ABSENT else status(printed, reconstructed)
        rows.append(
            {
                "paper": estimates.paper.name,
                "exhibit": cell.exhibit,
                "row": cell.row,
                "column": cell.column,
                "horizon": cell.horizon or "",
                "published": printed,
                "replicated": float(ours.value),
                "lower": float(ours.lower),
                "upper": float(ours.upper),
                "status": status(printed, ours),
                "note": "; ".join(note for note in notes if note),
                "reconstructed": float(reconstructed.value),
                "reconstructed_status": reconstructed_status,
            }
        )
    return rows


def agreement_rows(estimates: Estimates, numbers: Sequence[Compared]) -> list[dict[str, Any]]:
    """The rows of the paper's agreement.csv: one for each exhibit with comparable numbers."""
    by_exhibit: dict[str, list[Compared]] = {}
    for number in numbers:
        if number.ours.rule.is_close:
            by_exhibit.setdefault(number.cell.exhibit, []).append(number)
    return [
        {"paper": estimates.paper.name, "exhibit": exhibit, **agreement_of(comparable)}
        for exhibit, comparable in by_exhibit.items()
    ]


def agreement_of(numbers: Sequence[Compared]) -> dict[str, float]:
    """How many of an exhibit's numbers are close to print, and their mean absolute error.

    The baseline is the best constant by each measure: the one that is close most often, and the
    median. It is chosen with the printed numbers in hand, so it is a hard one to beat.
    """
    printed = np.array([number.printed for number in numbers])
    ours = [number.ours for number in numbers]
    reconstructed = [number.reconstructed for number in numbers]
    close, error = _close_and_error(printed, ours)
    reconstructed_close, reconstructed_error = _close_and_error(printed, reconstructed)
    return {
        "cells": len(numbers),
        "close": close,
        "baseline_close": _most_close_to_a_constant(numbers),
        "reconstructed_close": reconstructed_close,
        "error": error,
        "baseline_error": float(np.abs(printed - np.median(printed)).mean()),
        "reconstructed_error": reconstructed_error,
    }


def _close_and_error(printed: np.ndarray, replicated: Sequence[Replicated]) -> tuple[float, float]:
    """Both are NaN if a number is missing, as the counts could then not be compared."""
    values = np.array([number.value for number in replicated], dtype=float)
    if np.isnan(values).any():
        return math.nan, math.nan
    statuses = list(map(status, printed, replicated))
    return statuses.count("close"), float(np.abs(values - printed).mean())


def _most_close_to_a_constant(numbers: Sequence[Compared]) -> int:
    """A rule may be any function, so we try constants: zero, the printed numbers and a grid."""
    printed = [number.printed for number in numbers]
    grid = np.linspace(min(printed), max(printed), _CONSTANTS_TRIED).tolist()
    constants = {0.0, *printed, *grid}
    close_to: Counter[float] = Counter()
    for number in numbers:
        is_close = number.ours.rule.is_close
        if is_close:
            close_to.update(value for value in constants if is_close(number.printed, value))
    return max(close_to.values(), default=0)
