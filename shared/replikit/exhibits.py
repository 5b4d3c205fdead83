"""What a paper's tables.py, figures.py and story.py return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from replikit.estimates import Estimates

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Table:
    """The frame's named index labels the rows. `digits` is for display: one count, or one for
    each column that should not have 2.
    """

    frame: pd.DataFrame
    notes: Sequence[str] = ()
    digits: int | Mapping[str, int] = 2


@dataclass(frozen=True)
class Plot:
    """The `notes` are printed on the figure. The `caption` is shown under it in the report."""

    figure: "Figure"
    notes: Sequence[str] = ()
    caption: str = ""


@dataclass(frozen=True)
class Story:
    """A paper in four plain sentences, and its finding in one short `line`."""

    claimed: str
    reproduced: str
    differs: str
    correct: str
    line: str


def data_note(estimates: Estimates, kind: str, name: str) -> str:
    """The dataset's name, and every stand-in, splice and interpolation behind an exhibit."""
    spec = estimates.paper.spec
    dataset = estimates.data.describe(spec[kind][name].get("series", spec["series"]))
    notes = [spec[kind][name].get("stand_in", spec.get("stand_in")), dataset]
    if estimates.paper.quick:
        notes.append("Quick build: too few draws to rely on.")
    return " ".join(filter(None, notes))
