import numpy as np
import pandas as pd

from macrorep.output import plotting
from replications.ssvs_monetary import summaries
from replikit.estimates import Estimates
from replikit.exhibits import Plot

_NAMES = {
    "gdp": "GDP",
    "price": "Prices",
    "exchange_rate": "Exchange rate",
    "base_money": "Base money",
}


def figure_1(estimates: Estimates) -> Plot:
    table = estimates["forecasts"].table.query("variable == 'price' and horizon == 1")
    figure, (levels, errors) = plotting.wrapped_panels(2, 1, 2.2)
    for number, (model, name) in enumerate({"ssvs_wishart": "SSVS-Wishart", "ols": "OLS"}.items()):
        rows = table[table["model"] == model]
        for axes, values in ((levels, rows["forecast"]), (errors, 100 * rows["error"])):
            x = plotting.time_axis(axes, pd.PeriodIndex(rows["origin"]) + 1)
            axes.plot(x, values, plotting.LINES[number], label=name)
    levels.plot(x, rows["actual"], "k.", markersize=4, label="Actual")
    errors.axhline(0, color="black", linewidth=0.6)
    levels.set_ylabel("Log price level")
    errors.set_ylabel("Actual less forecast, %")
    plotting.legend(figure)
    return Plot(figure, [summaries.warning(estimates, "recursive_forecasts", "ssvs_wishart")])


def _responses(estimates: Estimates, prior: str) -> Plot:
    figure, panels = plotting.wrapped_panels(4, 2)
    for axes, (variable, name) in zip(panels, _NAMES.items(), strict=True):
        band = summaries.responses(estimates, variable, prior)[0]
        plotting.draw_response(axes, band)
        # Explosive draws widen the late bands until the median cannot be seen.
        seen = np.concatenate([band.value, band.lower[:13], band.upper[:13]])
        axes.set_ylim(seen.min() - np.ptp(seen) / 10, seen.max() + np.ptp(seen) / 10)
        axes.set_title(name)
    figure.supxlabel("Quarters after the shock")
    figure.supylabel("Percent, for 1% of base money")
    note = "Posterior medians with 10th and 90th percentiles. The axes are cut to the bands of the "
    note += "first three years."
    return Plot(figure, [note, summaries.warning(estimates, "responses", prior)])


def figure_2(estimates: Estimates) -> Plot:
    return _responses(estimates, "ols")


def figure_3(estimates: Estimates) -> Plot:
    return _responses(estimates, "ssvs_wishart")
