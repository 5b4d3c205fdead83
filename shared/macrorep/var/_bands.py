"""Pointwise summaries of a stack of draws."""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import InputError


class Bands(NamedTuple):
    value: Array
    lower: Array
    upper: Array

    def at(self, *index: int | slice) -> "Bands":
        """The same elements of all three arrays."""
        return Bands(self.value[index], self.lower[index], self.upper[index])


def bands(draws: Array, coverage: float = 0.68, *, value: Array | None = None) -> Bands:
    """The median, or a given point estimate, and equal-tailed percentiles over the first axis."""
    if not 0 < coverage < 1:
        raise InputError(f"coverage must lie between 0 and 1, not {coverage}")
    # A full sort along contiguous memory beats numpy's three partial ones.
    ordered = np.array(np.moveaxis(draws, 0, -1), order="C")
    ordered.sort()

    def quantile(probability: float) -> Array:
        below, weight = divmod(probability * (len(draws) - 1), 1)
        low, high = ordered[..., int(below)], ordered[..., min(int(below) + 1, len(draws) - 1)]
        return low + weight * (high - low)

    tail = (1 - coverage) / 2
    return Bands(quantile(0.5) if value is None else value, quantile(tail), quantile(1 - tail))
