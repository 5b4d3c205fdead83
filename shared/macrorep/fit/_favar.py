"""A factor-augmented VAR by maximum likelihood."""

from collections.abc import Sequence

import pandas as pd

from macrorep import _limits, var
from macrorep.factors import bai_ng, bootstrap, fit_em
from macrorep.fit import _tables
from macrorep.fit._results import Results


def favar(
    data: pd.DataFrame,
    policy: str,
    *,
    factors: int | None = None,
    slow: Sequence[str] = (),
    max_factors: int = 8,
    lags: int = 4,
    horizon: int = 20,
    draws: int = 200,
    seed: int = 0,
) -> Results:
    """Every series' response to a shock to `policy`, in its own units and not cumulated.

    `factors` counts the policy rate; by default it is Bai and Ng's IC2 choice, and at least 2.
    Values are point estimates; bands come from `draws` bootstrap refits. Cells may be empty. The
    series are centred, so the factors' VAR has no constant. See `macrorep.factors.fit_em`.
    """
    _limits.require_count("draws", draws, 2, _limits.DRAWS)
    _limits.require_count("horizon", horizon, 1, _limits.HORIZON)
    _limits.require_count("seed", seed, 0, 2**64)
    _limits.require_room("the responses", draws, horizon + 1, data.shape[1])
    criteria = bai_ng(data, min(max_factors, min(data.shape) - 1))
    chosen = {name: int(criteria[name].idxmin()) for name in ("ic1", "ic2", "ic3")}
    count = max(2, chosen["ic2"]) if factors is None else factors
    fit = fit_em(data, policy, count, lags, slow=slow)
    refits = bootstrap(fit, draws, seed=seed)
    warnings = [] if fit.converged else [f"not converged: EM {fit.status[0]}"]
    if failed := sum(status != "converged" for status in refits.status):
        warnings.append(f"{failed} of {draws} bootstrap refits did not converge")
    if not len(slow):
        warnings.append("no series is slow, so nothing in the model identifies the policy shock")
    responses = var.bands(
        refits.responses(horizon)[..., None], value=fit.responses(horizon)[0, ..., None]
    )
    shares = var.bands(
        refits.variance_shares(horizon)[..., None], value=fit.variance_shares(horizon)[0, ..., None]
    )
    design = fit.factors.design
    summary = _tables.describe(
        "favar", design, draws=draws, seed=seed, policy=policy, factors=count
    )
    summary |= {
        "variables": list(fit.series),
        "observations": len(data),
        "first": str(data.index[0]),
        "slow": list(slow),
        "bai_ng": chosen,
        "log_likelihood": fit.log_likelihoods[-1],
        "converged": fit.converged,
        "warnings": warnings,
    }
    return Results(
        summary,
        irf=_tables.band_table(responses, fit.series, [policy], 0),
        fevd=_tables.band_table(shares, fit.series, [policy], 1),
        coefficients=_tables.coefficient_table(
            design, mean=fit.factors.coefficients[0], sd=refits.factors.coefficients.std(axis=0)
        ),
        factors=_tables.long_table(
            {"period": data.index, "factor": design.variables}, value=design.levels
        ),
    )
