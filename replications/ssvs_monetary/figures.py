"""The paper's three figures, and one of ours."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrorep.output import plotting
from replications.ssvs_monetary import summaries
from replications.ssvs_monetary.summaries import OUTPUT_AND_PRICES
from replikit.estimates import Estimates
from replikit.exhibits import Plot

_NAMES = {
    "gdp": "GDP",
    "price": "Prices",
    "exchange_rate": "Exchange rate",
    "base_money": "Base money",
}


def both_ways(estimates: Estimates) -> Plot:
    printed = summaries.printed(estimates, "table_4")
    figure, (row,) = plotting.panels(1, 2, 2.6, sharey=True)
    for axes, variable in zip(row, OUTPUT_AND_PRICES, strict=True):
        correct = summaries.response(estimates, variable).value
        transposed = summaries.response(estimates.reconstructed(), variable).value
        axes.axhline(0, color="black", linewidth=0.6)
        axes.plot(correct, color=plotting.BLUE, linewidth=2, label="Computed correctly")
        axes.plot(transposed, "--", color=plotting.RED, label="Lags transposed (conjecture)")
        quarter, peak = printed.loc[variable, ["peak_quarter", "peak"]]
        axes.plot(quarter, peak, "kD", markersize=5, label="Printed peak")
        axes.set(title=_NAMES[variable], xmargin=0)
    figure.supxlabel("Quarters after a 1% shock to base money")
    figure.supylabel("Response, %")
    plotting.legend(figure)
    notes = [
        "Posterior medians under SSVS-Wishart. The conjecture has oil revenue as recorded.",
        summaries.warning(estimates, "responses", "ssvs_wishart"),
    ]
    caption = (
        "With the lag matrices transposed, each dashed line is really base money's response to an "
        "innovation in that variable. Figure 3 has the bands around the correct medians."
    )
    return Plot(figure, notes, caption)


def figure_1(estimates: Estimates) -> Plot:
    table = estimates["forecasts"].table.query("variable == 'price' and horizon == 1")
    figure, (levels, errors) = plotting.wrapped_panels(2, 1, 2.2)
    ssvs = table[table["model"] == "ssvs_wishart"]
    ols = table[table["model"] == "ols"]
    targets = pd.PeriodIndex(ols["origin"]) + 1
    x = plotting.time_axis(levels, targets)
    plotting.time_axis(errors, targets)
    for number, (name, rows) in enumerate({"SSVS-Wishart": ssvs, "OLS": ols}.items()):
        levels.plot(x, rows["forecast"], plotting.LINES[number], label=name)
        errors.plot(x, 100 * rows["error"], plotting.LINES[number], label=name)
    levels.plot(x, ols["actual"], "k.", markersize=4, label="Actual")
    errors.axhline(0, color="black", linewidth=0.6)
    levels.set_ylabel("Log price level")
    errors.set_ylabel("Actual less forecast, %")
    plotting.legend(figure)
    return Plot(figure, [summaries.warning(estimates, "recursive_forecasts", "ssvs_wishart")])


def _responses(estimates: Estimates, prior: str) -> tuple[Figure, list[Axes]]:
    """The responses under `prior`, on axes that hold the bands of both OLS and SSVS-Wishart."""
    figure, panels = plotting.wrapped_panels(4, 2)
    for axes, (variable, name) in zip(panels, _NAMES.items(), strict=True):
        band = summaries.response(estimates, variable, prior)
        plotting.draw_response(axes, band, "Median, with 10th and 90th percentiles")
        both = [summaries.response(estimates, variable, shown) for shown in ("ols", "ssvs_wishart")]
        lowest = min(np.min(both), -1)
        highest = max(np.max(both), 1)
        # Explosive draws widen the late bands a hundredfold.
        axes.set_yscale("symlog", linthresh=1)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.set(title=name, ylim=(1.2 * lowest, 1.2 * highest))
    figure.supxlabel("Quarters after the shock")
    figure.supylabel("Percent, for 1% of base money")
    return figure, panels


def figure_2(estimates: Estimates) -> Plot:
    figure, _ = _responses(estimates, "ols")
    plotting.legend(figure)
    return Plot(figure, ["The axes are those of Figure 3: linear within ±1, and then logarithmic."])


def figure_3(estimates: Estimates) -> Plot:
    figure, panels = _responses(estimates, "ssvs_wishart")
    scaled = estimates.variants()["data_scale"]
    for axes, variable in zip(panels, _NAMES, strict=True):
        band = summaries.response(scaled, variable)
        for edge in (band.lower, band.upper):
            label = "The percentiles with the prior scaled by the data (ours)"
            axes.plot(edge, "--", color=plotting.RED, linewidth=1, label=label)
    plotting.legend(figure)
    notes = [
        "The axes are those of Figure 2: linear within ±1, and then logarithmic.",
        summaries.warning(estimates, "responses", "ssvs_wishart"),
    ]
    caption = (
        "The shading is under the paper's prior, whose covariance has an identity scale. The "
        "dashed lines change only that scale."
    )
    return Plot(figure, notes, caption)
