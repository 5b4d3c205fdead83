"""What every method returns, and how it is saved."""

import json
import math
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrorep.output.files import write_text
from macrorep.output.tables import write_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Results:
    """Long tables, None where one does not apply. docs/own-data.md gives their columns.

    Shocks are of one standard deviation, and bands cover 68%. `summary["warnings"]` lists whatever
    should be known before the numbers are used.
    """

    summary: dict[str, Any]
    irf: pd.DataFrame = field(repr=False)
    fevd: pd.DataFrame = field(repr=False)
    coefficients: pd.DataFrame = field(repr=False)
    historical: pd.DataFrame | None = field(default=None, repr=False)
    forecast: pd.DataFrame | None = field(default=None, repr=False)
    inclusion: pd.DataFrame | None = field(default=None, repr=False)
    factors: pd.DataFrame | None = field(default=None, repr=False)
    parameters: pd.DataFrame | None = field(default=None, repr=False)

    def _tables(self) -> dict[str, pd.DataFrame]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, pd.DataFrame)}

    def figures(self) -> dict[str, "Figure"]:
        """Plots of `irf`, `fevd`, `historical` and `forecast`, as far as they exist."""
        from macrorep.fit._plots import draw

        return draw(self._tables(), self.summary)

    def save(self, folder: str | Path) -> None:
        """Write each table as CSV, each plot as PNG, and last `summary.json`, which lists them."""
        from macrorep.output.plotting import save_figure, style

        tables = {f"{name}.csv": table for name, table in self._tables().items()}
        figures = {f"{name}.png": figure for name, figure in self.figures().items()}
        for name, table in tables.items():
            write_csv(Path(folder, name), table)
        with style():
            for name, figure in figures.items():
                save_figure(figure, Path(folder, name))
        summary = _plain({**self.summary, "files": [*tables, *figures]})
        write_text(
            Path(folder, "summary.json"), json.dumps(summary, indent=2, ensure_ascii=False) + "\n"
        )


def _plain(value: Any) -> Any:
    """Strict JSON has no NaN or infinity: they become null and "inf"."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
