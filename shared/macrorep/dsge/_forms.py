"""Arithmetic on expressions that are linear in the model's variables.

Such an expression is held as a "form": a dictionary from each term to the register of the tape
that holds its coefficient. A term is a name and a timing. So rho*x(-1) + 2 is

    {("x", -1): the register of rho, CONSTANT: a register that holds 2}.

The parsers of both kinds of model file build their equations with these operations.
"""

from macrorep.dsge import _tape
from macrorep.errors import InputError

Term = tuple[str, int]
Linear = dict[Term, int]
CONSTANT = ("", 0)
_MOST_DEPTH = 60
_MOST_PERIODS = 100


def steady_term(variable: str) -> Term:
    """The term that stands for a variable's value in the steady state."""
    return f"steady_state({variable})", 0


def is_constant(form: Linear) -> bool:
    return set(form) == {CONSTANT}


def require_shallow(depth: int) -> None:
    """Refuse nesting long before Python's own limit on recursion is reached."""
    if depth > _MOST_DEPTH:
        raise InputError(f"the expression is nested more than {_MOST_DEPTH} deep")


def _constant_register(form: Linear, misuse: str) -> int:
    """The register of a form that must hold no variable. `misuse` ends the message if it does."""
    for name, timing in form:
        if (name, timing) != CONSTANT:
            raise InputError(f"the model must be linear, but {name} {misuse}")
    return form[CONSTANT]


class Algebra:
    """Each operation writes its steps on the tape, and leaves its operands as they were."""

    def __init__(self, tape: _tape.Tape) -> None:
        self.tape = tape

    def number(self, value: float) -> Linear:
        register = self.tape.zero if value == 0 else self.tape.constant(value)
        return {CONSTANT: register}

    def variable(self, name: str, timing: int) -> Linear:
        if abs(timing) > _MOST_PERIODS:
            raise InputError(
                f"a lead or lag of {name} is over the limit of {_MOST_PERIODS} periods"
            )
        return {(name, timing): self.tape.one}

    def apply(self, sign: str, left: Linear, right: Linear) -> Linear:
        """`sign` is one of + - * / ^."""
        if sign == "+":
            return self._combine(_tape.ADD, left, right)
        if sign == "-":
            return self._combine(_tape.SUBTRACT, left, right)
        if sign == "*":
            if not is_constant(right):
                left, right = right, left
            factor = _constant_register(right, "multiplies a variable")
            return self._scale(_tape.MULTIPLY, left, factor)
        if sign == "/":
            divisor = _constant_register(right, "is a divisor")
            return self._scale(_tape.DIVIDE, left, divisor)
        base = _constant_register(left, "is raised to a power")
        exponent = _constant_register(right, "is an exponent")
        return {CONSTANT: self.tape.step(_tape.POWER, base, exponent)}

    def negate(self, form: Linear) -> Linear:
        # Starting from 0 keeps the constant term of -0, and adds none to a form with variables.
        zero = self.number(0) if is_constant(form) else {}
        return self._combine(_tape.SUBTRACT, zero, form)

    def call(self, name: str, operation: int, *arguments: Linear) -> Linear:
        """A function of one or two arguments. A step has two operands, so a lone one is both."""
        registers = [_constant_register(form, f"is inside {name}()") for form in arguments]
        return {CONSTANT: self.tape.step(operation, registers[0], registers[-1])}

    def _combine(self, operation: int, left: Linear, right: Linear) -> Linear:
        """Add or subtract, term by term."""
        form = dict(left)
        for term, register in right.items():
            if register != self.tape.zero:
                form[term] = self.tape.step(operation, form.get(term, self.tape.zero), register)
        return form

    def _scale(self, operation: int, form: Linear, factor: int) -> Linear:
        """Multiply or divide every coefficient by what the register `factor` holds."""
        return {
            term: self.tape.step(operation, register, factor) for term, register in form.items()
        }
