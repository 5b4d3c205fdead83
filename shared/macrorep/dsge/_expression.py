"""A parser for the formulas of a YAML model, with one method for each rule of this grammar.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom ["^" signed]
atom    = number | name | variable "(" timing ")" | function "(" sum ")" | "(" sum ")"
"""

import re
from collections import deque
from collections.abc import Collection, Mapping

from macrorep.dsge import _tape
from macrorep.dsge._forms import CONSTANT, Algebra, Linear, require_shallow
from macrorep.errors import InputError

FUNCTIONS = {"exp": _tape.EXP, "log": _tape.LOG, "sqrt": _tape.SQRT}
NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|\S")
_PERIODS = re.compile(r"[0-9]{1,9}")


class Parser:
    """Turns text into linear forms. `parameters` gives each parameter's register on the tape."""

    def __init__(
        self,
        tape: _tape.Tape,
        parameters: Mapping[str, int],
        variables: Collection[str] = (),
        shocks: Collection[str] = (),
    ) -> None:
        self.algebra = Algebra(tape)
        self.parameters = parameters
        self.variables = variables
        self.shocks = shocks
        self.tokens: deque[str] = deque()  # those that are still to be read

    def parse(self, text: str, equation: bool = False) -> Linear:
        """An expression, or for an equation, its left side less its right."""
        self.tokens = deque(_TOKEN.findall(text.strip().removesuffix(";")))
        form = self._sum(depth=0)
        if equation:
            self._expect("=")
            form = self.algebra.apply("-", form, self._sum(depth=0))
        if self.tokens:
            raise InputError(f"unexpected {self._peek()!r}: is an operator missing?")
        return form

    def _peek(self) -> str:
        """The next token, or "" at the end."""
        return self.tokens[0] if self.tokens else ""

    def _take(self, *wanted: str) -> str:
        """Read the next token if it is one of `wanted`. Otherwise leave it, and return ""."""
        return self.tokens.popleft() if self._peek() in wanted else ""

    def _expect(self, wanted: str) -> None:
        if not self._take(wanted):
            found = repr(self._peek()) if self.tokens else "the end"
            raise InputError(f"expected {wanted!r} but found {found}")

    def _sum(self, depth: int) -> Linear:
        form = self._product(depth)
        while sign := self._take("+", "-"):
            form = self.algebra.apply(sign, form, self._product(depth))
        return form

    def _product(self, depth: int) -> Linear:
        form = self._signed(depth)
        while sign := self._take("*", "/"):
            form = self.algebra.apply(sign, form, self._signed(depth))
        return form

    def _signed(self, depth: int) -> Linear:
        require_shallow(depth)
        if self._take("+"):
            return self._signed(depth + 1)
        if self._take("-"):
            return self.algebra.negate(self._signed(depth + 1))
        form = self._atom(depth)
        if self._take("^", "**"):
            return self.algebra.apply("^", form, self._signed(depth + 1))
        return form

    def _atom(self, depth: int) -> Linear:
        if not self.tokens:
            raise InputError("the expression ends too soon")
        token = self.tokens.popleft()
        if token == "(":
            form = self._sum(depth + 1)
            self._expect(")")
            return form
        if _NUMBER.fullmatch(token):
            return self.algebra.number(float(token))
        if token in FUNCTIONS:
            self._expect("(")
            form = self.algebra.call(token, FUNCTIONS[token], self._sum(depth + 1))
            self._expect(")")
            return form
        if token in self.parameters:
            return {CONSTANT: self.parameters[token]}
        if token in self.variables or token in self.shocks:
            return self.algebra.variable(token, self._timing(token))
        if NAME.fullmatch(token):
            kinds = "variable, shock or parameter" if self.variables else "parameter"
            raise InputError(f"{token!r} is not a declared {kinds}")
        raise InputError(f"unexpected {token!r}")

    def _timing(self, name: str) -> int:
        """The -2 of x(-2), or 0 if no bracket follows the name."""
        if not self._take("("):
            return 0
        sign = self._take("+", "-")
        count = self.tokens.popleft() if self.tokens else ""
        if not _PERIODS.fullmatch(count) or not self._take(")"):
            raise InputError(f"the timing of {name} must be a whole number, as in {name}(-2)")
        return int(sign + count)
