"""A Bayesian VAR with recursive shocks."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import pandas as pd

from macrorep import var
from macrorep.bvar import Prior, sample
from macrorep.convergence import has_converged, worst
from macrorep.fit import _conditions, _priors, _tables, _warnings
from macrorep.fit._conclude import conclude, require_plot_shocks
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
    """A Bayesian VAR whose shocks are identified by a Cholesky factor, in the order of the columns.

    `macrorep.fit` describes the shared arguments.

    Args:
        prior: a prior from `macrorep.bvar`, or its name.
        prior_scale: "data" scales the prior of the covariance by the residual variance of an
            autoregression of each series.
        stationary: the columns that the "hierarchical" prior should not centre on a random walk.
        conditions: values that the forecast must meet, with future periods as rows and NaN in the
            cells that are free. The parameters are still drawn given the data alone.
        draws: the number of posterior draws, in all chains together.
    """
    run = start("bvar", data, locals())
    design = arrange(run)
    require_plot_shocks(run, design, design.variables)
    chosen_prior = _priors.choose(run, design, prior, _priors.BVAR_PRIORS, stationary)
    chosen_prior = _priors.with_scale(run, chosen_prior, prior_scale)
    fixed_values = pd.DataFrame()
    if conditions is not None:
        fixed_values = _conditions.accept(run, design, conditions)

    posterior = sample(design, chosen_prior, draws, seed=run.rng)
    run.details["converged"] = True
    if posterior.chains:
        diagnostics = posterior.diagnose()
        run.details |= {"converged": has_converged(diagnostics), **worst(diagnostics)}
        if not run.details["converged"]:
            run.warnings += _warnings.not_converged(diagnostics)
    _priors.review(run, chosen_prior, posterior.model)

    tables = {}
    if posterior.included is not None:
        probability = posterior.included.mean(axis=0)
        tables["inclusion"] = _tables.coefficient_table(design, probability=probability)
    if fixed_values.notna().any(axis=None):
        tables["forecast"] = _conditions.forecast_table(run, posterior.model, fixed_values)
    return conclude(run, var.identify_cholesky(posterior.model), tables=tables)
