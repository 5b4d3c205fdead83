"""Lag choice and residual autocorrelation."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep._checks import qr_triangle, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.var._design import Design, design
from macrorep.var._model import VAR


def information_criteria(
    data: pd.DataFrame,
    max_lags: int,
    *,
    constant: bool = True,
    exogenous: pd.DataFrame | None = None,
    criteria: Sequence[str] = ("aic", "bic"),
) -> pd.DataFrame:
    """-2 log L / T + c n k / T for 0 to `max_lags` lags, on the sample that `max_lags` leaves.

    The table has a row for each lag order and a column for each of the `criteria`. The penalty c
    is 2 for `aic`, log T for `bic` and 2 log log T for `hq`. L is the Gaussian likelihood at its
    maximum, where -2 log L / T = n (1 + log 2 pi) + log |U'U / T|. These are the criteria of
    Lutkepohl (2005, pages 146-150), but they keep the likelihood's constant.
    """
    longest = design(data, max_lags, constant=constant, exogenous=exogenous)
    rows, n = longest.y.shape
    penalties = {"aic": 2, "bic": np.log(rows), "hq": 2 * np.log(np.log(rows))}
    require_names(criteria, penalties, "criteria")
    fixed = longest.x.shape[1] - longest.lag_count
    widths = fixed + n * np.arange(max_lags + 1)
    log_determinants = np.linalg.slogdet(_residual_squares(longest, widths) / rows).logabsdet
    misfits = n * (1 + np.log(2 * np.pi)) + log_determinants
    columns = {name: misfits + penalties[name] * n * widths / rows for name in criteria}
    return pd.DataFrame(columns, pd.RangeIndex(max_lags + 1, name="lags"))


def _residual_squares(longest: Design, widths: Array) -> Array:
    """U'U, (orders, n, n), with each number of regressors in `widths`, from one QR factor.

    With the fixed regressors first, each order's regressors are the leading columns of [X Y]. What
    they leave of Y is then the part of the triangle's last n columns that lies below them.
    """
    lagged, fixed = longest.x[:, : longest.lag_count], longest.x[:, longest.lag_count :]
    of_y = qr_triangle(np.hstack([fixed, lagged, longest.y]))[:, longest.x.shape[1] :]
    return np.array([of_y[width:].T @ of_y[width:] for width in widths])


def portmanteau(model: VAR, lags: int) -> tuple[Array, Array]:
    """Q = T^2 sum_{j=1..h} tr(C_j' inv(C_0) C_j inv(C_0)) / (T - j) and its p-value, each (D,).

    This is the adjusted portmanteau test of Lutkepohl (2005, section 4.4.3). C_j is the residuals'
    autocovariance at lag j, and h is `lags`. If the errors are white noise, Q is chi-squared with
    n^2 (h - p) degrees of freedom.
    """
    from scipy.special import chdtrc

    rows, n = model.design.y.shape
    if not model.design.lags < lags < rows:
        raise InputError(
            f"the portmanteau test needs more lags than the VAR's {model.design.lags} and fewer "
            f"than its {rows} observations, not {lags}"
        )
    residuals = model.residuals()
    # With orthonormal columns C_0 drops out, and each trace is a sum of squares.
    orthonormal = np.linalg.qr(residuals - residuals.mean(axis=1, keepdims=True)).Q
    statistic = np.zeros(len(model))
    for j in range(1, lags + 1):
        correlation = orthonormal[:, j:].swapaxes(1, 2) @ orthonormal[:, :-j]
        statistic += rows**2 / (rows - j) * np.einsum("dij,dij->d", correlation, correlation)
    return statistic, chdtrc(n**2 * (lags - model.design.lags), statistic)
