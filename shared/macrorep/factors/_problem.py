"""A panel and a specification, checked and ready for any of the estimators."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.factors._identities import find_identities
from macrorep.factors._panel import Panel, standardise
from macrorep.var import Design, design


@dataclass(frozen=True)
class Problem:
    """Of the N series, K are estimated from, and the rest are exact combinations of those.

    Attributes:
        panel: the K series, standardised.
        kept: their positions among the N.
        combinations: each of the other series in terms of those, (N - K, K).
        set_aside: each of the other series' names, with those of the series that it combines.
        mean, scale: what turns a standardised series back into its own units, (N,).
    """

    series: tuple[str, ...]
    periods: pd.Index
    policy: str
    panel: Panel
    kept: Array
    combinations: Array
    set_aside: dict[str, tuple[str, ...]]
    mean: Array
    scale: Array

    def design(self, factors: Array, lags: int, *, constant: bool = False) -> Design:
        """The regression of a VAR in these factors, (T, r)."""
        names = [*(f"factor_{j}" for j in range(1, factors.shape[1])), self.policy]
        return design(pd.DataFrame(factors, self.periods, names), lags, constant=constant)

    def for_every_series(self, loadings: Array, noise: Array) -> tuple[Array, Array]:
        """From (D, K, r) and (D, K) to (D, N, r) and (D, N)."""
        aside = np.setdiff1d(np.arange(len(self.series)), self.kept)
        order = np.argsort(np.concatenate([self.kept, aside]))
        loadings = np.concatenate([loadings, self.combinations @ loadings], axis=1)
        noise = np.concatenate([noise, noise @ np.square(self.combinations).T], axis=1)
        return loadings[:, order], noise[:, order]


def prepare(
    panel: pd.DataFrame,
    policy: str,
    factors: int,
    lags: int,
    slow: Sequence[str],
    *,
    without_identities: bool,
) -> Problem:
    values, mean, scale = standardise(panel, least=factors + 2)
    require_names([policy], panel.columns, "policy")
    require_names(slow, panel.columns, "slow")
    if policy in slow:
        raise InputError(f"the policy rate {policy} cannot be slow")
    names = tuple(map(str, panel.columns))
    identities = (
        find_identities(values, panel.columns.get_loc(policy)) if without_identities else []
    )
    aside = sorted(identity.series for identity in identities)
    kept = np.setdiff1d(np.arange(len(names)), aside)

    # A part may itself have been set aside. The last element of a row is its constant.
    rows: dict[int, Array] = {}
    for series, parts, weights, constant in identities:
        in_kept = [rows.get(part, np.append(kept == part, 0.0)) for part in parts]
        rows[series] = weights @ np.array(in_kept)
        rows[series][-1] += constant
        mean[series] += scale[series] * rows[series][-1]
    combinations = np.array([rows[series][:-1] for series in aside]).reshape(-1, len(kept))
    set_aside = {
        names[identity.series]: tuple(names[part] for part in sorted(identity.parts))
        for identity in identities
    }

    columns = panel.columns[kept]
    estimated = Panel(values.take(kept, axis=1), columns.get_loc(policy), columns.isin(slow))
    try:
        _require_size(estimated, factors, lags)
    except InputError as error:
        if not set_aside:
            raise
        raise InputError(f"{error}, without the exact combinations {listed(set_aside)}") from None
    return Problem(
        names, panel.index, policy, estimated, kept, combinations, set_aside, mean, scale
    )


def _require_size(panel: Panel, factors: int, lags: int) -> None:
    periods, series = panel.values.shape
    _limits.require_count("factors", factors, 2, min(series - 1, _limits.VARIABLES))
    _limits.require_count("lags", lags, 1, _limits.LAGS)
    _limits.require_room("the filter", periods, factors * lags, factors * lags)
    if 0 < panel.slow.sum() < factors - 1:
        raise InputError(
            f"{factors - 1} latent factors need at least as many slow series to identify the "
            f"policy shock, and there are {panel.slow.sum()}"
        )
