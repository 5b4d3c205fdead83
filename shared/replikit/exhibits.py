"""What a paper's tables.py and figures.py return."""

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
    figure: "Figure"
    notes: Sequence[str] = ()


def data_note(estimates: Estimates, kind: str, name: str) -> str:
    """The dataset's name, and every stand-in, splice and interpolation behind an exhibit."""
    spec = estimates.paper.spec
    dataset = estimates.data.describe(spec[kind][name].get("series", spec["series"]))
    quick = "Quick build: too few draws to rely on." * estimates.paper.quick
    return " ".join(filter(None, [spec.get("stand_in"), dataset, quick]))


def label(name: str) -> str:
    """table_1 as "Table 1", and an exhibit that the paper lacks as "Added"."""
    kind, _, number = name.partition("_")
    return f"{kind.title()} {number}" if number.isdigit() else "Added"


def words(name: object) -> str:
    return str(name).replace("_", " ")
