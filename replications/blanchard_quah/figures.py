"""The paper's Figure 1, and three figures that we add."""

from textwrap import fill

import numpy as np
from matplotlib.axes import Axes

from macrorep.output import plotting
from replications.blanchard_quah.analysis import DEMAND, GDP, LABOUR, SUPPLY, Estimate
from replications.blanchard_quah.rules import YEAR_10
from replications.blanchard_quah.summaries import (
    band_note,
    is_stand_in,
    labour_name,
    printed_shares,
    sample_note,
)
from replikit.estimates import Estimates
from replikit.exhibits import Plot

_SHOCKS = ("Supply shock", "Demand shock")
_YEAR = "Year (1 is the impact)"
_EVERY_YEAR = slice(None)


def _axis_names(estimates: Estimates, unit: str) -> tuple[str, str]:
    """The labels of the two variables' axes."""
    labour = "Population / employment\n(stand-in)" if is_stand_in(estimates) else "Unemployment"
    return f"GDP, {unit}", f"{labour}, {unit}"


def _draw_band(axes: Axes, estimate: Estimate, *index: int | slice) -> None:
    """Draw the band round its own median, since least squares is not corrected for bias."""
    label = "Bias-corrected median, with 68% band"
    plotting.draw_response(axes, estimate.bootstrap.at(*index), label, first=1)


def _draw_least_squares(axes: Axes, estimate: Estimate, *index: int | slice) -> None:
    path = estimate.least_squares[index]
    years = 1 + np.arange(len(path))
    axes.plot(years, path, "--", color="black", linewidth=0.9, label="Least squares")


def shares(estimates: Estimates) -> Plot:
    """The two variance shares that the paper's main claims are about (its Tables 4 and 5)."""
    figure, panels = plotting.wrapped_panels(2, 2, 2.8)
    estimate = estimates["shocks"].shares
    printed = printed_shares(estimates)
    labour = labour_name(estimates)
    if is_stand_in(estimates):
        labour += ", our stand-in for unemployment"
    titles = {
        (GDP, SUPPLY): "Supply's share of GDP",
        (LABOUR, DEMAND): fill(f"Demand's share of {labour}", 42),
    }
    for axes, ((variable, shock), title) in zip(panels, titles.items(), strict=True):
        first_ten_years = slice(YEAR_10 + 1)
        _draw_band(axes, estimate, first_ten_years, variable, shock)
        _draw_least_squares(axes, estimate, first_ten_years, variable, shock)
        axes.plot(printed[variable], "o", color=plotting.RED, label="Printed in the paper")
        axes.axhline(50, color=plotting.GREY, linestyle=":", label="Half")
        axes.set(title=title, xlabel=_YEAR, xlim=(0.7, 10.3), ylim=(0, 100))
    figure.supylabel("Forecast-error variance of growth, %")
    plotting.legend(figure)
    caption = f"The paper claims that both shares are over half. {band_note(estimates)}"
    return Plot(figure, [sample_note(estimates)], caption)


def _responses(estimates: Estimates, estimate: Estimate, unit: str, least_squares: bool) -> Plot:
    figure, panels = plotting.panels(2, 2, 1.9, sharex=True)
    for variable, name in enumerate(_axis_names(estimates, unit)):
        panels[variable, 0].set_ylabel(name)
        for shock, title in enumerate(_SHOCKS):
            panels[0, shock].set_title(title)
            axes = panels[variable, shock]
            _draw_band(axes, estimate, _EVERY_YEAR, variable, shock)
            if least_squares:
                _draw_least_squares(axes, estimate, _EVERY_YEAR, variable, shock)
    figure.supxlabel(_YEAR)
    plotting.legend(figure)
    signs = "The shocks are of one standard deviation, and are signed to raise GDP."
    caption = band_note(estimates)
    if least_squares:
        caption += " The paper plots least squares, with no band, and a negative supply shock."
    return Plot(figure, [signs, sample_note(estimates)], caption)


def figure_1(estimates: Estimates) -> Plot:
    return _responses(estimates, estimates["shocks"].responses, "growth in %", least_squares=True)


def levels(estimates: Estimates) -> Plot:
    return _responses(estimates, estimates["shocks"].levels, "level in %", least_squares=False)


def history(estimates: Estimates) -> Plot:
    """Each shock's part of each year's growth (the paper's equation 18), and the output gap."""
    result = estimates["shocks"]
    figure, panels = plotting.wrapped_panels(3, 1)
    for variable, name in enumerate(_axis_names(estimates, "growth in %")):
        parts = dict(zip(_SHOCKS, result.contributions[:, variable].T, strict=True))
        plotting.draw_contributions(panels[variable], result.periods, parts)
        panels[variable].set_ylabel(name)
    gap = panels[-1]
    years = plotting.time_axis(gap, result.periods)
    gap.axhline(0, color="black", linewidth=0.6)
    gap.plot(years, result.contributions[:, GDP, DEMAND].cumsum(), color=plotting.RED)
    gap.set(ylabel="Output gap, %", xlim=panels[GDP].get_xlim())
    plotting.legend(figure)
    note = "By least squares. The output gap is the running sum of demand's part of GDP growth."
    return Plot(figure, [note])
