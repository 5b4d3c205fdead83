"""Arithmetic on eight numbers at once, so that a kernel treats eight parameter points together.

A model's matrices are too small for a processor's vector instructions to speed up one of them.
But every parameter point takes the same steps, so each point is given a lane of the vector. A
*lane matrix* is a C-ordered array of shape (rows, columns, LANES). Inside a kernel, `get` reads
one cell in all lanes, `put` writes one, and + - * / and abs work lane by lane. A plain number
stands for itself in every lane.

LLVM lowers the vectors to whatever instructions the processor has, with the same results. A lane
whose computation fails is filled with NaN, and the other lanes carry on.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array

LANES = 8
_CELL_BYTES = 8 * LANES
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_LANE_MATRIX = types.Array(types.float64, 3, "C")
# Numba calls an intrinsic with the types of its arguments, and kernels call it with their values.
_intrinsic: Callable[..., Any] = extending.intrinsic


@compiled
def zeros(rows: int, columns: int) -> Array:
    """A lane matrix of zeros. Each cell fills one cache line, which makes it quicker to read."""
    count = rows * columns * LANES
    memory = np.zeros(count + LANES)
    first = (-np.int64(memory.ctypes.data) % _CELL_BYTES) // 8
    return memory[first : first + count].reshape(rows, columns, LANES)


def in_every_lane(matrix: Array) -> Array:
    """A lane matrix that holds copies of an ordinary one."""
    return np.repeat(matrix[:, :, None], LANES, axis=2)


def first_lane(matrix: Array) -> Array:
    """The ordinary matrix that the first lane holds."""
    return matrix[:, :, 0].copy()


# The rest of the file teaches Numba the vector type and its operations.


class _LanesType(types.Type):
    """The type of one cell of a lane matrix, once it has been read."""


_lanes = _LanesType("lanes")


@extending.register_model(_LanesType)
class _LanesModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _vector(builder: Any, value: Any) -> Any:
    """`value` if it is a vector already, and otherwise that number in every lane."""
    if value.type == _VECTOR:
        return value
    index = ir.IntType(32)
    single = builder.insert_element(_VECTOR(ir.Undefined), value, index(0))
    return builder.shuffle_vector(single, single, ir.VectorType(index, LANES)([0] * LANES))


def _operand(numba_type: Any) -> Any:
    """The type that an argument is cast to: lanes stay as they are, and numbers become floats."""
    return _lanes if numba_type == _lanes else types.float64


def _keep_small(builder: Any) -> None:
    """Tell LLVM neither to unroll the loops of the kernel being built, nor to copy it into callers.

    Its loops are short and are vectors already, so both would only lengthen the compilation.
    """
    builder.function.attributes.add("optsize")
    builder.function.attributes.add("noinline")


def _cell_address(context: Any, builder: Any, matrix: Any, row: Any, column: Any) -> Any:
    _keep_small(builder)
    array = context.make_array(_LANE_MATRIX)(context, builder, matrix)
    columns = builder.extract_value(array.shape, 1)
    position = builder.add(builder.mul(row, columns), column)
    return builder.gep(builder.bitcast(array.data, _VECTOR.as_pointer()), [position])


def _call_llvm(builder: Any, name: str, vector: Any) -> Any:
    function_type = ir.FunctionType(_VECTOR, [_VECTOR])
    full_name = f"llvm.{name}.v{LANES}f64"
    function = cgutils.get_or_insert_function(builder.module, function_type, full_name)
    return builder.call(function, [vector])


def _in_any_lane(builder: Any, flags: Any) -> Any:
    bits = ir.IntType(LANES)
    return builder.icmp_unsigned("!=", builder.bitcast(flags, bits), bits(0))


@_intrinsic
def get(typing: Any, matrix: Any, row: Any, column: Any) -> Any:
    """matrix[row, column, :]. The indices are not checked, and may not be negative."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_cell_address(context, builder, *arguments), align=8)

    return _lanes(_LANE_MATRIX, types.intp, types.intp), generate


@_intrinsic
def put(typing: Any, matrix: Any, row: Any, column: Any, value: Any) -> Any:
    """matrix[row, column, :] = value."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        *cell, stored = arguments
        builder.store(_vector(builder, stored), _cell_address(context, builder, *cell), align=8)

    return types.void(_LANE_MATRIX, types.intp, types.intp, _operand(value)), generate


@_intrinsic
def repeated(typing: Any, number: Any) -> Any:
    """The number in every lane, for instance to start a sum."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _vector(builder, *arguments)

    return _lanes(types.float64), generate


@_intrinsic
def square_root(typing: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call_llvm(builder, "sqrt", *arguments)

    return _lanes(_lanes), generate


@_intrinsic
def if_greater(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """np.where(left > right, then, otherwise). A NaN is never greater, nor less."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right, then, otherwise = (_vector(builder, value) for value in arguments)
        return builder.select(builder.fcmp_ordered(">", left, right), then, otherwise)

    return _lanes(*map(_operand, (left, right, then, otherwise))), generate


@_intrinsic
def any_greater(typing: Any, value: Any, limit: Any) -> Any:
    """np.any(value > limit)."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, limit = arguments
        return _in_any_lane(builder, builder.fcmp_ordered(">", value, _vector(builder, limit)))

    return types.boolean(_lanes, types.float64), generate


@_intrinsic
def any_nonzero(typing: Any, value: Any) -> Any:
    """np.any(value != 0), which a NaN makes true."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _in_any_lane(builder, builder.fcmp_unordered("!=", *arguments, _VECTOR(None)))

    return types.boolean(_lanes), generate


def _define_operator(function: Any, instruction: str) -> None:
    """Let `function` take lanes on either side, and compile to one LLVM `instruction`."""

    @extending.type_callable(function)
    def typing(context: Any) -> Any:
        def signature(left: Any, right: Any) -> Any:
            if _lanes not in (left, right):
                return None
            return _lanes(_operand(left), _operand(right))

        return signature

    @extending.lower_builtin(function, _LanesType, _LanesType)
    @extending.lower_builtin(function, _LanesType, types.float64)
    @extending.lower_builtin(function, types.float64, _LanesType)
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = arguments
        return getattr(builder, instruction)(_vector(builder, left), _vector(builder, right))


_define_operator(operator.add, "fadd")
_define_operator(operator.iadd, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.isub, "fsub")
_define_operator(operator.mul, "fmul")
_define_operator(operator.truediv, "fdiv")


@extending.type_callable(abs)
def _type_of_abs(context: Any) -> Any:
    return lambda value: _lanes if value == _lanes else None


@extending.lower_builtin(abs, _LanesType)
def _generate_abs(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _call_llvm(builder, "fabs", *arguments)
