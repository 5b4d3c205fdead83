"""A parser for arithmetic that is linear in the model's variables.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom ["^" signed]
atom    = number | name | variable "(" timing ")" | function "(" sum ")" | "(" sum ")"
"""

import re
from collections.abc import Collection, Mapping

from macrorep.dsge import _tape
from macrorep.errors import InputError

# Each term, as a name and its timing, with the register that holds its coefficient.
Linear = dict[tuple[str, int], int]
CONSTANT = ("", 0)
FUNCTIONS = {"exp": _tape.EXP, "log": _tape.LOG, "sqrt": _tape.SQRT}
NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|\S")
_DEEPEST = 60


class Parser:
    def __init__(
        self,
        tape: _tape.Tape,
        parameters: Mapping[str, int],
        variables: Collection[str] = (),
        shocks: Collection[str] = (),
    ) -> None:
        self.tape, self.parameters = tape, parameters
        self.variables, self.shocks = variables, shocks
        self.tokens: list[str] = []

    def parse(self, text: str, equation: bool = False) -> Linear:
        """An expression, or for an equation, its left side less its right."""
        self.tokens = _TOKEN.findall(text.strip().removesuffix(";"))[::-1]
        form = self._sum(0)
        if equation:
            self._expect("=")
            form = self._combine(_tape.SUBTRACT, form, self._sum(0))
        if self.tokens:
            raise InputError(f"unexpected {self.tokens[-1]!r}: is an operator missing?")
        return form

    def _take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else ""

    def _expect(self, wanted: str) -> None:
        if not self._take(wanted):
            found = repr(self.tokens[-1]) if self.tokens else "the end"
            raise InputError(f"expected {wanted!r} but found {found}")

    def _combine(self, operation: int, left: Linear, right: Linear) -> Linear:
        for term, register in right.items():
            if register != self.tape.zero:
                left[term] = self.tape.step(operation, left.get(term, self.tape.zero), register)
        return left

    def _sum(self, depth: int) -> Linear:
        form = self._product(depth)
        while sign := self._take("+", "-"):
            operation = _tape.ADD if sign == "+" else _tape.SUBTRACT
            form = self._combine(operation, form, self._product(depth))
        return form

    def _product(self, depth: int) -> Linear:
        form = self._signed(depth)
        while sign := self._take("*", "/"):
            other = self._signed(depth)
            if sign == "*" and set(other) != {CONSTANT}:
                form, other = other, form
            operation = _tape.MULTIPLY if sign == "*" else _tape.DIVIDE
            factor = self._scalar(other, "multiplies a variable" if sign == "*" else "is a divisor")
            form = {term: self.tape.step(operation, own, factor) for term, own in form.items()}
        return form

    def _signed(self, depth: int) -> Linear:
        if depth > _DEEPEST:
            raise InputError(f"the expression is nested more than {_DEEPEST} deep")
        if sign := self._take("+", "-"):
            form = self._signed(depth + 1)
            zero = {CONSTANT: self.tape.zero} if set(form) == {CONSTANT} else {}
            return form if sign == "+" else self._combine(_tape.SUBTRACT, zero, form)
        form = self._atom(depth)
        if self._take("^", "**"):
            base = self._scalar(form, "is raised to a power")
            exponent = self._scalar(self._signed(depth + 1), "is an exponent")
            return {CONSTANT: self.tape.step(_tape.POWER, base, exponent)}
        return form

    def _atom(self, depth: int) -> Linear:
        if not self.tokens:
            raise InputError("the expression ends too soon")
        token = self.tokens.pop()
        if token == "(":
            form = self._sum(depth + 1)
            self._expect(")")
            return form
        if _NUMBER.fullmatch(token):
            return {CONSTANT: self.tape.constant(float(token)) if float(token) else self.tape.zero}
        if token in FUNCTIONS:
            self._expect("(")
            argument = self._scalar(self._sum(depth + 1), f"is inside {token}()")
            self._expect(")")
            return {CONSTANT: self.tape.step(FUNCTIONS[token], argument, argument)}
        if token in self.parameters:
            return {CONSTANT: self.parameters[token]}
        if token in self.variables or token in self.shocks:
            return {(token, self._timing(token)): self.tape.one}
        if NAME.fullmatch(token):
            kinds = "variable, shock or parameter" if self.variables else "parameter"
            raise InputError(f"{token!r} is not a declared {kinds}")
        raise InputError(f"unexpected {token!r}")

    def _timing(self, name: str) -> int:
        if not self._take("("):
            return 0
        sign, count = self._take("+", "-"), self._take("0", "1")
        if name in self.shocks or not count or not self._take(")"):
            raise InputError(
                f"only variables take a timing, and only (+1) or (-1): for another lead or lag of "
                f"{name}, add a variable that carries it"
            )
        return int(sign + count)

    @staticmethod
    def _scalar(form: Linear, misuse: str) -> int:
        for name, _ in form:
            if name:
                raise InputError(f"the model must be linear, but {name} {misuse}")
        return form[CONSTANT]
