"""A series together with the record of how it was made."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class Recorded:
    """
    Attributes:
        quality: "downloaded", "packaged", "model-transcribed" or "user".
        caveat: a phrase that every exhibit using the series prints.
        stand_in: whether it substitutes for a series of the papers.
        interpolated: the periods that were not observed, as spans such as "1367Q1-1368Q4".
        panel: "slow" or "fast" for a user's series that joins the FAVAR panel.
    """

    values: pd.Series
    description: str
    unit: str
    source: str
    quality: str
    steps: tuple[str, ...] = ()
    caveat: str = ""
    notes: str = ""
    stand_in: bool = False
    interpolated: str = ""
    panel: str = ""

    def then(self, values: pd.Series, step: str, *others: "Recorded", **changes: Any) -> "Recorded":
        """The series after one more step, crediting the `others` that the step used."""
        parts = [self, *others]
        return replace(
            self,
            values=values,
            steps=(*self.steps, step),
            source=" | ".join(dict.fromkeys(part.source for part in parts)),
            quality=", ".join(
                sorted({word for part in parts for word in part.quality.split(", ")})
            ),
            **changes,
        )

    def row(self) -> dict[str, Any]:
        present = self.values.dropna().index
        wholly = self.interpolated == spans(present)
        return {
            "first": str(present[0]),
            "last": str(present[-1]),
            "observations": len(present),
            "description": self.description,
            "unit": self.unit,
            "source": self.source,
            "steps": "; ".join(self.steps) or "as in the source",
            "quality": self.quality,
            "basis": "interpolated" if wholly else "stand_in" if self.stand_in else "same_series",
            "interpolated": self.interpolated,
            "caveat": self.caveat,
            "notes": self.notes,
            "panel": self.panel,
        }


Collection = dict[str, Recorded]
QUARTERS = pd.period_range("1367Q1", "1395Q4", freq="Q", name="period")


def spans(periods: pd.PeriodIndex) -> str:
    """The inverse of `periods_in`."""
    runs: list[list[pd.Period]] = []
    for period in periods:
        if not runs or period != runs[-1][-1] + 1:
            runs.append([])
        runs[-1].append(period)
    return " ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
