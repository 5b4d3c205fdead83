"""What the claims' rules compute from a panel, whether it is the data or simulated."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from macrorep import factors, var
from replications.favar_shadow_rate.model import DELAYED, Model
from replications.favar_shadow_rate.panel import RATE
from replikit.arrays import Array

LEVEL = 0.05


def factor_regression(model: Model, fit: factors.FAVAR) -> var.VAR:
    """Least squares on a fit's factors, over the periods that the longest lag leaves."""
    design = fit.factors.design
    path = pd.DataFrame(design.levels[max(model.settings["lags"]) - design.lags :])
    return var.least_squares(var.design(path, design.lags, constant=False))


def portmanteau(model: Model, fit: factors.FAVAR) -> tuple[float, float]:
    """The statistic of the paper's Table 2, and its chi-squared p-value."""
    regression = factor_regression(model, fit)
    statistic, p_value = var.portmanteau(regression, model.settings["portmanteau_lags"])
    return statistic.item(), p_value.item()


def bootstrap_p_value(statistic: float, simulated: Sequence[float]) -> float:
    return (1 + int(np.greater_equal(simulated, statistic).sum())) / (1 + len(simulated))


def corrected_aic(path: Array, lags: Sequence[int]) -> pd.Series:
    """Hurvich and Tsai's (1993) AICc of a VAR in `path`, (T, n), on one sample for all `lags`:

    log|U'U / T| + n (T + k) / (T - k - n - 1), with k regressors an equation.
    """
    values = {}
    for lag in lags:
        design = var.design(pd.DataFrame(path[max(lags) - lag :]), lag, constant=False)
        (residuals,) = var.least_squares(design).residuals()
        (rows, n), k = residuals.shape, design.lag_count
        charge = n * (rows + k) / (rows - k - n - 1) if rows > k + n + 1 else np.inf
        values[lag] = np.linalg.slogdet(residuals.T @ residuals / rows)[1] + charge
    return pd.Series(values).rename_axis("lags")


def components(data: pd.DataFrame, count: int) -> Array:
    """`count` - 1 principal components and the rate, (T, count)."""
    return factors.fit_two_step(data, RATE, count, 1).factors.design.levels


def lag_criteria(model: Model) -> pd.DataFrame:
    """AICc on principal components, with a row a lag and a column a number of factors."""
    counts, lags = model.settings["factors"], model.settings["lags"]
    return pd.DataFrame({n: corrected_aic(components(model.data, n), lags) for n in counts})


def tradeoff(best_lags: pd.Series) -> float:
    """The rank correlation of the best lag with the number of factors; 0 if it never changes."""
    if best_lags.nunique() == 1:
        return 0.0
    return float(np.corrcoef(best_lags.rank(), best_lags.index)[0, 1])


def delay_test(data: pd.DataFrame, path: Array) -> tuple[float, float]:
    """The likelihood ratio, and its p-value, for no delayed series loading on the rate.

    Given the factors, (T, r), the series are independent regressions, so it is the sum of
    T_i log(squared residuals without the rate / squared residuals with it).
    """
    ratio = 0.0
    for name in DELAYED:
        seen = data[name].notna().to_numpy()
        series = data[name].to_numpy()[seen]
        with_rate = np.column_stack([np.ones(len(series)), path[seen]])
        restricted, free = (np.linalg.lstsq(x, series)[1] for x in (with_rate[:, :-1], with_rate))
        ratio += len(series) * np.log(restricted / free).item()
    return ratio, float(chdtrc(len(DELAYED), ratio))
