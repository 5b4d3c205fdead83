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
_LEAST_FACTORS = 2  # the policy rate and one more
# This limit is loose, because the one short chain gives only the bands and not the estimate.
_LARGEST_R_HAT = 1.1
# With fewer draws, R-hat is mostly noise.
_LEAST_DRAWS_TO_JUDGE = 100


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
    """A factor-augmented VAR: the response of every series, in its own units, to a policy shock.

    Cells of `data` may be empty. A trend, seasonal dummies and exogenous series are first taken out
    of each series by least squares. If `lags` is a criterion, it is applied to two-step factors.

    `macrorep.factors` describes the estimators, and `macrorep.fit` the shared arguments.

    Args:
        policy: the column that holds the policy rate.
        factors: their number, which includes the policy rate. By default Bai and Ng's criterion
            IC2 chooses up to `max_factors`, and at least 2 are used.
        slow: the series that do not respond to the policy rate within the period.
        draws: for the bands. They are posterior draws for the "penalised" estimator, and bootstrap
            refits for the others.
    """
    run = start("favar", data, locals())
    require_names([estimator], _ESTIMATORS, "estimator")
    panel = _regressors.partial_out(run.data, run.options)
    (policy,) = match_names([policy], panel.columns, "policy")
    slow = match_names(as_names(slow), panel.columns, "slow")
    _limits.require_room("the responses", draws, horizon + 1, panel.shape[1])
    count = _count_factors(run, panel, factors, max_factors)
    if isinstance(lags, str):
        design = fit_two_step(panel, policy, count, lags=1, slow=slow).factors.design
        factor_paths = pd.DataFrame(design.levels, panel.index, design.variables)
        lags, notes = _regressors.choose_lags(factor_paths, run.options)
        run.notes += notes

    fit = _ESTIMATORS[estimator](panel, policy, count, lags, slow=slow)
    is_penalised = estimator == "penalised"
    sample = posterior if is_penalised else bootstrap
    stack = sample(fit, draws, seed=run.rng)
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
    tables = favar_tables(run, fit, stack, is_posterior=is_penalised)
    return assemble(run, fit.factors, stack.factors, tables)


def _count_factors(run: Run, panel: pd.DataFrame, factors: int | None, max_factors: int) -> int:
    """The number asked for, or else Bai and Ng's. The summary gets their choices either way."""
    most = min(max_factors, min(panel.shape) - 1)
    criteria = bai_ng(panel, most)
    choices = {name: int(criteria[name].idxmin()) for name in ("ic1", "ic2", "ic3")}
    run.details["bai_ng"] = choices
    if factors is not None:
        return factors

    chosen = choices["ic2"]
    count = max(_LEAST_FACTORS, chosen)
    note = f"There are {count} factors, as Bai and Ng's IC2 chose {chosen} from 0 to {most}."
    if chosen == max_factors:
        note += " That is the most tried: see --max-factors, or give --factors."
    run.notes.append(note)
    series_count = len(panel.columns)
    if chosen > max(_LEAST_FACTORS, series_count / 2):
        run.warnings.append(
            f"{count} factors are too many for {series_count} series: Bai and Ng's criteria need "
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


def _review_chain(run: Run, draws: FAVAR, policy_position: int) -> None:
    """The factors may rotate from draw to draw, so the chain is judged by the rate's response."""
    horizon = run.options.horizon
    responses = draws.responses(horizon)[..., policy_position]
    if len(responses) < _LEAST_DRAWS_TO_JUDGE:
        return
    one_chain = responses[None]
    diagnostics = diagnose(one_chain, [str(step) for step in range(horizon + 1)])
    run.details |= worst(diagnostics)
    if run.details["r_hat"] > _LARGEST_R_HAT:
        run.details["converged"] = False
        run.warnings += _warnings.not_converged(diagnostics)


def _review_refits(run: Run, refits: FAVAR) -> None:
    failed = sum(status != "converged" for status in refits.status)
    if failed:
        run.warnings.append(f"{failed} of {len(refits.status)} bootstrap refits did not converge")
    run.warnings += _warnings.few_observations(refits.factors.design, "--estimator penalised")
