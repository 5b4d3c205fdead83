"""What every method returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Results:
    """The tables of a fit, in long form. docs/fit-results.md gives their columns.

    A table is None if it does not apply to the method. Shocks are of one standard deviation, and
    bands have the probability `summary["coverage"]`. Read `summary["warnings"]` before using the
    numbers. `command` is the Python call, or the command line, that repeats the fit.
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
    unconditional_forecast: pd.DataFrame | None = field(default=None, repr=False)
    robust_sets: pd.DataFrame | None = field(default=None, repr=False)
    residual_tests: pd.DataFrame | None = field(default=None, repr=False)
    data_used: pd.DataFrame | None = field(default=None, repr=False)
    command: str = field(default="", repr=False)

    def figures(
        self, *, variables: Sequence[str] | None = None, shocks: Sequence[str] | None = None
    ) -> dict[str, "Figure"]:
        """Plots of `irf`, `fevd`, `historical`, `forecast` and `robust_sets`, where they exist.

        `variables` and `shocks` choose what is drawn, in place of the fit's `plot_variables` and
        `plot_shocks`. Jupyter displays a single figure, or the whole dictionary.
        """
        from macrorep.fit._plots import draw

        return draw(self, variables, shocks)

    def save(self, folder: str | Path) -> None:
        """Write each table as CSV, each plot as PNG, and `report.html`.

        `summary.json` is written last, and lists those files. If the folder holds an earlier fit,
        the files that its summary lists are replaced or removed.
        """
        from macrorep.fit._save import save

        save(self, Path(folder))

    def _tables(self) -> dict[str, pd.DataFrame]:
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, pd.DataFrame)}

    def _repr_html_(self) -> str:
        from macrorep.fit._report import overview

        return overview(self)
