"""From parsed equations to a `Model` with one lead, one lag and independent shocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from macrorep._checks import listed
from macrorep._numerics.types import Array
from macrorep.dsge._forms import CONSTANT, Linear, Term, steady_term
from macrorep.dsge._model import Model, Program
from macrorep.dsge._priors import ParameterPrior
from macrorep.dsge._roots import has_levels
from macrorep.dsge._tape import ADD, DIVIDE, MULTIPLY, SQRT, SUBTRACT, Tape
from macrorep.errors import InputError

MOST_ENTRIES = 500
_MOST_AUXILIARIES = 500
_MOST_CORRELATED = 50


@dataclass(frozen=True)
class Row:
    """An equation, as its left side less its right, or an observable. `place` is for errors."""

    place: str
    text: str
    form: Linear


@dataclass(frozen=True)
class Shocks:
    """The registers of the standard deviations, and of the correlations that are not zero."""

    sizes: Mapping[str, int]
    correlations: Mapping[frozenset[str], int]


def assemble(
    tape: Tape,
    variables: tuple[str, ...],
    shocks: Shocks,
    equations: Sequence[Row],
    observables: Mapping[str, Row],
    values: Mapping[str, float],
    priors: Mapping[str, ParameterPrior],
    levels: bool = False,
) -> Model:
    """`values` are those of the tape's first registers. See `Program` for `levels`."""
    _require_square(variables, equations)
    rows = [*equations, *observables.values()]
    memory = tape.run(list(values.values()))
    for row in rows:
        if not np.isfinite(memory[list(row.form.values())]).all():
            raise InputError(f"{row.place}: a coefficient is not finite at the parameters' values")
    for shock, register in shocks.sizes.items():
        if not np.isfinite(memory[register]):
            raise InputError(f"the standard deviation of {shock} is not finite")

    carriers = _Carriers(tape, shocks)
    forms = [carriers.shorten(row.form) for row in rows]
    forms[len(equations) : len(equations)] = carriers.equations.values()
    program = _program(tape, (*variables, *carriers.equations), shocks, forms)
    texts = tuple(row.text for row in equations)
    names = (variables, tuple(shocks.sizes), tuple(observables))
    model = Model(*names, texts, values, priors, program, tuple(carriers.equations))
    matrix = model._matrix(model._values())
    if not np.isfinite(matrix).all():
        if shocks.correlations:
            raise InputError("the shocks' correlations do not form a positive definite matrix")
        raise InputError("a shock's effect is not finite at the parameters' values")
    levels = levels or has_levels(matrix, model._size, program.forward, program.backward)
    return replace(model, _program=program._replace(levels=levels))


def _require_square(variables: tuple[str, ...], equations: Sequence[Row]) -> None:
    for row in equations:
        if not any(name in variables for name, _ in row.form):
            raise InputError(f"{row.place}: it holds no variable")
    used = {name for row in equations for name, _ in row.form}
    if unused := [name for name in variables if name not in used]:
        raise InputError(f"no equation holds {listed(unused)}")
    if len(equations) != len(variables):
        raise InputError(f"there are {len(equations)} equations for {len(variables)} variables")


class _Carriers:
    """Auxiliary variables: x(-3) becomes the lag of one named x(-2), and so on towards x.

    A lagged shock is carried in the same way, from a variable named e(+0). A shock's lead is
    expected to be zero.
    """

    def __init__(self, tape: Tape, shocks: Shocks) -> None:
        self.tape, self.shocks = tape, shocks.sizes
        self.minus_one = tape.constant(-1.0)
        self.equations: dict[str, Linear] = {}

    def shorten(self, form: Linear) -> Linear:
        return {
            self._term(name, timing): register
            for (name, timing), register in form.items()
            if not (name in self.shocks and timing > 0)
        }

    def _term(self, name: str, timing: int) -> Term:
        if abs(timing) <= (0 if name in self.shocks else 1):
            return name, timing
        step = 1 if timing > 0 else -1
        carrier = f"{name}({timing - step:+d})"
        if carrier not in self.equations:
            carried = self._term(name, timing - step)
            self.equations[carrier] = {(carrier, 0): self.tape.one, carried: self.minus_one}
        if len(self.equations) > _MOST_AUXILIARIES:
            raise InputError(f"the leads and lags need over {_MOST_AUXILIARIES} more variables")
        return carrier, step


def _loadings(tape: Tape, shocks: Shocks) -> dict[str, dict[str, int]]:
    """Each shock in terms of independent ones of unit size: its row of diag(sizes) L, where L L'
    is the correlation matrix and L is lower triangular in the order of declaration."""
    correlated = [name for name in shocks.sizes if any(name in key for key in shocks.correlations)]
    if len(correlated) > _MOST_CORRELATED:
        raise InputError(f"at most {_MOST_CORRELATED} shocks may be correlated")
    factor = {name: {name: tape.one} for name in shocks.sizes}
    for position, name in enumerate(correlated):
        row = factor[name]
        for earlier in correlated[:position]:
            rest = shocks.correlations.get(frozenset((name, earlier)), tape.zero)
            for shared, register in factor[earlier].items():
                if shared in row:
                    rest = tape.step(SUBTRACT, rest, tape.step(MULTIPLY, row[shared], register))
            if rest != tape.zero:
                row[earlier] = tape.step(DIVIDE, rest, factor[earlier][earlier])
                explained = tape.step(MULTIPLY, row[earlier], row[earlier])
                row[name] = tape.step(SUBTRACT, row[name], explained)
        row[name] = tape.step(SQRT, row[name], row[name])
    return {
        name: {other: tape.step(MULTIPLY, entry, size) for other, entry in factor[name].items()}
        for name, size in shocks.sizes.items()
    }


def _entries(tape: Tape, cells: list[tuple[int, int, int]]) -> Array:
    """(row, column, register), with the registers of one cell summed."""
    sums: dict[tuple[int, int], int] = {}
    for row, column, register in cells:
        earlier = sums.get((row, column))
        sums[row, column] = register if earlier is None else tape.step(ADD, earlier, register)
    return np.array([(*cell, register) for cell, register in sums.items()], np.int64).reshape(-1, 3)


def _program(tape: Tape, variables: tuple[str, ...], shocks: Shocks, rows: list[Linear]) -> Program:
    terms = {term for row in rows for term in row}
    forward, backward = ([name for name in variables if (name, at) in terms] for at in (1, -1))
    columns = [
        *((name, 0) for name in variables),
        *((name, 1) for name in forward),
        *((name, -1) for name in backward),
        *((name, 0) for name in shocks.sizes),
        CONSTANT,
    ]
    position = {term: column for column, term in enumerate(columns)}
    steady = {steady_term(name): column for column, name in enumerate(variables)}
    at_rest = {(name, at): position[name, 0] for name in variables for at in (-1, 0, 1)}
    at_rest |= {**steady, CONSTANT: len(variables)}
    loadings, dynamic, static = _loadings(tape, shocks), [], []
    for number, row in enumerate(rows):
        for term, register in row.items():
            name, _ = term
            if name in loadings:
                for shock, loading in loadings[name].items():
                    effect = tape.step(MULTIPLY, register, loading)
                    dynamic.append((number, position[shock, 0], effect))
                continue
            static.append((number, at_rest[term], register))
            if term not in steady:
                dynamic.append((number, position[term], register))
    constants = any(row.get(CONSTANT, tape.zero) != tape.zero for row in rows[: len(variables)])
    rests_at_zero = not constants and terms.isdisjoint(steady)
    entries, static_entries = (
        _entries(tape, dynamic),
        _entries(tape, [] if rests_at_zero else static),
    )
    return Program(
        *tape.arrays(),
        entries,
        np.array([len(rows), len(columns)]),
        np.array([variables.index(name) for name in forward], np.int64),
        np.array([variables.index(name) for name in backward], np.int64),
        static_entries,
        tape.one,
    )
