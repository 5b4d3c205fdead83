"""A Bayesian VAR with recursive shocks."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import pandas as pd

from macrorep import var
from macrorep.bvar import Prior, sample
from macrorep.convergence import has_converged, worst
from macrorep.fit import _conditions, _priors, _tables, _warnings
from macrorep.fit._conclude import conclude
from macrorep.fit._request import Lags, method
from macrorep.fit._results import Results
from macrorep.fit._run import arrange, start
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform


@method
def bvar(
    data: pd.DataFrame,
    *,
    prior: str | Prior = "diffuse",
    prior_scale: Literal["identity", "data"] = "identity",
    stationary: Sequence[str] = (),
    conditions: pd.DataFrame | str | Path | None = None,
    lags: Lags = 4,
    horizon: int = 20,
    draws: int = 10_000,
    seed: int = 0,
    coverage: float = 0.68,
    constant: bool = True,
    trend: bool = False,
    seasonal_dummies: bool = False,
    exogenous: Sequence[str] = (),
    cumulate: Sequence[str] = (),
    transform: Transform | None = None,
    adjust: Sequence[str] = (),
    first: Bound | None = None,
    last: Bound | None = None,
    plot_variables: Sequence[str] = (),
    plot_shocks: Sequence[str] = (),
) -> Results:
    """Cholesky shocks in the order of the columns, under a prior from `macrorep.bvar` or its name.

    The "hierarchical" prior centres on random walks, except for the columns in `stationary`.
    `prior_scale="data"` scales the covariance's prior by autoregressive residual variances.
    `conditions` has future periods as rows, and NaN in its free cells; `forecast` then meets them,
    with the parameters drawn given the data alone. `macrorep.fit` describes the shared arguments.
    """
    run = start("bvar", data, locals())
    design = arrange(run)
    beliefs = _priors.choose(run, design, prior, _priors.BVAR_PRIORS, stationary)
    beliefs = _priors.with_scale(run, beliefs, prior_scale)
    fixed = None if conditions is None else _conditions.take(run, design, conditions)
    posterior = sample(design, beliefs, draws, seed=run.rng)
    run.details["converged"] = True
    if posterior.chains:
        diagnostics = posterior.diagnose()
        run.details |= {"converged": has_converged(diagnostics), **worst(diagnostics)}
        if not run.details["converged"]:
            run.warnings += _warnings.not_converged(diagnostics)
    _priors.review(run, beliefs, posterior.model)
    tables = {}
    if posterior.included is not None:
        probability = posterior.included.mean(axis=0)
        tables["inclusion"] = _tables.coefficient_table(design, probability=probability)
    if fixed is not None and fixed.notna().any(axis=None):
        tables["forecast"] = _conditions.forecast_table(run, posterior.model, fixed)
    return conclude(run, var.identify_cholesky(posterior.model), tables=tables)
