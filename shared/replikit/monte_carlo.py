"""Whether simulation noise could flip a claim.

A claim's margin is positive when it holds. It is computed on all the draws and again on each of a
few batches, whose spread gives its standard error.
"""

from collections.abc import Sequence

import numpy as np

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
