"""A factor-augmented VAR."""

from collections.abc import Callable, Sequence
from typing import Literal

import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep.convergence import diagnose, worst
from macrorep.factors import (
    FAVAR,
    bai_ng,
    bootstrap,
    fit_em,
    fit_penalised,
    fit_two_step,
    posterior,
)
from macrorep.fit import _regressors, _warnings
from macrorep.fit._conclude import assemble
from macrorep.fit._favar_tables import favar_tables
from macrorep.fit._request import Lags, as_names, method
from macrorep.fit._results import Results
from macrorep.fit._run import Run, start
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform, match_names

_ESTIMATORS: dict[str, Callable[..., FAVAR]] = {
    "penalised": fit_penalised,
    "ml": fit_em,
    "two-step": fit_two_step,
}
# Loose, as one short chain gives only the bands. Under 100 draws, R-hat is mostly noise.
_R_HAT, _LEAST_DRAWS_TO_JUDGE = 1.1, 100


@method
def favar(
    data: pd.DataFrame,
    policy: str,
    *,
    estimator: Literal["penalised", "ml", "two-step"] = "penalised",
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
    Bands come from `draws` posterior draws for the "penalised" estimator, and from bootstrap refits
    for the others. Cells may be empty. A trend, seasonal dummies and exogenous series are first
    taken out of each series by least squares. A criterion chooses the lags on the two-step factors.
    See `macrorep.factors`, and `macrorep.fit` for shared arguments.
    """
    run = start("favar", data, locals())
    require_names([estimator], _ESTIMATORS, "estimator")
    panel = _regressors.partial_out(run.data, run.options)
    (policy,) = match_names([policy], panel.columns, "policy")
    slow = match_names(as_names(slow), panel.columns, "slow")
    _limits.require_room("the responses", draws, horizon + 1, panel.shape[1])
    count = _count_factors(run, panel, factors, max_factors)
    if isinstance(lags, str):
        design = fit_two_step(panel, policy, count, 1, slow=slow).factors.design
        path = pd.DataFrame(design.levels, panel.index, design.variables)
        lags, notes = _regressors.choose_lags(path, run.options)
        run.notes += notes

    fit = _ESTIMATORS[estimator](panel, policy, count, lags, slow=slow)
    is_penalised = estimator == "penalised"
    stack = (posterior if is_penalised else bootstrap)(fit, draws, seed=run.rng)
    run.details |= {
        "variables": list(fit.series),
        "observations": len(panel),
        "first": str(panel.index[0]),
        "estimator": estimator,
        "policy": policy,
        "factors": count,
        "slow": slow,
        "set_aside": fit.set_aside,
        "log_likelihood": fit.log_likelihoods[-1] if len(fit.log_likelihoods) else None,
        "converged": fit.converged,
    }
    _review_estimate(run, fit, is_penalised)
    if is_penalised:
        _review_chain(run, stack, fit.series.index(str(policy)))
    else:
        _review_refits(run, stack)
    if not slow:
        run.warnings.append(
            "no series is slow, so nothing in the model identifies the policy shock: name those "
            "that do not respond within the period in --slow"
        )
    run.warnings += _warnings.trending_panel(panel)
    run.warnings += _warnings.explosive_or_outlying(fit.factors, stack.factors)
    return assemble(run, fit.factors, stack.factors, favar_tables(run, fit, stack, is_penalised))


def _count_factors(run: Run, panel: pd.DataFrame, factors: int | None, max_factors: int) -> int:
    most = min(max_factors, min(panel.shape) - 1)
    criteria = bai_ng(panel, most)
    chosen = {name: int(criteria[name].idxmin()) for name in ("ic1", "ic2", "ic3")}
    run.details["bai_ng"] = chosen
    if factors is not None:
        return factors
    count = max(2, chosen["ic2"])
    note = f"There are {count} factors, as Bai and Ng's IC2 chose {chosen['ic2']} from 0 to {most}."
    if chosen["ic2"] == max_factors:
        note += " That is the most tried: see --max-factors, or give --factors."
    run.notes.append(note)
    if chosen["ic2"] > max(2, panel.shape[1] / 2):
        run.warnings.append(
            f"{count} factors are too many for {panel.shape[1]} series: Bai and Ng's criteria need "
            "a wide panel, so give --factors"
        )
    return count


def _review_estimate(run: Run, fit: FAVAR, is_penalised: bool) -> None:
    if not fit.converged:
        remedy = "Use fewer factors or lags" if is_penalised else "Use --estimator penalised"
        run.warnings.append(f"not converged: EM {fit.status[0]}. {remedy}")
    if fit.set_aside:
        identities = listed(f"{name} ({listed(parts)})" for name, parts in fit.set_aside.items())
        run.notes.append(
            "Set aside from estimation as exact combinations of other series, with responses that "
            f"follow from theirs: {identities}."
        )


def _review_chain(run: Run, draws: FAVAR, policy: int) -> None:
    """The factors may turn from draw to draw, so the chain is judged by the rate's response."""
    responses = draws.responses(run.options.horizon)[..., policy]
    if len(responses) < _LEAST_DRAWS_TO_JUDGE:
        return
    diagnostics = diagnose(responses[None], [str(step) for step in range(responses.shape[1])])
    run.details |= worst(diagnostics)
    if run.details["r_hat"] > _R_HAT:
        run.details["converged"] = False
        run.warnings += _warnings.not_converged(diagnostics)


def _review_refits(run: Run, refits: FAVAR) -> None:
    if failed := sum(status != "converged" for status in refits.status):
        run.warnings.append(f"{failed} of {len(refits.status)} bootstrap refits did not converge")
    run.warnings += _warnings.few_observations(refits.factors.design, "--estimator penalised")
