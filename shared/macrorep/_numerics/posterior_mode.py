"""The mode of a density on R^d, and the curvature there.

The density is asked for many points at a time, which may cost it far less than one by one.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.output._progress import progress

# From points, (m, d), to their log densities, (m,), with minus infinity where the density is zero.
LogDensity = Callable[[Array], Array]

# A search stops when no slope is steeper than this.
_FLAT = 2e-3
_MOST_ITERATIONS = 1000
# The multiples of a quasi-Newton step that are tried together.
_STEP_LENGTHS = np.array([4, 2, 1.4, 1, 0.7, 0.4, 0.15, 0.04])
# The steps of the finite differences.
_SLOPE_STEP, _CURVATURE_STEP = 1e-6, 1e-3
# A point is no peak if a Newton step from it would raise the log density by this much.
_MOST_GAIN = 0.01
_MOST_POINTS_AT_ONCE = 4096


class Mode(NamedTuple):
    """The highest point found.

    Attributes:
        value: the log density there.
        covariance: the inverse of the curvature there, or the optimiser's rough estimate of it if
            the point is not a peak.
        is_peak: False on a boundary or a saddle.
        start_values: the log density that each start reached, best first.
    """

    point: Array
    value: float
    covariance: Array
    is_peak: bool
    start_values: Array

    @property
    def laplace(self) -> float:
        """The log of the density's integral, were it Gaussian: value + log|2 pi covariance| / 2."""
        if not self.is_peak:
            return np.nan
        return float(self.value + np.linalg.slogdet(2 * np.pi * self.covariance).logabsdet / 2)


class Start(NamedTuple):
    """Where a search begins. A good guess at the mode's `covariance` saves most of its steps."""

    point: Array
    covariance: Array | None = None


class _Summit(NamedTuple):
    """Where one search ended. `covariance` is its estimate of the inverse of the curvature."""

    point: Array
    value: float
    slopes: Array
    covariance: Array


def find_mode(density: LogDensity, starts: Sequence[Start]) -> Mode:
    """Climb from each start, and measure the curvature at the best point reached."""
    summits = [_climb(density, start) for start in progress(starts, "posterior mode")]
    summits.sort(key=lambda summit: -summit.value)
    best = summits[0]
    with np.errstate(invalid="ignore"):
        curvature = -_hessian(density, best.point, best.value)
    is_peak = bool(
        np.isfinite(curvature).all()
        and np.linalg.eigvalsh(curvature).min() > 0
        and best.slopes @ np.linalg.solve(curvature, best.slopes) / 2 < _MOST_GAIN
    )
    covariance = np.linalg.inv(curvature) if is_peak else best.covariance
    variances, axes = np.linalg.eigh((covariance + covariance.T) / 2)
    covariance = (axes * variances.clip(min=1e-12)) @ axes.T
    start_values = np.array([summit.value for summit in summits])
    return Mode(best.point, best.value, covariance, is_peak, start_values)


def feasible_point(
    density: LogDensity, centre: Array, root: Array, rng: np.random.Generator
) -> Array:
    """A draw from N(centre, root root') at which the density is positive.

    Each draw that fails makes the next one a little closer to the centre.
    """
    for attempt in range(200):
        point = centre + 0.97**attempt * root @ rng.standard_normal(len(centre))
        if np.isfinite(density(point[None])).all():
            return point
    raise EstimationError("the posterior is zero almost everywhere near the starting values")


def _climb(density: LogDensity, start: Start) -> _Summit:
    """The BFGS method. After a step s that lowers the slopes by y, the covariance C becomes

    (I - s y' / s'y) C (I - y s' / s'y) + s s' / s'y.
    """
    point = start.point
    identity = np.eye(len(point))
    covariance = identity if start.covariance is None else start.covariance
    (value,) = density(point[None]).tolist()
    if not np.isfinite(value):
        return _Summit(point, value, np.zeros(len(point)), covariance)
    nudges = _SLOPE_STEP * identity
    slopes = _slopes(density, point, value, nudges)
    for _ in range(_MOST_ITERATIONS):
        if np.abs(slopes).max() < _FLAT:
            break
        higher = _search_line(density, point, value, covariance @ slopes)
        if higher is None:
            break
        step, value = higher
        point = point + step
        new_slopes = _slopes(density, point, value, nudges)
        fall = slopes - new_slopes
        slopes = new_slopes
        bend = step @ fall
        if bend > 0:  # otherwise the covariance would not stay positive definite
            scaled_step = step[:, None] / bend
            projection = identity - scaled_step * fall
            covariance = projection @ covariance @ projection.T + scaled_step * step
    return _Summit(point, value, slopes, covariance)


def _search_line(
    density: LogDensity, point: Array, value: float, direction: Array
) -> tuple[Array, float] | None:
    """The best of several steps along `direction`, and the log density after it.

    If none of them gains, far shorter ones are tried. None is returned if those fail too.
    """
    # A long step would leave the region that the slopes describe.
    direction = direction / max(1.0, np.abs(direction).max())
    for shrinkage in (1.0, 1e-2, 1e-4, 1e-6, 1e-8):
        steps = _STEP_LENGTHS[:, None] * (shrinkage * direction)
        values = density(point + steps)
        best = values.argmax()
        if values[best] > value:
            return steps[best], float(values[best])
    return None


def _slopes(density: LogDensity, point: Array, value: float, nudges: Array) -> Array:
    """The gradient by forward differences, or by backward ones at an edge of the support."""
    rises = density(point + nudges) - value
    at_edge = np.isinf(rises)
    if at_edge.any():
        rises[at_edge] = value - density(point - nudges[at_edge])
        rises[np.isinf(rises)] = 0.0
    return rises / _SLOPE_STEP


def _hessian(density: LogDensity, point: Array, value: float) -> Array:
    """The second derivatives H, by central differences.

    Along an axis i the density bends by H_ii, and along i and j together by H_ii + 2 H_ij + H_jj.
    """
    size = len(point)
    axes = np.eye(size, dtype=bool)
    rows, columns = np.triu_indices(size)
    bends = np.empty((size, size))
    for first in range(0, len(rows), _MOST_POINTS_AT_ONCE):
        part = slice(first, first + _MOST_POINTS_AT_ONCE)
        i, j = rows[part], columns[part]
        moves = _CURVATURE_STEP * (axes[i] | axes[j])
        differences = density(point + moves) + density(point - moves) - 2 * value
        bends[i, j] = bends[j, i] = differences / _CURVATURE_STEP**2
    diagonal = bends.diagonal()
    hessian = (bends - diagonal - diagonal[:, None]) / 2
    np.fill_diagonal(hessian, diagonal)
    return hessian
