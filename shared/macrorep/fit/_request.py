"""What a method was asked for: the options that methods share, and the call as it was made."""

import functools
import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from numbers import Real
from pathlib import Path
from typing import Any, Literal, ParamSpec, Self, TypeVar

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import require_names
from macrorep.dsge import Model
from macrorep.errors import EstimationError, InputError
from macrorep.fit._results import Results
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform

CRITERIA = ("aic", "bic", "hq")
Lags = int | Literal["aic", "bic", "hq"]
Arguments = ParamSpec("Arguments")
Loaded = TypeVar("Loaded")

_LISTS_OF_NAMES = ("adjust", "exogenous", "cumulate", "plot_variables", "plot_shocks")


@dataclass(frozen=True)
class Options:
    """The options that the methods share. `macrorep.fit` describes them.

    The defaults here are for methods that do not offer an option.
    """

    lags: Lags
    horizon: int
    draws: int
    seed: int
    coverage: float
    transform: Transform | None
    adjust: Sequence[str]
    first: Bound | None
    last: Bound | None
    cumulate: Sequence[str]
    plot_variables: Sequence[str]
    plot_shocks: Sequence[str] = ()
    constant: bool = True
    trend: bool = False
    seasonal_dummies: bool = False
    exogenous: Sequence[str] = ()

    @classmethod
    def from_arguments(cls, arguments: Mapping[str, Any]) -> Self:
        """Pick the shared options out of all of a method's arguments."""
        names = [field.name for field in fields(cls)]
        given = {name: arguments[name] for name in names if name in arguments}
        for name in _LISTS_OF_NAMES:
            if name in given:
                given[name] = as_names(given[name])
        return cls(**given)

    def __post_init__(self) -> None:
        if isinstance(self.lags, str):
            require_names([self.lags], CRITERIA, "lags")
        else:
            _limits.require_count("lags", self.lags, 1, _limits.LAGS)
        _limits.require_count("draws", self.draws, 2, _limits.DRAWS)
        _limits.require_count("horizon", self.horizon, 1, _limits.HORIZON)
        _limits.require_count("seed", self.seed, 0, 2**64)
        if not (isinstance(self.coverage, Real) and 0 < self.coverage < 1):
            raise InputError(
                f"coverage must lie between 0 and 1, as in 0.9 for 90%, not {self.coverage}"
            )


def as_names(names: Sequence[str] | str | None) -> list[str]:
    """The names as a list without repeats. A lone name becomes a list of one."""
    if names is None:
        return []
    if isinstance(names, str):
        return [names]
    return list(dict.fromkeys(names))


def method(function: Callable[Arguments, Results]) -> Callable[Arguments, Results]:
    """Make a method record its call in the results, and turn numerical failures into refusals."""

    @functools.wraps(function)
    def run(*positional: Arguments.args, **named: Arguments.kwargs) -> Results:
        try:
            # NumPy need not warn: `_warnings.overflow` looks at the tables, and tells the user.
            with np.errstate(over="ignore", invalid="ignore"):
                results = function(*positional, **named)
        except MemoryError as error:
            raise EstimationError(_limits.OUT_OF_MEMORY) from error
        except np.linalg.LinAlgError as error:
            raise EstimationError(
                f"a matrix could not be factorised ({error}): look for series that are nearly "
                "collinear, explosive or of extreme size, or use fewer lags"
            ) from error
        given = inspect.signature(function).bind(*positional, **named).arguments
        words = ", ".join(_as_python(name, value) for name, value in given.items())
        return replace(results, command=f"fit.{function.__name__}({words})")

    return run


def _as_python(name: str, value: Any) -> str:
    """One argument as Python source. A table or a model is written as the argument's name."""
    if name == "data":
        return name
    if isinstance(value, os.PathLike | pd.Period | pd.Timestamp):
        value = str(value)
    elif isinstance(value, pd.Index | np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, pd.DataFrame | Model):
        return f"{name}={name}"
    if isinstance(value, float) and np.isinf(value):
        return f"{name}=float('{value}')"
    return f"{name}={value!r}"


def loaded(value: Any, kind: type[Loaded], load: Callable[[Path], Loaded], name: str) -> Loaded:
    """An argument that may be given as an object, or as the path of a file that holds one."""
    if isinstance(value, str | os.PathLike):
        return load(Path(value))
    if not isinstance(value, kind):
        raise InputError(
            f"{name} must be a {kind.__name__} or a file's path, not a {type(value).__name__}"
        )
    return value
