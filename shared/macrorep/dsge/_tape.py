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
        self.zero = self.constant(0.0)
        self.one = self.constant(1.0)

    def constant(self, value: float) -> int:
        """A new register that holds this value."""
        if len(self.registers) >= _MOST_REGISTERS:
            raise InputError(f"the model takes over {_MOST_REGISTERS:,} steps of arithmetic")
        self.registers.append(value)
        return len(self.registers) - 1

    def step(self, operation: int, left: int, right: int) -> int:
        """The register that will hold the result of an operation on two others."""
        if operation == MULTIPLY and self.one in (left, right):
            return right if left == self.one else left
        result = self.constant(0.0)
        self.steps.append((operation, left, right, result))
        return result

    def arrays(self) -> tuple[Array, Array]:
        """The registers and the steps, as `evaluate` takes them."""
        return np.array(self.registers), np.array(self.steps, np.int64).reshape(-1, 4)

    def run(self, values: Sequence[float] = ()) -> Array:
        """What each register holds, given the parameters' `values`."""
        registers, steps = self.arrays()
        return evaluate(registers, steps, np.array(values, float))


def evaluate(registers: Array, steps: Array, values: Array) -> Array:
    """What each register holds after the `steps`, if the first ones hold these `values`."""
    memory = registers.copy()
    memory[: len(values)] = values
    run_steps(steps, memory.reshape(-1, 1))
    return memory


@compiled
def run_steps(steps: Array, memory: Array) -> None:
    """Take the steps in `memory`, which has a row a register and a column a parameter point.

    A step is an operation, the registers of its two operands, and the register for its result.
    """
    for step in range(len(steps)):
        operation, first, second = steps[step, 0], steps[step, 1], steps[step, 2]
        for point in range(memory.shape[1]):
            left, right = memory[first, point], memory[second, point]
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
            memory[steps[step, 3], point] = result
