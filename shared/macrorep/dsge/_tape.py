"""A model's coefficients as a list of arithmetic steps, which one compiled loop runs.

Nothing from a model file is ever executed as code, and a new model needs no compilation.
"""

from collections.abc import Sequence

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.errors import InputError

ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, EXP, LOG, SQRT, MINIMUM, MAXIMUM = range(10)
_MOST_REGISTERS = 2_000_000


class Tape:
    """Numbered registers: the parameters first, then constants and the results of steps."""

    def __init__(self, parameters: int) -> None:
        self.registers = [0.0] * parameters
        self.steps: list[tuple[int, int, int, int]] = []
        self.zero, self.one = self.constant(0.0), self.constant(1.0)

    def constant(self, value: float) -> int:
        if len(self.registers) >= _MOST_REGISTERS:
            raise InputError(f"the model takes over {_MOST_REGISTERS:,} steps of arithmetic")
        self.registers.append(value)
        return len(self.registers) - 1

    def step(self, operation: int, left: int, right: int) -> int:
        if operation == MULTIPLY and self.one in (left, right):
            return right if left == self.one else left
        self.steps.append((operation, left, right, self.constant(0.0)))
        return self.steps[-1][3]

    def arrays(self) -> tuple[Array, Array]:
        """The registers and the steps, as `fill` takes them."""
        return np.array(self.registers), np.array(self.steps, np.int64).reshape(-1, 4)

    def run(self, values: Sequence[float] = ()) -> Array:
        """What each register holds, given the parameters' `values`."""
        count = len(self.registers)
        entries = np.outer(np.arange(count, dtype=np.int64), [0, 1, 1])
        return fill(np.array(values, float), *self.arrays(), entries, np.array([1, count])).ravel()


@compiled
def fill(values: Array, registers: Array, steps: Array, entries: Array, shape: Array) -> Array:
    """The matrix whose `entries` (row, column, register) follow from the parameters' `values`."""
    memory = registers.copy()
    for i in range(len(values)):
        memory[i] = values[i]
    for i in range(len(steps)):
        operation, left, right = steps[i, 0], memory[steps[i, 1]], memory[steps[i, 2]]
        if operation == ADD:
            result = left + right
        elif operation == SUBTRACT:
            result = left - right
        elif operation == MULTIPLY:
            result = left * right
        elif operation == DIVIDE:
            result = left / right
        elif operation == POWER:
            result = left**right
        elif operation == EXP:
            result = np.exp(left)
        elif operation == LOG:
            result = np.log(left)
        elif operation == SQRT:
            result = np.sqrt(left)
        elif operation == MINIMUM:
            result = np.minimum(left, right)
        else:
            result = np.maximum(left, right)
        memory[steps[i, 3]] = result
    matrix = np.zeros((shape[0], shape[1]))
    for i in range(len(entries)):
        matrix[entries[i, 0], entries[i, 1]] = memory[entries[i, 2]]
    return matrix
