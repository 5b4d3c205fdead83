"""Which variables or shocks a plot shows."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from macrorep.fit._labels import short_labels
from macrorep.fit._request import as_names
from macrorep.fit._results import Results
from macrorep.reader._transform import match_names


@dataclass(frozen=True)
class Selection:
    """The names that the user chose, or else the first few of those that are known.

    `role` is "variable" or "shock".
    """

    role: str
    known: list[str]
    chosen: list[str]

    def labels(self, most: int) -> dict[str, str]:
        """The names to draw, each with its label. `most` does not limit the user's own choice."""
        return short_labels(self.chosen or self.known[:most])

    def omission_note(self, most: int) -> str:
        """A further line for the title if some names are not drawn, or else nothing."""
        if self.chosen or len(self.known) <= most:
            return ""
        return f"\nThe first {most} of {len(self.known)} {self.role}s: see --plot-{self.role}s"


def select(results: Results, role: str, wanted: Sequence[str] | None) -> Selection:
    """If `wanted` is None, the choice is the one that was given to the fit."""
    known = pd.Index(results.irf[role].unique())
    if wanted is None:
        wanted = results.summary.get(f"plot_{role}s")
    chosen = match_names(as_names(wanted), known, f"{role}s to plot")
    return Selection(role, list(known), chosen)
