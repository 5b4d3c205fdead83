"""The moving-block bootstrap of Jentsch and Lunsford (2019)."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError
from macrorep.output._progress import progress
from macrorep.proxy._estimate import Aligned, align, identified, small_sample_factor
from macrorep.proxy._moments import residual_moments
from macrorep.var import VAR
from macrorep.var._refit import Refit

_MOST_ROUNDS = 50


def block_length(observations: int) -> int:
    """Jentsch and Lunsford's rule, 5.03 T^(1/4), but no more than a third of a short sample."""
    return max(1, min(round(5.03 * observations**0.25), observations // 3))


class _Blocks:
    """Every run of `length` periods of the residuals and the instrument, one after another.

    `errors` is (blocks * length, n), and `periods` says where each of its rows comes from.
    Periods near the ends are in fewer blocks, so each place in a block is centred on its own.
    """

    def __init__(self, aligned: Aligned, width: int, length: int) -> None:
        self.rows, self.n = aligned.residuals.shape
        self.length = length
        # The lengths of a sample's blocks, and each period's place in its block.
        slots, self.places = np.divmod(np.arange(self.rows), length)
        self.lengths = np.bincount(slots)
        periods = sliding_window_view(np.arange(self.rows), length)
        runs = aligned.residuals[periods]
        errors = (runs - runs.mean(axis=0)) * np.sqrt(self.rows / (self.rows - width))
        self.errors, self.periods = errors.reshape(-1, self.n), periods.ravel()
        self.instrument = aligned.instrument[self.periods]
        self.observed = aligned.observed[self.periods]
        # What a block holds up to each of its places, since a sample's last block is cut short.
        values = np.where(aligned.observed, aligned.instrument, np.nan)[periods]
        self.least = np.fmin.accumulate(values, axis=1).ravel()
        self.most = np.fmax.accumulate(values, axis=1).ravel()
        self.counts = aligned.observed[periods].cumsum(axis=1).ravel()

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """The rows of `errors` that make up each of `count` samples, (count, T).

        A sample whose instrument could not have been used is drawn again.
        """
        lengths = self.lengths
        firsts, pending = np.empty((count, len(lengths)), np.int64), np.arange(count)
        for _ in range(_MOST_ROUNDS):
            blocks = rng.integers(self.rows - self.length + 1, size=(len(pending), len(lengths)))
            firsts[pending] = blocks * self.length
            pending = pending[~self._is_usable(firsts[pending] + lengths - 1)]
            if not len(pending):
                return np.repeat(firsts, lengths, axis=1) + self.places
        raise EstimationError(
            "most bootstrap samples miss the few periods in which the instrument varies: use "
            "shorter blocks, or the weak-instrument robust sets"
        )

    def _is_usable(self, lasts: Array) -> Array:
        """`lasts` holds the last row that each sample takes from each of its blocks."""
        least = np.fmin.reduce(self.least[lasts], axis=1)
        most = np.fmax.reduce(self.most[lasts], axis=1)
        return (least < most) & (self.counts[lasts].sum(axis=1) >= self.n + 2)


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
    rows, (width, n) = len(aligned.observed), model.coefficients.shape[1:]
    block = block_length(rows) if block is None else block
    _limits.require_count("block", block, 1, rows // 2)
    _limits.require_count("replications", replications, 1, _limits.DRAWS)
    _limits.require_room("the replications", replications, width, n)
    blocks = _Blocks(aligned, width, block)
    refit = Refit(model.design, model.coefficients[0], blocks.errors)
    rng, parts = np.random.default_rng(seed), []
    # A replication's number of instrument values varies, so it takes the sample's own N / (N - k).
    correction = 1.0 if whole_sample else small_sample_factor(model, aligned.observed)
    for first in progress(range(0, replications, refit.batch), "bootstrap"):
        picks = blocks.draw(min(refit.batch, replications - first), rng)
        fits = refit(picks)
        moments, covariance = residual_moments(
            fits.table, fits.slopes, blocks.instrument, blocks.observed, picks
        )
        covariance = fits.covariance if whole_sample else correction * covariance
        parts.append((fits.coefficients, covariance, moments))
    coefficients, covariance, moments = (
        np.ascontiguousarray(np.concatenate(arrays)) for arrays in zip(*parts, strict=True)
    )
    return identified(VAR(model.design, coefficients, covariance), moments, aligned.position)
