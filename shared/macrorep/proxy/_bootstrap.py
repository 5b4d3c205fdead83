"""The moving-block bootstrap of Jentsch and Lunsford (2019)."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError
from macrorep.output._progress import progress
from macrorep.proxy._estimate import Aligned, align, identified, small_sample_factor
from macrorep.proxy._moments import instrument_covariance, pool_of, residual_covariance
from macrorep.var import VAR
from macrorep.var._refit import Refit

_MOST_ROUNDS = 50


def block_length(observations: int) -> int:
    """Jentsch and Lunsford's rule, 5.03 T^(1/4), but no more than a third of a short sample."""
    return max(1, min(round(5.03 * observations**0.25), observations // 3))


def bootstrap(
    model: VAR,
    instrument: pd.Series,
    replications: int,
    *,
    seed: Seed,
    block: int | None = None,
    variable: str | None = None,
    whole_sample: bool = False,
) -> VAR:
    """Repeat least squares and `identify` on samples rebuilt from blocks of `block` periods.

    Residuals and instrument are resampled together, empty cells too, so their covariance varies
    as it does between samples. (A wild bootstrap multiplies both by one sign, which leaves it
    fixed and the bands too narrow.) Residuals are scaled by sqrt(T / (T - k)), as in
    `var.bootstrap`. The bands need a strong instrument: otherwise use `robust_sets`.
    """
    aligned = align(model, instrument, variable)
    (estimate,) = model.coefficients
    rows = len(aligned.observed)
    width, n = estimate.shape
    block = block_length(rows) if block is None else block
    _limits.require_count("block", block, 1, rows // 2)
    _limits.require_count("replications", replications, 1, _limits.DRAWS)
    _limits.require_room("the replications", replications, width, n)
    blocks = _Blocks(aligned, width, block)
    has_gaps = not aligned.observed.all()
    refit = Refit(model.design, estimate, blocks.pool, masked=has_gaps and not whole_sample)
    rng = np.random.default_rng(seed)
    # A replication's number of instrument values varies, so it takes the sample's own N / (N - k).
    correction = 1.0 if whole_sample else small_sample_factor(model, aligned.observed)

    coefficients = np.empty((replications, width, n))
    covariance = np.empty((replications, n, n))
    moments = np.empty((replications, n))
    for first in progress(range(0, replications, refit.batch), "bootstrap"):
        last = min(first + refit.batch, replications)
        fits = refit(blocks.draw(last - first, rng))
        coefficients[first:last] = fits.coefficients
        moments[first:last] = instrument_covariance(fits)
        if whole_sample:
            covariance[first:last] = fits.covariance
        else:
            covariance[first:last] = correction * residual_covariance(fits)
    return identified(VAR(model.design, coefficients, covariance), moments, aligned.position)


class _Blocks:
    """Every run of `length` periods of the residuals and the instrument, one after another.

    Attributes:
        pool: (blocks * length, n + 2). Its columns are the residuals, the instrument, and whether
            that is observed. Periods near the ends of the sample are in fewer blocks, so the
            residuals are centred for each place in a block on its own.
        periods: the period that each row of `pool` comes from.
    """

    def __init__(self, aligned: Aligned, width: int, length: int) -> None:
        rows, n = aligned.residuals.shape
        periods = sliding_window_view(np.arange(rows), length)
        runs = aligned.residuals[periods]
        errors = (runs - runs.mean(axis=0)) * np.sqrt(rows / (rows - width))
        self.periods = periods.ravel()
        instrument, observed = aligned.instrument[self.periods], aligned.observed[self.periods]
        self.pool = pool_of(errors.reshape(-1, n), instrument, observed)

        self._count = len(periods)
        self._length = length
        self._fewest_values = aligned.fewest_values
        # A sample is a row of slots, each filled by a block. The last slot may be shorter.
        slots, self._places = np.divmod(np.arange(rows), length)
        self._slot_lengths = np.bincount(slots)
        # What a block holds of the instrument up to each of its places, as it may be cut short.
        values = np.where(aligned.observed, aligned.instrument, np.nan)[periods]
        self._least_so_far = np.fmin.accumulate(values, axis=1).ravel()
        self._most_so_far = np.fmax.accumulate(values, axis=1).ravel()
        self._values_so_far = aligned.observed[periods].cumsum(axis=1).ravel()

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """The rows of `pool` that make up each of `count` samples, (count, T).

        A sample whose instrument could not have been used is drawn again.
        """
        slots = len(self._slot_lengths)
        first_rows = np.empty((count, slots), np.int64)
        pending = np.arange(count)
        for _ in range(_MOST_ROUNDS):
            blocks = rng.integers(self._count, size=(len(pending), slots))
            first_rows[pending] = blocks * self._length
            last_rows = first_rows[pending] + self._slot_lengths - 1
            pending = pending[~self._is_usable(last_rows)]
            if not len(pending):
                picks = np.repeat(first_rows, self._slot_lengths, axis=1)
                picks += self._places
                return picks
        raise EstimationError(
            "most bootstrap samples miss the few periods in which the instrument varies: use "
            "shorter blocks, or the weak-instrument robust sets"
        )

    def _is_usable(self, last_rows: Array) -> Array:
        """Whether each sample's instrument varies and has enough values.

        `last_rows`, (samples, slots), holds the last row that is taken from each block.
        """
        by_slot = np.ascontiguousarray(last_rows.T)  # NumPy reduces long rows faster.
        least = np.fmin.reduce(self._least_so_far[by_slot])
        most = np.fmax.reduce(self._most_so_far[by_slot])
        values = self._values_so_far[by_slot].sum(axis=0)
        return (least < most) & (values >= self._fewest_values)
