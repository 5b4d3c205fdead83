from contextlib import suppress

import pandas as pd

from macrorep import forecasting
from replications.ssvs_monetary import rules, summaries
from replications.ssvs_monetary.regression import PRIORS
from replications.ssvs_monetary.summaries import OUTPUT_AND_PRICES, warning
from replikit.estimates import Estimates
from replikit.exhibits import Table
from replikit.run import NotRunError


def _origins(estimates: Estimates) -> str:
    origins = estimates["forecasts"].table["origin"]
    return (
        f"Predictive {estimates.settings['point_forecast']}s, refitted at each of "
        f"{origins.nunique()} origins, {origins.min()}-{origins.max()}. "
        f"{warning(estimates, 'recursive_forecasts')}"
    ).strip()


def table_1(estimates: Estimates) -> Table:
    result = estimates["posterior"]
    frame = result.mean.join(result.sd.add_suffix("_sd"))
    frame.loc["actual"] = result.actual
    note = (
        f"Logs, for {result.actual.name}. GDP and prices are rescaled to the printed actual values."
    )
    return Table(frame.rename_axis("prior"), [note, warning(estimates, "forecast")], 3)


def table_2(estimates: Estimates) -> Table:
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
    return Table(frame, [_origins(estimates), note], 3)


def table_3(estimates: Estimates) -> Table:
    result = estimates["posterior"]
    note = f"A column an equation; {result.periods[0]}-{result.periods[-1]}."
    frame = summaries.inclusion(estimates).rename_axis("regressor")
    return Table(frame, [note, warning(estimates, "inclusion")])


def table_4(estimates: Estimates) -> Table:
    rows = {name: summaries.response_summary(estimates, name) for name in OUTPUT_AND_PRICES}
    frame = pd.DataFrame.from_dict(rows, "index").drop(columns="mean_first_year")
    notes = ["Of the posterior median; quarter 0 is the impact.", warning(estimates, "responses")]
    return Table(frame.rename_axis("variable"), notes, 3)


def _peaks(estimates: Estimates) -> dict[str, float]:
    result, row = estimates["posterior"], {}
    correct, *_ = result.responses["ssvs_wishart"]
    for prefix, median in {"": correct.value, "transposed_": result.transposed}.items():
        output, prices = (
            rules.summary(median[:, summaries.position(estimates, name)])
            for name in OUTPUT_AND_PRICES
        )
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
        "Of SSVS-Wishart's median: peaks within 40 quarters, and the mean over 12. The transposed "
        "columns apply our conjecture about the paper's code, and are no estimate of anything."
    )
    return Table(pd.DataFrame.from_dict(rows, "index").rename_axis("variant"), [note], 3)


def accuracy(estimates: Estimates) -> Table:
    scores = forecasting.accuracy(estimates["forecasts"].table)[["rmse", "log_score"]]
    frame = scores.unstack("horizon")
    frame.columns = [f"{measure}_{horizon}" for measure, horizon in frame]
    frame = frame.swaplevel().sort_index(level=0, sort_remaining=False)
    return Table(frame, ["By horizon. A higher mean log score is better.", _origins(estimates)], 3)


def forecast_tests(estimates: Estimates) -> Table:
    table = estimates["forecasts"].table
    loss = (table["error"] ** 2).groupby([table["model"], table["horizon"], table["origin"]]).sum()
    rows = {
        (rival, model): {
            f"{name}_{horizon}": value
            for horizon in table["horizon"].unique()
            for name, value in zip(
                ("statistic", "p"),
                forecasting.diebold_mariano(loss[model, horizon], loss[rival, horizon], horizon),
                strict=True,
            )
        }
        for rival in ("ols", "random_walk", "seasonal_walk")
        for model in [*PRIORS, "hierarchical"]
        if model != rival
    }
    note = (
        "By horizon, with Harvey, Leybourne and Newbold's correction. The loss is the sum of the "
        "four squared errors; a negative statistic favours the model over its rival."
    )
    return Table(
        pd.DataFrame.from_dict(rows, "index").rename_axis(["rival", "model"]),
        [note, _origins(estimates)],
    )


def convergence(estimates: Estimates) -> Table:
    note = (
        "The worst R-hat and effective sample over four chains, for every number of each kind: "
        "responses at every fourth quarter, and recursive forecasts 1 and 4 quarters ahead at "
        "every origin. Converged means under 1.01 and over 400; chains that fail are run again, "
        "twice as long. The other priors give independent draws."
    )
    return Table(summaries.convergence(estimates), [note], {"r_hat": 3, "ess": 0})
