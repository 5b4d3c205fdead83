"""Long-run restrictions on a least-squares VAR."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep import var
from macrorep.errors import EstimationError
from macrorep.fit import _tables, _warnings
from macrorep.fit._conclude import conclude, require_plot_shocks
from macrorep.fit._request import Lags, method
from macrorep.fit._results import Results
from macrorep.fit._run import Run, arrange, start
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform
from macrorep.var._model import unscaled_variances

# Bias correction makes some replications of any persistent VAR unstable.
_USUAL_UNSTABLE_SHARE = 0.1


@method
def blanchard_quah(
    data: pd.DataFrame,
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
    plot_shocks: Sequence[str] = (),
) -> Results:
    """A VAR with the long-run restrictions of Blanchard and Quah (1989).

    The long-run matrix (I - A_1 - ... - A_p)^-1 B is lower triangular, where B is the impact
    matrix. So shock j has no lasting effect on the running sums of the variables before column j.

    Values are point estimates, and bands come from `draws` bias-corrected bootstrap replications.
    `macrorep.fit` describes the arguments.
    """
    run = start("blanchard-quah", data, locals())
    design = arrange(run)
    run.warnings += _warnings.trending_levels(run.endogenous, detrended=trend)
    run.warnings += _warnings.few_observations(design)
    point = var.identify_long_run(var.least_squares(design))
    require_plot_shocks(run, design, point.shocks)
    replications = var.bootstrap(point, draws, seed=run.rng, bias_correct=True)
    identified = var.identify_long_run(_keep_stable(run, replications))
    tables = {"coefficients": _least_squares_table(point)}
    return conclude(run, identified, point=point, tables=tables)


def _keep_stable(run: Run, replications: var.VAR) -> var.VAR:
    """Leave out the replications with a root of 1 or more, which have no long-run matrix."""
    draws = run.options.draws
    stable = replications.select(replications.is_stable())
    if len(stable) < draws / 2:
        raise EstimationError(
            "most bootstrap replications have a unit or explosive root: difference the series "
            "that are not stationary, or use fewer lags"
        )
    unstable = draws - len(stable)
    if unstable > _USUAL_UNSTABLE_SHARE * draws:
        run.warnings.append(f"{unstable} unstable replications were left out of the bands")
    elif unstable:
        run.notes.append(f"Replications left out of the bands as unstable: {unstable} of {draws}.")
    return stable


def _least_squares_table(point: var.VAR) -> pd.DataFrame:
    """The standard error of regressor i in equation j is sqrt([(X'X)^-1]_ii Sigma_jj)."""
    (coefficients,) = point.coefficients
    (covariance,) = point.covariance
    variances = np.outer(unscaled_variances(point.design.x), np.diag(covariance))
    return _tables.coefficient_table(point.design, mean=coefficients, sd=np.sqrt(variances))
