"""A series together with the record of how it was made."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

QUARTERS = pd.period_range("1367Q1", "1395Q4", freq="Q", name="period")


@dataclass(frozen=True)
class Recorded:
    """A series, and what series.csv says of it.

    Attributes:
        quality: "downloaded", "packaged", "model-transcribed" or "user".
        steps: what was done to the source's numbers, in order.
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

    @property
    def frequency(self) -> str:
        """The letter Y for an annual series, and Q for a quarterly one."""
        return self.values.index.freqstr[0]

    def then(self, values: pd.Series, step: str, *others: "Recorded", **changes: Any) -> "Recorded":
        """The series after one more step, crediting the `others` that the step used."""
        parts = [self, *others]
        sources = dict.fromkeys(part.source for part in parts)
        qualities: set[str] = set()
        for part in parts:
            qualities.update(part.quality.split(", "))
        return replace(
            self,
            values=values,
            steps=(*self.steps, step),
            source=" | ".join(sources),
            quality=", ".join(sorted(qualities)),
            **changes,
        )

    def row(self) -> dict[str, Any]:
        """The series' row in series.csv."""
        present = self.values.dropna().index
        if self.interpolated == spans(present):
            basis = "interpolated"
        elif self.stand_in:
            basis = "stand_in"
        else:
            basis = "same_series"
        return {
            "first": str(present[0]),
            "last": str(present[-1]),
            "observations": len(present),
            "description": self.description,
            "unit": self.unit,
            "source": self.source,
            "steps": "; ".join(self.steps) or "as in the source",
            "quality": self.quality,
            "basis": basis,
            "interpolated": self.interpolated,
            "caveat": self.caveat,
            "notes": self.notes,
            "panel": self.panel,
        }


Collection = dict[str, Recorded]


def spans(periods: pd.PeriodIndex) -> str:
    """Text such as "1367Q1-1368Q4 1390Q3", which `replikit.dataset.periods_in` reads back."""
    if periods.empty:
        return ""
    after_gaps = np.flatnonzero(np.diff(periods.asi8) != 1) + 1
    texts = []
    for start, stop in pairwise([0, *after_gaps, len(periods)]):
        first, last = periods[start], periods[stop - 1]
        texts.append(str(first) if first == last else f"{first}-{last}")
    return " ".join(texts)
