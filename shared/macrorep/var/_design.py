"""A table of series arranged as the regression Y = X B + U."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import numeric_values, require_independent
from macrorep._numerics.types import Array
from macrorep.errors import InputError


@dataclass(frozen=True)
class Design:
    """Y is `y`, (T, n). X is `x`, (T, k): lag 1 of every variable, lag 2, ..., the constant, and
    last the exogenous series. `periods` labels the T rows.
    """

    variables: tuple[str, ...]
    exogenous: tuple[str, ...]
    lags: int
    constant: bool
    periods: pd.Index
    y: Array
    x: Array

    @property
    def regressors(self) -> tuple[str, ...]:
        lagged = [f"{name}_lag{lag + 1}" for lag in range(self.lags) for name in self.variables]
        return (*lagged, *["const"] * self.constant, *self.exogenous)

    @property
    def lag_count(self) -> int:
        """The number of lagged regressors, n p."""
        return len(self.variables) * self.lags

    @property
    def levels(self) -> Array:
        """The p initial values and then Y, (p + T, n)."""
        initial = self.x[0, : self.lag_count].reshape(self.lags, len(self.variables))
        return np.vstack([initial[::-1], self.y])


def design(
    data: pd.DataFrame, lags: int, *, constant: bool = True, exogenous: pd.DataFrame | None = None
) -> Design:
    """Arrange `data`, a column a variable and oldest row first, for a VAR with `lags` lags.

    `exogenous` has the index of `data` and enters undelayed; its first `lags` rows are not used
    and may be empty. Missing values, too few observations and collinear regressors are refused.
    """
    values = numeric_values(data)
    count = values.shape[1]
    _limits.require_count("the number of variables", count, 1, _limits.VARIABLES)
    _limits.require_count("lags", lags, 0, _limits.LAGS)
    if exogenous is None:
        exogenous = pd.DataFrame(index=data.index)
    elif not exogenous.index.equals(data.index):
        raise InputError("the exogenous series must have the same periods as the variables")
    width = count * lags + constant + exogenous.shape[1]
    _limits.require_count("the number of regressors", width, 0, _limits.REGRESSORS)
    rows = len(values) - lags
    if rows < width + count:
        raise InputError(
            f"too few observations: {count} variables with {lags} lags and {width} regressors an "
            f"equation need {width + count + lags} periods, and there are {len(values)}"
        )
    _limits.require_room("the regressors", rows, width)
    blocks = [values[lags - lag : len(values) - lag] for lag in range(1, lags + 1)]
    x = np.hstack([*blocks, np.ones((rows, int(constant))), numeric_values(exogenous.iloc[lags:])])
    arranged = Design(
        variables=tuple(map(str, data.columns)),
        exogenous=tuple(map(str, exogenous.columns)),
        lags=lags,
        constant=constant,
        periods=data.index[lags:],
        y=values[lags:].copy(),
        x=x,
    )
    for name, spread in zip(arranged.variables, np.ptp(values, axis=0), strict=True):
        if spread == 0:
            raise InputError(f"{name} is constant")
    # With Y included, this also finds a variable that its regressors explain without error.
    names = [*arranged.regressors, *arranged.variables]
    require_independent(np.hstack([x, arranged.y]), names, "the regressors")
    return arranged
