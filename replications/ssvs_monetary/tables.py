"""The paper's four tables, and four of ours."""

from contextlib import suppress

import pandas as pd

from macrorep import forecasting
from replications.ssvs_monetary import summaries
from replications.ssvs_monetary.regression import PRIORS
from replications.ssvs_monetary.summaries import OUTPUT_AND_PRICES, warning
from replikit.estimates import Estimates
from replikit.exhibits import Table
from replikit.run import NotRunError


def _note_on_origins(estimates: Estimates) -> str:
    origins = estimates["forecasts"].table["origin"]
    return (
        f"The forecasts are predictive {estimates.settings['point_forecast']}s, from models "
        f"refitted at each of {origins.nunique()} origins, {origins.min()}-{origins.max()}. "
        f"{warning(estimates, 'recursive_forecasts')}"
    ).strip()


def table_1(estimates: Estimates) -> Table:
    result = estimates["posterior"]
    frame = result.mean.join(result.sd.add_suffix("_sd"))
    frame.loc["actual"] = result.actual
    note = (
        f"The forecasts are of logs in {result.actual.name}. GDP and prices are rescaled to the "
        "printed actual values."
    )
    return Table(frame.rename_axis("prior"), [note, warning(estimates, "forecast")], 3)


def table_2(estimates: Estimates) -> Table:
    """Equation 28, summed over the four variables."""
    rmse = summaries.summed_rmse(estimates)
    mean = rmse.mean(axis=1)
    frame = rmse.add_prefix("horizon_").assign(
        mean_rmse=mean,
        relative_rmse=mean / mean["ols"],
        monte_carlo_error=summaries.summed_rmse(estimates, "monte_carlo_error").mean(axis=1),
    )
    note = (
        "The last three rows are ours, and outside the claims' ranking: the hierarchical prior of "
        "Giannone, Lenza and Primiceri, a random walk with drift, and one with a drift for each "
        "season."
    )
    return Table(frame, [_note_on_origins(estimates), note], 3)


def table_3(estimates: Estimates) -> Table:
    result = estimates["posterior"]
    note = f"Each column is an equation. The sample is {result.periods[0]}-{result.periods[-1]}."
    frame = summaries.inclusion(estimates).rename_axis("regressor")
    return Table(frame, [note, warning(estimates, "inclusion")])


def table_4(estimates: Estimates) -> Table:
    rows = {name: summaries.response_summary(estimates, name) for name in OUTPUT_AND_PRICES}
    frame = pd.DataFrame.from_dict(rows, "index").drop(columns="mean_first_year")
    note = "The numbers describe the posterior median. Quarter 0 is the impact."
    notes = [note, warning(estimates, "responses")]
    return Table(frame.rename_axis("variable"), notes, 3)


def _peaks(estimates: Estimates) -> dict[str, float]:
    result = estimates["posterior"]
    correct = result.responses["ssvs_wishart"].whole.value
    row = {}
    for prefix, median in {"": correct, "transposed_": result.transposed}.items():
        output, prices = summaries.output_and_prices(estimates, median)
        row[f"{prefix}gdp_peak"] = output["peak"]
        row[f"{prefix}price_peak"] = prices["peak"]
        row[f"{prefix}price_mean"] = prices["mean_first_12"]
    return row


def peaks(estimates: Estimates) -> Table:
    printed = summaries.printed(estimates, "table_4")
    rows = {
        "printed": {
            "gdp_peak": printed.loc["gdp", "peak"],
            "price_peak": printed.loc["price", "peak"],
            "price_mean": printed.loc["price", "mean_first_12"],
        }
    }
    for name, variant in estimates.variants().items():
        if "posterior" in estimates.paper.steps(name):
            with suppress(NotRunError):
                rows[name] = _peaks(variant)
    note = (
        "The numbers describe SSVS-Wishart's median response. Peaks are within 40 quarters, and "
        "means are over the first 12. The transposed columns apply our conjecture about the "
        "paper's code, and are no estimate of anything."
    )
    return Table(pd.DataFrame.from_dict(rows, "index").rename_axis("variant"), [note], 3)


def accuracy(estimates: Estimates) -> Table:
    scores = forecasting.accuracy(estimates["forecasts"].table)[["rmse", "log_score"]]
    frame = scores.unstack("horizon")
    frame.columns = [f"{measure}_{horizon}" for measure, horizon in frame]
    frame = frame.swaplevel().sort_index(level=0, sort_remaining=False)
    note = "The number in a column's name is the horizon. A higher mean log score is better."
    return Table(frame, [note, _note_on_origins(estimates)], 3)


def _tests_by_horizon(loss: pd.Series, rival_loss: pd.Series) -> dict[str, float]:
    """From losses indexed by horizon and origin."""
    row = {}
    for horizon in loss.index.unique("horizon"):
        statistic, p = forecasting.diebold_mariano(loss[horizon], rival_loss[horizon], horizon)
        row[f"statistic_{horizon}"] = statistic
        row[f"p_{horizon}"] = p
    return row


def forecast_tests(estimates: Estimates) -> Table:
    table = estimates["forecasts"].table
    squared_errors = table.set_index(["model", "horizon", "origin"])["error"] ** 2
    loss = squared_errors.groupby(["model", "horizon", "origin"]).sum()
    rows = {}
    for rival in ("ols", "random_walk", "seasonal_walk"):
        for model in [*PRIORS, "hierarchical"]:
            if model != rival:
                rows[rival, model] = _tests_by_horizon(loss[model], loss[rival])
    note = (
        "There is a test for each horizon, with Harvey, Leybourne and Newbold's correction. The "
        "loss is the sum of the four squared errors. A negative statistic favours the model over "
        "its rival."
    )
    return Table(
        pd.DataFrame.from_dict(rows, "index").rename_axis(["rival", "model"]),
        [note, _note_on_origins(estimates)],
    )


def convergence(estimates: Estimates) -> Table:
    note = (
        "Each row has the worst R-hat and effective sample, over four chains, among the numbers "
        "of one kind. Responses are checked at every fourth quarter, and recursive forecasts 1 "
        "and 4 quarters ahead at every origin. Chains have converged when R-hat is under 1.01 and "
        "the sample is over 400. If they have not, they run on to twice their length. The other "
        "priors give independent draws."
    )
    return Table(summaries.convergence(estimates), [note], {"r_hat": 3, "ess": 0})
