"""The historical decompositions of the paper's Figures 1, 2, 4 to 6, 9 and 10."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import var
from replikit.arrays import Array

RECESSION = range(1390, 1395)
# Each draw's decomposition is large, so only this many are held at a time.
_AT_ONCE = 100


@dataclass(frozen=True)
class History:
    """A summary of every draw's historical decomposition.

    Attributes:
        contributions: means over the stable draws, or over all if none is stable, (T, n, m).
        in_recession: each shock's part of the absolute contributions to GDP in 1390-94, with a
            row for each draw. None unless the sample has both those years and others.
        otherwise: the same in the other years.
    """

    contributions: Array
    stable_draws: int
    in_recession: pd.DataFrame | None
    otherwise: pd.DataFrame | None


def history_of(draws: var.VAR) -> History:
    design = draws.design
    stable = draws.is_stable()
    # An explosive draw's parts grow without bound, and a single one can swamp the mean.
    averaged = stable if stable.any() else np.ones(len(draws), bool)
    weights = averaged / averaged.sum()
    recession = np.isin(design.periods.year, RECESSION)

    mean = np.zeros((*design.y.shape, len(draws.shocks)))
    in_recession, otherwise = [], []
    for first in range(0, len(draws), _AT_ONCE):
        part = slice(first, first + _AT_ONCE)
        contributions = var.historical_decomposition(draws.select(part)).contributions
        mean += np.einsum("d,dtnm->tnm", weights[part], contributions)
        on_gdp = np.abs(contributions[:, :, design.variables.index("gdp")])
        in_recession.append(on_gdp[:, recession].sum(axis=1))
        otherwise.append(on_gdp[:, ~recession].sum(axis=1))

    if recession.all() or not recession.any():
        return History(mean, int(stable.sum()), in_recession=None, otherwise=None)
    return History(
        mean,
        int(stable.sum()),
        in_recession=_as_parts(np.concatenate(in_recession), draws.shocks),
        otherwise=_as_parts(np.concatenate(otherwise), draws.shocks),
    )


def _as_parts(sizes: Array, shocks: tuple[str, ...]) -> pd.DataFrame:
    """Each draw's row of `sizes`, (D, m), scaled to add up to 1."""
    return pd.DataFrame(sizes / sizes.sum(axis=1, keepdims=True), columns=shocks)
