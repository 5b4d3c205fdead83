"""The rules by which a printed number is close to ours."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Cell(NamedTuple):
    """The place of one printed number, as published.csv gives it."""

    exhibit: str
    row: str
    column: str
    horizon: int  # 0 where there is none


Published = Mapping[Cell, float]


class Rule(NamedTuple):
    """When a printed number is close to ours.

    Attributes:
        text: the rule in words, or why the two numbers cannot be compared.
        is_close: takes the printed number and then ours. It is None if they cannot be compared.
    """

    text: str
    is_close: Callable[[float, float], bool] | None


@dataclass(frozen=True)
class Replicated:
    """Our value for a printed number, with the ends of its band if it has one."""

    value: float
    rule: Rule
    lower: float = math.nan
    upper: float = math.nan
    warning: str = ""

    @classmethod
    def from_band(cls, band: Sequence[float], rule: Rule) -> "Replicated":
        value, lower, upper = band
        return cls(value, rule, lower, upper)


def within(gap: float, text: str = "") -> Rule:
    """Close if |ours - printed| <= gap."""
    return Rule(text or f"close within {gap:g}", lambda printed, ours: abs(ours - printed) <= gap)


def within_share(share: float) -> Rule:
    """Close if |ours - printed| <= share |printed|."""
    return Rule(
        f"close within {share:.0%}",
        lambda printed, ours: abs(ours - printed) <= share * abs(printed),
    )


def same_side(threshold: float, text: str = "close if the decision at 5% is the same") -> Rule:
    """Close if both numbers are above the threshold, or neither is."""
    return Rule(text, lambda printed, ours: (printed > threshold) == (ours > threshold))


def not_comparable(reason: str) -> Rule:
    return Rule(reason, None)
