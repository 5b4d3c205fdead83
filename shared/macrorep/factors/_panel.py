"""Checking and standardising a panel."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, numeric_values, require_independent
from macrorep._numerics.types import Array
from macrorep.errors import InputError

_BLOCK = 64
_EXACT = 1e-11
_LEAST_OVERLAP = 10
_MOST_FOR_TRIPLES = 300


def standardise(panel: pd.DataFrame, least: int = 2) -> tuple[Array, Array, Array]:
    """The panel with mean 0 and variance 1 (divisor T - 1), its means and its deviations."""
    values = numeric_values(panel, allow_missing=True)
    _limits.require_count("the number of series", values.shape[1], 2, _limits.PANEL_SERIES)
    counts = (~np.isnan(values)).sum(axis=0)
    if not counts.all():
        raise InputError(f"empty series: {listed(panel.columns[counts == 0])}")
    if (constant := np.nanmax(values, axis=0) == np.nanmin(values, axis=0)).any():
        raise InputError(f"constant series: {listed(panel.columns[constant])}")
    if (counts < least).any():
        raise InputError(
            f"series with under {least} values: {listed(panel.columns[counts < least])}"
        )
    mean, scale = np.nanmean(values, axis=0), np.nanstd(values, axis=0, ddof=1)
    return (values - mean) / scale, mean, scale


def correlations(values: Array, others: Array | None = None) -> Array:
    """Of each series with each of `others`, by default the same ones, over the periods that the
    pair shares; 0 if those are few.
    """
    others = values if others is None else others
    seen, others_seen = 1.0 * ~np.isnan(values.T), 1.0 * ~np.isnan(others)
    left, right = np.nan_to_num(values.T), np.nan_to_num(others)
    counts, left_sums, right_sums = seen @ others_seen, left @ others_seen, seen @ right
    with np.errstate(invalid="ignore", divide="ignore"):
        left_spread = np.square(left) @ others_seen - left_sums**2 / counts
        right_spread = seen @ np.square(right) - right_sums**2 / counts
        result = (left @ right - left_sums * right_sums / counts) / np.sqrt(
            left_spread * right_spread
        )
    return np.where(
        (counts >= _LEAST_OVERLAP) & (np.minimum(left_spread, right_spread) > 1e-9), result, 0.0
    )


def require_no_identity(values: Array, names: Sequence[str]) -> None:
    """Refuse exactly collinear series, which make the likelihood unbounded.

    Copies are always found. So is any identity among series with the same missing periods, if
    they are fewer than the periods. If they are more, some identity holds trivially, and only
    those among three series are looked for.
    """
    for start in range(0, len(names), _BLOCK):  # so that memory is linear in the series
        correlation = correlations(values[:, start : start + _BLOCK], values[:, start:])
        for first, second in start + np.argwhere(np.triu(np.abs(correlation) > 1 - _EXACT, 1))[:1]:
            raise InputError(f"the series {names[first]} and {names[second]} are exactly collinear")
    patterns, group = np.unique(~np.isnan(values.T), axis=0, return_inverse=True)
    for number, seen in enumerate(patterns):
        members = np.flatnonzero(group == number).tolist()
        if 2 < len(members) < seen.sum() - 1:
            block = values[np.ix_(seen, members)]
            require_independent(block, [names[i] for i in members], "the series")
        elif 2 < len(members) <= _MOST_FOR_TRIPLES and seen.sum() >= _LEAST_OVERLAP:
            _require_no_triple(correlations(values[:, members]), [names[i] for i in members])


def _require_no_triple(correlation: Array, names: Sequence[str]) -> None:
    for given in range(len(names) - 2):
        link = correlation[given, given + 1 :]
        partial = correlation[given + 1 :, given + 1 :] - np.outer(link, link)
        exact = partial**2 > (1 - _EXACT) * np.outer(np.diag(partial), np.diag(partial))
        for pair in np.argwhere(np.triu(exact, 1))[:1]:
            three = [names[given], *(names[given + 1 + i] for i in pair)]
            raise InputError(f"the series {listed(three)} are exactly collinear")
