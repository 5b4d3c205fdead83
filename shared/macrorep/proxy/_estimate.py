"""The instrument beside the residuals: its first stage, and the impact that it identifies."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep._checks import listed, numeric_values, require_names
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError, InputError
from macrorep.proxy._moments import residual_moments
from macrorep.var import VAR

# Staiger and Stock's (1997) rule of thumb.
_WEAK_BELOW = 10


class Aligned(NamedTuple):
    """A VAR's `residuals`, (T, n), and its instrument, (T,), centred where `observed` and 0
    elsewhere. `position` is that of the instrumented variable.
    """

    residuals: Array
    instrument: Array
    observed: Array
    position: int


def align(model: VAR, instrument: pd.Series, variable: str | None) -> Aligned:
    design = model.design
    if len(model) != 1:
        raise InputError(f"an instrument goes with one estimate, not a stack of {len(model)}")
    if not isinstance(instrument, pd.Series):
        raise InputError(f"the instrument must be a pandas Series, not {type(instrument).__name__}")
    variable = design.variables[0] if variable is None else variable
    require_names([variable], design.variables, "the instrumented variable")
    name = "the instrument" if instrument.name is None else f"the instrument {instrument.name}"
    if instrument.index.has_duplicates:
        repeated = instrument.index[instrument.index.duplicated()]
        raise InputError(f"{name} repeats the period {listed(repeated)}")
    values = numeric_values(instrument.reindex(design.periods).to_frame(), allow_missing=True)[:, 0]
    observed, least = ~np.isnan(values), len(design.variables) + 2
    if observed.sum() < least:
        raise InputError(
            f"{name} has {observed.sum()} values in the sample, which after the lags runs from "
            f"{design.periods[0]} to {design.periods[-1]}, and it needs at least {least}"
        )
    if np.ptp(values[observed]) == 0:
        raise InputError(f"{name} is constant in the sample")
    centred = np.where(observed, values - values[observed].mean(), 0.0)
    aligned = Aligned(model.residuals()[0], centred, observed, design.variables.index(variable))
    residual = aligned.residuals[:, aligned.position]
    if abs(centred @ residual) < 1e-9 * np.linalg.norm(centred) * np.linalg.norm(residual):
        raise EstimationError(
            f"{name} has no correlation at all with the residual of {variable}, as happens when "
            "it is one of the VAR's regressors"
        )
    return aligned


@dataclass(frozen=True)
class FirstStage:
    """The instrumented variable's residual on a constant and the instrument, over the
    `observations` periods that have one. `f` is the slope's squared t ratio, and `robust_f` the
    same with White's (HC0) standard error.
    """

    f: float
    robust_f: float
    slope: float
    r_squared: float
    observations: int

    @property
    def warnings(self) -> tuple[str, ...]:
        """A sentence for the user if either F is under 10."""
        if min(self.f, self.robust_f) >= _WEAK_BELOW:
            return ()
        return (
            f"the instrument is weak: its first-stage F is {self.f:.2f} and its robust F "
            f"{self.robust_f:.2f}, and both should reach {_WEAK_BELOW}. Bootstrap bands may "
            "mislead, so use the weak-instrument robust sets",
        )


def first_stage(model: VAR, instrument: pd.Series, *, variable: str | None = None) -> FirstStage:
    """How strongly the instrument is related to the residual of `variable`."""
    residuals, centred, observed, position = align(model, instrument, variable)
    z, u = centred[observed], residuals[observed, position]
    u = u - u.mean()
    slope = z @ u / (z @ z)
    errors = u - slope * z
    with np.errstate(divide="ignore"):  # a perfect instrument has an infinite F
        return FirstStage(
            f=float(slope**2 * (z @ z) * (len(z) - 2) / (errors @ errors)),
            robust_f=float((z @ u) ** 2 / np.square(z * errors).sum()),
            slope=float(slope),
            r_squared=float(1 - errors @ errors / (u @ u)),
            observations=len(z),
        )


def identify(
    model: VAR, instrument: pd.Series, *, variable: str | None = None, whole_sample: bool = False
) -> VAR:
    """The VAR with one shock, of one standard deviation, that raises `variable` on impact.

    With g = cov(u, z) over the instrument's N periods, the impact is g / sqrt(g' inv(S) g), up to
    its sign. As in Gertler and Karadi (2015), S is the residuals' cross-product over those
    periods, centred and divided by N - k. It becomes the VAR's covariance, so that variance
    shares and historical shocks agree with the impact. With `whole_sample`, S is the least-squares
    covariance, which changes the shock's size but not the responses' proportions.
    """
    _, centred, observed, position = align(model, instrument, variable)
    table = np.ascontiguousarray(np.hstack([model.design.x, model.design.y]).T[None])
    slopes, periods = (
        np.ascontiguousarray(model.coefficients),
        np.arange(len(observed)).reshape(1, -1),
    )
    moments, covariance = residual_moments(table, slopes, centred, observed, periods)
    if not whole_sample:
        model = replace(model, covariance=covariance * small_sample_factor(model, observed))
    return identified(model, moments, position)


def small_sample_factor(model: VAR, observed: Array) -> float:
    """N / (N - k), for an instrument with N values."""
    width, n = model.coefficients.shape[1:]
    if observed.sum() < width + n:
        raise InputError(
            f"the instrument has {observed.sum()} values in the sample, and a covariance over its "
            f"periods needs {width + n}: use fewer lags, or the whole sample's covariance"
        )
    return float(observed.sum() / (observed.sum() - width))


def identified(reduced: VAR, moments: Array, position: int) -> VAR:
    """The stack with the shock that `moments`, cov(u, z) as (D, n), identify."""
    relative = (moments / moments[:, [position]])[..., None]
    variance = relative.swapaxes(1, 2) @ np.linalg.solve(reduced.covariance, relative)
    name = reduced.design.variables[position]
    return replace(reduced, impact=relative / np.sqrt(variance), shocks=(name,))
