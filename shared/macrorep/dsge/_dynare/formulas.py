"""Dynare's parsed expressions, worked out as numbers or as linear forms."""

import math
import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from macrorep.dsge import _tape
from macrorep.dsge._dynare.grammar import names_in
from macrorep.dsge._dynare.syntax import Node, token_in
from macrorep.dsge._forms import (
    CONSTANT,
    Algebra,
    Linear,
    is_constant,
    require_shallow,
    steady_term,
)
from macrorep.errors import InputError

# Each function's operation on the tape, and its number of arguments.
_FUNCTIONS = {
    "exp": (_tape.EXP, 1),
    "log": (_tape.LOG, 1),
    "ln": (_tape.LOG, 1),
    "log10": (_tape.LOG, 1),  # as log(x) / log(10)
    "sqrt": (_tape.SQRT, 1),
    "abs": (_tape.MAXIMUM, 1),  # as max(x, -x)
    "min": (_tape.MINIMUM, 2),
    "max": (_tape.MAXIMUM, 2),
}


class Unknown(NamedTuple):
    """Stands for a value that cannot be worked out. It is an error only if the model needs it."""

    reason: str


UNSET = Unknown("it is declared, but not set before it is needed")

# What each parameter or local name stands for.
Scope = dict[str, Linear | Unknown]


def first_cause(expression: Node, scope: Mapping[str, Any], failure: str) -> Unknown:
    """Why an expression has no value: an earlier failure that it reads, or else `failure`."""
    for name in sorted(names_in(expression)):
        value = scope.get(name)
        if isinstance(value, Unknown) and value is not UNSET:
            return value
    return Unknown(failure)


def number(expression: Node, values: Mapping[str, float | Unknown]) -> float:
    """The value of an expression outside the model. Dynare works it out once, where it stands."""
    tape = _tape.Tape(0)
    evaluator = Evaluator(tape, scope={})
    for name in names_in(expression) & values.keys():
        value = values[name]
        if isinstance(value, Unknown):
            evaluator.scope[name] = value
        else:
            evaluator.scope[name] = evaluator.algebra.number(value)
    register = evaluator.form(expression)[CONSTANT]
    return float(tape.run()[register])


class Evaluator:
    """Turns expressions into linear forms on a tape.

    Only the model block has `variables` and `shocks`. Those variables that are `predetermined` are
    dated one period later in the file than in the model.
    """

    def __init__(
        self,
        tape: _tape.Tape,
        scope: Scope,
        variables: Collection[str] = (),
        shocks: Collection[str] = (),
        predetermined: Collection[str] = (),
    ) -> None:
        self.algebra = Algebra(tape)
        self.scope = dict(scope)
        self._variables = set(variables)
        self._shocks = set(shocks)
        self._predetermined = set(predetermined)
        self._is_in_model = bool(variables)

    def form(self, node: Node, depth: int = 0) -> Linear:
        require_shallow(depth)
        depth += 1
        parts: list[Any] = node.children
        match node.data, parts:
            case "number", [digits]:
                return self.algebra.number(float(digits))
            case "name", [name]:
                return self._named(str(name), timing=0)
            case "signed", ["+", operand]:
                return self.form(operand, depth)
            case "signed", ["-", operand]:
                return self.algebra.negate(self.form(operand, depth))
            case "power", [base, exponent]:
                return self.algebra.apply("^", self.form(base, depth), self.form(exponent, depth))
            case "call", [name, *arguments]:
                return self._call(str(name), arguments, depth)
        # What is left is a sum or a product, in which signs and operands alternate.
        first, *rest = parts
        form = self.form(first, depth)
        for sign, operand in zip(rest[::2], rest[1::2], strict=True):
            form = self.algebra.apply(sign, form, self.form(operand, depth))
        return form

    def _named(self, name: str, timing: int) -> Linear:
        if name in self._predetermined:
            return self.algebra.variable(name, timing - 1)
        if name in self._variables or name in self._shocks:
            return self.algebra.variable(name, timing)
        if name not in self.scope:
            if name.lower() in ("inf", "nan"):
                return self.algebra.number(float(name))
            if self._is_in_model:
                raise InputError(f"{name!r} is not a declared variable, shock or parameter")
            raise InputError(
                f"{name!r} is not a parameter, and MATLAB is never run: declare it in parameters"
            )
        form = self.scope[name]
        if isinstance(form, Unknown):
            raise InputError(f"{name} has no value ({form.reason})")
        if timing != 0 and not is_constant(form):
            raise InputError(f"the local name {name} cannot take a lead or a lag")
        return form

    def _call(self, name: str, arguments: list[Node], depth: int) -> Linear:
        """A name with brackets after it: a lead or a lag, steady_state(), or a function."""
        function = name.lower()
        if self._is_in_model:
            if name in self._variables or name in self._shocks or name in self.scope:
                return self._named(name, _timing(name, arguments))
            if function == "steady_state" and len(arguments) == 1:
                (argument,) = arguments
                return self._in_steady_state(self.form(argument, depth))
        if function not in _FUNCTIONS:
            raise InputError(
                f"{name} is not a variable or a supported function, and MATLAB is never run"
            )
        operation, count = _FUNCTIONS[function]
        if len(arguments) != count:
            raise InputError(f"{name}() takes {count}, not {len(arguments)}, arguments")
        operands = [self.form(argument, depth) for argument in arguments]
        if function == "abs":
            (operand,) = operands
            operands = [operand, self.algebra.negate(operand)]
        form = self.algebra.call(name, operation, *operands)
        if function == "log10":
            return self.algebra.apply("/", form, self.algebra.number(math.log(10)))
        return form

    def _in_steady_state(self, form: Linear) -> Linear:
        """The form with each variable at its steady state, and each shock at zero."""
        total = self.algebra.number(0)
        for (name, timing), register in form.items():
            if name in self._shocks:
                continue
            term = steady_term(name) if name in self._variables else (name, timing)
            total = self.algebra.apply("+", total, {term: register})
        return total


def _timing(name: str, arguments: list[Node]) -> int:
    """The -2 of x(-2)."""
    operand, *others = arguments
    sign = "+"
    if operand.data == "signed":
        sign_token, operand = operand.children
        sign = str(sign_token)
    digits = token_in(operand) if operand.data == "number" else ""
    if others or not re.fullmatch(r"[0-9]{1,9}", digits):
        raise InputError(f"the timing of {name} must be a whole number, as in {name}(-2)")
    return int(f"{sign}{digits}")
