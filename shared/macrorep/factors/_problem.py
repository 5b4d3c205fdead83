"""A panel and a specification, checked and ready for any of the estimators."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.factors._identities import Identity, find_identities
from macrorep.factors._panel import Panel, standardise
from macrorep.var import Design, design


@dataclass(frozen=True)
class Problem:
    """The model is estimated from K of the N series. The rest are exact combinations of those.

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
        latent = [f"factor_{number}" for number in range(1, factors.shape[1])]
        table = pd.DataFrame(factors, self.periods, [*latent, self.policy])
        return design(table, lags, constant=constant)

    def for_every_series(self, loadings: Array, noise: Array) -> tuple[Array, Array]:
        """From loadings and noise for the K series, (D, K, r) and (D, K), to those for all N."""
        if not self.set_aside:
            return loadings, noise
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
    """Check and standardise the panel. `without_identities` sets exact combinations aside."""
    values, mean, scale = standardise(panel, least=factors + 2)
    labels = panel.columns.tolist()
    require_names([policy], labels, "policy")
    require_names(slow, labels, "slow")
    if policy in slow:
        raise InputError(f"the policy rate {policy} cannot be slow")
    names = tuple(map(str, labels))

    identities = find_identities(values, labels.index(policy)) if without_identities else []
    aside = sorted(identity.series for identity in identities)
    kept = np.delete(np.arange(len(names)), aside)
    combinations, constants = _in_terms_of_kept(identities, kept)
    mean[aside] += scale[aside] * constants
    set_aside = {}
    for identity in identities:
        set_aside[names[identity.series]] = tuple(names[part] for part in sorted(identity.parts))

    kept_labels = [labels[column] for column in kept]
    slow_labels = set(slow)
    is_slow = np.array([label in slow_labels for label in kept_labels])
    estimated = Panel(values.take(kept, axis=1), kept_labels.index(policy), is_slow)
    try:
        _require_size(estimated, factors, lags)
    except InputError as error:
        if not set_aside:
            raise
        raise InputError(f"{error}, without the exact combinations {listed(set_aside)}") from None
    return Problem(
        names, panel.index, policy, estimated, kept, combinations, set_aside, mean, scale
    )


def _in_terms_of_kept(identities: list[Identity], kept: Array) -> tuple[Array, Array]:
    """The weights, (N - K, K), and constants, (N - K,), of the series set aside, in their order."""
    weights: dict[int, Array] = {}
    constants: dict[int, float] = {}
    for identity in identities:
        series = identity.series
        weights[series] = np.zeros(len(kept))
        constants[series] = identity.constant
        for part, weight in zip(identity.parts, identity.weights, strict=True):
            if part in weights:  # the part has itself been set aside
                weights[series] += weight * weights[part]
                constants[series] += weight * constants[part]
            else:
                weights[series][kept == part] += weight
    aside = sorted(weights)
    rows = np.array([weights[series] for series in aside]).reshape(-1, len(kept))
    return rows, np.array([constants[series] for series in aside])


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
