"""Each printed number against ours, the reconstruction's, and a constant that needs no data."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from replikit.estimates import Estimates
from replikit.published import read_published
from replikit.rules import Cell, Replicated, Rule, not_comparable
from replikit.run import NotRunError

_BASIS_NOTES = {"interpolated": "rests on interpolated data", "stand_in": "uses a stand-in"}
_ABSENT = Replicated(math.nan, not_comparable("this build has no such number"))
_GRID = 1001


class Compared(NamedTuple):
    cell: Cell
    printed: float
    ours: Replicated
    reconstructed: Replicated


def compare(estimates: Estimates) -> list[Compared]:
    """Every printed number, with the paper's `scorecard.replicated` for both readings."""
    published = read_published(estimates)
    replicated = estimates.paper.module("scorecard").replicated

    def value_of(reading: Estimates, cell: Cell) -> Replicated:
        try:
            found: Replicated = replicated(reading, cell, published)
        except NotRunError:
            return _ABSENT
        return _ABSENT if found.rule.is_close and math.isnan(found.value) else found

    compared = []
    for cell, printed in published.items():
        reconstructed = _ABSENT
        if estimates.paper.has_reconstruction:
            reconstructed = value_of(estimates.reconstructed(), cell)
        compared.append(Compared(cell, printed, value_of(estimates, cell), reconstructed))
    return compared


def status(printed: float, found: Replicated) -> str:
    if found.rule.is_close is None:
        return "not_comparable"
    return "close" if found.rule.is_close(printed, found.value) else "differs"


def score(estimates: Estimates) -> list[dict[str, Any]]:
    """The rows of the paper's scorecard.csv."""
    basis = _BASIS_NOTES.get(estimates.basis())
    return [
        {
            "paper": estimates.paper.name,
            **cell._asdict(),
            "horizon": cell.horizon or "",
            "published": printed,
            "replicated": float(ours.value),
            "lower": float(ours.lower),
            "upper": float(ours.upper),
            "status": status(printed, ours),
            "note": "; ".join(filter(None, [ours.rule.text, ours.warning, basis])),
            "reconstructed": float(reconstructed.value),
            "reconstructed_status": (
                "" if reconstructed is _ABSENT else status(printed, reconstructed)
            ),
        }
        for cell, printed, ours, reconstructed in compare(estimates)
    ]


def agreement(estimates: Estimates) -> list[dict[str, Any]]:
    """The rows of the paper's agreement.csv: one for each exhibit with comparable numbers."""
    exhibits: dict[str, list[Compared]] = {}
    for compared in compare(estimates):
        if compared.ours.rule.is_close:
            exhibits.setdefault(compared.cell.exhibit, []).append(compared)
    return [
        {"paper": estimates.paper.name, "exhibit": name, **agreement_of(cells)}
        for name, cells in exhibits.items()
    ]


def agreement_of(cells: Sequence[Compared]) -> dict[str, float]:
    """Counts of close numbers and mean absolute errors.

    The baseline is the best constant by each measure: the one that is close most often, and the
    median. It is chosen with the printed numbers in hand, so it is a hard one to beat.
    """
    printed = np.array([compared.printed for compared in cells])
    ours = [compared.ours for compared in cells]
    close, error = _close_and_error(printed, ours)
    reconstructed_close, reconstructed_error = _close_and_error(
        printed, [compared.reconstructed for compared in cells]
    )
    return {
        "cells": len(cells),
        "close": close,
        "baseline_close": _best_constant_count(printed.tolist(), [found.rule for found in ours]),
        "reconstructed_close": reconstructed_close,
        "error": error,
        "baseline_error": float(np.abs(printed - np.median(printed)).mean()),
        "reconstructed_error": reconstructed_error,
    }


def _close_and_error(printed: np.ndarray, found: Sequence[Replicated]) -> tuple[float, float]:
    values = np.array([number.value for number in found], dtype=float)
    if np.isnan(values).any():
        return math.nan, math.nan
    statuses = map(status, printed, found)
    return list(statuses).count("close"), float(np.abs(values - printed).mean())


def _best_constant_count(printed: list[float], rules: Sequence[Rule]) -> int:
    """Rules are arbitrary functions, so constants are tried: a grid, and the printed numbers."""
    candidates = {0.0, *printed, *np.linspace(min(printed), max(printed), _GRID).tolist()}
    tests = [
        (rule.is_close, number)
        for rule, number in zip(rules, printed, strict=True)
        if rule.is_close
    ]
    return max(
        sum(bool(is_close(number, constant)) for is_close, number in tests)
        for constant in candidates
    )
