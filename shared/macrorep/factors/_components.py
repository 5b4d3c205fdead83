"""Principal components, and how many to keep."""

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.types import Array
from macrorep.factors._panel import standardise

_MOST_FILLS = 50


def principal_components(values: Array, count: int) -> tuple[Array, Array]:
    """The first `count` components, (T, count), with unit mean square, and the panel they fit.

    Missing values start at 0 and are refilled from the fit until it settles (Stock and Watson
    2002, appendix A), for at most 50 rounds.
    """
    missing = np.isnan(values)
    filled = np.where(missing, 0.0, values)
    wide = len(filled) <= filled.shape[1]
    vectors = np.linalg.eigh(filled @ filled.T if wide else filled.T @ filled)[1][:, -count:]
    loadings = vectors.T @ filled if wide else vectors.T
    for _ in range(_MOST_FILLS):
        # The fills change little from round to round, so one step of subspace iteration keeps up.
        basis = np.linalg.qr(filled @ loadings.T)[0]
        loadings = basis.T @ filled
        fit = basis @ loadings
        change = np.square(fit[missing] - filled[missing]).sum()
        filled[missing] = fit[missing]
        if change <= 1e-6 * missing.sum():
            break
    rotation, _, loadings = np.linalg.svd(loadings, full_matrices=False)
    basis = basis @ rotation
    # An eigenvector's sign is arbitrary; fixing it keeps results the same across machines.
    signs = np.sign(loadings[np.arange(count), np.abs(loadings).argmax(axis=1)])
    return basis * signs * np.sqrt(len(basis)), fit


def bai_ng(panel: pd.DataFrame, max_factors: int) -> pd.DataFrame:
    """Bai and Ng's (2002) `ic1`, `ic2` and `ic3`, and the variance `share` explained, for 0 to
    `max_factors` principal components of the standardised panel. `idxmin` gives their choices.

    Each is log V(k) + k g, with V(k) the mean squared residual over the observed cells, C =
    min(N, T), and g = (N+T)/(NT) log(NT/(N+T)), (N+T)/(NT) log C, or log(C) / C.
    """
    values = standardise(panel)[0]
    smaller, ratio = min(values.shape), sum(values.shape) / values.size
    _limits.require_count("max_factors", max_factors, 1, smaller - 1)
    fits = [0.0, *(principal_components(values, k)[1] for k in range(1, max_factors + 1))]
    misfit = np.array([np.nanmean((values - fit) ** 2) for fit in fits])
    penalties = {
        "ic1": -ratio * np.log(ratio),
        "ic2": ratio * np.log(smaller),
        "ic3": np.log(smaller) / smaller,
    }
    table = {name: np.log(misfit) + np.arange(len(fits)) * g for name, g in penalties.items()}
    return pd.DataFrame({**table, "share": 1 - misfit / misfit[0]}).rename_axis("factors")
