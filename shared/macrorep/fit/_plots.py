"""Plots of the result tables."""

from collections.abc import Mapping
from textwrap import fill, shorten
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from macrorep.output import plotting
from macrorep.var import Bands

_MOST_IN_GRID = 8
_MOST_PANELS = 24


def draw(tables: Mapping[str, pd.DataFrame], summary: Mapping[str, Any]) -> dict[str, Figure]:
    with plotting.style():
        figures = {
            "irf": _bands(tables["irf"], "Responses to one standard deviation, with 68% bands"),
            "fevd": _bands(tables["fevd"], "Shares of forecast-error variance, with 68% bands"),
        }
        if "historical" in tables:
            figures["historical"] = _history(tables["historical"])
        if "forecast" in tables:
            figures["forecast"] = _bands(tables["forecast"], "Forecasts, with 68% bands")
        if summary.get("converged") is False:
            for figure in figures.values():
                title = f"NOT CONVERGED: see summary.json\n{figure.get_suptitle()}"
                figure.suptitle(title.strip(), color=plotting.RED)
    return figures


def _label(name: str) -> str:
    return fill(shorten(name[:60], 60), 22)


def _bands(table: pd.DataFrame, title: str) -> Figure:
    """A grid of variables by shocks, or for one shock or none, a panel a variable."""
    variables = table["variable"].unique()
    shocks = table["shock"].unique() if "shock" in table else []
    shown = variables[: _MOST_IN_GRID if len(shocks) > 1 else _MOST_PANELS]
    if len(shocks) > 1:
        figure, grid = plotting.panels(
            len(shown), min(len(shocks), _MOST_IN_GRID), 1.7, sharex=True
        )
        cells = [
            (axes, table[(table["variable"] == variable) & (table["shock"] == shock)])
            for row, variable in zip(grid, shown, strict=True)
            for axes, shock in zip(row, shocks, strict=False)
        ]
        for axes, variable in zip(grid[:, 0], shown, strict=True):
            axes.set_ylabel(_label(variable))
        for axes, shock in zip(grid[0], shocks, strict=False):
            axes.set_title(_label(f"Shock: {shock}"))
    else:
        figure, panels = plotting.wrapped_panels(len(shown), 4 if len(shown) > 9 else 3)
        cells = [
            (axes, table[table["variable"] == name])
            for axes, name in zip(panels, shown, strict=True)
        ]
        for axes, variable in zip(panels, shown, strict=True):
            axes.set_title(_label(variable))
        title += "".join(f"\nShock: {shock[:60]}" for shock in shocks)
    for axes, rows in cells:
        band = Bands(*(rows[name].to_numpy() for name in Bands._fields))
        plotting.draw_response(axes, band, first=rows["horizon"].iloc[0], zero=len(shocks) > 0)
    cut = f" (the first {len(shown)} of {len(variables)} variables)" * (len(shown) < len(variables))
    figure.suptitle(title + cut)
    figure.supxlabel("Periods ahead")
    return figure


def _history(table: pd.DataFrame) -> Figure:
    variables = table["variable"].unique()[:_MOST_IN_GRID]
    figure, panels = plotting.wrapped_panels(len(variables), 1)
    periods = pd.Index(
        table["period"].array[:: table["variable"].nunique() * table["shock"].nunique()]
    )
    for axes, variable in zip(panels, variables, strict=True):
        rows = table[(table["variable"] == variable) & (table["shock"] != "baseline")]
        parts = {
            name[:30]: group["value"].to_numpy()
            for name, group in rows.groupby("shock", sort=False)
        }
        plotting.draw_contributions(axes, periods, parts)
        axes.set_ylabel(_label(variable))
    plotting.legend(figure, place="lower")
    return figure
