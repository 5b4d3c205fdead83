"""A Bayesian VAR with recursive shocks."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._checks import listed, numeric_values, require_names
from macrorep.bvar import PRIORS, Prior, sample
from macrorep.convergence import has_converged, worst
from macrorep.fit import _tables
from macrorep.fit._results import Results


def bvar(
    data: pd.DataFrame,
    *,
    prior: str | Prior = "diffuse",
    exogenous: Sequence[str] = (),
    lags: int = 4,
    horizon: int = 20,
    draws: int = 10_000,
    seed: int = 0,
    constant: bool = True,
) -> Results:
    """Cholesky shocks in the order of the columns, under a prior from `macrorep.bvar` or its name.

    The columns in `exogenous` enter undelayed. A forecast then needs their future: rows at the end
    in which only they are filled.
    """
    if isinstance(prior, str):
        require_names([prior], PRIORS, "prior")
    numeric_values(data, allow_missing=True)
    require_names(exogenous, data.columns, "exogenous")
    outside = list(dict.fromkeys(exogenous))
    used, warnings = _tables.trim(data)
    design = var.design(
        used.drop(columns=outside), lags, constant=constant, exogenous=used[outside]
    )
    _tables.require_feasible(design, draws, horizon, seed)
    future = None
    if outside:
        future = data[outside].loc[used.index[-1] :].iloc[1:]
        future = future[future.notna().all(axis=1).cummin()]
        if future.empty:
            warnings.append(f"there is no forecast, for want of future values of {listed(outside)}")
    rng = np.random.default_rng(seed)
    posterior = sample(design, PRIORS[prior] if isinstance(prior, str) else prior, draws, seed=rng)
    tables = _tables.structural_tables(
        var.identify_cholesky(posterior.model), horizon, rng, future=future
    )
    if posterior.included is not None:
        tables["inclusion"] = _tables.coefficient_table(
            design, probability=posterior.included.mean(axis=0)
        )
    details: dict[str, Any] = {"prior": str(prior), "exogenous": outside, "converged": True}
    if posterior.chains:
        diagnostics = posterior.diagnose()
        details |= {"converged": has_converged(diagnostics), **worst(diagnostics)}
        r_hat, ess = details["r_hat"], details["ess"]
        if not details["converged"]:
            warnings.append(
                f"not converged (R-hat {r_hat:.3f}, effective sample {ess:.0f}): use more draws"
            )
    details |= {"draws": len(posterior.model), "seed": seed, "warnings": warnings}
    return Results(_tables.describe("bvar", design, **details), **tables)
