"""Plots of the result tables."""

import re
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import shorten

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrorep.fit._labels import short_labels, wrapped
from macrorep.fit._request import as_names
from macrorep.fit._results import Results
from macrorep.fit._tables import BASELINE
from macrorep.output import plotting
from macrorep.reader._index import index_periods
from macrorep.reader._transform import match_names
from macrorep.var import Bands

NAMES = ("irf", "fevd", "historical", "forecast", "robust_sets")
_MOST_IN_GRID = 8
_MOST_PANELS = 24
_MOST_WARNINGS = 4


class Figures(dict[str, Figure]):
    """Figures by name, which Jupyter shows one under another."""

    def _repr_html_(self) -> str:
        pictures = {name: b64encode(plotting.png_bytes(self[name])).decode() for name in self}
        return "\n".join(
            f'<p><img alt="{name}" style="max-width: 100%" src="data:image/png;base64,{code}"></p>'
            for name, code in pictures.items()
        )


@dataclass(frozen=True)
class _Choice:
    """Which variables or shocks to draw: those that the user chose, or else the first few."""

    role: str
    known: list[str]
    chosen: list[str]

    def labels(self, most: int) -> dict[str, str]:
        return short_labels(self.chosen or self.known[:most])

    def omitted(self, most: int) -> str:
        if self.chosen or len(self.known) <= most:
            return ""
        return f"\nThe first {most} of {len(self.known)} {self.role}s: see --plot-{self.role}s"


def _choice(results: Results, role: str, wanted: Sequence[str] | None) -> _Choice:
    known = pd.Index(results.irf[role].unique())
    if wanted is None:
        wanted = results.summary.get(f"plot_{role}s")
    return _Choice(role, list(known), match_names(as_names(wanted), known, f"{role}s to plot"))


def draw(
    results: Results, variables: Sequence[str] | None, shocks: Sequence[str] | None
) -> Figures:
    rows, columns = _choice(results, "variable", variables), _choice(results, "shock", shocks)
    coverage = f"{100 * results.summary.get('coverage', 0.68):g}%"
    cumulated = results.summary.get("cumulate", [])
    figures = Figures()
    with plotting.style():
        for name, table, title in (
            ("irf", results.irf, f"Responses to one standard deviation, with {coverage} bands"),
            ("fevd", results.fevd, f"Shares of forecast-error variance, with {coverage} bands"),
        ):
            figures[name] = _responses(table, title, rows, columns, cumulated)
        if results.historical is not None:
            figures["historical"] = _history(results.historical, rows, columns)
        if results.forecast is not None:
            figures["forecast"] = _forecasts(results, results.forecast, rows, coverage)
        if results.robust_sets is not None:
            title = f"Responses to a unit impact, with {coverage} sets robust to a weak instrument"
            if not np.isfinite(results.robust_sets[["lower", "upper"]]).all(axis=None):
                title += "\nA set that is unbounded is not drawn"
            figures["robust_sets"] = _responses(
                results.robust_sets, title, rows, columns, cumulated
            )
        for figure in figures.values():
            _show_warnings(figure, results)
    return figures


def data_figure(results: Results, data: pd.DataFrame) -> Figure:
    """The series as used, from `Results.data_used`."""
    series = data.iloc[:, 1:]
    choice = _Choice("variable", list(series), results.summary.get("plot_variables", []))
    with plotting.style():
        figure, panels = _panel_each(choice.labels(_MOST_PANELS))
        for name, axes in panels.items():
            axes.plot(plotting.time_axis(axes, _timeline(data.iloc[:, 0]), 3), series[name])
        figure.suptitle("The data as used" + choice.omitted(_MOST_PANELS))
    return figure


def _show_warnings(figure: Figure, results: Results) -> None:
    warnings = results.summary.get("warnings", [])
    headlines = [re.split(r"[:.;] ", warning)[0] for warning in warnings[:_MOST_WARNINGS]]
    lines = [f"WARNING: {shorten(headline, 80, placeholder='…')}" for headline in headlines]
    if len(warnings) > _MOST_WARNINGS:
        lines.append(f"and {len(warnings) - _MOST_WARNINGS} more: see report.html")
    if results.summary.get("converged") is False:
        lines = [line for line in lines if not line.startswith("WARNING: not converged")]
        lines.insert(0, "NOT CONVERGED: see summary.json")
    if lines:
        figure.suptitle("\n".join([*lines, figure.get_suptitle()]), color=plotting.RED)
        figure.set_figheight(figure.get_figheight() + 0.17 * len(lines))


def _panel_each(labels: dict[str, str]) -> tuple[Figure, dict[str, Axes]]:
    columns = 2 if len(labels) == 4 else 3 if len(labels) <= 9 else 4
    figure, panels = plotting.wrapped_panels(len(labels), columns)
    figure.set_figheight(figure.get_figheight() + 0.5)  # for the titles
    for axes, label in zip(panels, labels.values(), strict=True):
        axes.set_title(wrapped(label))
    return figure, dict(zip(labels, panels, strict=True))


def _draw_band(
    axes: Axes, rows: pd.DataFrame, label: str | None = None, series: int = 0, zero: bool = True
) -> None:
    band, first = Bands(*(rows[name].to_numpy() for name in Bands._fields)), rows["horizon"].iloc[0]
    plotting.draw_response(axes, band, label, series, first, zero)
    if len(rows) == 1:  # which makes neither a line nor an area
        axes.vlines(first, band.lower, band.upper, color=plotting.COLOURS[series])
        axes.plot(first, band.value, "o", color=plotting.COLOURS[series])
        axes.margins(x=0.05)


def _timeline(labels: pd.Series) -> pd.Index:
    """Periods, where the labels stand for them."""
    index = pd.Index(labels)
    periods = index_periods(index)
    return index if periods is None else periods


def _responses(
    table: pd.DataFrame, title: str, variables: _Choice, shocks: _Choice, cumulated: Sequence[str]
) -> Figure:
    """A grid of variables by shocks, or for one shock, a panel a variable."""
    columns = shocks.labels(_MOST_IN_GRID)
    most = _MOST_IN_GRID if len(columns) > 1 else _MOST_PANELS
    rows = {
        name: f"{label} (cumulated)" if name in cumulated else label
        for name, label in variables.labels(most).items()
    }
    cells: dict[tuple[str, str], Axes] = {}
    if len(columns) > 1:
        figure, grid = plotting.panels(len(rows), len(columns), 1.7, sharex=True)
        for line, (variable, label) in zip(grid, rows.items(), strict=True):
            line[0].set_ylabel(wrapped(label))
            cells |= {(variable, shock): axes for shock, axes in zip(columns, line, strict=True)}
        for axes, label in zip(grid[0], columns.values(), strict=True):
            axes.set_title(wrapped(f"Shock: {label}"))
    else:
        ((shock, label),) = columns.items()
        figure, panels = _panel_each(rows)
        cells = {(variable, shock): axes for variable, axes in panels.items()}
        title += f"\nShock: {label}"
    groups = table.groupby(["variable", "shock"])
    for cell, axes in cells.items():
        _draw_band(axes, groups.get_group(cell))
    figure.suptitle(title + variables.omitted(most) + shocks.omitted(_MOST_IN_GRID))
    figure.supxlabel("Periods ahead")
    return figure


def _history(table: pd.DataFrame, variables: _Choice, shocks: _Choice) -> Figure:
    """Shocks that are not drawn alone are drawn together, so that the total stays right."""
    table = table[table["shock"] != BASELINE]
    names = list(table["shock"].unique())
    colours = len(plotting.COLOURS)
    alone = shocks.chosen or (names if len(names) <= colours else names[: colours - 1])
    rows = variables.labels(_MOST_IN_GRID)
    figure, panels = plotting.wrapped_panels(len(rows), 1)
    for axes, (variable, label) in zip(panels, rows.items(), strict=True):
        by_shock = dict(list(table[table["variable"] == variable].groupby("shock")))
        values = {name: by_shock[name]["value"].to_numpy() for name in names}
        parts = {short: values.pop(name) for name, short in short_labels(alone).items()}
        if values:
            parts["(all other shocks)"] = np.sum(list(values.values()), axis=0)
        plotting.draw_contributions(axes, _timeline(by_shock[names[0]]["period"]), parts)
        axes.set_ylabel(wrapped(label))
    longest = max(map(len, parts))
    plotting.legend(figure, columns=int(np.clip(90 // (longest + 6), 1, 4)), place="lower")
    figure.set_figheight(figure.get_figheight() + 0.5)  # for the title and the legend
    figure.suptitle("Each shock's contribution to the data" + variables.omitted(_MOST_IN_GRID))
    return figure


def _forecasts(results: Results, table: pd.DataFrame, variables: _Choice, coverage: str) -> Figure:
    """Each forecast after as many periods of data, and beside it any unconditional one."""
    paths, title = {"Forecast": table}, "Forecasts"
    if results.unconditional_forecast is not None:
        paths = {"Conditional": table, "Unconditional": results.unconditional_forecast}
        title = "Conditional and unconditional forecasts"
    figure, panels = _panel_each(variables.labels(_MOST_PANELS))
    label = "Periods ahead"
    for variable, axes in panels.items():
        for series, (name, path) in enumerate(paths.items()):
            _draw_band(axes, path[path["variable"] == variable], name, series, zero=False)
        if results.data_used is not None:
            past = results.data_used.iloc[-max(table["horizon"].max(), 8) :]
            steps = np.arange(1 - len(past), 1)
            axes.plot(steps, past.iloc[:, 1:][variable], color="black", linewidth=1, label="Data")
            label = f"Periods after {_timeline(past.iloc[:, 0])[-1]}"
    figure.suptitle(f"{title}, with {coverage} bands" + variables.omitted(_MOST_PANELS))
    if len(paths) > 1:
        figure.axes[0].legend(fontsize="small")
    figure.supxlabel(label)
    return figure
