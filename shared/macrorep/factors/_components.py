"""Principal components, and how many to keep."""

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.types import Array
from macrorep.factors._algebra import leading_eigenvectors, orthonormal_basis
from macrorep.factors._panel import standardise

_MOST_FILLS = 50
# The fills have settled when their mean squared change in a round is at most this.
_SETTLED = 1e-6


def principal_components(values: Array, count: int) -> tuple[Array, Array]:
    """The first `count` components, (T, count), with unit mean square, and the panel they fit.

    Missing values start at 0 and are refilled from the fit until it settles (Stock and Watson
    2002, appendix A), for at most 50 rounds.
    """
    missing = np.flatnonzero(np.isnan(values))
    fills = np.zeros(len(missing))
    filled = values.copy()
    cells = filled.reshape(-1)  # a view
    cells[missing] = fills
    loadings = _leading_loadings(filled, count)
    for _ in range(_MOST_FILLS):
        # The fills change little from round to round, so one step of subspace iteration keeps up.
        basis = orthonormal_basis(filled @ loadings.T)
        loadings = basis.T @ filled
        fit = basis @ loadings
        previous, fills = fills, fit.take(missing)
        cells[missing] = fills
        change = fills - previous
        if change @ change <= _SETTLED * len(missing):
            break
    rotation, _, loadings = np.linalg.svd(loadings, full_matrices=False)
    basis = basis @ rotation
    # An eigenvector's sign is arbitrary; fixing it keeps results the same across machines.
    largest_loadings = loadings[np.arange(count), np.abs(loadings).argmax(axis=1)]
    return basis * np.sign(largest_loadings) * np.sqrt(len(basis)), fit


def _leading_loadings(values: Array, count: int) -> Array:
    """Of a complete panel, up to scale, (count, N), from the smaller of its two cross-products."""
    periods, series = values.shape
    if periods <= series:
        return leading_eigenvectors(values @ values.T, count).T @ values
    return leading_eigenvectors(values.T @ values, count).T


def bai_ng(panel: pd.DataFrame, max_factors: int) -> pd.DataFrame:
    """Bai and Ng's (2002) `ic1`, `ic2` and `ic3`, and the variance `share` explained, for 0 to
    `max_factors` principal components of the standardised panel. `idxmin` gives their choices.

    Each is log V(k) + k g, with V(k) the mean squared residual over the observed cells, C =
    min(N, T), and g = (N+T)/(NT) log(NT/(N+T)), (N+T)/(NT) log C, or log(C) / C.
    """
    values, _, _ = standardise(panel)
    periods, series = values.shape
    smaller = min(periods, series)
    _limits.require_count("max_factors", max_factors, 1, smaller - 1)
    counts = np.arange(max_factors + 1)
    misfit = np.array([_mean_squared_residual(values, count) for count in counts.tolist()])
    ratio = (periods + series) / (periods * series)
    table = {
        "ic1": np.log(misfit) - counts * ratio * np.log(ratio),
        "ic2": np.log(misfit) + counts * ratio * np.log(smaller),
        "ic3": np.log(misfit) + counts * np.log(smaller) / smaller,
        "share": 1 - misfit / np.nanmean(values**2),
    }
    return pd.DataFrame(table).rename_axis("factors")


def _mean_squared_residual(values: Array, count: int) -> float:
    if count == 0:
        return float(np.nanmean(values**2))
    _, fit = principal_components(values, count)
    return float(np.nanmean((values - fit) ** 2))
