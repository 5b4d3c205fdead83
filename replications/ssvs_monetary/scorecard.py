"""Our number for each printed one, and the rule by which the two are close."""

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

_SD_FACTOR = 1.5


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    if cell.exhibit.startswith("table_1"):
        return _table_1(estimates, cell, published)
    if cell.exhibit == "table_2":
        return _table_2(estimates, cell)
    if cell.exhibit == "table_3":
        return _table_3(estimates, cell)
    return _table_4(estimates, cell)


def _table_1(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    result, anchor = estimates["posterior"], estimates.settings["anchor"]
    if cell.row == "actual":
        value = result.actual[cell.column]
        if cell.column in anchor:
            rule = not_comparable("our series is rescaled to this value")
        else:
            rule = within(0.01)
    elif cell.exhibit == "table_1_sd":
        value = result.sd.loc[cell.row, cell.column]
        rule = Rule(f"close within a factor of {_SD_FACTOR}", _within_the_factor)
    else:
        value = result.mean.loc[cell.row, cell.column]
        printed_sd = published[cell._replace(exhibit="table_1_sd")]
        rule = within(printed_sd, "close within one printed s.d.")
    period = str(result.actual.name)
    if period != anchor["period"]:
        rule = not_comparable(f"this build forecasts {period}, not the paper's period")
    return Replicated(value, rule, warning=summaries.warning(estimates, "forecast", cell.row))


def _within_the_factor(printed: float, ours: float) -> bool:
    return 1 / _SD_FACTOR <= ours / printed <= _SD_FACTOR


def _table_2(estimates: Estimates, cell: Cell) -> Replicated:
    rmse = summaries.summed_rmse(estimates)
    mean = rmse.mean(axis=1)
    warning = summaries.warning(estimates, "recursive_forecasts", cell.row)
    if cell.column == "relative_rmse":
        rule = not_comparable("it is 1 by construction") if cell.row == "ols" else within(0.1)
        return Replicated(mean[cell.row] / mean["ols"], rule, warning=warning)
    value = rmse.loc[cell.row, cell.horizon] if cell.horizon else mean[cell.row]
    return Replicated(value, within_share(0.25), warning=warning)


def _table_3(estimates: Estimates, cell: Cell) -> Replicated:
    value = summaries.inclusion(estimates).loc[summaries.our_name(cell.row), cell.column]
    rule = same_side(0.5, "close on the same side of 0.5")
    return Replicated(value, rule, warning=summaries.warning(estimates, "inclusion"))


def _table_4(estimates: Estimates, cell: Cell) -> Replicated:
    value = float(summaries.response_summary(estimates, cell.row)[cell.column])
    if cell.column == "impact":
        rule = not_comparable("it is zero by construction")
    elif cell.column == "peak_quarter":
        rule = within(4, "close within 4 quarters")
    else:
        rule = within_share(0.5)
    return Replicated(value, rule, warning=summaries.warning(estimates, "responses"))
