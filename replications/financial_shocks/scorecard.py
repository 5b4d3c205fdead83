from replications.financial_shocks.summaries import CLOSE, MODEL_OF
from replikit.estimates import Estimates
from replikit.rules import Cell, Published, Replicated, within


def replicated(estimates: Estimates, cell: Cell, published: Published) -> Replicated:
    result = estimates["model", MODEL_OF[cell.exhibit]]
    at = cell.horizon - 1, result.variables.index(cell.row), result.shocks.index(cell.column)
    return Replicated.from_band(result.bands.at(*at), within(CLOSE))
