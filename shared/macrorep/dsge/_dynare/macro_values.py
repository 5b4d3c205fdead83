"""The expressions of Dynare's macro language: numbers, strings, booleans and flat arrays."""

import math
import operator
from collections.abc import Callable
from typing import Any

from macrorep.dsge._dynare.syntax import Grammar, Node, token_in
from macrorep.dsge._forms import require_shallow
from macrorep.errors import InputError

Value = bool | float | str | tuple[Any, ...]
_MOST_STEPS = 1_000_000

# From the loosest operator to the tightest. In a "chain", operands and signs alternate.
_RULES = r"""
expression: either
definition: NAME ["=" either]
loop: NAME "in" either ["when" either]

?either: both (OR both)*
?both: equality (AND equality)*
?equality: order (EQUALS order)* -> chain
?order: member (ORDER member)* -> chain
?member: range | range "in" range
?range: sum | sum ":" sum | sum ":" sum ":" sum
?sum: product (ADD product)* -> chain
?product: signed (MULTIPLY signed)* -> chain
?signed: (ADD | NOT) signed | atom | atom POWER signed -> chain
?atom: NUMBER -> number
    | STRING -> string
    | NAME -> name
    | NAME "[" either "]" -> index
    | NAME "(" either ("," either)* ")" -> call
    | "[" "]" -> array
    | "[" either ("," either)* "]" -> array
    | "(" either ")"

OR: "||"
AND: "&&"
EQUALS: "==" | "!="
ORDER: "<=" | ">=" | "<" | ">"
ADD: "+" | "-"
MULTIPLY: "*" | "/"
POWER: "^"
NOT: "!"
NAME: /[A-Za-z_][A-Za-z0-9_]*/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
STRING: /"[^"]*"/
%ignore /\s+/
%ignore /(\/\/|%).*/
"""
_GRAMMAR = Grammar(_RULES, starts=["expression", "definition", "loop"])
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "floor": math.floor,
    "ceil": math.ceil,
    "abs": abs,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "log": math.log,
    "mod": math.fmod,
    "min": min,
    "max": max,
}


def as_text(value: Value) -> str:
    """The value as Dynare writes it in place of @{...}."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return f"[{', '.join(map(as_text, value))}]"
    return value if isinstance(value, str) else f"{value:.15g}"


def _excerpt(value: Value) -> str:
    """The start of a value, for a message."""
    return as_text(value)[:40]


def _equal(left: Value, right: Value) -> bool:
    """In Dynare, true is not 1."""
    if isinstance(left, tuple) and isinstance(right, tuple):
        return len(left) == len(right) and all(map(_equal, left, right))
    return type(left) is type(right) and left == right


def _contains(items: tuple[Value, ...], wanted: Value) -> bool:
    return any(_equal(wanted, item) for item in items)


def _unwrapped(node: Node) -> Node:
    """The grammar wraps a lone operand in a chain of one, once for each level of precedence."""
    while node.data == "chain" and len(node.children) == 1:
        (node,) = node.children
    return node


def name_in(node: Node) -> str:
    node = _unwrapped(node)
    if node.data != "name":
        raise InputError("expected the name of a macro variable")
    return token_in(node)


class Macros:
    """The macro variables, and a count of the work done, which keeps their expansion finite.

    Attributes:
        values: the value of each variable.
        read: the names that the file has looked up, whether or not they were defined.
    """

    def __init__(self) -> None:
        self.values: dict[str, Value] = {}
        self.read: set[str] = set()
        self._steps = 0
        self._parsed: dict[tuple[str, str], Node] = {}

    def spend(self, steps: float) -> None:
        """Count work against the limit. The length of a range may be infinite or NaN."""
        if math.isnan(steps) or self._steps + steps > _MOST_STEPS:
            raise InputError(f"macro expansion is over its limit of {_MOST_STEPS:,} steps")
        self._steps += int(steps)

    def parse(self, rule: str, text: str) -> list[Any]:
        """The parts of `text`. They are kept, as a loop meets the same text again and again."""
        if (rule, text) not in self._parsed:
            self._parsed[rule, text] = _GRAMMAR.parse(rule, text)
        return self._parsed[rule, text].children

    def evaluate(self, text: str) -> Value:
        (node,) = self.parse("expression", text)
        return self.value(node)

    def is_defined(self, name: str) -> bool:
        self.read.add(name)
        return name in self.values

    def holds(self, node: Node, depth: int = 0) -> bool:
        value = self.value(node, depth)
        if not isinstance(value, bool | float):
            raise InputError(f"a condition must be a number or a boolean, not {_excerpt(value)}")
        return bool(value)

    def value(self, node: Node, depth: int = 0) -> Value:
        node = _unwrapped(node)
        require_shallow(depth)
        try:
            value = self._compute(str(node.data), node.children, depth + 1)
        except InputError:
            raise
        except (ArithmeticError, TypeError, ValueError) as error:
            raise InputError(f"the macro expression has no value: {error}") from None
        self._spend_on(value)
        return value

    def _spend_on(self, value: Value) -> None:
        """A value costs one step, and one more for each of its elements and characters."""
        self.spend(1)
        if isinstance(value, str | tuple):
            self.spend(len(value))
        if isinstance(value, tuple):
            self.spend(sum(len(item) for item in value if isinstance(item, str)))

    def _compute(self, kind: str, parts: list[Any], depth: int) -> Value:
        match kind, parts:
            case "number", [digits]:
                return float(digits)
            case "string", [quoted]:
                return str(quoted).strip('"')
            case "name", [name]:
                return self._variable(name)
            case "either", _:
                return any(self.holds(operand, depth) for operand in parts[::2])
            case "both", _:
                return all(self.holds(operand, depth) for operand in parts[::2])
            case "signed", ["!", operand]:
                return not self.holds(operand, depth)
            case "signed", [sign, operand]:
                return self._binary(sign, 0.0, self.value(operand, depth))
            case "chain", [first, *rest]:
                value = self.value(first, depth)
                for sign, operand in zip(rest[::2], rest[1::2], strict=True):
                    value = self._binary(sign, value, self.value(operand, depth))
                    self._spend_on(value)
                return value
            case "index", [name, position]:
                return self._item(self._variable(name), self.value(position, depth))
            case "call", ["defined", argument]:
                return self.is_defined(name_in(argument))
            case "call", [name, *arguments]:
                return self._call(name, [self.value(argument, depth) for argument in arguments])
        return self._array_operation(kind, [self.value(part, depth) for part in parts])

    def _array_operation(self, kind: str, values: list[Value]) -> Value:
        match kind, values:
            case "member", [item, tuple(items)]:
                return _contains(items, item)
            case "range", [float(first), float(last)]:
                return self._range(first, 1.0, last)
            case "range", [float(first), float(step), float(last)]:
                return self._range(first, step, last)
            case "array", _ if not any(isinstance(value, tuple) for value in values):
                return tuple(values)
        raise InputError(f"this {kind} expression is not supported for {_excerpt(tuple(values))}")

    def _variable(self, name: str) -> Value:
        if name in ("true", "false"):
            return name == "true"
        if not self.is_defined(name):
            raise InputError(
                f"the macro variable {name} is not defined: use @#define or --define, or put "
                "double quotes around text"
            )
        return self.values[name]

    def _range(self, first: float, step: float, last: float) -> Value:
        self.spend(max((last - first) / step, 0))
        items: list[float] = []
        is_within = operator.le if step > 0 else operator.ge
        # Dynare adds the step again and again, so rounding decides whether a range reaches `last`.
        item = first
        while is_within(item, last):
            self.spend(1)
            items.append(item)
            item += step
        return tuple(items)

    @staticmethod
    def _item(items: Value, position: Value) -> Value:
        if not isinstance(items, str | tuple) or not isinstance(position, float):
            raise InputError("only an array or a string takes an index, and only a single number")
        if not (position.is_integer() and 1 <= position <= len(items)):
            raise InputError(f"the index {position:g} is not one of 1 to {len(items)}")
        return items[int(position) - 1]

    @staticmethod
    def _call(name: str, arguments: list[Value]) -> Value:
        match name, arguments:
            case "length", [str(items) | tuple(items)]:
                return float(len(items))
            case "isempty", [str(items) | tuple(items)]:
                return not items
        if name in _FUNCTIONS and all(isinstance(argument, float) for argument in arguments):
            return float(_FUNCTIONS[name](*arguments))
        raise InputError(f"the macro function {name} is not supported with these arguments")

    def _binary(self, sign: str, left: Value, right: Value) -> Value:
        match sign, left, right:
            case "==", _, _:
                return _equal(left, right)
            case "!=", _, _:
                return not _equal(left, right)
            case (_, float(), float()) | (_, str(), str()) if sign in _ORDERS:
                return bool(_ORDERS[sign](left, right))
            case (_, float(), float()) | ("+", str(), str()) | ("+", tuple(), tuple()):
                return _ARITHMETIC[sign](left, right)
            case "-", tuple(items), tuple(unwanted):
                self.spend(len(items) * len(unwanted))
                return tuple(item for item in items if not _contains(unwanted, item))
        raise InputError(f"{sign} is not supported for {_excerpt(left)}, {_excerpt(right)}")
