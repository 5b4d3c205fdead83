"""Convergence of Markov chains, by the rank-normalised statistics of Vehtari et al. (2021)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep._types import Array

__all__ = ["diagnose", "has_converged"]


def diagnose(draws: Array, names: Sequence[str]) -> pd.DataFrame:
    """Split `r_hat` and bulk `ess`, a row a quantity, from (chains, draws, quantities).

    A quantity that never varies, such as a response restricted to zero, has neither.
    """
    from arviz_stats.base import array_stats

    series = np.ascontiguousarray(np.moveaxis(draws, 2, 0), dtype=float)
    varies = np.ptp(series, axis=(1, 2)) > 0
    table = pd.DataFrame(np.nan, index=list(names), columns=["r_hat", "ess"])
    if varies.any():
        series = series[varies]
        half = series.shape[2] // 2
        # ArviZ wants two chains; one chain's halves serve.
        chains = series if series.shape[1] > 1 else series[..., : 2 * half].reshape(-1, 2, half)
        with np.errstate(invalid="ignore", divide="ignore"):
            table.loc[varies, "r_hat"] = array_stats.rhat(chains)
            table.loc[varies, "ess"] = array_stats.ess(series)
    return table


def has_converged(diagnostics: pd.DataFrame, r_hat: float = 1.01, ess: float = 400) -> bool:
    """Whether something varies, every R-hat is under `r_hat` and every sample is over `ess`."""
    return bool(diagnostics["r_hat"].max() < r_hat and diagnostics["ess"].min() > ess)
