"""The steps of the analysis.

`series` makes the observables, and `estimation` fits one DSGE-VAR to them. `grid` does so at each
prior weight and lag length, and `recursive` at each origin of the forecasts.
"""

from replications.dsge_var_inflation.grid import cells, simulations
from replications.dsge_var_inflation.recursive import adjustments, forecasts
from replications.dsge_var_inflation.series import Observables, raw_levels, transform
from replikit.run import Run

__all__ = ["adjustments", "cells", "forecasts", "observables", "simulations"]


def observables(run: Run) -> Observables:
    return transform(run, raw_levels(run))
