"""Measures of a fitted VAR that every report shows: stability, and tests of the residuals."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._numerics.types import Array

# Checking the roots of one draw costs a multiple of (n p)^3 operations, for n variables and p
# lags. So in a large VAR, fewer draws are checked.
_OPERATIONS = 1e9
_MOST_DRAWS = 1000
_LEAST_DRAWS = 20
_PORTMANTEAU_EXTRA_LAGS = 12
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
    """The share of the draws that have a root of modulus `radius` or more."""
    count = int(np.clip(_OPERATIONS / model.design.lag_count**3, _LEAST_DRAWS, _MOST_DRAWS))
    return float(np.mean(~roots_within(evenly_spaced(model, count), radius)))


def evenly_spaced(model: var.VAR, most: int) -> var.VAR:
    """At most `most` of the draws, spread over the whole stack."""
    stride = math.ceil(len(model) / most)
    return model.select(slice(None, None, stride))


def roots_within(model: var.VAR, radius: float) -> Array:
    """Whether all roots of a draw have a modulus under `radius`, (draws,).

    Dividing the coefficients of lag l by radius^l divides every root by `radius`, so the question
    is whether that VAR is stable.
    """
    design = model.design
    divisors = np.repeat(radius ** np.arange(1, design.lags + 1), len(design.variables))
    shrunk = model.coefficients.copy()
    shrunk[:, : design.lag_count] /= divisors[:, None]
    return replace(model, coefficients=shrunk).is_stable()


def measures(estimate: var.VAR, draws: var.VAR) -> dict[str, Any]:
    """The entry `diagnostics` of `summary.json`. `estimate` is a stack of one."""
    diagnostics: dict[str, Any] = {
        "largest_root": largest_root(estimate),
        "unstable_share": share_with_root_beyond(draws, 1.0),
    }
    design = estimate.design
    observations = len(design.y)
    tested_lags = design.lags + min(_PORTMANTEAU_EXTRA_LAGS, observations // 4)
    if design.lags < tested_lags < observations:
        (statistic,), (p_value,) = var.portmanteau(estimate, tested_lags)
        diagnostics["portmanteau"] = {
            "lags": tested_lags,
            "statistic": float(statistic),
            "p_value": float(p_value),
        }
    return diagnostics


def residual_tests(estimate: var.VAR) -> pd.DataFrame:
    """The moments of each equation's T residuals, and the p-values of two tests.

    Jarque and Bera's test of normality compares T (skewness^2 + (kurtosis - 3)^2 / 4) / 6 with
    chi-squared(2). Engle's (1982) test of a constant variance has four lags.
    """
    from scipy.special import chdtrc as chi_squared_tail

    (residuals,) = estimate.residuals()
    standard = (residuals - residuals.mean(axis=0)) / residuals.std(axis=0)
    skewness = (standard**3).mean(axis=0)
    kurtosis = (standard**4).mean(axis=0)
    arch = [_arch_statistic(series) for series in standard.T]
    jarque_bera = len(standard) * (skewness**2 + (kurtosis - 3) ** 2 / 4) / 6
    columns = {
        "equation": estimate.design.variables,
        "sd": residuals.std(axis=0),
        "autocorrelation": (standard[1:] * standard[:-1]).sum(axis=0) / len(standard),
        "skewness": skewness,
        "kurtosis": kurtosis,
        "normality_p": chi_squared_tail(2, jarque_bera),
        "arch_p": chi_squared_tail(_ARCH_LAGS, arch),
    }
    return pd.DataFrame(columns)


def _arch_statistic(residuals: Array) -> float:
    """T R^2, from the regression of the squared residuals on a constant and their own lags."""
    if len(residuals) <= 3 * _ARCH_LAGS:
        return np.nan
    windows = np.lib.stride_tricks.sliding_window_view(residuals**2, _ARCH_LAGS + 1)
    windows = windows - windows.mean(axis=0)
    past, present = windows[:, :-1], windows[:, -1]
    slopes, *_ = np.linalg.lstsq(past, present)
    return float(len(present) * (past @ slopes).var() / present.var())
