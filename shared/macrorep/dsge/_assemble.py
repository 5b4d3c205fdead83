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

_Cell = tuple[int, int, int]  # a row and a column of a matrix, and a register to add there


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
    """Check the parsed model, and reduce it to the matrices that `Program` describes.

    `values` are the parameters, which fill the tape's first registers. If `levels` is true, a unit
    root always counts as stable.
    """
    _require_square(variables, equations)
    _require_finite(tape, values, [*equations, *observables.values()], shocks)

    auxiliaries = _Auxiliaries(tape, shocks)
    equation_forms = [auxiliaries.shorten(row.form) for row in equations]
    observable_forms = [auxiliaries.shorten(row.form) for row in observables.values()]
    forms = [*equation_forms, *auxiliaries.equations.values(), *observable_forms]
    program = _program(tape, (*variables, *auxiliaries.equations), shocks, forms)
    model = Model(
        variables=variables,
        shocks=tuple(shocks.sizes),
        observables=tuple(observables),
        equations=tuple(row.text for row in equations),
        parameters=values,
        priors=priors,
        _program=program,
        auxiliaries=tuple(auxiliaries.equations),
    )

    matrix = model._matrix(model._values())
    if not np.isfinite(matrix).all():
        if shocks.correlations:
            raise InputError("the shocks' correlations do not form a positive definite matrix")
        raise InputError("a shock's effect is not finite at the parameters' values")
    levels = levels or has_levels(matrix, model._size, program.forward, program.backward)
    return replace(model, _program=program._replace(levels=levels))


def _require_square(variables: tuple[str, ...], equations: Sequence[Row]) -> None:
    used: set[str] = set()
    for row in equations:
        names = {name for name, _ in row.form}
        if names.isdisjoint(variables):
            raise InputError(f"{row.place}: it holds no variable")
        used |= names
    unused = [name for name in variables if name not in used]
    if unused:
        raise InputError(f"no equation holds {listed(unused)}")
    if len(equations) != len(variables):
        raise InputError(f"there are {len(equations)} equations for {len(variables)} variables")


def _require_finite(
    tape: Tape, values: Mapping[str, float], rows: Sequence[Row], shocks: Shocks
) -> None:
    is_finite = np.isfinite(tape.run(list(values.values())))
    for row in rows:
        if not all(is_finite[register] for register in row.form.values()):
            raise InputError(f"{row.place}: a coefficient is not finite at the parameters' values")
    for shock, register in shocks.sizes.items():
        if not is_finite[register]:
            raise InputError(f"the standard deviation of {shock} is not finite")


class _Auxiliaries:
    """The added variables that leave the model with one lead and one lag.

    x(-3) becomes the lag of a variable named "x(-2)", which equals the lag of one named "x(-1)",
    which equals the lag of x. Leads are treated alike. A lagged shock is carried in the same way,
    from a variable named "e(+0)". `equations` holds the equation that defines each of them.
    """

    def __init__(self, tape: Tape, shocks: Shocks) -> None:
        self.equations: dict[str, Linear] = {}
        self._shocks = set(shocks.sizes)
        self._one = tape.one
        self._minus_one = tape.constant(-1.0)

    def shorten(self, form: Linear) -> Linear:
        """The same form with at most one lead and one lag, and with no timing on its shocks."""
        short_form = {}
        for (name, timing), register in form.items():
            if name in self._shocks and timing > 0:
                continue  # A future shock is expected to be zero.
            short_form[self._short_term(name, timing)] = register
        return short_form

    def _short_term(self, name: str, timing: int) -> Term:
        longest_allowed = 0 if name in self._shocks else 1
        if abs(timing) <= longest_allowed:
            return name, timing
        step = 1 if timing > 0 else -1
        auxiliary = f"{name}({timing - step:+d})"
        if auxiliary not in self.equations:
            carried = self._short_term(name, timing - step)
            self.equations[auxiliary] = {(auxiliary, 0): self._one, carried: self._minus_one}
        if len(self.equations) > _MOST_AUXILIARIES:
            raise InputError(f"the leads and lags need over {_MOST_AUXILIARIES} more variables")
        return auxiliary, step


def _loadings(tape: Tape, shocks: Shocks) -> dict[str, dict[str, int]]:
    """Each shock in terms of independent shocks of unit size: its row of diag(sizes) L."""
    factor = _cholesky_factor(tape, shocks)
    loadings = {}
    for name, size in shocks.sizes.items():
        row = factor[name]
        loadings[name] = {other: tape.step(MULTIPLY, row[other], size) for other in row}
    return loadings


def _cholesky_factor(tape: Tape, shocks: Shocks) -> dict[str, dict[str, int]]:
    """The registers of L by row and column, where L L' is the correlation matrix R.

    L is lower triangular in the order of declaration, and its zeros are left out:

        L_ij = (R_ij - sum_{k<j} L_ik L_jk) / L_jj,        L_ii = sqrt(1 - sum_{j<i} L_ij^2).
    """
    in_a_pair = set[str]().union(*shocks.correlations)
    correlated = [name for name in shocks.sizes if name in in_a_pair]
    if len(correlated) > _MOST_CORRELATED:
        raise InputError(f"at most {_MOST_CORRELATED} shocks may be correlated")
    factor = {name: {name: tape.one} for name in shocks.sizes}
    for position, name in enumerate(correlated):
        row = factor[name]
        unexplained = tape.one
        for earlier in correlated[:position]:
            earlier_row = factor[earlier]
            numerator = shocks.correlations.get(frozenset((name, earlier)), tape.zero)
            for column in earlier_row:
                if column in row:
                    product = tape.step(MULTIPLY, row[column], earlier_row[column])
                    numerator = tape.step(SUBTRACT, numerator, product)
            if numerator != tape.zero:
                row[earlier] = tape.step(DIVIDE, numerator, earlier_row[earlier])
                square = tape.step(MULTIPLY, row[earlier], row[earlier])
                unexplained = tape.step(SUBTRACT, unexplained, square)
        row[name] = tape.step(SQRT, unexplained, unexplained)
    return factor


def _entries(tape: Tape, cells: list[_Cell]) -> Array:
    """The cells as an array of (row, column, register), with those at one place summed."""
    sums: dict[tuple[int, int], int] = {}
    for row, column, register in cells:
        if (row, column) in sums:
            sums[row, column] = tape.step(ADD, sums[row, column], register)
        else:
            sums[row, column] = register
    entries = [(row, column, register) for (row, column), register in sums.items()]
    return np.array(entries, np.int64).reshape(-1, 3)


def _program(tape: Tape, variables: tuple[str, ...], shocks: Shocks, rows: list[Linear]) -> Program:
    """`rows` holds an equation for each of `variables`, and then the observables."""
    terms = set[Term]().union(*rows)
    forward = [name for name in variables if (name, 1) in terms]
    backward = [name for name in variables if (name, -1) in terms]
    columns = [(name, 0) for name in variables]
    columns += [(name, 1) for name in forward]
    columns += [(name, -1) for name in backward]
    columns += [(name, 0) for name in shocks.sizes]
    columns.append(CONSTANT)
    entries = _entries(tape, _dynamic_cells(tape, shocks, rows, columns))

    # With neither constants nor steady_state(), the variables rest at zero and need no system.
    equations = rows[: len(variables)]
    has_constants = any(row.get(CONSTANT, tape.zero) != tape.zero for row in equations)
    has_steady_terms = any(steady_term(name) in terms for name in variables)
    static_cells = _static_cells(variables, rows) if has_constants or has_steady_terms else []
    static_entries = _entries(tape, static_cells)

    registers, steps = tape.arrays()
    return Program(
        registers=registers,
        steps=steps,
        entries=entries,
        shape=np.array([len(rows), len(columns)]),
        forward=np.array([variables.index(name) for name in forward], np.int64),
        backward=np.array([variables.index(name) for name in backward], np.int64),
        static=static_entries,
        one=tape.one,
    )


def _dynamic_cells(
    tape: Tape, shocks: Shocks, rows: list[Linear], columns: list[Term]
) -> list[_Cell]:
    """The cells of `Program`'s matrix [B A C D d]. A steady_state() term has no column there."""
    column_of = {term: column for column, term in enumerate(columns)}
    loadings = _loadings(tape, shocks)
    cells = []
    for row, form in enumerate(rows):
        for term, register in form.items():
            name, _ = term
            if name in loadings:
                for shock, loading in loadings[name].items():
                    effect = tape.step(MULTIPLY, register, loading)
                    cells.append((row, column_of[shock, 0], effect))
            elif term in column_of:
                cells.append((row, column_of[term], register))
    return cells


def _static_cells(variables: tuple[str, ...], rows: list[Linear]) -> list[_Cell]:
    """The cells of [M d], the same rows at rest: every timing is alike, and shocks are zero."""
    column_of = {CONSTANT: len(variables)}
    for column, name in enumerate(variables):
        for term in [(name, -1), (name, 0), (name, 1), steady_term(name)]:
            column_of[term] = column
    cells = []
    for row, form in enumerate(rows):
        for term, register in form.items():
            if term in column_of:
                cells.append((row, column_of[term], register))
    return cells
