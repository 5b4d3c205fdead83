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
from macrorep.fit._regressors import OBSERVATIONS_PER_REGRESSOR
from macrorep.unit_roots import unit_root_test

# Sound VARs in levels have many draws with a root just over 1, so those do not count.
_EXPLOSIVE_ROOT = 1.01
_EXPLOSIVE_SHARE = 0.3
# In interquartile ranges from the median. Ten is FRED-MD's rule (McCracken and Ng 2016).
_GROSS_OUTLIER = 10
_OUTLIER = 3
_MOST_OUTLIERS_NAMED = 5
_INFLATED_RATIO = 1.25
# Shares of a series' variance that a linear trend explains.
_MOSTLY_TREND = 0.8
_PARTLY_TREND = 0.5
_PERSISTENT_AUTOCORRELATION = 0.7


def few_observations(design: var.Design, remedy: str = "bvar --prior hierarchical") -> list[str]:
    rows, regressors = design.x.shape
    if rows >= OBSERVATIONS_PER_REGRESSOR * regressors:
        return []
    return [
        f"few observations ({rows} for {regressors} regressors an equation): the VAR fits noise. "
        f"Use fewer lags or variables, or {remedy}"
    ]


def explosive_or_outlying(estimate: var.VAR, draws: var.VAR) -> list[str]:
    """These share a warning, as outliers near the end of a sample often cause explosive draws."""
    design = estimate.design
    (residuals,) = estimate.residuals()
    distances = _distances_from_median(residuals)
    outliers = _outlying_periods(design, distances)
    outlier_advice = (
        f"The outlying periods are {outliers}. Check those values, end the sample with --last, "
        "or give them --exogenous dummies"
    )

    explosive_share = share_with_root_beyond(draws, _EXPLOSIVE_ROOT)
    if explosive_share > _EXPLOSIVE_SHARE:
        advice = "Difference or take logs of series that grow (--transform), or use fewer lags"
        if outliers:
            advice = outlier_advice
        return [
            f"{explosive_share:.0%} of the draws are explosive: they have a root over "
            f"{_EXPLOSIVE_ROOT}, so responses and forecasts grow without bound. {advice}"
        ]

    squares = np.sort(residuals**2, axis=0)
    share_of_largest_three = squares[-3:].sum(axis=0) / squares.sum(axis=0)
    has_gross_outlier = distances.max(axis=0) > _GROSS_OUTLIER
    shares = np.where(has_gross_outlier, share_of_largest_three, 0.0)
    if shares.max() > 0.5:
        return [
            f"outliers dominate the estimates: three periods hold {shares.max():.0%} of the "
            f"residual variance of {design.variables[shares.argmax()]}. {outlier_advice}"
        ]
    return []


def _distances_from_median(residuals: Array) -> Array:
    """Each residual's distance from its equation's median, in interquartile ranges, (T, n)."""
    lower, median, upper = np.quantile(residuals, [0.25, 0.5, 0.75], axis=0)
    return np.abs(residuals - median) / np.maximum(upper - lower, np.finfo(float).tiny)


def _outlying_periods(design: var.Design, distances: Array) -> str:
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

    with_prior = sizes(posterior)
    without_prior = sizes(var.least_squares(posterior.design))
    shock = int((with_prior / without_prior).argmax())
    ratio = with_prior[shock] / without_prior[shock]
    if ratio <= _INFLATED_RATIO:
        return []
    return [
        f"the prior's scale inflates the shocks up to {ratio:.3g} times: that of "
        f"{posterior.design.variables[shock]} is {with_prior[shock]:.3g}, where least squares "
        f"gives {without_prior[shock]:.3g}. {remedy}"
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
    example = names[0]
    return [
        f"trending levels ({listed(names)}): long-run restrictions need stationary series. Give "
        f"growth rates or differences, as with --transform {example}=growth --cumulate {example}"
    ]


def _is_trending(series: pd.Series, detrended: bool) -> bool:
    """Whether a series looks nonstationary. `detrended` says that the VAR has a trend.

    Persistent rates often fail to reject a unit root, so that alone is not enough. The more of the
    series a linear trend explains, the more firmly the test must reject.
    """
    if series.autocorr() < _PERSISTENT_AUTOCORRELATION:
        return False
    (explained_by_time,) = _explained_by_time(series.to_frame())
    if explained_by_time > _MOSTLY_TREND:
        if not detrended:
            return True
        largest_p_value = 0.01
    elif explained_by_time > _PARTLY_TREND:
        largest_p_value = 0.1
    else:
        largest_p_value = 0.5
    return unit_root_test(series, "adf", trend=detrended).p_value > largest_p_value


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
    extremes = worst(diagnostics)
    return [
        f"not converged (R-hat {extremes['r_hat']:.3f}, effective sample {extremes['ess']:.0f}): "
        "use more draws"
    ]


def overflow(tables: Iterable[pd.DataFrame | None]) -> list[str]:
    bands = [table[["value", "lower", "upper"]] for table in tables if table is not None]
    if all(np.isfinite(band).all(axis=None) for band in bands):
        return []
    return ["some results overflow and are not numbers: use a shorter horizon, or a stable VAR"]
