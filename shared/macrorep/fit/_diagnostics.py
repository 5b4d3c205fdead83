"""Measures of a fitted VAR that every report shows: stability, and tests of the residuals."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._numerics.types import Array

_MOST_DRAWS = 1000
_LEAST_DRAWS = 20
# A draw costs about (n p)^3 operations a squaring, so large VARs get fewer.
_OPERATIONS = 1e9
_ARCH_LAGS = 4


def mean_model(model: var.VAR) -> var.VAR:
    """The stack of one that has the mean coefficients and covariance."""
    coefficients = model.coefficients.mean(axis=0, keepdims=True)
    return var.VAR(model.design, coefficients, model.covariance.mean(axis=0, keepdims=True))


def largest_root(model: var.VAR) -> float:
    """The largest modulus among the eigenvalues of the mean companion matrix."""
    size, n = model.design.lag_count, len(model.design.variables)
    companion = np.eye(size, k=-n)
    companion[:n] = model.coefficients[:, :size].mean(axis=0).T
    return float(np.abs(np.linalg.eigvals(companion)).max())


def share_with_root_beyond(model: var.VAR, radius: float) -> float:
    count = int(np.clip(_OPERATIONS / model.design.lag_count**3, _LEAST_DRAWS, _MOST_DRAWS))
    return float(np.mean(~roots_within(evenly_spaced(model, count), radius)))


def evenly_spaced(model: var.VAR, most: int) -> var.VAR:
    return model.select(slice(None, None, -(-len(model) // most)))


def roots_within(model: var.VAR, radius: float) -> Array:
    """For each draw, (D,). Dividing lag l by radius^l divides every root by `radius`."""
    design = model.design
    divisors = np.repeat(radius ** np.arange(1, design.lags + 1), len(design.variables))
    shrunk = model.coefficients.copy()
    shrunk[:, : design.lag_count] /= divisors[:, None]
    return replace(model, coefficients=shrunk).is_stable()


def measures(estimate: var.VAR, draws: var.VAR) -> dict[str, Any]:
    """The `diagnostics` of `summary.json`. `estimate` is a stack of one."""
    found: dict[str, Any] = {
        "largest_root": largest_root(estimate),
        "unstable_share": share_with_root_beyond(draws, 1.0),
    }
    design = estimate.design
    lags = design.lags + min(12, len(design.y) // 4)
    if design.lags < lags < len(design.y):
        (statistic,), (p_value,) = var.portmanteau(estimate, lags)
        found["portmanteau"] = {
            "lags": lags,
            "statistic": float(statistic),
            "p_value": float(p_value),
        }
    return found


def residual_tests(estimate: var.VAR) -> pd.DataFrame:
    """A row an equation: moments, and the p-values of two tests.

    Normality is Jarque and Bera's T (skewness^2 + (kurtosis - 3)^2 / 4) / 6 against chi-squared(2).
    Constant variance is Engle's (1982) test with four lags.
    """
    from scipy.special import chdtrc

    (residuals,) = estimate.residuals()
    standard = (residuals - residuals.mean(axis=0)) / residuals.std(axis=0)
    skewness, kurtosis = (standard**3).mean(axis=0), (standard**4).mean(axis=0)
    jarque_bera = len(standard) * (skewness**2 + (kurtosis - 3) ** 2 / 4) / 6
    columns = {
        "equation": estimate.design.variables,
        "sd": residuals.std(axis=0),
        "autocorrelation": (standard[1:] * standard[:-1]).sum(axis=0) / len(standard),
        "skewness": skewness,
        "kurtosis": kurtosis,
        "normality_p": chdtrc(2, jarque_bera),
        "arch_p": chdtrc(_ARCH_LAGS, [_arch_statistic(series) for series in standard.T]),
    }
    return pd.DataFrame(columns)


def _arch_statistic(residuals: Array) -> float:
    """T R^2 of the squared residuals on a constant and their lags."""
    if len(residuals) <= 3 * _ARCH_LAGS:
        return np.nan
    windows = np.lib.stride_tricks.sliding_window_view(residuals**2, _ARCH_LAGS + 1)
    windows = windows - windows.mean(axis=0)
    past, present = windows[:, :-1], windows[:, -1]
    slopes, *_ = np.linalg.lstsq(past, present)
    return float(len(present) * (past @ slopes).var() / present.var())
