"""Long-run restrictions on a least-squares VAR."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._checks import require_names
from macrorep.errors import EstimationError
from macrorep.fit import _tables
from macrorep.fit._results import Results
from macrorep.var._model import unscaled_variances


def blanchard_quah(
    data: pd.DataFrame,
    *,
    cumulate: Sequence[str] = (),
    lags: int = 4,
    horizon: int = 20,
    draws: int = 2000,
    seed: int = 0,
    constant: bool = True,
) -> Results:
    """Shock j has no long-run effect on the sums of the variables before column j.

    Values are point estimates; bands come from `draws` bias-corrected bootstrap replications.
    Responses and variance shares of the columns in `cumulate` are those of their running sums.
    """
    data, warnings = _tables.trim(data)
    design = var.design(data, lags, constant=constant)
    _tables.require_feasible(design, draws, horizon, seed)
    require_names(cumulate, design.variables, "cumulate")
    rng = np.random.default_rng(seed)
    point = var.identify_long_run(var.least_squares(design))
    replications = var.bootstrap(point, draws, seed=rng, bias_correct=True)
    stable = replications.select(replications.is_stable())
    if len(stable) < draws / 2:
        raise EstimationError(
            "most bootstrap replications have a unit or explosive root: difference the series "
            "that are not stationary, or use fewer lags"
        )
    if len(stable) < draws:
        warnings.append(f"{draws - len(stable)} unstable replications were left out of the bands")
    tables = _tables.structural_tables(
        var.identify_long_run(stable), horizon, rng, point=point, cumulate=cumulate
    )
    errors = np.sqrt(np.outer(np.diag(point.covariance[0]), unscaled_variances(design.x)))
    tables["coefficients"]["sd"] = errors.ravel()
    details = {"draws": len(stable), "seed": seed, "cumulate": list(cumulate), "warnings": warnings}
    return Results(_tables.describe("blanchard-quah", design, **details), **tables)
