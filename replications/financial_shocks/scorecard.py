"""Our counterpart of each printed variance share."""

from replications.financial_shocks.summaries import CLOSE, MODEL_OF
from replikit.estimates import Estimates
from replikit.rules import Cell, Published, Replicated, within


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    result = estimates["model", MODEL_OF[cell.exhibit]]
    variable = result.variables.index(cell.row)
    shock = result.shocks.index(cell.column)
    band = result.bands.at(cell.horizon - 1, variable, shock)
    return Replicated.from_band(band, within(CLOSE))
