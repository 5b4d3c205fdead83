"""Least squares on samples rebuilt from resampled errors, which is the work of every bootstrap."""

import math
from typing import NamedTuple

import numpy as np

from macrorep._numerics import lanes
from macrorep._numerics.lanes import LANES
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.var._design import Design
from macrorep.var._refit_loops import Plan, fit_groups

# A batch should stay in the processor's cache, and in a large model it must fit in memory.
_MOST_SAMPLES = 512
_MOST_NUMBERS = 2**19


class Fits(NamedTuple):
    """The estimates from a batch of D samples. E stands for the e columns drawn from the pool.

    Attributes:
        coefficients: (D, k, n).
        covariance: (D, n, n).
        squares: E'E, (D, e, e).
        residual_squares: the cross-product of what the regressors leave of E, (D, e, e).
        masked_squares: the residuals' cross-product over the marked periods, (D, n, n), or None if
            no mask was asked for.
    """

    coefficients: Array
    covariance: Array
    squares: Array
    residual_squares: Array
    masked_squares: Array | None


class Refit:
    """Rebuilds samples from the coefficients `truth`, (k, n), and rows of `pool`, and fits them.

    The first n columns of `pool` are the errors U. Any others, such as an instrument, are drawn
    with them and regressed on X too. If `masked`, the last column marks some periods with 1 and the
    rest with 0. The initial values and the fixed regressors (the constant and the exogenous series)
    stay as observed. `batch` is the best number of samples to fit at once.
    """

    def __init__(self, design: Design, truth: Array, pool: Array, masked: bool = False) -> None:
        self._design = design
        self._truth = truth
        n, lags, lagged = len(design.variables), design.lags, design.lag_count
        fixed = design.x[:, lagged:]
        rows, fixed_count = fixed.shape

        # Normal equations lose digits on levels far from zero, so a constant takes up the means.
        means = design.y.mean(axis=0) if design.constant else np.zeros(n)
        self._lag_means = np.tile(means, lags)
        intercepts = fixed @ truth[lagged:] + self._lag_means @ truth[:lagged] - means

        # The variables, the fixed regressors and the pool's columns each take p + T cells.
        count, length = n + fixed_count + pool.shape[1], lags + rows
        series = lanes.zeros(count, length)
        series[:n, :lags] = (design.levels[:lags] - means).T[..., None]
        series[n : n + fixed_count, lags:] = fixed.T[..., None]
        self._series = series.reshape(1, count * length, LANES)
        in_first_period = length * np.arange(count) + lags
        outcomes, others = in_first_period[:n], in_first_period[n:]
        lag_starts = [outcomes - lag for lag in range(1, lags + 1)]
        self._plan = Plan(
            on_lags=np.array(truth[:lagged].T, dtype=float, order="C"),
            intercepts=np.array(intercepts, dtype=float, order="C"),
            pool=np.array(pool, dtype=float, order="C"),
            starts=np.concatenate([*lag_starts, others]),
            outcomes=outcomes,
            masked=masked,
        )
        numbers_a_sample = rows + len(self._plan.starts) ** 2
        groups = max(1, _MOST_NUMBERS // (LANES * numbers_a_sample))
        self.batch = min(_MOST_SAMPLES, groups * LANES)

    def __call__(self, picks: Array) -> Fits:
        """Fit a sample for each row of `picks`, (D, T), which holds positions in the pool.

        The errors U, not Y, are regressed on X. That gives the estimate less the truth, and keeps
        the normal equations accurate for data in levels.
        """
        design, plan = self._design, self._plan
        samples, rows = picks.shape
        width, n = self._truth.shape
        grouped_picks = _in_groups(picks)
        groups = len(grouped_picks)
        moments = _square_zeros(groups, len(plan.starts))
        squares = _square_zeros(groups, plan.pool.shape[1])
        masked_squares = _square_zeros(groups, n)
        if not fit_groups(plan, grouped_picks, self._series, moments, squares, masked_squares):
            raise EstimationError(
                "a bootstrap sample has collinear regressors: the VAR is explosive, or the sample "
                "is too short for this many lags"
            )
        slopes = _by_sample(moments[:, :width, width : width + n], samples)
        coefficients = self._truth + slopes
        if design.constant:
            coefficients[:, design.lag_count] -= self._lag_means @ slopes[:, : design.lag_count]
        residual_squares = _symmetric(moments[:, width:, width:], samples)
        return Fits(
            coefficients=coefficients,
            covariance=residual_squares[:, :n, :n] / (rows - width),
            squares=_symmetric(squares, samples),
            residual_squares=residual_squares,
            masked_squares=_symmetric(masked_squares, samples) if plan.masked else None,
        )


def _in_groups(picks: Array) -> Array:
    """The picks as (groups, LANES, T). Repeats of the first samples fill the last group."""
    samples, rows = picks.shape
    shape = math.ceil(samples / LANES), LANES, rows
    if samples % LANES:
        return np.resize(picks, shape)
    return np.ascontiguousarray(picks).reshape(shape)


def _square_zeros(groups: int, size: int) -> Array:
    """A lane matrix of zeros for each group, (groups, size, size, LANES)."""
    return lanes.zeros(groups * size, size).reshape(groups, size, size, LANES)


def _by_sample(grouped: Array, samples: int) -> Array:
    """The first `samples` matrices of (groups, a, b, LANES), as (samples, a, b)."""
    groups, rows, columns, _ = grouped.shape
    return grouped.transpose(0, 3, 1, 2).reshape(groups * LANES, rows, columns)[:samples]


def _symmetric(upper: Array, samples: int) -> Array:
    """As `_by_sample`, for symmetric matrices of which only the upper triangle is filled in."""
    is_lower = np.tri(upper.shape[1], dtype=bool)[..., None]
    return _by_sample(np.where(is_lower, upper.swapaxes(1, 2), upper), samples)
