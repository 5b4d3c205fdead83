"""What the claims' rules compute from a panel, whether it is the data or simulated."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from macrorep import factors, var
from replications.favar_shadow_rate.model import DELAYED, Model
from replications.favar_shadow_rate.panel import RATE
from replikit.arrays import Array

LEVEL = 0.05


class Test(NamedTuple):
    statistic: float
    p_value: float

    @property
    def passes(self) -> bool:
        """Whether the null hypothesis survives at 5%."""
        return self.p_value > LEVEL


def common_sample(model: Model, fit: factors.FAVAR) -> pd.DataFrame:
    """A fit's factors, cut so that its VAR explains the periods that the longest lag leaves."""
    design = fit.factors.design
    unused = max(model.settings["lags"]) - design.lags
    return pd.DataFrame(design.levels[unused:])


def portmanteau(model: Model, fit: factors.FAVAR) -> Test:
    """The statistic of the paper's Table 2, from least squares on a fit's factors, and its
    chi-squared p-value.
    """
    design = var.design(common_sample(model, fit), fit.factors.design.lags, constant=False)
    regression = var.least_squares(design)
    statistic, p_value = var.portmanteau(regression, model.settings["portmanteau_lags"])
    return Test(statistic.item(), p_value.item())


def bootstrap_p_value(statistic: float, simulated: Sequence[float]) -> float:
    """(1 + the number of simulated statistics at least as large) / (1 + their number)."""
    as_large = int(np.greater_equal(simulated, statistic).sum())
    return (1 + as_large) / (1 + len(simulated))


def corrected_aic(path: Array, lags: Sequence[int]) -> pd.Series:
    """Hurvich and Tsai's (1993) AICc of a VAR in `path`, (T, n), on one sample for all `lags`:

    log|U'U / T| + n (T + k) / (T - k - n - 1), with k regressors an equation.
    """
    longest = var.design(pd.DataFrame(path), max(lags), constant=False)
    rows, n = longest.y.shape
    criteria = {}
    for lag in lags:
        k = n * lag
        design = replace(longest, lags=lag, x=longest.x[:, :k])
        (residuals,) = var.least_squares(design).residuals()
        charge = n * (rows + k) / (rows - k - n - 1) if rows > k + n + 1 else np.inf
        criteria[lag] = np.linalg.slogdet(residuals.T @ residuals / rows).logabsdet + charge
    return pd.Series(criteria).rename_axis("lags")


def components(data: pd.DataFrame, count: int) -> Array:
    """`count` - 1 principal components and the rate, (T, count)."""
    return factors.fit_two_step(data, RATE, count, lags=1).factors.design.levels


def lag_criteria(model: Model) -> pd.DataFrame:
    """AICc on principal components, with a row for each lag and a column for each factor count."""
    criteria = {}
    for count in model.settings["factors"]:
        criteria[count] = corrected_aic(components(model.data, count), model.settings["lags"])
    return pd.DataFrame(criteria)


def tradeoff(best_lags: pd.Series) -> float:
    """The rank correlation of the best lag with the number of factors; 0 if it never changes."""
    if best_lags.nunique() == 1:
        return 0.0
    return float(np.corrcoef(best_lags.rank(), best_lags.index)[0, 1])


def delay_test(data: pd.DataFrame, path: Array) -> Test:
    """The likelihood-ratio test that no delayed series loads on the rate.

    Given the factors, (T, r), the series are independent regressions, so the statistic is the sum
    of T_i log(squared residuals without the rate / squared residuals with it).
    """
    ratio = 0.0
    for name in DELAYED:
        values = data[name].to_numpy()
        seen = ~np.isnan(values)
        series = values[seen]
        with_rate = np.column_stack([np.ones(len(series)), path[seen]])
        restricted = _squared_residuals(with_rate[:, :-1], series)
        ratio += len(series) * np.log(restricted / _squared_residuals(with_rate, series))
    return Test(float(ratio), float(chdtrc(len(DELAYED), ratio)))


def _squared_residuals(x: Array, y: Array) -> float:
    _, squares, _, _ = np.linalg.lstsq(x, y)
    return squares.item()
