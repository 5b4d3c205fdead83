"""Johansen's tests for two series, with no deterministic term: the paper's Table 3.

They give the results of statsmodels, which the tests check. They are computed here because
importing that package takes longer than all the paper's tests do.
"""

import numpy as np
import pandas as pd

from replikit.arrays import Array

# At 5%, for ranks 0 and 1 (MacKinnon, Haug and Michelis 1996, as statsmodels tabulates them).
_TRACE_CRITICAL = (12.3212, 4.1296)
_MAX_EIGENVALUE_CRITICAL = (11.2246, 4.1296)


def johansen(levels: Array, lags: int) -> pd.DataFrame:
    """Test the rank of P in dy_t = P y_{t-1} + G_1 dy_{t-1} + ... + G_lags dy_{t-lags} + u_t.

    `levels` is y, (periods, 2). Let l_0 >= l_1 be the squared canonical correlations of dy_t and
    y_{t-1}, given the lagged changes. For rank r, the largest-eigenvalue statistic is
    -T log(1 - l_r), and the trace statistic is its sum over ranks r and above.
    """
    changes = np.diff(levels, axis=0)
    lagged_changes = [changes[lags - lag : -lag] for lag in range(1, lags + 1)]
    of_changes = _unexplained_basis(changes[lags:], lagged_changes)
    of_levels = _unexplained_basis(levels[lags:-1], lagged_changes)
    correlations = np.linalg.svdvals(of_changes.T @ of_levels)
    max_eigenvalue = -len(of_changes) * np.log1p(-(correlations**2))
    columns = {
        "trace": max_eigenvalue[::-1].cumsum()[::-1],
        "trace_critical": _TRACE_CRITICAL,
        "max_eigenvalue": max_eigenvalue,
        "max_eigenvalue_critical": _MAX_EIGENVALUE_CRITICAL,
    }
    return pd.DataFrame(columns, ["rank_0", "rank_1"])


def _unexplained_basis(series: Array, regressors: list[Array]) -> Array:
    """Orthonormal columns that span the residuals of `series` on the `regressors`."""
    basis = np.linalg.qr(np.hstack([*regressors, series])).Q
    return basis[:, -series.shape[1] :]
