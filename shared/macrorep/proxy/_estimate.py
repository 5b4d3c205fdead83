"""The instrument beside the residuals: its first stage, and the impact that it identifies."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep._checks import listed, numeric_values, require_names
from macrorep._numerics.types import Array
from macrorep.errors import EstimationError, InputError
from macrorep.var import VAR, Design

# Staiger and Stock's (1997) rule of thumb.
_WEAK_BELOW = 10
# A correlation this small is rounding error.
_NO_CORRELATION = 1e-9


class Aligned(NamedTuple):
    """A VAR's residuals and its instrument, over the same T periods.

    Attributes:
        residuals: (T, n).
        instrument: (T,), centred where it is observed and 0 elsewhere.
        observed: (T,), whether the instrument has a value.
        position: that of the instrumented variable.
    """

    residuals: Array
    instrument: Array
    observed: Array
    position: int

    @property
    def fewest_values(self) -> int:
        """How many values of the instrument a sample needs."""
        return self.residuals.shape[1] + 2


def align(model: VAR, instrument: pd.Series, variable: str | None) -> Aligned:
    """Put the instrument beside the residuals, and refuse one that cannot identify a shock."""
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
    in_sample = instrument.reindex(design.periods).to_frame()
    values = numeric_values(in_sample, allow_missing=True).ravel()
    observed = ~np.isnan(values)
    centred = np.zeros(len(values))
    if observed.any():
        centred[observed] = values[observed] - values[observed].mean()
    (residuals,) = model.residuals()
    aligned = Aligned(residuals, centred, observed, design.variables.index(variable))
    _require_informative(aligned, design, name)
    return aligned


def _require_informative(aligned: Aligned, design: Design, name: str) -> None:
    count = aligned.observed.sum()
    if count < aligned.fewest_values:
        raise InputError(
            f"{name} has {count} values in the sample, which after the lags runs from "
            f"{design.periods[0]} to {design.periods[-1]}, and it needs at least "
            f"{aligned.fewest_values}"
        )
    if np.ptp(aligned.instrument[aligned.observed]) == 0:
        raise InputError(f"{name} is constant in the sample")
    z, u = aligned.instrument, aligned.residuals[:, aligned.position]
    if abs(z @ u) < _NO_CORRELATION * np.linalg.norm(z) * np.linalg.norm(u):
        raise EstimationError(
            f"{name} has no correlation at all with the residual of "
            f"{design.variables[aligned.position]}, as happens when it is one of the VAR's "
            "regressors"
        )


@dataclass(frozen=True)
class FirstStage:
    """The regression u_t = a + b z_t + error, of the instrumented residual on the instrument.

    Attributes:
        f: the squared t ratio of b.
        robust_f: the same with White's (HC0) standard error.
        slope: b.
        observations: the number of periods in which the instrument has a value.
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
    aligned = align(model, instrument, variable)
    z = aligned.instrument[aligned.observed]
    u = aligned.residuals[aligned.observed, aligned.position]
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
    aligned = align(model, instrument, variable)
    z = aligned.instrument[aligned.observed]
    u = aligned.residuals[aligned.observed]
    u = u - u.mean(axis=0)
    if not whole_sample:
        covariance = u.T @ u / len(u) * small_sample_factor(model, aligned.observed)
        model = replace(model, covariance=covariance[None])
    moments = z @ u / len(u)
    return identified(model, moments[None], aligned.position)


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
    # The impulse that moves the instrumented variable by 1, (D, n, 1), and its squared size.
    unit = (moments / moments[:, [position]])[..., None]
    squared_size = unit.swapaxes(1, 2) @ np.linalg.solve(reduced.covariance, unit)
    name = reduced.design.variables[position]
    return replace(reduced, impact=unit / np.sqrt(squared_size), shocks=(name,))
