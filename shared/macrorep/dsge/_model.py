"""A linear model, ready to be solved at any parameter values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from macrorep._checks import require_names
from macrorep._numerics.types import Array
from macrorep.dsge._priors import ParameterPrior
from macrorep.dsge._tape import evaluate
from macrorep.errors import InputError


class Program(NamedTuple):
    """What fills the matrix [B A C D d], a row for each equation and then for each observable:

    B x_t + A E x_{t+1}[forward] + C x_{t-1}[backward] + D e_t + d, with e_t ~ N(0, I),

    which is 0 for an equation and y_t for an observable.

    Attributes:
        registers, steps: the arithmetic, from a `Tape`.
        entries: the row, the column and the register of each cell that is not zero.
        shape: the numbers of the matrix's rows and columns.
        forward, backward: the positions of the variables that have a lead, and a lag.
        static: the entries of [M d], which has the same rows at rest. It is empty if the
            variables rest at zero.
        one: the register that holds 1.
        levels: whether unit roots always count as stable.
    """

    registers: Array
    steps: Array
    entries: Array
    shape: Array
    forward: Array
    backward: Array
    static: Array
    one: int
    levels: bool = False


@dataclass(frozen=True)
class Model:
    """Made by `load_model` or `parse_model`.

    Attributes:
        parameters: each one's value: its calibration, or the start of its estimation.
        priors: for those that are estimated, an object with `family`, `mean`, `sd` and `support`.
        auxiliaries: the variables added to carry longer leads and lags, such as `x(-1)`.
        note: what was skipped in a Dynare file, or empty.
    """

    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    observables: tuple[str, ...]
    equations: tuple[str, ...]
    parameters: Mapping[str, float]
    priors: Mapping[str, ParameterPrior]
    _program: Program = field(repr=False)
    auxiliaries: tuple[str, ...] = ()
    note: str = ""
    # A Dynare file may start estimation away from its calibration, or rule it out for a reason.
    _starts: Mapping[str, float] = field(default_factory=dict, repr=False)
    _unestimable: str = field(default="", repr=False)

    def observing(self, variables: Iterable[str]) -> "Model":
        """The same model with these variables, and nothing else, as its observables."""
        names = tuple(dict.fromkeys(variables))
        program, n = self._program, self._size
        require_names(names, self.variables, "the model's variables")
        rows = [(n + i, self.variables.index(name), program.one) for i, name in enumerate(names)]

        def with_rows(entries: Array) -> Array:
            equations = entries[entries[:, 0] < n]
            return np.vstack([equations, np.array(rows, np.int64).reshape(-1, 3)])

        program = program._replace(
            entries=with_rows(program.entries),
            static=with_rows(program.static) if len(program.static) else program.static,
            shape=np.array([n + len(names), program.shape[1]]),
        )
        return replace(self, observables=names, _program=program)

    def require_observables(self) -> None:
        if not self.observables:
            raise InputError(
                "the model has no observables: name the data's columns under observables, or in "
                "a Dynare file after varobs"
            )

    @property
    def _size(self) -> int:
        """The number of equations, and of variables with the auxiliary ones."""
        return len(self.variables) + len(self.auxiliaries)

    def _values(self, changes: Mapping[str, float] | None = None) -> Array:
        """Every parameter's value, in order, after any `changes`."""
        changes = {} if changes is None else dict(changes)
        require_names(changes, self.parameters, "parameters")
        return np.array(list({**self.parameters, **changes}.values()), float)

    def _matrix(self, values: Array) -> Array:
        """[B A C D d] at these values of the parameters; see `Program`."""
        _, columns = self._program.shape
        return self._filled(self._program.entries, columns, values)

    def _static_matrix(self, values: Array) -> Array:
        """[M d] at these values of the parameters."""
        return self._filled(self._program.static, self._size + 1, values)

    def _filled(self, entries: Array, width: int, values: Array) -> Array:
        memory = evaluate(self._program.registers, self._program.steps, values)
        matrix = np.zeros((self._size + len(self.observables), width))
        rows, columns, registers = entries.T
        matrix[rows, columns] = memory[registers]
        return matrix
