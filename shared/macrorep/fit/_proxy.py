"""One shock of a least-squares VAR, identified by an external instrument."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep import var
from macrorep.errors import InputError
from macrorep.fit import _tables, _warnings
from macrorep.fit._conclude import conclude
from macrorep.fit._regressors import OBSERVATIONS_PER_REGRESSOR
from macrorep.fit._request import Lags, method
from macrorep.fit._results import Results
from macrorep.fit._run import Run, arrange, start
from macrorep.proxy import block_length, bootstrap, first_stage, identify, robust_sets
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform, match_names


@method
def proxy(
    data: pd.DataFrame,
    instrument: str,
    *,
    lags: Lags = 4,
    horizon: int = 20,
    draws: int = 2000,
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
) -> Results:
    """A VAR in which the column `instrument` identifies the shock to the first variable.

    The instrument is not a variable of the VAR, and it may have empty cells. Values are point
    estimates, and bands come from `draws` moving-block bootstrap replications. The confidence sets
    in `robust_sets` are valid even if the instrument is weak. They are for a shock that raises the
    first variable by 1 on impact.

    `macrorep.proxy` describes the method, and `macrorep.fit` the shared arguments.
    """
    run = start("proxy", data, locals())
    (name,) = match_names([instrument], run.data.columns, "instrument")
    if name in run.options.exogenous:
        raise InputError(f"{name} cannot be both the instrument and exogenous")
    # The instrument stays out while the VAR is arranged, and returns for the table of data used.
    series = run.data.pop(name)
    design = arrange(run)
    run.data = run.data.join(series)

    model = var.least_squares(design)
    stage = first_stage(model, series)
    whole_sample = _needs_whole_sample(run, design, stage.observations)
    run.details |= {
        "instrument": name,
        "instrument_observations": stage.observations,
        "block_length": block_length(len(design.y)),
        "first_stage_f": stage.f,
        "first_stage_f_robust": stage.robust_f,
    }
    run.warnings += [*stage.warnings, *_warnings.few_observations(design)]
    point = identify(model, series, whole_sample=whole_sample)
    replications = bootstrap(model, series, draws, seed=run.rng, whole_sample=whole_sample)
    tables = {
        "fevd": _shares_table(run, point, replications),
        "robust_sets": _robust_table(run, model, series),
    }
    return conclude(run, replications, point=point, tables=tables)


def _needs_whole_sample(run: Run, design: var.Design, observed: int) -> bool:
    """Whether the instrument is `observed` in too few periods to estimate a covariance from them.

    That covariance divides by N - k, for N periods and k regressors.
    """
    rows, regressors = design.x.shape
    if observed >= min(rows, OBSERVATIONS_PER_REGRESSOR * regressors):
        return False
    run.notes.append(
        f"The instrument has only {observed} values for {regressors} regressors, so the shock's "
        "size comes from the whole sample's covariance."
    )
    return True


def _shares_table(run: Run, point: var.VAR, replications: var.VAR) -> pd.DataFrame:
    """The bootstrap's bands, moved so that their median is the estimate.

    Noise in the instrument adds to every share, so plain percentiles lie above a small one.
    """
    options = run.options
    (value,) = var.variance_decomposition(point, options.horizon, cumulate=options.cumulate)
    shares = var.variance_decomposition(replications, options.horizon, cumulate=options.cumulate)
    moved = np.clip(shares - np.median(shares, axis=0) + value, 0, 1)
    band = var.bands(moved, options.coverage, value=value)
    return _tables.band_table(band, point.design.variables, point.shocks, first_horizon=1)


def _robust_table(run: Run, model: var.VAR, instrument: pd.Series) -> pd.DataFrame:
    options, variables = run.options, model.design.variables
    instrumented = variables[0]
    sets = robust_sets(
        model, instrument, options.horizon, coverage=options.coverage, cumulate=options.cumulate
    )
    if not sets.bounded:
        run.warnings.append(
            "the robust sets are unbounded: at this coverage, the instrument may have nothing to "
            f"do with {instrumented}"
        )
    return _tables.long_table(
        {"variable": variables, "shock": [instrumented], "horizon": range(len(sets.value))},
        value=sets.value.T,
        lower=sets.lower.T,
        upper=sets.upper.T,
        gap_lower=sets.gap_lower.T,
        gap_upper=sets.gap_upper.T,
    )
