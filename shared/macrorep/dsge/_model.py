"""A linear model, ready to be solved at any parameter values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from macrorep._checks import require_names
from macrorep._numerics.types import Array
from macrorep.dsge._priors import ParameterPrior
from macrorep.dsge._tape import fill


class Program(NamedTuple):
    """What fills the matrix [B A C D d], a row for each equation and then for each observable:

    B x_t + A E x_{t+1}[forward] + C x_{t-1}[backward] + D e_t + d, with e_t ~ N(0, I),

    which is 0 for an equation and y_t for an observable.
    """

    registers: Array
    steps: Array
    entries: Array
    shape: Array
    forward: Array
    backward: Array


@dataclass(frozen=True)
class Model:
    """Made by `load_model` or `parse_model`.

    Attributes:
        parameters: each one's value: its calibration, or the start of its estimation.
        priors: for those that are estimated, an object with `family`, `mean` and `sd`.
    """

    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    observables: tuple[str, ...]
    equations: tuple[str, ...]
    parameters: Mapping[str, float]
    priors: Mapping[str, ParameterPrior]
    _program: Program = field(repr=False)

    def _values(self, changes: Mapping[str, float] | None = None) -> Array:
        changes = {} if changes is None else dict(changes)
        require_names(changes, self.parameters, "parameters")
        return np.array(list({**self.parameters, **changes}.values()), float)

    def _matrix(self, values: Array) -> Array:
        return fill(values, *self._program[:4])
