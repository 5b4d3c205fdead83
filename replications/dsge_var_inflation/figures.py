import pandas as pd

from macrorep.output import plotting
from replications.dsge_var_inflation import summaries
from replications.dsge_var_inflation.analysis import SHOCKS
from replikit.estimates import Estimates
from replikit.exhibits import Plot

_MODELS = {
    "dsge_var": "DSGE-VAR",
    "var": "VAR",
    "bvar": "Minnesota BVAR",
    "ar1": "AR(1)",
    "random_walk": "Random walk",
}
_MARKS = ("o-", "s--", "^-.", "v:", "D-")


def figure_1(estimates: Estimates) -> Plot:
    table = summaries.evidence(estimates).unstack("lags")
    figure, (axes,) = plotting.wrapped_panels(1, 1, 3)
    names = [f"{weight:g}".replace("inf", "∞") for weight in table.index]
    for lags, mark in zip(table, _MARKS, strict=False):
        axes.plot(names, table[lags], mark, markersize=4, label=f"{lags} lag{'s' * (lags > 1)}")
    axes.set(xlabel="Weight of the DSGE prior, λ", ylabel="Log marginal likelihood")
    plotting.legend(figure)
    return Plot(figure, [summaries.sample_note(estimates), summaries.grid_warning(estimates)])


def figure_2(estimates: Estimates) -> Plot:
    weights = (estimates.settings["chosen"]["weight"], 5)
    figure, grid = plotting.panels(2, 2, sharex=True, sharey="row")
    for column, weight in enumerate(weights):
        cell = summaries.chosen_cell(estimates, weight)
        for row, shock in enumerate(SHOCKS):
            axes = grid[row, column]
            plotting.draw_response(axes, cell.var_responses[0].at(slice(None), row), "DSGE-VAR")
            axes.plot(cell.model_responses[:, row], "--", color=plotting.RED, label="DSGE model")
            axes.set_title(f"{shock.capitalize()} shock, λ = {weight}")
    figure.supxlabel("Quarters after a shock of one standard deviation")
    figure.supylabel("Inflation, points a quarter")
    plotting.legend(figure)
    note = "Medians with 10-90% bands, and the model at its posterior mode (equations 40-43)."
    return Plot(
        figure,
        [note, summaries.sample_note(estimates), summaries.grid_warning(estimates, *weights)],
    )


def figure_3(estimates: Estimates) -> Plot:
    table = summaries.forecasts(estimates)
    actual = estimates["observables"].table["inflation"].loc[table["origin"].min() - 4 :]
    figure, grid = plotting.panels(3, 1, 1.6, sharex=True, sharey=True)
    for number, (axes, model) in enumerate(zip(grid[:, 0], _MODELS, strict=False)):
        axes.plot(plotting.time_axis(axes, actual.index), actual, "k", label="Data")
        for origin, rows in table[table["model"] == model].groupby("origin"):
            x = plotting.positions(pd.period_range(origin + 1, periods=len(rows)))
            axes.plot(
                x,
                rows["forecast"],
                color=plotting.COLOURS[number],
                linewidth=1,
                marker="o",
                markersize=3,
                markevery=[0],
                label=_MODELS[model],
            )
        axes.set_title(_MODELS[model])
    figure.supylabel("Inflation, percent a quarter")
    plotting.legend(figure)
    return Plot(
        figure,
        [
            "Each path starts at its dot, one quarter after the origin.",
            summaries.forecast_note(estimates),
        ],
    )


def figure_4(estimates: Estimates) -> Plot:
    table = summaries.rmse(estimates)
    figure, (axes,) = plotting.wrapped_panels(1, 1, 2.8)
    for (model, name), mark in zip(_MODELS.items(), _MARKS, strict=True):
        axes.plot(table[model], mark, markersize=4, label=name)
    axes.set(xlabel="Quarters ahead", ylabel="RMSE, points a quarter", ylim=(0, None))
    plotting.legend(figure, 5)
    return Plot(figure, [summaries.forecast_note(estimates)])
