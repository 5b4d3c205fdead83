"""The rules by which a printed number is close to ours."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple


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
