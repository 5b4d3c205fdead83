"""What a paper's tables.py, figures.py and story.py return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Table:
    """A table, with the notes to print under it. Empty notes are left out.

    Attributes:
        frame: the numbers. Its index must have a name, and labels the rows.
        digits: the decimals to show, for all columns or by column. A column not named shows 2.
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
    """The paragraph that opens a paper in the report, in four parts, and a summary.

    Attributes:
        claimed: what the paper claims.
        reproduced: how much of it we reproduce.
        differs: why the rest may differ.
        correct: what the method gives when it is applied correctly.
        line: the finding in a sentence or two, for the README and the console.
    """

    claimed: str
    reproduced: str
    differs: str
    correct: str
    line: str
