"""Whether simulation noise could flip a claim.

A claim's margin is positive when it holds. It is computed on all the draws and again on each of a
few batches, whose spread gives its standard error.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from replikit.arrays import Array

BATCHES = 8
_ERRORS = 3


def batches(draws: int) -> list[slice]:
    """All the draws, and then each batch."""
    parts = [slice(draws * i // BATCHES, draws * (i + 1) // BATCHES) for i in range(BATCHES)]
    return [slice(None), *parts]


def batch_error(margins: Sequence[float]) -> float:
    """The standard error of the first of `margins`, which are in the order of `batches`."""
    return float(np.std(margins[1:], ddof=1) / np.sqrt(BATCHES))


def could_flip(margin: float, error: float) -> bool:
    return bool(abs(margin) < _ERRORS * error)


def block_resamples(size: int, block: int, count: int, rng: np.random.Generator) -> Array:
    """Positions, (count, size), in runs of `block` that wrap around (Politis and Romano 1992)."""
    starts = rng.integers(size, size=(count, math.ceil(size / block), 1))
    return ((starts + np.arange(block)) % size).reshape(count, -1)[:, :size]


class Share(NamedTuple):
    """A share of draws or of simulated samples, with its Monte Carlo standard error."""

    value: float
    error: float

    @classmethod
    def of(cls, passes: ArrayLike) -> "Share":
        """From a boolean for each draw, in the order drawn.

        The error is the binomial one, with a pass and a failure added so that it is never zero,
        or that of the batch means if the draws' dependence makes it larger.
        """
        passed = np.asarray(passes, dtype=bool).ravel()
        count = len(passed)
        smoothed = (passed.sum() + 1) / (count + 2)
        error = float(np.sqrt(smoothed * (1 - smoothed) / count))
        if count >= 10 * BATCHES:
            error = max(error, batch_error([passed[part].mean() for part in batches(count)]))
        return cls(float(passed.mean()), error)

    def moved(self, direction: int) -> "Share":
        """As far up (1) or down (-1) as Monte Carlo error could take it."""
        return Share(self.value + direction * _ERRORS * self.error, self.error)
