"""Pointwise summaries of a stack of draws."""

from typing import NamedTuple

import numpy as np

from macrorep._checks import require_coverage
from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.var._ranks import values_at_ranks


class Bands(NamedTuple):
    """A central value and the two ends of a band, in three arrays of one shape."""

    value: Array
    lower: Array
    upper: Array

    def at(self, *index: int | slice) -> "Bands":
        """The same elements of all three arrays."""
        return Bands(self.value[index], self.lower[index], self.upper[index])


def bands(draws: Array, coverage: float = 0.68, *, value: Array | None = None) -> Bands:
    """The quantiles at 1/2, (1 - coverage) / 2 and (1 + coverage) / 2, over the first axis.

    A point estimate given as `value` takes the place of the median.
    """
    require_coverage(coverage)
    if len(draws) == 0:
        raise InputError("bands need at least one draw, and there is none")
    tail = (1 - coverage) / 2
    median, lower, upper = _quantiles(np.asarray(draws), [0.5, tail, 1 - tail])
    return Bands(median if value is None else value, lower, upper)


def _quantiles(draws: Array, probabilities: list[float]) -> list[Array]:
    """As `np.quantile` gives them, by linear interpolation between neighbouring ranks."""
    last = len(draws) - 1
    places = [probability * last for probability in probabilities]
    ranks_below = [int(place) for place in places]
    ranks_above = [min(rank + 1, last) for rank in ranks_below]
    values = values_at_ranks(draws, ranks_below + ranks_above)
    below, above = values[: len(places)], values[len(places) :]
    return [
        low + (place % 1) * (high - low)
        for place, low, high in zip(places, below, above, strict=True)
    ]
