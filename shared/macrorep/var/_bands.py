"""Pointwise summaries of a stack of draws."""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.var._ranks import values_at_ranks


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
    tail, last = (1 - coverage) / 2, len(draws) - 1
    places = [probability * last for probability in (0.5, tail, 1 - tail)]
    below = [int(place) for place in places]
    above = [min(rank + 1, last) for rank in below]
    lows, highs = np.split(values_at_ranks(np.asarray(draws), below + above), 2)
    median, lower, upper = (
        low + (place % 1) * (high - low)
        for place, low, high in zip(places, lows, highs, strict=True)
    )
    return Bands(median if value is None else value, lower, upper)
