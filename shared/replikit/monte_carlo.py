"""Whether simulation noise could flip a claim.

A claim's margin is positive when it holds. It is computed on all the draws and again on each of a
few batches, whose spread gives its standard error.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from replikit.arrays import Array

BATCHES = 8
_ERRORS = 3

Summary = TypeVar("Summary")
Derived = TypeVar("Derived")


@dataclass(frozen=True)
class Batched(Generic[Summary]):
    """A summary of all the draws, and the same summary of each of `BATCHES` runs of them."""

    whole: Summary
    batches: list[Summary]

    @classmethod
    def of(cls, draws: int, summarise: Callable[[slice], Summary]) -> "Batched[Summary]":
        """`summarise` is given the positions of the draws that it should use."""
        edges = [draws * number // BATCHES for number in range(BATCHES + 1)]
        runs = [slice(first, last) for first, last in pairwise(edges)]
        return cls(summarise(slice(None)), [summarise(run) for run in runs])

    def map(self, derive: Callable[[Summary], Derived]) -> "Batched[Derived]":
        return Batched(derive(self.whole), [derive(batch) for batch in self.batches])

    @staticmethod
    def combine(derive: Callable[..., Derived], *several: "Batched[Any]") -> "Batched[Derived]":
        """`derive` takes one argument from each of `several`, batch by batch."""
        wholes = [batched.whole for batched in several]
        by_batch = zip(*(batched.batches for batched in several), strict=True)
        return Batched(derive(*wholes), [derive(*summaries) for summaries in by_batch])

    def error(self: "Batched[float]") -> float:
        """The Monte Carlo standard error of `whole`, from the spread of the batches."""
        return float(np.std(self.batches, ddof=1) / np.sqrt(BATCHES))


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
            shares = Batched.of(count, lambda run: float(passed[run].mean()))
            error = max(error, shares.error())
        return cls(float(passed.mean()), error)

    def moved(self, direction: int) -> "Share":
        """As far up (1) or down (-1) as Monte Carlo error could take it."""
        return Share(self.value + direction * _ERRORS * self.error, self.error)
