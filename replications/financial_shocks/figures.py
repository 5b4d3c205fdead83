"""The paper's ten figures, and one that sets its variance shares beside ours."""

import numpy as np

from macrorep.output import plotting
from replications.financial_shocks.analysis import IMPACT, LONG_RUN
from replications.financial_shocks.summaries import printed_shares, sample_note
from replikit.estimates import Estimates
from replikit.exhibits import Plot
from replikit.labels import words

_NAMES = {
    "gdp": "GDP growth",
    "inflation": "Inflation",
    "deposit_rate": "Deposit rate",
    "investment": "Investment growth",
    "stock_index": "Real stock returns",
    "loans": "Real loan growth",
    "house_price": "Real house-price growth",
}
# A shock has one colour in all four models.
_COLOURS = {
    "supply": 0,
    "demand": 1,
    "monetary": 2,
    "investment": 3,
    "financial": 4,
    "loan_supply": 4,
    "house_price": 5,
}
_HORIZONS = {IMPACT: "on impact", LONG_RUN: "after five years"}
_CORRECT, _REUSED = "Correct sampler, with 68% band", "Conjecture: columns reused"


def shares(estimates: Estimates) -> Plot:
    """GDP and inflation in model 1, with a row for each variable and a column for each horizon."""
    result = estimates["model", "1"]
    printed = printed_shares(estimates)
    conjecture = estimates.reconstructed()["model", "1"]
    figure, panels = plotting.panels(2, 2, 1.9, sharex=True, sharey=True)
    places = np.arange(len(result.shocks))
    for row, variable in enumerate(("gdp", "inflation")):
        for column, (quarter, when) in enumerate(_HORIZONS.items()):
            axes = panels[row, column]
            position = result.variables.index(variable)
            ours = result.bands.at(quarter - 1, position)
            reused = conjecture.bands.at(quarter - 1, position)
            theirs = printed["1", variable, quarter][list(result.shocks)]
            axes.barh(places, theirs, 0.7, color="#d4d4d4", label="Printed in the paper")
            axes.plot(reused.value, places - 0.15, "D", color=plotting.RED, ms=4.5, label=_REUSED)
            axes.hlines(places + 0.15, ours.lower, ours.upper, color=plotting.BLUE, linewidth=1)
            axes.plot(ours.value, places + 0.15, "o", color=plotting.BLUE, ms=5, label=_CORRECT)
            axes.set_title(f"{_NAMES[variable]}, {when}")
            axes.set_yticks(places, [_shock_name(shock) for shock in result.shocks])
            axes.set_ylim(len(places) - 0.5, -0.5)
    figure.supxlabel("The shock's share of forecast-error variance (posterior median)")
    plotting.legend(figure)
    caption = (
        "The printed shares are nearly equal. In the conjecture one column of the rotation may "
        "serve several shocks, which evens their shares out; it was found by looking at the "
        "printed numbers, and supports no claim."
    )
    return Plot(figure, [f"Model 1. {sample_note(estimates, '1')}"], caption)


def _shock_name(shock: str) -> str:
    return words(shock).capitalize()


def _history(estimates: Estimates, model: str, variable: str) -> Plot:
    result = estimates["model", model]
    figure, (axes,) = plotting.wrapped_panels(1, 1, 3)
    columns = result.history.contributions[:, result.variables.index(variable)].T
    parts = dict(zip(map(_shock_name, result.shocks), columns, strict=True))
    colours = [_COLOURS[shock] for shock in result.shocks]
    plotting.draw_contributions(axes, result.periods, parts, colours)
    axes.set_ylabel(f"{_NAMES[variable]},\n% over four quarters")
    plotting.legend(figure)
    stable, count = result.history.stable_draws, result.search["draws"]
    if not stable:
        return Plot(figure, [f"Model {model}: posterior means. Every draw is explosive."])
    note = f"Model {model}: posterior means over the {stable:,} of {count:,} draws that are stable."
    caption = (
        "Means add up, as each draw's parts do, but hide how widely the draws disagree about any "
        "one quarter. Explosive draws are left out, since their parts grow without bound."
    )
    return Plot(figure, [note], caption)


def _responses(estimates: Estimates, model: str, shock: str) -> Plot:
    result = estimates["model", model]
    conjecture = estimates.reconstructed()["model", model]
    column = result.shocks.index(shock)
    figure, panels = plotting.wrapped_panels(len(result.variables))
    for position, (axes, variable) in enumerate(zip(panels, result.variables, strict=True)):
        plotting.draw_response(axes, result.responses.at(slice(None), position, column), _CORRECT)
        reused = conjecture.responses.value[:, position, column]
        axes.plot(reused, "--", color=plotting.RED, label=_REUSED)
        axes.set_title(_NAMES[variable])
    figure.supxlabel(f"Quarters after a {shock.replace('_', '-')} shock of one standard deviation")
    figure.supylabel("Percentage points")
    plotting.legend(figure)
    caption = "The conjecture's prior, scaled by variances, also makes its shocks larger."
    notes = [f"Model {model}: posterior medians.", sample_note(estimates, model)]
    return Plot(figure, notes, caption)


def figure_1(estimates: Estimates) -> Plot:
    return _history(estimates, "1", "gdp")


def figure_2(estimates: Estimates) -> Plot:
    return _history(estimates, "1", "stock_index")


def figure_3(estimates: Estimates) -> Plot:
    return _responses(estimates, "1", "financial")


def figure_4(estimates: Estimates) -> Plot:
    return _history(estimates, "2", "gdp")


def figure_5(estimates: Estimates) -> Plot:
    return _history(estimates, "2", "loans")


def figure_6(estimates: Estimates) -> Plot:
    return _history(estimates, "2", "house_price")


def figure_7(estimates: Estimates) -> Plot:
    return _responses(estimates, "2", "loan_supply")


def figure_8(estimates: Estimates) -> Plot:
    return _responses(estimates, "2", "house_price")


def figure_9(estimates: Estimates) -> Plot:
    return _history(estimates, "A", "gdp")


def figure_10(estimates: Estimates) -> Plot:
    return _history(estimates, "B", "gdp")
