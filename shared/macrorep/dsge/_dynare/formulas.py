"""The grammar of Dynare's statements, and their expressions as linear forms."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from macrorep.dsge import _tape
from macrorep.dsge._dynare import syntax
from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import Node
from macrorep.dsge._forms import CONSTANT, Algebra, Linear, require_shallow, steady_term
from macrorep.errors import InputError

_GRAMMAR = r"""
declaration: NAME [options] symbol (","? symbol)* ","?
symbol: NAME _TEX? [options]
options: "(" option ("," option)* ")"
option: NAME ("=" (_STRING | sum))?

assignment: targets "=" sum
targets: NAME | "[" NAME (","? NAME)* "]"

model_line: "#" NAME "=" sum -> local
    | [tags] sides -> equation
tags: ("[" option ("," option)* "]")+
sides: sum ["=" sum]

shock_line: "var"i names ["=" sum] -> variance
    | "stderr"i sum -> deviation
    | "corr"i names "=" sum -> correlation
names: NAME ("," NAME)?

estimated_line: subject ("," [sum])*
subject: NAME -> parameter
    | "stderr"i NAME -> deviation
    | "corr"i NAME "," NAME -> correlation

?sum: product (ADD product)*
?product: signed (MULTIPLY signed)*
?signed: ADD signed | atom | atom "^" exponent -> power
?exponent: ADD exponent -> signed
    | atom
?atom: NUMBER -> number
    | NAME -> name
    | NAME "(" sum ("," sum)* ")" -> call
    | "(" sum ")"

ADD: "+" | "-"
MULTIPLY: "*" | "/"
NAME: /(?a:[a-z_][a-z0-9_]*)/i
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
_STRING: /'[^']*'|"[^"]*"/
_TEX: /\$[^$]*\$/
%ignore /\s+/
"""
_STARTS = ("declaration", "assignment", "model_line", "shock_line", "estimated_line")
# Each function's operation, and its number of arguments.
_FUNCTIONS = {
    "exp": (_tape.EXP, 1),
    "log": (_tape.LOG, 1),
    "ln": (_tape.LOG, 1),
    "log10": (_tape.LOG, 1),
    "sqrt": (_tape.SQRT, 1),
    "abs": (_tape.MAXIMUM, 1),
    "min": (_tape.MINIMUM, 2),
    "max": (_tape.MAXIMUM, 2),
}


class Unknown(NamedTuple):
    """Stands for a value that cannot be had. It is an error only if the model needs it."""

    reason: str


UNSET = Unknown("it is declared, but not set before it is needed")


def parse(start: str, statement: Statement) -> Node:
    try:
        return syntax.parse(_GRAMMAR, _STARTS, start, statement.text)
    except syntax.BadSyntaxError as error:
        raise InputError(f"{statement.place_of(error.line)}: {error}") from None


def split_command(statement: Statement) -> tuple[str, str]:
    """What is in a command's brackets, whose grammar varies, and what follows; without strings."""
    text = re.sub(r"'[^']*'", "", statement.text)[len(statement.kind) :].strip()
    depth = 0
    for position, character in enumerate(text):
        depth += {"(": 1, ")": -1}.get(character, 0)
        if depth <= 0:
            return (text[1:position], text[position + 1 :]) if position else ("", text)
    return "", text


def option_words(statement: Statement) -> set[str]:
    options, _ = split_command(statement)
    return set(re.findall(r"\w+", options.lower()))


def option_names(node: Node | None) -> list[str]:
    """Of parsed options or tags."""
    options = node.children if node else []
    return [str(name).lower() for name, *_ in (option.children for option in options)]


def names_in(node: Node) -> set[str]:
    parts = (part.children for part in node.iter_subtrees() if part.data in ("name", "call"))
    return {str(name) for name, *_ in parts}


def blame(node: Node, scope: Mapping[str, Any], failure: str) -> Unknown:
    """Why an expression has no value: the first cause, if it reads a value that has one."""
    for name in sorted(names_in(node)):
        if isinstance(value := scope.get(name), Unknown) and value is not UNSET:
            return value
    return Unknown(failure)


def number(node: Node, values: Mapping[str, float | Unknown]) -> float:
    """An expression outside the model, which Dynare works out once, where it stands."""
    evaluator = Evaluator(_tape.Tape(0))
    for name in names_in(node) & values.keys():
        value = values[name]
        evaluator.scope[name] = (
            value if isinstance(value, Unknown) else evaluator.algebra.number(value)
        )
    register = evaluator.form(node)[CONSTANT]
    return float(evaluator.algebra.tape.run()[register])


class Evaluator:
    """`scope` holds parameters and local names. `shifts` holds the variables, each with what is
    added to its timing."""

    def __init__(self, tape: _tape.Tape) -> None:
        self.algebra = Algebra(tape)
        self.scope: dict[str, Linear | Unknown] = {}
        self.shifts: dict[str, int] = {}
        self.shocks: set[str] = set()

    def form(self, node: Node, depth: int = 0) -> Linear:
        require_shallow(depth)
        algebra, depth = self.algebra, depth + 1
        parts: list[Any] = node.children
        match node.data, parts:
            case "number", [digits]:
                return algebra.number(float(digits))
            case "name", [name]:
                return self._named(str(name), 0)
            case "signed", [sign, operand]:
                form = self.form(operand, depth)
                return form if sign == "+" else algebra.negate(form)
            case "power", [base, exponent]:
                return algebra.apply("^", self.form(base, depth), self.form(exponent, depth))
            case "call", [name, *arguments]:
                return self._call(str(name), arguments, depth)
        first, *rest = parts
        form = self.form(first, depth)
        for sign, operand in zip(rest[::2], rest[1::2], strict=True):
            form = algebra.apply(sign, form, self.form(operand, depth))
        return form

    def _named(self, name: str, timing: int) -> Linear:
        if name in self.shifts or name in self.shocks:
            return self.algebra.variable(name, timing + self.shifts.get(name, 0))
        if name.lower() in ("inf", "nan") and name not in self.scope:
            return self.algebra.number(float(name))
        if name not in self.scope:
            if self.shifts:
                raise InputError(f"{name!r} is not a declared variable, shock or parameter")
            raise InputError(
                f"{name!r} is not a parameter, and MATLAB is never run: declare it in parameters"
            )
        form = self.scope[name]
        if isinstance(form, Unknown):
            raise InputError(f"{name} has no value ({form.reason})")
        if timing and set(form) != {CONSTANT}:
            raise InputError(f"the local name {name} cannot take a lead or a lag")
        return form

    def _call(self, name: str, arguments: list[Node], depth: int) -> Linear:
        if self.shifts and (name in self.shifts or name in self.shocks or name in self.scope):
            return self._named(name, _timing(name, arguments))
        function = name.lower()
        if function == "steady_state" and self.shifts and len(arguments) == 1:
            return self._at_rest(self.form(arguments[0], depth))
        if function not in _FUNCTIONS:
            raise InputError(
                f"{name} is not a variable or a supported function, and MATLAB is never run"
            )
        operation, count = _FUNCTIONS[function]
        if len(arguments) != count:
            raise InputError(f"{name}() takes {count}, not {len(arguments)}, arguments")
        forms = [self.form(argument, depth) for argument in arguments]
        if function == "abs":
            forms.append(self.algebra.negate(*forms))
        form = self.algebra.call(name, operation, *forms)
        if function == "log10":
            return self.algebra.apply("/", form, self.algebra.number(math.log(10)))
        return form

    def _at_rest(self, form: Linear) -> Linear:
        total = self.algebra.number(0)
        for (name, timing), register in form.items():
            if name not in self.shocks:
                term = steady_term(name) if name in self.shifts else (name, timing)
                total = self.algebra.apply("+", total, {term: register})
        return total


def _timing(name: str, arguments: list[Node]) -> int:
    node, *others = arguments
    sign, operand = node.children if node.data == "signed" else ("+", node)
    digits = str(*operand.children) if operand.data == "number" else ""
    if others or not re.fullmatch(r"[0-9]{1,9}", digits):
        raise InputError(f"the timing of {name} must be a whole number, as in {name}(-2)")
    return int(f"{sign}{digits}")
