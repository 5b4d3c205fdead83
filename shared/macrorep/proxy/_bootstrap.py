"""The moving-block bootstrap of Jentsch and Lunsford (2019)."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError
from macrorep.output._progress import progress
from macrorep.proxy._estimate import (
    Aligned,
    align,
    identified,
    residual_moments,
    small_sample_factor,
)
from macrorep.proxy._refit import Refit
from macrorep.var import VAR

# Small enough for a batch's samples to stay in the processor's cache.
_BATCH = 40
_MOST_ROUNDS = 50


def block_length(observations: int) -> int:
    """Jentsch and Lunsford's rule, 5.03 T^(1/4), but no more than a third of a short sample."""
    return max(1, min(round(5.03 * observations**0.25), observations // 3))


class _Blocks:
    """Every run of `length` periods of the residuals and the instrument, as (blocks, length, ...).

    Periods near the ends are in fewer blocks, so each place in a block is centred on its own.
    """

    def __init__(self, aligned: Aligned, width: int, length: int) -> None:
        self.rows, self.n = aligned.residuals.shape
        self.length = length
        runs = sliding_window_view(aligned.residuals, length, axis=0).swapaxes(1, 2)
        errors = (runs - runs.mean(axis=0)) * np.sqrt(self.rows / (self.rows - width))
        self.errors = np.ascontiguousarray(errors)
        self.instrument, self.observed = aligned.instrument, aligned.observed

    def draw(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """The errors, (batch, T, n), and the periods that they come from, (batch, T).

        A sample whose instrument could not have been used is drawn again.
        """
        shape = _BATCH, -(-self.rows // self.length)
        starts, pending = np.empty(shape, int), np.ones(_BATCH, bool)
        for _ in range(_MOST_ROUNDS):
            starts[pending] = rng.integers(len(self.errors), size=shape)[pending]
            periods = (starts[..., None] + np.arange(self.length)).reshape(_BATCH, -1)
            periods = periods[:, : self.rows]
            pending = ~self._is_usable(periods)
            if not pending.any():
                return self.errors[starts].reshape(_BATCH, -1, self.n)[:, : self.rows], periods
        raise EstimationError(
            "most bootstrap samples miss the few periods in which the instrument varies: use "
            "shorter blocks, or the weak-instrument robust sets"
        )

    def _is_usable(self, periods: Array) -> Array:
        observed = self.observed[periods]
        values = np.where(observed, self.instrument[periods], np.nan)
        varies = np.fmin.reduce(values, axis=1) < np.fmax.reduce(values, axis=1)
        return varies & (observed.sum(axis=1) >= self.n + 2)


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
    blocks, refit = _Blocks(aligned, width, block), Refit(model)
    rng, parts = np.random.default_rng(seed), []
    # A replication's number of instrument values varies, so it takes the sample's own N / (N - k).
    correction = 1.0 if whole_sample else small_sample_factor(model, aligned.observed)
    for _ in progress(range(0, replications, _BATCH), "bootstrap"):
        errors, periods = blocks.draw(rng)
        coefficients, residuals = refit(errors)
        moments, covariance = residual_moments(
            residuals, aligned.instrument[periods], aligned.observed[periods]
        )
        if whole_sample:
            covariance = residuals @ residuals.swapaxes(1, 2) / (rows - width)
        parts.append((coefficients, correction * covariance, moments))
    coefficients, covariance, moments = (
        np.ascontiguousarray(np.concatenate(arrays)[:replications])
        for arrays in zip(*parts, strict=True)
    )
    return identified(VAR(model.design, coefficients, covariance), moments, aligned.position)
