from replications.blanchard_quah.analysis import SHOCKS, VARIABLES
from replikit.estimates import Estimates
from replikit.rules import Cell, Published, Replicated, not_comparable, same_side, within


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    tests, shocks = estimates["tests"], estimates["shocks"]
    if cell.exhibit == "table_1":
        test = tests.unit_roots[cell.row, cell.column]
        return Replicated(test.statistic, same_side(test.critical))
    if cell.exhibit == "table_2":
        return Replicated(tests.criteria["aic"][int(cell.row.removeprefix("lags_"))], within(0.25))
    if cell.exhibit == "table_3":
        row = tests.johansen.loc[cell.row]
        if cell.column.endswith("critical"):
            return Replicated(row[cell.column], not_comparable("a critical value, not an estimate"))
        return Replicated(row[cell.column], same_side(row[f"{cell.column}_critical"]))
    at = cell.horizon - 1, VARIABLES.index(cell.row), SHOCKS.index(cell.column)
    if cell.exhibit != "figure_1":
        return Replicated.from_band(shocks.shares.at(*at), within(10, "close within 10 points"))
    value, lower, upper = shocks.responses.at(*at)
    if cell.column == "demand":
        return Replicated(value, within(1.5, "close within 1.5 points"), lower, upper)
    rule = within(1.5, "close within 1.5 points; ours is negated, as the paper's shock is negative")
    return Replicated(-value, rule, -upper, -lower)
