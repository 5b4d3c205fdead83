import pandas as pd

from macrorep.forecasting import diebold_mariano
from replications.dsge_var_inflation import summaries
from replikit.estimates import Estimates
from replikit.exhibits import Table


def table_1(estimates: Estimates) -> Table:
    grid = summaries.grid(estimates).rename(index=lambda weight: f"{weight:g}", level="lambda")
    parts = {"lags": "log_marginal_likelihood", "laplace": "laplace"}
    frame = pd.concat(
        [
            grid[column].unstack("lags", sort=False).add_prefix(f"{name}_")
            for name, column in parts.items()
        ],
        axis=1,
    )
    note = (
        "By modified harmonic mean, with Monte Carlo errors of at most "
        f"{grid['monte_carlo_error'].max():.2f}, and then by Laplace's method."
    )
    return Table(
        frame, [note, summaries.sample_note(estimates), summaries.grid_warning(estimates)], 1
    )


def table_2(estimates: Estimates) -> Table:
    chosen = estimates.settings["chosen"]
    note = f"At lambda {chosen['weight']} with {chosen['lags']} lags; 90% intervals."
    notes = [
        note,
        summaries.sample_note(estimates),
        summaries.grid_warning(estimates, chosen["weight"]),
    ]
    return Table(summaries.chosen_cell(estimates).parameters.rename_axis("parameter"), notes, 3)


def table_3(estimates: Estimates) -> Table:
    gains, table = summaries.gains(estimates), summaries.forecasts(estimates)
    loss = table.set_index(["model", "horizon"])["error"].sort_index(kind="stable") ** 2
    frame = pd.DataFrame(index=gains.index)
    for rival in gains:
        frame[f"over_{rival}"] = gains[rival]
        frame[f"p_{rival}"] = [
            diebold_mariano(loss["dsge_var", horizon], loss[rival, horizon], horizon)[1]
            for horizon in gains.index
        ]
    note = (
        "100 (1 - RMSE / rival's RMSE), with small-sample Diebold-Mariano p-values where there "
        "are more than twice as many errors as steps and their long-run variance is positive."
    )
    return Table(frame, [note, summaries.forecast_note(estimates)])


def rmse(estimates: Estimates) -> Table:
    return Table(
        summaries.rmse(estimates),
        ["Percentage points a quarter.", summaries.forecast_note(estimates)],
    )


def convergence(estimates: Estimates) -> Table:
    grid = summaries.grid(estimates).drop(columns=["log_marginal_likelihood", "laplace"])
    grid.index = [f"lambda {weight:g}, lag {lags}" for weight, lags in grid.index]
    frame = pd.concat([grid, summaries.origins(estimates).add_prefix("origin ", axis=0)])
    note = (
        "The worst parameter in two chains; a run that fails is repeated once, longer. Converged "
        "means R-hat under 1.05 and an effective sample over 100. Of "
        f"{estimates.settings['starts']} starts of the optimiser, the count is those within 0.1 "
        "of the best."
    )
    return Table(frame.rename_axis("fit"), [note], {"r_hat": 3, "ess": 0})
