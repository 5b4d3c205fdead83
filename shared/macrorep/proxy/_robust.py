"""Confidence sets that hold however weak the instrument (Montiel Olea, Stock and Watson 2021)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import require_coverage
from macrorep._numerics.types import Array
from macrorep.proxy._estimate import Aligned, align
from macrorep.var import VAR, impulse_responses
from macrorep.var._recursion import propagate


@dataclass(frozen=True)
class RobustSets:
    """Responses to a shock that raises the instrumented variable by 1 on impact.

    A set runs from `lower` to `upper`, less the open interval from `gap_lower` to `gap_upper`.
    So it is an interval, the whole line, or two rays. The arrays are (horizon + 1, n).

    Attributes:
        value: the estimate, which is always in its set.
        standard_error: the delta method's, which needs a strong instrument.
        lower, upper: infinite unless `bounded`.
        gap_lower, gap_upper: NaN unless the set is two rays.
        wald: the statistic for no covariance of the instrument with the variable's residual.
        bounded: whether `wald` exceeds its critical value, which makes every set an interval.
    """

    value: Array
    standard_error: Array
    lower: Array
    upper: Array
    gap_lower: Array
    gap_upper: Array
    wald: float
    bounded: bool


def robust_sets(
    model: VAR,
    instrument: pd.Series,
    horizon: int,
    *,
    coverage: float = 0.68,
    cumulate: Sequence[str] = (),
    variable: str | None = None,
) -> RobustSets:
    """Anderson-Rubin sets for the responses at 0 to `horizon`.

    A response is a ratio r / g_1, where g = cov(u, z), r is the response to the impulse g, and
    g_1 is the instrumented variable's element. Its set holds each x for which a t test does not
    reject r - x g_1 = 0. The test allows for heteroskedasticity and for the estimated slopes.
    """
    require_coverage(coverage)
    aligned = align(model, instrument, variable)
    moments = aligned.instrument @ aligned.residuals
    impulse = replace(model, impact=moments[None, :, None])
    responses = _only_path(impulse, horizon, cumulate)
    influence = _influence(model, aligned, _only_path(impulse, horizon, cumulate=()))
    is_cumulated = np.isin(model.design.variables, list(cumulate))
    influence[..., is_cumulated] = influence[..., is_cumulated].cumsum(axis=1)

    # Each period's part in the relative error of the divisor g_1, and in the error of r / g_1.
    divisor = moments[aligned.position]
    value = responses / divisor
    on_divisor = influence[:, 0, aligned.position] / divisor
    on_value = influence / divisor - on_divisor[:, None, None] * value
    variance = np.square(on_value).sum(axis=0)
    covariance = np.tensordot(on_divisor, on_value, axes=1)
    wald = float(1 / (on_divisor @ on_divisor))

    # The test passes at x = value + d if a d^2 + 2 b d + c <= 0.
    critical = NormalDist().inv_cdf((1 + coverage) / 2) ** 2
    a = 1 - critical / wald
    roots = value + _roots(a, b=critical * covariance, c=-critical * variance)
    bounded = a > 0
    if bounded:
        lower, upper = roots
        gap_lower, gap_upper = np.full_like(roots, np.nan)
    else:
        lower, upper = np.full_like(value, -np.inf), np.full_like(value, np.inf)
        gap_lower, gap_upper = roots
    # The unit impact is a definition, not an estimate.
    unit_impact = 0, aligned.position
    lower[unit_impact] = upper[unit_impact] = 1.0
    gap_lower[unit_impact] = gap_upper[unit_impact] = np.nan
    return RobustSets(value, np.sqrt(variance), lower, upper, gap_lower, gap_upper, wald, bounded)


def _only_path(impulse: VAR, horizon: int, cumulate: Sequence[str]) -> Array:
    """The responses of a VAR with one draw and one shock, (horizon + 1, n)."""
    return impulse_responses(impulse, horizon, cumulate=cumulate).squeeze(axis=(0, 3))


def _roots(a: float, b: Array, c: Array) -> Array:
    """The smaller and the larger root of a d^2 + 2 b d + c, stacked. NaN where none is real."""
    discriminant = b**2 - a * c
    reach = np.sqrt(np.where(discriminant >= 0, discriminant, np.nan)) / abs(a)
    return np.array([-b / a - reach, -b / a + reach])


def _influence(model: VAR, aligned: Aligned, responses: Array) -> Array:
    """Each period's first-order part in the error of `responses`, (T, horizon + 1, n).

    Period t moves g = U'z by u_t times the part of z_t that the regressors leave, less its mean.
    It moves B by inv(X'X) x_t u_t', which acts at each later horizon on the lagged responses.
    Both then run through the lags like any other impulse.
    """
    design, z = model.design, aligned.instrument
    steps, n = responses.shape
    _limits.require_room("the robust sets", len(z), design.lags + steps, n)
    basis, triangle = np.linalg.qr(design.x)
    lagged = np.zeros((len(triangle), steps))
    for lag in range(1, min(design.lags + 1, steps)):
        lagged[(lag - 1) * n : lag * n, lag:] = responses[:-lag].T
    loadings = basis @ np.linalg.solve(triangle.T, lagged)
    loadings[:, 0] = z - basis @ (basis.T @ z)
    inputs = loadings[:, :, None] * aligned.residuals[:, None]
    inputs[aligned.observed, 0] -= responses[0] / aligned.observed.sum()
    return propagate(model.coefficients, design.lags, inputs[None]).squeeze(axis=0)
