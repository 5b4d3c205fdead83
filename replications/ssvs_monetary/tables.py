import pandas as pd

from macrorep import forecasting
from replications.ssvs_monetary import summaries
from replications.ssvs_monetary.summaries import warning
from replikit.estimates import Estimates
from replikit.exhibits import Table


def _origins(estimates: Estimates) -> str:
    origins = estimates["forecasts"].table["origin"]
    return (
        f"Refitted at each of {origins.nunique()} origins, {origins.min()}-{origins.max()}. "
        + warning(estimates, "recursive_forecasts")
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
    return Table(frame, [_origins(estimates), "The random walk has a drift."], 3)


def table_3(estimates: Estimates) -> Table:
    result = estimates["posterior"]
    note = f"A column an equation; {result.periods[0]}-{result.periods[-1]}."
    return Table(
        result.inclusion[0].rename_axis("regressor"), [note, warning(estimates, "inclusion")]
    )


def table_4(estimates: Estimates) -> Table:
    rows = {
        name: summaries.response_summary(summaries.responses(estimates, name)[0])
        for name in ("gdp", "price")
    }
    notes = ["Of the posterior median; quarter 0 is the impact.", warning(estimates, "responses")]
    return Table(pd.DataFrame.from_dict(rows, "index").rename_axis("variable"), notes, 3)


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
        for rival in ("ols", "random_walk")
        for model in table["model"].unique()
        if model not in (rival, "random_walk")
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
        "every origin. Converged means under 1.01 and over 400. The other priors are drawn "
        "exactly."
    )
    return Table(summaries.convergence(estimates), [note], {"r_hat": 3, "ess": 0})
