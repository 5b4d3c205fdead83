"""Arithmetic on expressions that are linear in the model's variables.

A form maps each term, as a name and its timing, to the register that holds its coefficient. The
parsers of both kinds of model file build their equations with these operations.
"""

from macrorep.dsge import _tape
from macrorep.errors import InputError

Term = tuple[str, int]
Linear = dict[Term, int]
CONSTANT = ("", 0)
DEEPEST = 60
FURTHEST = 100


def steady_term(variable: str) -> Term:
    return f"steady_state({variable})", 0


def require_shallow(depth: int) -> None:
    if depth > DEEPEST:
        raise InputError(f"the expression is nested more than {DEEPEST} deep")


def scalar(form: Linear, misuse: str) -> int:
    """The register of a form that must hold no variable."""
    for name, _ in form:
        if name:
            raise InputError(f"the model must be linear, but {name} {misuse}")
    return form[CONSTANT]


class Algebra:
    """Each operation writes its steps on the tape, and leaves its operands as they were."""

    def __init__(self, tape: _tape.Tape) -> None:
        self.tape = tape

    def number(self, value: float) -> Linear:
        return {CONSTANT: self.tape.constant(value) if value else self.tape.zero}

    def variable(self, name: str, timing: int) -> Linear:
        if abs(timing) > FURTHEST:
            raise InputError(f"a lead or lag of {name} is over the limit of {FURTHEST} periods")
        return {(name, timing): self.tape.one}

    def apply(self, sign: str, left: Linear, right: Linear) -> Linear:
        """`sign` is one of + - * / ^."""
        if sign in ("+", "-"):
            return self._combine(_tape.ADD if sign == "+" else _tape.SUBTRACT, left, right)
        if sign == "/":
            return self._scale(_tape.DIVIDE, left, scalar(right, "is a divisor"))
        if sign == "*":
            if set(right) != {CONSTANT}:
                left, right = right, left
            return self._scale(_tape.MULTIPLY, left, scalar(right, "multiplies a variable"))
        base, exponent = scalar(left, "is raised to a power"), scalar(right, "is an exponent")
        return {CONSTANT: self.tape.step(_tape.POWER, base, exponent)}

    def negate(self, form: Linear) -> Linear:
        zero = {CONSTANT: self.tape.zero} if set(form) == {CONSTANT} else {}
        return self._combine(_tape.SUBTRACT, zero, form)

    def call(self, name: str, operation: int, *arguments: Linear) -> Linear:
        """A function of one or two arguments."""
        registers = [scalar(argument, f"is inside {name}()") for argument in arguments]
        return {CONSTANT: self.tape.step(operation, registers[0], registers[-1])}

    def _combine(self, operation: int, left: Linear, right: Linear) -> Linear:
        form, zero = dict(left), self.tape.zero
        for term, register in right.items():
            if register != zero:
                form[term] = self.tape.step(operation, form.get(term, zero), register)
        return form

    def _scale(self, operation: int, form: Linear, factor: int) -> Linear:
        return {term: self.tape.step(operation, value, factor) for term, value in form.items()}
