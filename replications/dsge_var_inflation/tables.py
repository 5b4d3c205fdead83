"""The paper's three tables, and the four that we add."""

import math
from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from macrorep.forecasting import diebold_mariano
from replications.dsge_var_inflation import summaries
from replikit.estimates import Estimates
from replikit.exhibits import Table
from replikit.run import NotRunError

_OURS = "The AR(1), the random walk and the hierarchical BVAR are ours, and enter no claim."


def table_1(estimates: Estimates) -> Table:
    grid = summaries.wide_grid(estimates)
    from_chains = grid["log_marginal_likelihood"].unstack("lags").add_prefix("lags_")
    by_laplace = grid["laplace"].unstack("lags").add_prefix("laplace_")
    frame = pd.concat([from_chains, by_laplace], axis=1)
    notes = [
        "The first columns are modified harmonic means of the Metropolis draws, with Monte Carlo "
        f"errors of at most {grid['monte_carlo_error'].max():.2f}. The others are by Laplace's "
        f"method. We add the weights below {min(estimates.settings['weights'])}, by Laplace's "
        "method alone. A cell is empty where the prior is improper.",
        summaries.sample_note(estimates),
        summaries.grid_warning(estimates),
    ]
    return Table(frame.rename(index="{:g}".format), notes, 1)


def table_2(estimates: Estimates) -> Table:
    chosen = estimates.settings["chosen"]
    note = (
        f"The prior weight is {chosen['weight']} and there are {chosen['lags']} lags. The "
        "intervals have a probability of 90%."
    )
    notes = [
        note,
        summaries.sample_note(estimates),
        summaries.grid_warning(estimates, chosen["weight"]),
    ]
    return Table(summaries.chosen_parameters(estimates).rename_axis("parameter"), notes, 3)


def table_3(estimates: Estimates) -> Table:
    gains = summaries.gains(estimates)
    forecasts = estimates["forecasts"].table
    loss = forecasts.set_index(["model", "horizon"])["error"].sort_index(kind="stable") ** 2
    frame = pd.DataFrame(index=gains.index)
    for rival in gains:
        frame[f"over_{rival}"] = gains[rival]
        tests = [
            diebold_mariano(loss["dsge_var", horizon], loss[rival, horizon], horizon)
            for horizon in gains.index
        ]
        frame[f"p_{rival}"] = [p_value for _, p_value in tests]
    note = (
        "A gain is 100 (1 - RMSE / the rival's RMSE). The p-values are from Diebold-Mariano tests, "
        "corrected for small samples. A test is run only if there are more than twice as many "
        "forecasts as quarters ahead, and its estimate of the long-run variance is positive."
    )
    return Table(frame, [note, _OURS, summaries.forecast_note(estimates)])


def rmse(estimates: Estimates) -> Table:
    units = "The errors are in percentage points a quarter."
    notes = [units, _OURS, summaries.forecast_note(estimates)]
    return Table(summaries.rmse(estimates), notes)


class _Gap(NamedTuple):
    """One (lambda, lags) cell of Table 1 less another, and what the printed digits allow."""

    first: tuple[float, int]
    second: tuple[float, int]
    at_least: float
    at_most: float


_GAPS = {
    "4 lags: lambda 10 less infinity": _Gap((10, 4), (math.inf, 4), 34.26, 34.26),
    "4 lags: lambda 0.75 less infinity": _Gap((0.75, 4), (math.inf, 4), 54.2, 54.3),
    "3 lags: lambda 0.75 less infinity": _Gap((0.75, 3), (math.inf, 3), 116, math.nan),
    "Lambda 0.75: 3 lags less 1": _Gap((0.75, 3), (0.75, 1), 30, 70),
}


def gaps(estimates: Estimates) -> Table:
    readings = {
        "adjusted": summaries.grid(estimates)["laplace"],
        "reconstructed": summaries.grid(estimates.reconstructed())["laplace"],
    }
    rows = {}
    for name, gap in _GAPS.items():
        row = {"printed_at_least": gap.at_least, "printed_at_most": gap.at_most}
        for reading, values in readings.items():
            row[reading] = values.get(gap.first, math.nan) - values.get(gap.second, math.nan)
        rows[name] = row
    note = (
        "Each gap is a difference of two log marginal likelihoods, by Laplace's method. Most "
        "printed digits are lost in our text of the paper, so its gaps are ranges. That it used "
        "unadjusted data is a conjecture."
    )
    frame = pd.DataFrame.from_dict(rows, "index").rename_axis("gap")
    return Table(frame, [note, summaries.grid_warning(estimates)], 1)


def _treatment(estimates: Estimates) -> dict[str, float]:
    """One variant's row of `treatments`."""
    row = {
        "oil_sd": estimates["observables"].table["oil_revenue"].std(),
        "nu": summaries.oil_elasticity(estimates),
        "lag_3_gap": summaries.lag_3_gap(estimates),
    }
    gains = summaries.gains(estimates)
    for rival in summaries.RIVALS:
        row[f"mean_over_{rival}"] = gains[rival].mean()
        row[f"least_over_{rival}"] = gains[rival].min()
    return row | {"peak_rmse": summaries.rmse(estimates)["dsge_var"].max()}


def treatments(estimates: Estimates) -> Table:
    rows = {}
    for name, variant in estimates.variants().items():
        with suppress(NotRunError):
            rows[name] = _treatment(variant)
    note = (
        "Oil's s.d. is that of the series in the VAR, in percent. The elasticity of spending to "
        "oil, nu, is the posterior mode at the paper's weight and lag length. The lead of 3 lags "
        "is their log marginal likelihood less that of the best other lag length, by Laplace's "
        "method. Gains are in percent, over the eight horizons. The peak RMSE is the DSGE-VAR's."
    )
    return Table(pd.DataFrame.from_dict(rows, "index").rename_axis("variant"), [note])


def convergence(estimates: Estimates) -> Table:
    grid = summaries.grid(estimates).drop(columns=["log_marginal_likelihood", "laplace"])
    grid.index = [f"lambda {weight:g}, lag {lags}" for weight, lags in grid.index]
    origins = estimates["forecasts"].diagnostics.add_prefix("origin ", axis=0)
    note = (
        "Each row has the worst R-hat and effective sample among the parameters, over two chains. "
        "They have converged if R-hat is under 1.05 and the sample is over 100. If not, they are "
        f"run once more, for longer. Of the {estimates.settings['starts']} starts of the search "
        "for the mode, we count those that end within 0.1 of the best log posterior."
    )
    frame = pd.concat([grid, origins]).rename_axis("fit")
    return Table(frame, [note], {"r_hat": 3, "ess": 0})
