"""Our number, and the rule of closeness, for each number in published.csv."""

import math

from replications.dsge_var_inflation import summaries
from replikit.estimates import Estimates
from replikit.rules import Cell, Published, Replicated, not_comparable, within

# Log marginal likelihoods depend on the data's units, which the paper does not give. Ours are
# shifted to agree in this cell, so that only differences are scored.
ANCHOR = Cell("table_1", "lambda_inf", "lags_4", 0)


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    if cell.exhibit == "table_1":
        return _fit(estimates, cell, published)
    if cell.exhibit == "table_2":
        return _parameter(estimates, cell)
    gain = summaries.gains(estimates).loc[cell.horizon, cell.row]
    rule = within(5, "close within 5 points")
    return Replicated(gain, rule, warning=summaries.forecast_warning(estimates))


def _position(cell: Cell) -> tuple[float, int]:
    """The (lambda, lags) of a printed cell of Table 1."""
    return float(cell.row.removeprefix("lambda_")), int(cell.column.removeprefix("lags_"))


def _fit(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    values = summaries.evidence(estimates)
    warning = summaries.grid_warning(estimates)
    if cell.row == "best":
        best = dict(zip(values.index.names, values.idxmax(), strict=True))
        return Replicated(best[cell.column], within(0, "close if the same"), warning=warning)
    gap = values.get(_position(cell), math.nan) - values.get(_position(ANCHOR), math.nan)
    rule = within(5, "close within 5 log points, after a shift to agree at infinity with 4 lags")
    if cell == ANCHOR:
        rule = not_comparable("the level depends on unknown units, and ours is shifted to this one")
    return Replicated(published[ANCHOR] + gap, rule, warning=warning)


def _parameter(estimates: Estimates, cell: Cell) -> Replicated:
    ours = summaries.chosen_parameters(estimates).loc[cell.row]
    warning = summaries.grid_warning(estimates, estimates.settings["chosen"]["weight"])
    if cell.column == "prior_mean":
        rule = not_comparable("a prior's mean is an input")
        return Replicated(ours["prior_mean"], rule, warning=warning)
    rule = within((ours["upper"] - ours["lower"]) / 2, "close within half of our 90% interval")
    return Replicated(ours["posterior_mean"], rule, ours["lower"], ours["upper"], warning)
