"""Lag choice and residual autocorrelation."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep._checks import require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.var._design import design
from macrorep.var._model import VAR, regress


def information_criteria(
    data: pd.DataFrame,
    max_lags: int,
    *,
    constant: bool = True,
    exogenous: pd.DataFrame | None = None,
    criteria: Sequence[str] = ("aic", "bic"),
) -> pd.DataFrame:
    """The `criteria` for 0 to `max_lags` lags, all on the sample that `max_lags` leaves.

    Each is -2 log L / T + c n k / T, with c = 2 for `aic`, log T for `bic` and 2 log log T for
    `hq`, and the Gaussian likelihood at its maximum: -2 log L / T = n (1 + log 2 pi) +
    log |U'U / T|.
    """
    longest = design(data, max_lags, constant=constant, exogenous=exogenous)
    rows, n = longest.y.shape
    penalties = {"aic": 2, "bic": np.log(rows), "hq": 2 * np.log(np.log(rows))}
    require_names(criteria, penalties, "criteria")
    table = []
    for lags in range(max_lags + 1):
        x = np.delete(longest.x, slice(n * lags, longest.lag_count), axis=1)
        squares = regress(x, longest.y)[1]
        misfit = n * (1 + np.log(2 * np.pi)) + np.linalg.slogdet(squares / rows)[1]
        size = n * x.shape[1] / rows
        table.append({name: misfit + penalties[name] * size for name in criteria})
    return pd.DataFrame(table).rename_axis("lags")


def portmanteau(model: VAR, lags: int) -> tuple[Array, Array]:
    """The adjusted portmanteau statistic and its p-value, each (D,).

    Q = T^2 sum_{j=1..h} tr(C_j' inv(C_0) C_j inv(C_0)) / (T - j), with C_j the residuals'
    autocovariance at lag j, is chi-squared with n^2 (h - p) degrees of freedom under white noise.
    """
    from scipy.special import chdtrc

    rows, n = model.design.y.shape
    if not model.design.lags < lags < rows:
        raise InputError(
            f"the portmanteau test needs more lags than the VAR's {model.design.lags} and fewer "
            f"than its {rows} observations, not {lags}"
        )
    residuals = model.residuals()
    white = np.linalg.qr(residuals - residuals.mean(axis=1, keepdims=True))[0]
    statistic = np.zeros(len(model))
    for j in range(1, lags + 1):
        correlation = white[:, j:].swapaxes(1, 2) @ white[:, :-j]
        statistic += rows**2 * np.square(correlation).sum(axis=(1, 2)) / (rows - j)
    return statistic, chdtrc(n**2 * (lags - model.design.lags), statistic)
