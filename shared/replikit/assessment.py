"""How a paper fares: its claims judged, and its printed numbers compared with ours."""

import math
from dataclasses import dataclass

from replikit.conclusions import Row, judge
from replikit.estimates import Estimates
from replikit.scorecard import agreement_rows, compare, scorecard_rows
from replikit.weighing import WEAK


@dataclass(frozen=True)
class Assessment:
    """Each attribute holds the rows of the CSV file of its name (see docs/conclusions.md)."""

    claims: list[Row]
    variants: list[Row]
    scorecard: list[Row]
    agreement: list[Row]

    def claim(self, name: str) -> Row:
        (row,) = (row for row in self.claims if row["claim"] == name)
        return row

    def conclusion(self, claim: str) -> str:
        return self.claim(claim)["conclusion"]

    def is_weakly_supported(self, claim: str) -> bool:
        """Whether it is supported by a rule that often passes when the claim is false."""
        return self.conclusion(claim) == "supported" and self.claim(claim)["false_passes"] >= WEAK

    def total(self, column: str) -> int | None:
        """The sum of a count in `agreement` over the exhibits, or None if one of them lacks it."""
        total = sum(row[column] for row in self.agreement)
        return None if math.isnan(total) else int(total)


def assess(estimates: Estimates) -> Assessment:
    claims, variants = judge(estimates)
    numbers = compare(estimates)
    return Assessment(
        claims,
        variants,
        scorecard=scorecard_rows(estimates, numbers),
        agreement=agreement_rows(estimates, numbers),
    )
