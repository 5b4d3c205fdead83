"""Reasons not to trust a result. docs/fit-results.md states each rule.

Each check returns a list of one warning, or of none. A warning reads "headline: detail and
remedy", and plots show the headline.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._checks import listed
from macrorep._numerics.types import Array
from macrorep.convergence import worst
from macrorep.fit._diagnostics import share_with_root_beyond
from macrorep.fit._regressors import OBSERVATIONS_A_REGRESSOR
from macrorep.unit_roots import unit_root_test

# Sound VARs in levels have many draws with a root just over 1, so those do not count.
_EXPLOSIVE_ROOT = 1.01
_EXPLOSIVE_SHARE = 0.3
# In interquartile ranges from the median. Ten is FRED-MD's rule (McCracken and Ng 2016).
_GROSS_OUTLIER = 10
_OUTLIER = 3
_MOST_OUTLIERS_NAMED = 5
_INFLATED = 1.25
_MOSTLY_TREND = 0.8


def few_observations(design: var.Design, remedy: str = "bvar --prior hierarchical") -> list[str]:
    rows, width = design.x.shape
    if rows >= OBSERVATIONS_A_REGRESSOR * width:
        return []
    return [
        f"few observations ({rows} for {width} regressors an equation): the VAR fits noise. Use "
        f"fewer lags or variables, or {remedy}"
    ]


def explosive_or_outlying(estimate: var.VAR, draws: var.VAR) -> list[str]:
    """One check, as outliers near the end of a sample are a common cause of explosive draws."""
    (residuals,) = estimate.residuals()
    lower, median, upper = np.quantile(residuals, [0.25, 0.5, 0.75], axis=0)
    distances = np.abs(residuals - median) / np.maximum(upper - lower, np.finfo(float).tiny)
    outliers = _outliers(estimate.design, distances)
    remedy = "Check those values, end the sample with --last, or give them --exogenous dummies"
    share = share_with_root_beyond(draws, _EXPLOSIVE_ROOT)
    if share > _EXPLOSIVE_SHARE:
        cause = "Difference or take logs of series that grow (--transform), or use fewer lags"
        if outliers:
            cause = f"The outlying periods are {outliers}. {remedy}"
        return [
            f"{share:.0%} of the draws are explosive: they have a root over {_EXPLOSIVE_ROOT}, so "
            f"responses and forecasts grow without bound. {cause}"
        ]
    squares = np.sort(residuals**2, axis=0)
    weights = squares[-3:].sum(axis=0) / squares.sum(axis=0)
    weights[distances.max(axis=0) <= _GROSS_OUTLIER] = 0
    if weights.max() > 0.5:
        return [
            f"outliers dominate the estimates: three periods hold {weights.max():.0%} of the "
            f"residual variance of {estimate.design.variables[weights.argmax()]}. The outlying "
            f"periods are {outliers}. {remedy}"
        ]
    return []


def _outliers(design: var.Design, distances: Array) -> str:
    """The periods with the largest outlying residuals, in time order, each with its variable."""
    farthest = distances.max(axis=1)
    rows = np.argsort(-farthest)[:_MOST_OUTLIERS_NAMED]
    return listed(
        f"{design.periods[row]} ({design.variables[distances[row].argmax()]})"
        for row in sorted(rows)
        if farthest[row] > _OUTLIER
    )


def inflated_shocks(posterior: var.VAR, remedy: str) -> list[str]:
    """Compare the sizes of the Cholesky shocks with those of least squares."""

    def sizes(model: var.VAR) -> Array:
        return np.diag(np.linalg.cholesky(model.covariance.mean(axis=0)))

    with_prior, without = sizes(posterior), sizes(var.least_squares(posterior.design))
    most = int((with_prior / without).argmax())
    ratio = with_prior[most] / without[most]
    if ratio <= _INFLATED:
        return []
    return [
        f"the prior's scale inflates the shocks up to {ratio:.3g} times: that of "
        f"{posterior.design.variables[most]} is {with_prior[most]:.3g}, where least squares "
        f"gives {without[most]:.3g}. {remedy}"
    ]


def zero_cross_impacts(design: var.Design) -> list[str]:
    n = len(design.variables)
    if n == 1:
        return []
    (residuals,) = var.least_squares(design).residuals()
    correlations = np.corrcoef(residuals.T)[np.triu_indices(n, 1)]
    return [
        "the minnesota prior makes every cross impact zero: it fixes a diagonal covariance, "
        f"where the residuals' correlations reach {max(correlations, key=abs):.2f}. For responses "
        "and decompositions, use --prior hierarchical"
    ]


def trending_levels(variables: pd.DataFrame, detrended: bool) -> list[str]:
    names = [name for name, series in variables.items() if _is_trending(series, detrended)]
    if not names:
        return []
    return [
        f"trending levels ({listed(names)}): long-run restrictions need stationary series. Give "
        f"growth rates or differences, as with --transform {names[0]}=growth --cumulate {names[0]}"
    ]


def _is_trending(series: pd.Series, detrended: bool) -> bool:
    """Persistent rates often fail to reject a unit root, so that alone is not enough."""
    if series.autocorr() < 0.7:  # which spares most fits the test's slow import
        return False
    (explained_by_time,) = _explained_by_time(series.to_frame())
    if explained_by_time > _MOSTLY_TREND:
        return not detrended or unit_root_test(series, "adf", trend=True).p_value > 0.01
    p_value = unit_root_test(series, "adf", trend=detrended).p_value
    return p_value > (0.1 if explained_by_time > 0.5 else 0.5)


def trending_panel(panel: pd.DataFrame) -> list[str]:
    trending = panel.columns[_explained_by_time(panel) > _MOSTLY_TREND]
    if len(trending) <= panel.shape[1] / 4:
        return []
    return [
        f"{len(trending)} of {panel.shape[1]} series are trending levels: factors need stationary "
        f"series. Use --transform (codes, for FRED-MD) on {listed(trending, 5)}"
    ]


def _explained_by_time(table: pd.DataFrame) -> Array:
    """Each column's R-squared on a linear trend."""
    series = table.astype(float).reset_index(drop=True)
    return np.square(series.corrwith(series.index.to_series()).to_numpy())


def not_converged(diagnostics: pd.DataFrame) -> list[str]:
    found = worst(diagnostics)
    return [
        f"not converged (R-hat {found['r_hat']:.3f}, effective sample {found['ess']:.0f}): "
        "use more draws"
    ]


def overflow(tables: Iterable[pd.DataFrame | None]) -> list[str]:
    bands = [table[list(var.Bands._fields)] for table in tables if table is not None]
    if all(np.isfinite(band).all(axis=None) for band in bands):
        return []
    return ["some results overflow and are not numbers: use a shorter horizon, or a stable VAR"]
