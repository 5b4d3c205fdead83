"""Our counterpart of each printed number, and what counts as close to it."""

from replications.blanchard_quah.analysis import SHOCKS, VARIABLES, Shocks, Tests
from replikit.estimates import Estimates
from replikit.rules import Cell, Published, Replicated, not_comparable, same_side, within


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    if cell.exhibit == "table_1":
        test = estimates["tests"].unit_roots[cell.row, cell.column]
        return Replicated(test.statistic, same_side(test.critical))
    if cell.exhibit == "table_2":
        lags = int(cell.row.removeprefix("lags_"))
        return Replicated(estimates["tests"].criteria.loc[lags, "aic"], within(0.25))
    if cell.exhibit == "table_3":
        return _cointegration(estimates["tests"], cell)
    if cell.exhibit == "figure_1":
        return _response(estimates["shocks"], cell)
    share = estimates["shocks"].shares.at(*_position(cell))
    return Replicated.from_band(share, within(10, "close within 10 points"))


def _cointegration(tests: Tests, cell: Cell) -> Replicated:
    row = tests.johansen.loc[cell.row]
    if cell.column.endswith("critical"):
        return Replicated(row[cell.column], not_comparable("a critical value, not an estimate"))
    return Replicated(row[cell.column], same_side(row[f"{cell.column}_critical"]))


def _response(shocks: Shocks, cell: Cell) -> Replicated:
    value, lower, upper = map(float, shocks.responses.at(*_position(cell)))
    if cell.column == "demand":
        return Replicated(value, within(1.5, "close within 1.5 points"), lower, upper)
    rule = within(1.5, "close within 1.5 points; ours is negated, as the paper's shock is negative")
    return Replicated(-value, rule, -upper, -lower)


def _position(cell: Cell) -> tuple[int, int, int]:
    """The cell's horizon, variable and shock in our arrays. The paper counts the impact as 1."""
    return cell.horizon - 1, VARIABLES.index(cell.row), SHOCKS.index(cell.column)
