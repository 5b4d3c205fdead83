from macrorep.output import plotting
from replications.favar_shadow_rate.analysis import FREED, PREFERRED
from replications.favar_shadow_rate.panel import RATE
from replications.favar_shadow_rate.summaries import grid_warning, response_warning, size_note
from replikit.estimates import Estimates
from replikit.exhibits import Plot

_RESPONDING = {
    "gdp": "GDP, %",
    "unemployment": "Unemployment, points",
    "consumption": "Consumption, %",
    "quasi_money": "Time deposits, %",
    "cpi": "Inflation, cumulated, %",
    "stock_index": "Stock index, %",
}
_SHOCK = "Quarters after a rise in the shadow rate of one standard deviation"
_BANDS = "Cumulated to levels, with 68% bootstrap bands."


def shadow_rate(estimates: Estimates) -> Plot:
    rate = estimates["grid"].data[RATE]
    figure, (axes,) = plotting.wrapped_panels(1, 1, 2.8)
    x = plotting.time_axis(axes, rate.index)
    axes.plot(x, rate, label="Shadow rate")
    axes.plot(
        x, estimates.data.table["deposit_rate"][rate.index], "--", label="One-year deposit rate"
    )
    axes.set_ylabel("Percent a year")
    plotting.legend(figure)
    note = (
        "Inflation, plus the real US bill rate, plus the free-market depreciation, over four "
        "quarters."
    )
    return Plot(figure, [note])


def figure_1(estimates: Estimates) -> Plot:
    table = estimates["grid"].criteria
    figure, (criteria, shares) = plotting.wrapped_panels(2, 2, 2.4)
    for name, line in (("ic1", "o-"), ("ic2", "s--")):
        criteria.plot(
            table[name],
            line,
            markersize=4,
            label=f"{name.upper()}: lowest at {table[name].idxmin()}",
        )
    criteria.legend()
    shares.bar(table.index[1:], table["share"][1:])
    criteria.set(xlabel="Factors", ylabel="Criterion", xticks=table.index)
    shares.set(xlabel="Factors", ylabel="Cumulative share of variance", xticks=table.index[1:])
    return Plot(
        figure, ["The paper's equations 20 and 21, on principal components.", size_note(estimates)]
    )


def _common(estimates: Estimates, names: dict[str, str]) -> Plot:
    grid = estimates["grid"]
    figure, panels = plotting.wrapped_panels(2, 1, 2.1)
    for axes, (name, title) in zip(panels, names.items(), strict=True):
        x = plotting.time_axis(axes, grid.data.index)
        explained = 1 - (grid.data[name] - grid.common[name]).var() / grid.data[name].var()
        axes.plot(
            x, grid.data[name], ".-", color=plotting.GREY, linewidth=0.8, markersize=3, label="Data"
        )
        axes.plot(x, grid.common[name], color=plotting.BLUE, label="Common component")
        axes.set_title(f"{title} (R-squared {explained:.2f})")
        axes.set_ylabel("Points" if name == "unemployment" else "Percent")
    plotting.legend(figure)
    note = "Quarterly changes; 6 factors and 3 lags."
    return Plot(figure, [note, size_note(estimates), grid_warning(grid.fits.loc[[PREFERRED]])])


def figure_2(estimates: Estimates) -> Plot:
    has_non_oil = "non_oil_gdp" in estimates["grid"].data
    name, title = ("non_oil_gdp", "Non-oil GDP") if has_non_oil else ("gdp", "GDP")
    return _common(
        estimates,
        {name: f"{title}, a stand-in for industry's value added", "unemployment": "Unemployment"},
    )


def figure_3(estimates: Estimates) -> Plot:
    return _common(estimates, {"house_price": "Tehran house prices", "stock_index": "Stock index"})


def figure_6(estimates: Estimates) -> Plot:
    fits = [name for name in estimates.settings["fits"] if name not in FREED]
    figure, grid = plotting.panels(len(_RESPONDING), len(fits), 1.35, sharex=True)
    for column, fit in enumerate(fits):
        size = estimates["responses", fit].of(RATE)[0].value[0]
        grid[0, column].set_title(
            "{} factors, {} lags".format(*fit.split("x")) + f"\nshock of {size:.1f} points"
        )
        for row, (name, title) in enumerate(_RESPONDING.items()):
            plotting.draw_response(grid[row, column], estimates["responses", fit].of(name)[0])
            grid[row, 0].set_ylabel(title.replace(", ", ",\n", len(title) > 16))
    figure.supxlabel(_SHOCK)
    imposed = "The zero impacts in the first five rows are imposed. Scales differ by panel."
    return Plot(figure, [_BANDS, imposed, size_note(estimates), response_warning(estimates, *fits)])


def free_loadings(estimates: Estimates) -> Plot:
    figure, panels = plotting.wrapped_panels(len(_RESPONDING))
    for axes, (name, title) in zip(panels, _RESPONDING.items(), strict=True):
        fit = "delayed" if name in FREED["delayed"] else "immediate"
        plotting.draw_response(axes, estimates["responses", fit].of(name)[0])
        axes.set_title(title)
    figure.supxlabel(_SHOCK)
    note = "6 factors and 3 lags. One fit frees the first four series, and another the CPI."
    return Plot(figure, [_BANDS, note, size_note(estimates), response_warning(estimates, *FREED)])
