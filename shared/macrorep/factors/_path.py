"""The factors' path given the data and the parameters: its moments for EM, and draws for Gibbs.

The path starts p - 1 periods before the data, so it is (T + p - 1, r), and its first p periods
are N(0, I). It is normal, with a banded precision matrix (Chan and Jeliazkov 2009). Working with
that matrix gives the Kalman smoother's results in a fraction of its time.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.factors import _loops
from macrorep.factors._algebra import cholesky, identity, solve_lower
from macrorep.factors._panel import Panel
from macrorep.kalman import StateSpace


class Moments(NamedTuple):
    """Of the factors given all the data.

    Attributes:
        path: the mean of the whole path, (T + p - 1, r).
        covariance: Var f_t in the periods of the data, (T, r, r).
        squares: E [X Y]'[X Y] in the factors' VAR, from the second period on, (m + r, m + r).
    """

    log_likelihood: float
    path: Array
    covariance: Array
    squares: Array

    @property
    def factors(self) -> Array:
        """The mean in the periods of the data, (T, r)."""
        return self.path[-len(self.covariance) :]


class Whitener(NamedTuple):
    """inv(C) [-A I], (r, m + r), for Q = C C', and log|Q|.

    The matrix turns a row of [X Y] into shocks of unit variance.
    """

    matrix: Array
    log_determinant: float

    @classmethod
    def of(cls, system: StateSpace) -> "Whitener":
        root = cholesky(system.shock_covariance)
        to_shock = np.concatenate([-system.transition, identity(len(root))], axis=1)
        return cls(solve_lower(root, to_shock), 2 * np.log(root.diagonal()).sum())


class _Solution(NamedTuple):
    """A path, and what `_loops.eliminate` found on the way to it."""

    path: Array
    slopes: Array
    variances: Array
    twice_log_integral: float


def draw_factors(
    panel: Panel, loadings: Array, noise: Array, whitener: Array, rng: np.random.Generator
) -> Array:
    """One draw of the path, (T + p - 1, r), given the matrix of a `Whitener`."""
    return _solve(panel, loadings, panel.weights(noise), whitener, rng).path


def smooth_factors(panel: Panel, system: StateSpace) -> Moments:
    """The E-step. The likelihood is the integral of p(x | f) p(f) over the unknown factors."""
    whitener = Whitener.of(system)
    weights = panel.weights(system.noise)
    path, slopes, covariance, twice_log_integral = _solve(
        panel, system.loadings, weights, whitener.matrix
    )
    _, r, width = slopes.shape
    lags = width // r - 1
    summed = np.zeros(width * width)
    _loops.covariances(slopes, covariance, summed, np.zeros((5, width * width)))
    regression = regression_rows(path, lags)
    squares = summed.take(_window_pairs(r, lags)) + regression.T @ regression

    deviance = (
        panel.cells * np.log(2 * np.pi)
        + panel.counts[panel.noisy] @ np.log(system.noise[panel.noisy])
        + panel.squares @ weights
        + len(regression) * whitener.log_determinant
        - twice_log_integral
    )
    return Moments(-deviance / 2, path, covariance[lags - 1 :], squares)


def regression_rows(path: Array, lags: int) -> Array:
    """[X Y] of a VAR in `path`: a row (f_{t-1}, ..., f_{t-p}, f_t) for all but its first p."""
    return path.take(_regression_cells(*path.shape, lags))


def _solve(
    panel: Panel,
    loadings: Array,
    weights: Array,
    whitener: Array,
    rng: np.random.Generator | None = None,
) -> _Solution:
    """For the mean path, or with `rng` for a draw.

    A period's data add Lambda' W Lambda to the precision and Lambda' W x to the score, where W is
    diagonal and holds the `weights` of the series that have a value.
    """
    r, width = whitener.shape
    lags = width // r - 1
    length = len(panel.values) + lags - 1
    window = (whitener.T @ whitener).take(_window_pairs(r, lags)).ravel()

    by_factor = np.ascontiguousarray(loadings.T)
    weighted = by_factor * weights
    by_series = (weighted[:, None] * by_factor).reshape(r * r, -1)
    information = np.zeros((length, r, r))
    np.dot(panel.seen, by_series.T, out=information[lags - 1 :].reshape(-1, r * r))
    information[:lags] += identity(r)
    cells = np.zeros((length + lags) * r)
    path = cells[: length * r].reshape(length, r)  # the score, until the loops overwrite it
    np.dot(panel.filled, weighted.T, out=path[lags - 1 :])
    known = np.full((length, r), np.nan)
    known[lags - 1 :, -1] = panel.values[:, panel.policy]

    errors = np.zeros((length, r)) if rng is None else rng.standard_normal((length, r))
    slopes = np.empty((length, r, width))
    scratch = np.zeros((8, width * width))
    twice_log_integral = _loops.eliminate(
        window, information, known, errors, cells, slopes, scratch
    )
    if not math.isfinite(twice_log_integral):
        raise EstimationError("the factors' posterior is singular: use fewer factors or lags")
    _loops.substitute(slopes, cells)
    return _Solution(path, slopes, information, twice_log_integral)


def _window_positions(r: int, lags: int) -> Array:
    """Where each column of [X Y] lies in a window of the path, which runs from oldest to newest."""
    positions = np.arange((lags + 1) * r).reshape(lags + 1, r)
    return np.vstack([positions[:lags][::-1], positions[lags:]]).ravel()


@lru_cache(maxsize=8)
def _window_pairs(r: int, lags: int) -> Array:
    """The flat positions that put a (w, w) matrix from either of the two orders into the other."""
    positions = _window_positions(r, lags)
    return len(positions) * positions[:, None] + positions


@lru_cache(maxsize=8)
def _regression_cells(length: int, r: int, lags: int) -> Array:
    window_starts = r * np.arange(length - lags)
    return window_starts[:, None] + _window_positions(r, lags)
