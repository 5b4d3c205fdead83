from replications.ssvs_monetary import summaries
from replikit.estimates import Estimates
from replikit.rules import (
    Cell,
    Published,
    Replicated,
    Rule,
    not_comparable,
    same_side,
    within,
    within_share,
)


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    if cell.exhibit.startswith("table_1"):
        return _one_step(estimates, cell, published)
    if cell.exhibit == "table_2":
        rmse = summaries.summed_rmse(estimates)
        mean, flag = (
            rmse.mean(axis=1),
            summaries.warning(estimates, "recursive_forecasts", cell.row),
        )
        if cell.column == "relative_rmse":
            rule = not_comparable("it is 1 by construction") if cell.row == "ols" else within(0.1)
            return Replicated(mean[cell.row] / mean["ols"], rule, warning=flag)
        value = rmse.loc[cell.row, cell.horizon] if cell.horizon else mean[cell.row]
        return Replicated(value, within_share(0.25), warning=flag)
    if cell.exhibit == "table_3":
        regressor = cell.row.replace("intercept", "const")
        value = summaries.inclusion(estimates).loc[regressor, cell.column]
        rule = same_side(0.5, "close on the same side of 0.5")
        return Replicated(value, rule, warning=summaries.warning(estimates, "inclusion"))
    value = float(summaries.response_summary(estimates, cell.row)[cell.column])
    special = {
        "impact": not_comparable("it is zero by construction"),
        "peak_quarter": within(4, "close within 4 quarters"),
    }
    rule = special.get(cell.column, within_share(0.5))
    return Replicated(value, rule, warning=summaries.warning(estimates, "responses"))


def _one_step(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    result, flag = estimates["posterior"], summaries.warning(estimates, "forecast", cell.row)
    if cell.row == "actual":
        rescaled = cell.column in estimates.settings["anchor"]
        rule = not_comparable("our series is rescaled to this value") if rescaled else within(0.01)
        value = result.actual[cell.column]
    elif cell.exhibit == "table_1_sd":
        rule = Rule(
            "close within a factor of 1.5", lambda printed, ours: 1 / 1.5 <= ours / printed <= 1.5
        )
        value = result.sd.loc[cell.row, cell.column]
    else:
        rule = within(
            published[cell._replace(exhibit="table_1_sd")], "close within one printed s.d."
        )
        value = result.mean.loc[cell.row, cell.column]
    if str(result.actual.name) != estimates.settings["anchor"]["period"]:
        rule = not_comparable(f"this build forecasts {result.actual.name}, not the paper's period")
    return Replicated(value, rule, warning=flag)
