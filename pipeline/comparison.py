"""Printed numbers against replicated ones. This is the only reader of published.csv."""

import csv
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from macrorep.errors import InputError
from pipeline.estimate import Estimates


class Cell(NamedTuple):
    exhibit: str
    row: str
    column: str
    horizon: int  # 0 where there is none


Published = Mapping[Cell, float]


class Rule(NamedTuple):
    """`is_close(published, replicated)`, or None if the two cannot be compared; `text` says why."""

    text: str
    is_close: Callable[[float, float], bool] | None


@dataclass(frozen=True)
class Replicated:
    value: float
    rule: Rule
    lower: float = math.nan
    upper: float = math.nan
    warning: str = ""

    @classmethod
    def from_band(cls, band: Sequence[float], rule: Rule) -> "Replicated":
        return cls(band[0], rule, band[1], band[2])


def within(gap: float, text: str = "") -> Rule:
    return Rule(text or f"close within {gap:g}", lambda printed, ours: abs(ours - printed) <= gap)


def within_share(share: float) -> Rule:
    return Rule(
        f"close within {share:.0%}",
        lambda printed, ours: abs(ours - printed) <= share * abs(printed),
    )


def same_side(threshold: float, text: str = "close if the decision at 5% is the same") -> Rule:
    return Rule(text, lambda printed, ours: (printed > threshold) == (ours > threshold))


def not_comparable(reason: str) -> Rule:
    return Rule(reason, None)


def score(estimates: Estimates) -> list[dict[str, Any]]:
    """A scorecard row for each printed number, from the paper's `scorecard.replicated`."""
    paper, rows = estimates.paper, []
    published = read_published(estimates)
    basis = {"interpolated": "rests on interpolated data", "stand_in": "uses a stand-in"}.get(
        estimates.basis()
    )
    for cell, printed in published.items():
        ours = paper.module("scorecard").replicated(estimates, cell, published)
        rule = ours.rule
        if rule.is_close and math.isnan(ours.value):
            rule = not_comparable("this build has no such number")
        status = "not_comparable"
        if rule.is_close:
            status = "close" if rule.is_close(printed, ours.value) else "differs"
        rows.append(
            {
                "paper": paper.name,
                **cell._asdict(),
                "horizon": cell.horizon or "",
                "published": printed,
                "replicated": float(ours.value),
                "lower": float(ours.lower),
                "upper": float(ours.upper),
                "status": status,
                "note": "; ".join(filter(None, [rule.text, ours.warning, basis])),
            }
        )
    return rows


def read_published(estimates: Estimates) -> dict[Cell, float]:
    path, published = estimates.paper.folder / "published.csv", {}
    with path.open(encoding="utf-8-sig", newline="") as stream:
        for number, row in enumerate(csv.DictReader(stream), start=2):
            try:
                horizon = int(row["horizon"]) if row["horizon"] else 0
                cell = Cell(row["exhibit"], row["row"], row["column"], horizon)
                if cell in published:
                    raise ValueError("the cell is repeated")
                published[cell] = float(row["value"])
            except (KeyError, TypeError, ValueError) as error:
                raise InputError(
                    f"{path}: row {number}: expected exhibit,row,column,horizon,value ({error})"
                ) from None
    return published
