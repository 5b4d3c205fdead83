"""The paper's four figures, and ours of the gains in its Table 3."""

import numpy as np
import pandas as pd

from macrorep.output import plotting
from macrorep.var import bands
from replications.dsge_var_inflation import summaries
from replications.dsge_var_inflation.grid import SHOCKS
from replikit.estimates import Estimates
from replikit.exhibits import Plot
from replikit.published import read_published

_MODELS = {
    "dsge_var": "DSGE-VAR",
    "var": "VAR",
    "bvar": "Minnesota BVAR",
    "ar1": "AR(1) (ours)",
    "random_walk": "Random walk (ours)",
    "hierarchical": "Hierarchical BVAR (ours)",
}
_MARKS = ("o-", "s--", "^-.", "v:", "D-", "x--")
_ADJUSTED, _UNADJUSTED = "Seasonally adjusted (ours)", "Unadjusted (conjecture)"
# Where an infinite weight is drawn on the logarithmic axis.
_INFINITY = 30


def gains(estimates: Estimates) -> Plot:
    ours = summaries.gains(estimates)
    conjecture = summaries.gains(estimates.reconstructed())
    figure, (row,) = plotting.panels(1, 2, 2.6, sharey=True)
    for axes, rival in zip(row, summaries.RIVALS, strict=True):
        band = bands(summaries.resampled_gains(estimates, rival), 0.9, value=ours[rival].to_numpy())
        plotting.draw_response(axes, band, _ADJUSTED, first=1)
        axes.plot(conjecture[rival], "--", color=plotting.RED, label=_UNADJUSTED)
        printed = {
            cell.horizon: value
            for cell, value in read_published(estimates).items()
            if (cell.exhibit, cell.row) == ("table_3", rival)
        }
        axes.plot(pd.Series(printed), "kD", markersize=4, label="Printed, where legible")
        axes.set(title=f"Against a {_MODELS[rival]}", xticks=ours.index, xmargin=0.03)
    figure.supxlabel("Quarters ahead")
    figure.supylabel("DSGE-VAR's gain in RMSE, %")
    plotting.legend(figure)
    note = (
        "Above zero the DSGE-VAR forecasts inflation better, as the paper says it always does. The "
        "shading is a 90% interval."
    )
    caption = (
        "The interval is from a block bootstrap of the origins. "
        f"{summaries.forecast_note(estimates)}"
    )
    return Plot(figure, [note, summaries.forecast_warning(estimates)], caption)


def figure_1(estimates: Estimates) -> Plot:
    chosen = estimates.settings["chosen"]
    papers_lowest = min(estimates.settings["weights"])
    figure, (row,) = plotting.panels(1, 2, 2.8, sharex=True)
    readings = {_ADJUSTED: estimates, _UNADJUSTED: estimates.reconstructed()}
    for axes, (title, reading) in zip(row, readings.items(), strict=True):
        table = summaries.wide_grid(reading)["laplace"].unstack("lags")
        weights = np.minimum(table.index, _INFINITY)
        axes.axvspan(weights.min(), papers_lowest, color="#f2f2f2", zorder=0)
        for lags, mark in zip(table, _MARKS, strict=False):
            label = "1 lag" if lags == 1 else f"{lags} lags"
            axes.plot(weights, table[lags], mark, markersize=3, label=label)
        choice = chosen["weight"], table.loc[chosen["weight"], chosen["lags"]]
        axes.plot(*choice, "ko", fillstyle="none", markersize=9, label="Paper's choice")
        axes.set(title=title, xscale="log")
        axes.set_xticks(
            [0.2, 0.5, 1, 2, 5, 10, _INFINITY], ["0.2", "0.5", "1", "2", "5", "10", "∞"]
        )
        axes.minorticks_off()
    figure.supxlabel("Weight of the DSGE prior, λ")
    figure.supylabel("Log marginal likelihood")
    plotting.legend(figure, 5)
    notes = ["The shaded weights are below the paper's grid.", summaries.grid_warning(estimates)]
    caption = (
        "By Laplace's method. The two panels explain different data, so their levels cannot be "
        f"compared. {summaries.sample_note(estimates)}"
    )
    return Plot(figure, notes, caption)


def figure_2(estimates: Estimates) -> Plot:
    weights = summaries.compared_weights(estimates)
    figure, grid = plotting.panels(2, 2, sharex=True, sharey="row")
    compared = summaries.compared_responses(estimates, summaries.cells(estimates))
    for column, (weight, responses) in enumerate(zip(weights, compared, strict=True)):
        band = responses.bands.whole
        for row, shock in enumerate(SHOCKS):
            axes = grid[row, column]
            plotting.draw_response(axes, band.at(slice(None), row), "DSGE-VAR")
            axes.plot(responses.model[:, row], "--", color=plotting.RED, label="DSGE model")
            axes.set_title(f"{shock.capitalize()} shock, λ = {weight}")
    figure.supxlabel("Quarters after a shock of one standard deviation")
    figure.supylabel("Inflation, points a quarter")
    plotting.legend(figure)
    note = "Medians with 10-90% bands, and the model at its posterior mode (equations 40-43)."
    notes = [note, summaries.grid_warning(estimates, *weights)]
    return Plot(figure, notes, summaries.sample_note(estimates))


def figure_3(estimates: Estimates) -> Plot:
    table = estimates["forecasts"].table
    a_year_before = table["origin"].min() - 4
    actual = estimates["observables"].table["inflation"].loc[a_year_before:]
    figure, grid = plotting.panels(3, 1, 1.6, sharex=True, sharey=True)
    papers_models = ("dsge_var", *summaries.RIVALS)
    for axes, model, colour in zip(grid[:, 0], papers_models, plotting.COLOURS, strict=False):
        axes.plot(plotting.time_axis(axes, actual.index), actual, "k", label="Data")
        for origin, rows in table[table["model"] == model].groupby("origin"):
            quarters = pd.period_range(origin + 1, periods=len(rows))
            axes.plot(
                plotting.positions(quarters),
                rows["forecast"],
                color=colour,
                linewidth=1,
                marker="o",
                markersize=3,
                markevery=[0],
                label=_MODELS[model],
            )
        axes.set_title(_MODELS[model])
    figure.supylabel("Inflation, percent a quarter")
    plotting.legend(figure)
    note = "Each path starts at its dot, one quarter after the origin."
    notes = [note, summaries.forecast_warning(estimates)]
    return Plot(figure, notes, summaries.forecast_note(estimates))


def figure_4(estimates: Estimates) -> Plot:
    table = summaries.rmse(estimates)
    figure, (axes,) = plotting.wrapped_panels(1, 1, 3)
    for (model, name), mark in zip(_MODELS.items(), _MARKS, strict=True):
        axes.plot(table[model], mark, markersize=4, label=name)
    axes.axhline(
        summaries.PRINTED_AXIS_END, color="black", linewidth=0.8, label="Top of the paper's axis"
    )
    axes.set(xlabel="Quarters ahead", ylabel="RMSE, points a quarter", ylim=(0, None))
    plotting.legend(figure)
    return Plot(figure, [summaries.forecast_warning(estimates)], summaries.forecast_note(estimates))
