"""Our number for each one that the paper prints, and the rule that compares the two."""

from replications.favar_shadow_rate.summaries import grid_warning, size_note
from replikit.estimates import Estimates
from replikit.rules import Cell, Published, Replicated, not_comparable, same_side, within

# For each printed table, the column of our grid that matches it, and the rule.
_RULES = {
    "table_1": ("aic", not_comparable("AIC's level depends on the scale of the factors")),
    "table_2_statistic": ("statistic", not_comparable("the paper does not give the test's lag")),
    "table_2_p_value": ("p_value", same_side(0.05)),
}


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    criteria = estimates["choice"].bai_ng
    size = size_note(estimates)
    if cell.row == "bai_ng":
        return Replicated(criteria["ic2"].idxmin(), within(1), warning=size)
    count = int(cell.column.removeprefix("factors_"))
    if cell.row == "variance_share":
        return Replicated(criteria.loc[count, "share"], within(0.1), warning=size)
    column, rule = _RULES[cell.exhibit]
    lags = int(cell.row.removeprefix("lags_"))
    fit = estimates["grid"].fits.loc[[(count, lags)]]
    return Replicated(fit[column].item(), rule, warning=f"{size} {grid_warning(fit)}".strip())
