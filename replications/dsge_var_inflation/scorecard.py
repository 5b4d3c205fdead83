from replications.dsge_var_inflation import summaries
from replikit.estimates import Estimates
from replikit.rules import Cell, Published, Replicated, Rule, within


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    if cell.exhibit == "table_1":
        best = dict(zip(("lambda", "lags"), summaries.evidence(estimates).idxmax(), strict=True))
        rule = within(0, "close if the same")
        return Replicated(best[cell.column], rule, warning=summaries.grid_warning(estimates))
    if cell.exhibit == "table_2":
        mean, lower, upper = summaries.chosen_cell(estimates).parameters.loc[
            cell.row, ["posterior_mean", "lower", "upper"]
        ]
        rule = Rule("close inside our 90% interval", lambda printed, _: lower <= printed <= upper)
        flag = summaries.grid_warning(estimates, estimates.settings["chosen"]["weight"])
        return Replicated(mean, rule, lower, upper, flag)
    flag = summaries.warning(summaries.origins(estimates), "origins")
    gain = summaries.gains(estimates).loc[cell.horizon, cell.row]
    return Replicated(gain, within(5, "close within 5 points"), warning=flag)
