"""A factor-augmented VAR."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep import _limits, var
from macrorep._numerics.types import Array
from macrorep.factors import FAVAR, bai_ng, bootstrap, fit_em, fit_two_step
from macrorep.fit import _regressors, _tables, _warnings
from macrorep.fit._conclude import assemble
from macrorep.fit._request import Lags, as_names, method
from macrorep.fit._results import Results
from macrorep.fit._run import Run, start
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform, match_names


@method
def favar(
    data: pd.DataFrame,
    policy: str,
    *,
    factors: int | None = None,
    slow: Sequence[str] = (),
    max_factors: int = 8,
    lags: Lags = 4,
    horizon: int = 20,
    draws: int = 200,
    seed: int = 0,
    coverage: float = 0.68,
    trend: bool = False,
    seasonal_dummies: bool = False,
    exogenous: Sequence[str] = (),
    cumulate: Sequence[str] = (),
    transform: Transform | None = None,
    adjust: Sequence[str] = (),
    first: Bound | None = None,
    last: Bound | None = None,
    plot_variables: Sequence[str] = (),
) -> Results:
    """Every series' response to a shock to `policy`, in its own units.

    `factors` counts the policy rate; by default it is Bai and Ng's IC2 choice, and at least 2.
    Values are point estimates; bands come from `draws` bootstrap refits. Cells may be empty. A
    trend, seasonal dummies and exogenous series are first taken out of each series by least
    squares. A criterion chooses the lags on the two-step factors. See `macrorep.factors.fit_em`,
    and `macrorep.fit` for shared arguments.
    """
    run = start("favar", data, locals())
    panel = _regressors.partial_out(run.data, run.options)
    (policy,) = match_names([policy], panel.columns, "policy")
    slow = match_names(as_names(slow), panel.columns, "slow")
    _limits.require_room("the responses", draws, horizon + 1, panel.shape[1])
    criteria = bai_ng(panel, min(max_factors, min(panel.shape) - 1))
    chosen = {name: int(criteria[name].idxmin()) for name in ("ic1", "ic2", "ic3")}
    count = max(2, chosen["ic2"]) if factors is None else factors
    if isinstance(lags, str):
        path = _factor_path(fit_two_step(panel, policy, count, 1, slow=slow), panel.index)
        lags, notes = _regressors.choose_lags(path, run.options)
        run.notes += notes
    fit = fit_em(panel, policy, count, lags, slow=slow)
    refits = bootstrap(fit, draws, seed=run.rng)
    run.details |= {
        "variables": list(fit.series),
        "observations": len(panel),
        "first": str(panel.index[0]),
        "policy": policy,
        "factors": count,
        "slow": slow,
        "bai_ng": chosen,
        "log_likelihood": fit.log_likelihoods[-1],
        "converged": fit.converged,
    }
    if not fit.converged:
        run.warnings.append(f"not converged: EM {fit.status[0]}")
    if failed := sum(status != "converged" for status in refits.status):
        run.warnings.append(f"{failed} of {draws} bootstrap refits did not converge")
    if not slow:
        run.warnings.append(
            "no series is slow, so nothing in the model identifies the policy shock"
        )
    run.warnings += _warnings.few_observations(fit.factors.design)
    run.warnings += _warnings.explosive_or_outlying(fit.factors, refits.factors)
    return assemble(run, fit.factors, refits.factors, _favar_tables(run, fit, refits))


def _factor_path(fit: FAVAR, periods: pd.Index) -> pd.DataFrame:
    design = fit.factors.design
    return pd.DataFrame(design.levels, periods, design.variables)


def _favar_tables(run: Run, fit: FAVAR, refits: FAVAR) -> dict[str, pd.DataFrame]:
    options, design = run.options, fit.factors.design
    tables = {}
    summed = [fit.series.index(name) for name in options.cumulate]
    for name, compute, first in (("irf", _responses, 0), ("fevd", _variance_shares, 1)):
        (value,) = compute(fit, options.horizon, summed)
        stack = compute(refits, options.horizon, summed)
        band = var.bands(stack[..., None], options.coverage, value=value[..., None])
        tables[name] = _tables.band_table(band, fit.series, fit.factors.shocks[-1:], first)
    tables["coefficients"] = _tables.coefficient_table(
        design, mean=fit.factors.coefficients[0], sd=refits.factors.coefficients.std(axis=0)
    )
    labels = {"period": run.data.index, "factor": design.variables}
    tables["factors"] = _tables.long_table(labels, value=design.levels)
    return tables


def _responses(fit: FAVAR, horizon: int, summed: list[int]) -> Array:
    responses = fit.responses(horizon)
    responses[..., summed] = responses[..., summed].cumsum(axis=1)
    return responses


def _variance_shares(fit: FAVAR, horizon: int, summed: list[int]) -> Array:
    """The forecast error of a running sum h steps ahead holds h periods' noise."""
    shares = fit.variance_shares(horizon)
    of_factors = var.impulse_responses(fit.factors, horizon - 1).cumsum(axis=1)
    responses = fit.loadings[:, None, summed] @ of_factors
    variances = np.square(responses).cumsum(axis=1)
    noise = fit.noise[:, None, summed] * np.arange(1, horizon + 1)[:, None]
    shares[..., summed] = variances[..., -1] / (variances.sum(axis=-1) + noise)
    return shares
