"""A table of series arranged as the regression Y = X B + U."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import numeric_values, require_independent, require_table
from macrorep._numerics.types import Array
from macrorep.errors import InputError


@dataclass(frozen=True)
class Design:
    """The data of the regression Y = X B + U.

    Attributes:
        periods: the labels of the T rows.
        y: Y, (T, n).
        x: X, (T, k). Its columns are lag 1 of every variable, then lag 2 and so on, then the
            constant, and last the exogenous series.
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
        """The names of X's columns."""
        lagged = [f"{name}_lag{lag + 1}" for lag in range(self.lags) for name in self.variables]
        constant = ["const"] if self.constant else []
        return (*lagged, *constant, *self.exogenous)

    @property
    def lag_count(self) -> int:
        """The number of lagged regressors, n p."""
        return len(self.variables) * self.lags

    @property
    def levels(self) -> Array:
        """The p initial values and then Y, as a new array, (p + T, n)."""
        latest_first = self.x[0, : self.lag_count].reshape(self.lags, len(self.variables))
        return np.vstack([latest_first[::-1], self.y])


def design(
    data: pd.DataFrame, lags: int, *, constant: bool = True, exogenous: pd.DataFrame | None = None
) -> Design:
    """Arrange `data` for a VAR with `lags` lags.

    `data` has a column for each variable, and its oldest row first. `exogenous` has the same index
    and enters without a lag; its first `lags` rows are not used and may be empty. Missing values,
    too few observations and collinear regressors are refused.
    """
    values = numeric_values(data)
    periods, n = values.shape
    _limits.require_count("the number of variables", n, 1, _limits.VARIABLES)
    _limits.require_count("lags", lags, 0, _limits.LAGS)
    exogenous_names: tuple[str, ...] = ()
    if exogenous is not None:
        require_table(exogenous)
        if not exogenous.index.equals(data.index):
            raise InputError("the exogenous series must have the same periods as the variables")
        exogenous_names = _names(exogenous)
    width = n * lags + int(constant) + len(exogenous_names)
    _require_size(periods, n, lags, width)

    rows = periods - lags
    x = np.empty((rows, width))
    for lag in range(1, lags + 1):
        x[:, (lag - 1) * n : lag * n] = values[lags - lag : periods - lag]
    if constant:
        x[:, n * lags] = 1.0
    if exogenous is not None:
        x[:, width - len(exogenous_names) :] = numeric_values(exogenous.iloc[lags:])
    arranged = Design(
        variables=_names(data),
        exogenous=exogenous_names,
        lags=lags,
        constant=constant,
        periods=data.index[lags:],
        y=values[lags:].copy(),
        x=x,
    )
    _require_variation(arranged, values)
    return arranged


def _names(table: pd.DataFrame) -> tuple[str, ...]:
    return tuple(str(name) for name in table.columns.tolist())


def _require_size(periods: int, n: int, lags: int, width: int) -> None:
    _limits.require_count("the number of regressors", width, 0, _limits.REGRESSORS)
    needed = lags + width + n
    if periods < needed:
        raise InputError(
            f"too few observations: {n} variables with {lags} lags and {width} regressors an "
            f"equation need {needed} periods, and there are {periods}"
        )
    _limits.require_room("the regressors", periods - lags, width)


def _require_variation(arranged: Design, values: Array) -> None:
    for name, spread in zip(arranged.variables, np.ptp(values, axis=0), strict=True):
        if spread == 0:
            raise InputError(f"{name} is constant")
    # With Y included, this also finds a variable that its regressors explain without error.
    names = [*arranged.regressors, *arranged.variables]
    require_independent(np.hstack([arranged.x, arranged.y]), names, "the regressors")
