"""Plots of the result tables."""

import re
from base64 import b64encode
from collections.abc import Sequence
from textwrap import shorten

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrorep.fit._labels import short_labels, wrapped
from macrorep.fit._results import Results
from macrorep.fit._selection import Selection, select
from macrorep.fit._tables import BASELINE
from macrorep.output import plotting
from macrorep.reader._index import index_periods
from macrorep.var import Bands

NAMES = ("irf", "fevd", "historical", "forecast", "robust_sets")
_MOST_IN_GRID = 8
_MOST_PANELS = 24
_MOST_WARNINGS = 4
_LEAST_PAST_PERIODS = 8
_LINE_INCHES = 0.17
_TITLE_INCHES = 0.5
# In characters: the width of a figure, and what a legend's entry takes besides its label.
_LEGEND_WIDTH = 90
_LEGEND_KEY_WIDTH = 6


class Figures(dict[str, Figure]):
    """Figures by name, which Jupyter shows one under another."""

    def _repr_html_(self) -> str:
        paragraphs = []
        for name, figure in self.items():
            source = "data:image/png;base64," + b64encode(plotting.png_bytes(figure)).decode()
            paragraphs.append(f'<p><img alt="{name}" style="max-width: 100%" src="{source}"></p>')
        return "\n".join(paragraphs)


def draw(
    results: Results, wanted_variables: Sequence[str] | None, wanted_shocks: Sequence[str] | None
) -> Figures:
    variables = select(results, "variable", wanted_variables)
    shocks = select(results, "shock", wanted_shocks)
    coverage = f"{100 * results.summary.get('coverage', 0.68):g}%"
    cumulated = results.summary.get("cumulate", [])
    figures = Figures()
    with plotting.style():
        title = f"Responses to one standard deviation, with {coverage} bands"
        figures["irf"] = _responses(results.irf, title, variables, shocks, cumulated)
        title = f"Shares of forecast-error variance, with {coverage} bands"
        figures["fevd"] = _responses(results.fevd, title, variables, shocks, cumulated)
        if results.historical is not None:
            figures["historical"] = _history(results.historical, variables, shocks)
        if results.forecast is not None:
            figures["forecast"] = _forecasts(results, results.forecast, variables, coverage)
        sets = results.robust_sets
        if sets is not None:
            title = f"Responses to a unit impact, with {coverage} sets robust to a weak instrument"
            if not np.isfinite(sets[["lower", "upper"]]).all(axis=None):
                title += "\nA set that is unbounded is not drawn"
            figures["robust_sets"] = _responses(sets, title, variables, shocks, cumulated)
        for figure in figures.values():
            _show_warnings(figure, results)
    return figures


def data_figure(results: Results, data_used: pd.DataFrame) -> Figure:
    """The series as used, each in its own panel."""
    periods, series = _split_periods(data_used)
    variables = Selection("variable", list(series), results.summary.get("plot_variables", []))
    with plotting.style():
        figure, panels = _titled_panels(variables.labels(_MOST_PANELS))
        for name, axes in panels.items():
            axes.plot(plotting.time_axis(axes, periods, ticks=3), series[name])
        figure.suptitle("The data as used" + variables.omission_note(_MOST_PANELS))
    return figure


def _show_warnings(figure: Figure, results: Results) -> None:
    """Put the headlines of the first few warnings above the title, in red."""
    warnings = results.summary.get("warnings", [])
    lines = []
    for warning in warnings[:_MOST_WARNINGS]:
        headline, *_ = re.split(r"[:.;] ", warning)
        lines.append(f"WARNING: {shorten(headline, 80, placeholder='…')}")
    if len(warnings) > _MOST_WARNINGS:
        lines.append(f"and {len(warnings) - _MOST_WARNINGS} more: see report.html")
    if results.summary.get("converged") is False:
        lines = [line for line in lines if not line.startswith("WARNING: not converged")]
        lines.insert(0, "NOT CONVERGED: see summary.json")
    if lines:
        figure.suptitle("\n".join([*lines, figure.get_suptitle()]), color=plotting.RED)
        _make_taller(figure, _LINE_INCHES * len(lines))


def _make_taller(figure: Figure, inches: float) -> None:
    figure.set_figheight(figure.get_figheight() + inches)


def _titled_panels(labels: dict[str, str]) -> tuple[Figure, dict[str, Axes]]:
    """One panel for each name, with its label as the title."""
    if len(labels) == 4:
        columns = 2
    elif len(labels) <= 9:
        columns = 3
    else:
        columns = 4
    figure, panels = plotting.wrapped_panels(len(labels), columns)
    _make_taller(figure, _TITLE_INCHES)
    for axes, label in zip(panels, labels.values(), strict=True):
        axes.set_title(wrapped(label))
    return figure, dict(zip(labels, panels, strict=True))


def _grid(
    variables: dict[str, str], shocks: dict[str, str]
) -> tuple[Figure, dict[tuple[str, str], Axes]]:
    """A row of panels for each variable and a column for each shock. Both map names to labels."""
    figure, grid = plotting.panels(len(variables), len(shocks), height=1.7, sharex=True)
    for axes, label in zip(grid[:, 0], variables.values(), strict=True):
        axes.set_ylabel(wrapped(label))
    for axes, label in zip(grid[0, :], shocks.values(), strict=True):
        axes.set_title(wrapped(f"Shock: {label}"))
    panels = {}
    for row, variable in enumerate(variables):
        for column, shock in enumerate(shocks):
            panels[variable, shock] = grid[row, column]
    return figure, panels


def _draw_band(
    axes: Axes, rows: pd.DataFrame, label: str | None = None, series: int = 0, zero: bool = True
) -> None:
    """Draw the `rows` of one path. `series` picks the colour, and `zero` adds a line at 0."""
    band = Bands(rows["value"].to_numpy(), rows["lower"].to_numpy(), rows["upper"].to_numpy())
    first_horizon = rows["horizon"].iloc[0]
    plotting.draw_response(axes, band, label, series, first_horizon, zero)
    if len(rows) == 1:  # One point makes neither a line nor an area.
        axes.vlines(first_horizon, band.lower, band.upper, color=plotting.COLOURS[series])
        axes.plot(first_horizon, band.value, "o", color=plotting.COLOURS[series])
        axes.margins(x=0.05)


def _timeline(labels: pd.Series) -> pd.Index:
    """The periods that the labels stand for, or else the labels themselves."""
    index = pd.Index(labels)
    periods = index_periods(index)
    return index if periods is None else periods


def _split_periods(data_used: pd.DataFrame) -> tuple[pd.Index, pd.DataFrame]:
    """The periods and the series. They go by position, as a series may be called "period" too."""
    return _timeline(data_used.iloc[:, 0]), data_used.iloc[:, 1:]


def _responses(
    table: pd.DataFrame,
    title: str,
    variables: Selection,
    shocks: Selection,
    cumulated: Sequence[str],
) -> Figure:
    """A grid of variables by shocks. If there is only one shock, the variables fill the rows."""
    shock_labels = shocks.labels(_MOST_IN_GRID)
    is_grid = len(shock_labels) > 1
    most_variables = _MOST_IN_GRID if is_grid else _MOST_PANELS
    variable_labels = variables.labels(most_variables)
    for name in variable_labels:
        if name in cumulated:
            variable_labels[name] += " (cumulated)"

    if is_grid:
        figure, panels = _grid(variable_labels, shock_labels)
    else:
        (shock,) = shock_labels
        figure, by_variable = _titled_panels(variable_labels)
        panels = {(variable, shock): axes for variable, axes in by_variable.items()}
        title += f"\nShock: {shock_labels[shock]}"
    paths = table.groupby(["variable", "shock"])
    for pair, axes in panels.items():
        _draw_band(axes, paths.get_group(pair))
    title += variables.omission_note(most_variables) + shocks.omission_note(_MOST_IN_GRID)
    figure.suptitle(title)
    figure.supxlabel("Periods ahead")
    return figure


def _history(table: pd.DataFrame, variables: Selection, shocks: Selection) -> Figure:
    """Stacked contributions. Shocks without a colour of their own share one, to keep the total."""
    table = table[table["shock"] != BASELINE]
    all_shocks = list(table["shock"].unique())
    if shocks.chosen:
        drawn_alone = shocks.chosen
    elif len(all_shocks) <= len(plotting.COLOURS):
        drawn_alone = all_shocks
    else:
        drawn_alone = all_shocks[: len(plotting.COLOURS) - 1]
    shock_labels = short_labels(drawn_alone)
    others = [shock for shock in all_shocks if shock not in shock_labels]

    variable_labels = variables.labels(_MOST_IN_GRID)
    figure, panels = plotting.wrapped_panels(len(variable_labels), columns=1)
    for axes, (variable, variable_label) in zip(panels, variable_labels.items(), strict=True):
        by_shock = table[table["variable"] == variable].groupby("shock")
        values = {shock: rows["value"].to_numpy() for shock, rows in by_shock}
        parts = {label: values[shock] for shock, label in shock_labels.items()}
        if others:
            parts["(all other shocks)"] = np.sum([values[shock] for shock in others], axis=0)
        periods = _timeline(by_shock.get_group(all_shocks[0])["period"])
        plotting.draw_contributions(axes, periods, parts)
        axes.set_ylabel(wrapped(variable_label))

    entry_width = max(len(label) for label in parts) + _LEGEND_KEY_WIDTH
    legend_columns = int(np.clip(_LEGEND_WIDTH // entry_width, 1, 4))
    plotting.legend(figure, columns=legend_columns, place="lower")
    _make_taller(figure, _TITLE_INCHES)
    title = "Each shock's contribution to the data"
    figure.suptitle(title + variables.omission_note(_MOST_IN_GRID))
    return figure


def _forecasts(
    results: Results, table: pd.DataFrame, variables: Selection, coverage: str
) -> Figure:
    """Each variable's forecast, with the unconditional one beside it if there are conditions."""
    if results.unconditional_forecast is None:
        title = "Forecasts"
        forecasts = {"Forecast": table}
    else:
        title = "Conditional and unconditional forecasts"
        forecasts = {"Conditional": table, "Unconditional": results.unconditional_forecast}
    figure, panels = _titled_panels(variables.labels(_MOST_PANELS))
    for variable, axes in panels.items():
        for series, (name, forecast) in enumerate(forecasts.items()):
            _draw_band(axes, forecast[forecast["variable"] == variable], name, series, zero=False)

    axis_label = "Periods ahead"
    if results.data_used is not None:
        # The data reach as far back as the forecast reaches ahead.
        count = max(table["horizon"].max(), _LEAST_PAST_PERIODS)
        periods, past = _split_periods(results.data_used.tail(count))
        steps = np.arange(1 - len(past), 1)
        for variable, axes in panels.items():
            axes.plot(steps, past[variable], color="black", linewidth=1, label="Data")
        axis_label = f"Periods after {periods[-1]}"
    figure.suptitle(f"{title}, with {coverage} bands" + variables.omission_note(_MOST_PANELS))
    if len(forecasts) > 1:
        figure.axes[0].legend(fontsize="small")
    figure.supxlabel(axis_label)
    return figure
