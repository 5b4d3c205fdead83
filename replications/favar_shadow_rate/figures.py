"""The figures that spec.yaml lists."""

from matplotlib.axes import Axes

from macrorep.output import plotting
from replications.favar_shadow_rate.analysis import Responses
from replications.favar_shadow_rate.model import DELAYED, PREFERRED, Size
from replications.favar_shadow_rate.panel import RATE
from replications.favar_shadow_rate.summaries import (
    fit_warning,
    grid_warning,
    response_warning,
    seasons_note,
    size_note,
)
from replikit.estimates import Estimates
from replikit.exhibits import Plot

_RESPONDING = {
    RATE: "Shadow rate, points",
    "gdp": "GDP, %",
    "unemployment": "Unemployment, points",
    "consumption": "Consumption, %",
    "quasi_money": "Time deposits, %",
    "cpi": "Consumer prices, %",
    "stock_index": "Stock index, %",
}
_ESTIMATORS = {
    "main": "Penalised",
    "weak_penalty": "Weak penalty",
    "strong_penalty": "Strong penalty",
    "two_step": "Two-step",
    "plain_em": "Plain maximum likelihood",
}
_BANDS = "The responses are of levels, with 68% posterior bands."


def shadow_rate(estimates: Estimates) -> Plot:
    rate = estimates["grid"].data[RATE]
    deposit_rate = estimates.data.table["deposit_rate"][rate.index]
    figure, (axes,) = plotting.wrapped_panels(1, 1, 2.8)
    x = plotting.time_axis(axes, rate.index)
    axes.plot(x, rate, label="Shadow rate")
    axes.plot(x, deposit_rate, "--", label="One-year deposit rate")
    axes.set_ylabel("Percent a year")
    plotting.legend(figure)
    note = (
        "The shadow rate is inflation, plus the real US bill rate, plus the free-market "
        "depreciation, over four quarters."
    )
    return Plot(figure, [note])


def figure_1(estimates: Estimates) -> Plot:
    table = estimates["choice"].bai_ng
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
    note = "The criteria are the paper's equations 20 and 21, on principal components."
    return Plot(figure, [note, size_note(estimates), seasons_note(estimates)])


def _common(estimates: Estimates, titles: dict[str, str]) -> Plot:
    """Two series beside their common components, the first term of the paper's equation 1."""
    grid = estimates["grid"]
    figure, panels = plotting.wrapped_panels(2, 1, 2.1)
    for axes, (name, title) in zip(panels, titles.items(), strict=True):
        x = plotting.time_axis(axes, grid.data.index)
        data, common = grid.data[name], grid.common[name]
        explained = 1 - (data - common).var() / data.var()
        axes.plot(x, data, ".-", color=plotting.GREY, linewidth=0.8, markersize=3, label="Data")
        axes.plot(x, common, color=plotting.BLUE, label="Common component")
        axes.set_title(f"{title} (R-squared {explained:.2f})")
        axes.set_ylabel("Points" if name == "unemployment" else "Percent")
    plotting.legend(figure)
    note = "The series are quarterly changes, and the model has 6 factors and 3 lags."
    return Plot(
        figure,
        [
            note,
            size_note(estimates),
            seasons_note(estimates),
            grid_warning(grid.fits.loc[[PREFERRED]]),
        ],
    )


def figure_2(estimates: Estimates) -> Plot:
    if "non_oil_gdp" in estimates["grid"].data:
        output = {"non_oil_gdp": "Non-oil GDP, a stand-in for industry's value added"}
    else:
        output = {"gdp": "GDP, a stand-in for industry's value added"}
    return _common(estimates, output | {"unemployment": "Unemployment"})


def figure_3(estimates: Estimates) -> Plot:
    return _common(estimates, {"house_price": "Tehran house prices", "stock_index": "Stock index"})


def _after_shock(estimates: Estimates) -> str:
    return f"Quarters after the shadow rate rises by {estimates.settings['shock']} points"


def _draw_posterior(axes: Axes, result: Responses, name: str) -> None:
    assert result.scaled is not None and result.medians is not None
    band = result.scaled[name]
    plotting.draw_response(axes, band._replace(value=result.medians[name]), "Posterior median")
    axes.plot(band.value, ":", color="black", linewidth=1, label="Penalised maximum")


def figure_6(estimates: Estimates) -> Plot:
    fits = [name for name in estimates.settings["fits"] if name != "delayed"]
    figure, grid = plotting.panels(len(_RESPONDING), len(fits), 1.1, sharex=True, sharey="row")
    for column, fit in enumerate(fits):
        size = Size.named(fit)
        grid[0, column].set_title(f"{size.factors} factors, {size.lags} lags")
        for row, name in enumerate(_RESPONDING):
            _draw_posterior(grid[row, column], estimates["responses", fit], name)
    for axes, title in zip(grid[:, 0], _RESPONDING.values(), strict=True):
        axes.set_ylabel(title.replace(", ", ",\n"))
    figure.align_ylabels()
    plotting.legend(figure)
    figure.supxlabel(_after_shock(estimates))
    imposed = "GDP, unemployment, consumption and deposits are held to zero on impact."
    sizes = ", ".join(f"{estimates['responses', fit].estimate.loc[0, RATE]:.1f}" for fit in fits)
    caption = (
        "The paper plots a shock of one standard deviation, which in these models is "
        f"{sizes} points. Here all have one size, so that the columns can be compared."
    )
    notes = [_BANDS, imposed, seasons_note(estimates), response_warning(estimates, *fits)]
    return Plot(figure, notes, caption)


def free_loadings(estimates: Estimates) -> Plot:
    figure, panels = plotting.wrapped_panels(len(DELAYED), 2)
    for axes, name in zip(panels, DELAYED, strict=True):
        _draw_posterior(axes, estimates["responses", "delayed"], name)
        held = estimates["responses", "6x3"].medians[name]
        axes.plot(held, "--", color=plotting.RED, label="Median if held to zero on impact")
        axes.set_title(_RESPONDING[name])
    plotting.legend(figure)
    figure.supxlabel(_after_shock(estimates))
    notes = [
        "The model has 6 factors and 3 lags.",
        _BANDS,
        seasons_note(estimates),
        response_warning(estimates, "delayed", "6x3"),
    ]
    return Plot(figure, notes)


def estimators(estimates: Estimates) -> Plot:
    results = estimates.across_variants("responses", "6x3", among=_ESTIMATORS)
    shown = {_ESTIMATORS[name]: result for name, result in results.items()}
    alternatives = [label for label in shown if label != _ESTIMATORS["main"]]
    names = [name for name in _RESPONDING if name != RATE]
    figure, panels = plotting.wrapped_panels(len(names))
    for axes, name in zip(panels, names, strict=True):
        plotting.draw_response(axes, results["main"].scaled[name], _ESTIMATORS["main"])
        for number, label in enumerate(alternatives, start=1):
            result = shown[label]
            scale = estimates.settings["shock"] / result.estimate.loc[0, RATE]
            line = plotting.LINES[number % len(plotting.LINES)]
            colour = plotting.COLOURS[number]
            axes.plot(scale * result.estimate[name], line, color=colour, linewidth=1, label=label)
        axes.set_title(_RESPONDING[name])
    plotting.legend(figure, 5)
    figure.supxlabel(_after_shock(estimates))
    warning = fit_warning({f"by {label.lower()}": result.status for label, result in shown.items()})
    note = "The responses are of levels, with 6 factors and 3 lags and the penalised 68% band."
    return Plot(figure, [note, seasons_note(estimates), warning])
