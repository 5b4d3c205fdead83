"""Confidence sets that hold however weak the instrument (Montiel Olea, Stock and Watson 2021)."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.types import Array
from macrorep.errors import InputError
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
    if not 0 < coverage < 1:
        raise InputError(f"coverage must lie between 0 and 1, not {coverage}")
    aligned = align(model, instrument, variable)
    moments = aligned.instrument @ aligned.residuals
    impulse = VAR(model.design, model.coefficients, model.covariance, moments[None, :, None])
    responses = impulse_responses(impulse, horizon, cumulate=cumulate)[0, ..., 0]
    influence = _influence(model, aligned, impulse_responses(impulse, horizon)[0, ..., 0])
    summed = np.isin(model.design.variables, list(cumulate))
    influence[..., summed] = influence[..., summed].cumsum(axis=1)

    own = aligned.position
    value = responses / moments[own]
    of_divisor = influence[:, 0, own] / moments[own]
    of_value = influence / moments[own] - of_divisor[:, None, None] * value
    variance = np.square(of_value).sum(axis=0)
    wald = 1 / (of_divisor @ of_divisor)

    # The test passes at x = value + d if a d^2 + 2 b d - critical * variance <= 0.
    critical = NormalDist().inv_cdf((1 + coverage) / 2) ** 2
    a = 1 - critical / wald
    b = critical * np.tensordot(of_divisor, of_value, axes=1)
    discriminant = b**2 + a * critical * variance
    reach = np.sqrt(np.where(discriminant >= 0, discriminant, np.nan)) / abs(a)
    roots = np.array([value - b / a - reach, value - b / a + reach])
    if a > 0:
        ends, gap = roots, np.full_like(roots, np.nan)
    else:
        ends, gap = np.multiply.outer([-np.inf, np.inf], np.ones_like(value)), roots
    # The unit impact is a definition, not an estimate.
    ends[:, 0, own], gap[:, 0, own] = 1.0, np.nan
    (lower, upper), (gap_lower, gap_upper) = ends, gap
    error = np.sqrt(variance)
    return RobustSets(value, error, lower, upper, gap_lower, gap_upper, float(wald), bool(a > 0))


def _influence(model: VAR, aligned: Aligned, responses: Array) -> Array:
    """Each period's first-order part in the error of `responses`, (T, horizon + 1, n).

    Period t moves g = U'z by u_t times the part of z_t that the regressors leave, less its mean.
    It moves B by inv(X'X) x_t u_t', which acts at each later horizon on the lagged responses.
    Both then run through the lags like any other impulse.
    """
    design, (residuals, z, observed, _) = model.design, aligned
    steps, n = responses.shape
    _limits.require_room("the robust sets", len(z), design.lags + steps, n)
    basis, triangle = np.linalg.qr(design.x)
    lagged = np.zeros((len(triangle), steps))
    for lag in range(1, min(design.lags + 1, steps)):
        lagged[(lag - 1) * n : lag * n, lag:] = responses[:-lag].T
    loadings = basis @ np.linalg.solve(triangle.T, lagged)
    loadings[:, 0] = z - basis @ (basis.T @ z)
    inputs = loadings[:, :, None] * residuals[:, None]
    inputs[observed, 0] -= responses[0] / observed.sum()
    return propagate(model.coefficients, design.lags, inputs[None])[0]
