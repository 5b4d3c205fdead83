"""Weighted sums of a matrix's rows, which is to say products of a vector and a matrix.

For a few dozen columns, a BLAS call costs more than the arithmetic, and a plain loop writes every
partial sum to memory. Here a block of sums stays in registers until it is complete. The block is
one of LLVM's portable vectors, which it fits to the processor at hand. Each sum is added up in the
order of the rows, so the result is the same on every processor.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from macrorep._numerics.inner import BORROWING
from macrorep._numerics.types import Array

_BLOCK = 32
_CACHE_LINE_BYTES = 64
_VECTOR = types.float64[::1]
_MATRIX = types.float64[:, ::1]


def padded_length(length: int) -> int:
    """The shortest row that `sum_rows` accepts and that holds `length` numbers."""
    return length + -length % _BLOCK


def padded_zeros(count: int, length: int) -> Array:
    """`count` rows of `padded_length` zeros. Each starts a cache line, which halves its loads."""
    size = count * padded_length(length)
    memory = np.zeros(size + _CACHE_LINE_BYTES)
    first = -memory.ctypes.data % _CACHE_LINE_BYTES // memory.itemsize
    return memory[first : first + size].reshape(count, -1)


def pad_rows(matrix: Array) -> Array:
    """A copy in C order, with each row filled out to `padded_length` with zeros."""
    count, length = matrix.shape
    padded = padded_zeros(count, length)
    padded[:, :length] = matrix
    return padded


def sum_rows(weights: Array, rows: Array, count: int, out: Array) -> None:
    """Set `out` to weights[:count] @ rows[:count]. Kernels run `_sum_in_registers` in its place.

    All three arrays hold doubles in C order. `out` is as long as a row, and that is a
    `padded_length`. In a kernel, the lengths are not checked.
    """
    out[:] = weights[:count] @ rows[:count]


@overload(sum_rows, jit_options=BORROWING, strict=False)
def _sum_rows_in_a_kernel(weights: Any, rows: Any, count: Any, out: Any) -> Callable[..., None]:
    in_registers: Any = _sum_in_registers  # A kernel calls an intrinsic without its `typing`.
    return lambda weights, rows, count, out: in_registers(weights, rows, count, out)


@intrinsic
def _sum_in_registers(typing: Any, weights: Any, rows: Any, count: Any, out: Any) -> Any:
    return types.void(_VECTOR, _MATRIX, types.intp, _VECTOR), _write_call


def _write_call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Pass the arrays' addresses to a function of their own, which a kernel holds only once."""
    weights, rows, count, out = arguments
    weights = context.make_array(_VECTOR)(context, builder, weights)
    rows = context.make_array(_MATRIX)(context, builder, rows)
    out = context.make_array(_VECTOR)(context, builder, out)
    row_length = builder.extract_value(rows.shape, 1)
    values = [weights.data, rows.data, count, row_length, out.data]

    function_type = ir.FunctionType(ir.VoidType(), [value.type for value in values])
    function = cgutils.get_or_insert_function(builder.module, function_type, "macrorep_sum_rows")
    if function.is_declaration:
        function.linkage = "internal"
        function.attributes.add("noinline")
        function.attributes.add("optsize")  # unrolled loops only take longer to compile
        _write_sums(function)
    builder.call(function, values)
    return context.get_dummy_value()


def _write_sums(function: Any) -> None:
    """LLVM's instructions for: in each block of columns, add up weight * row, and store the sum."""
    weights, rows, count, row_length, out = function.args
    builder = ir.IRBuilder(function.append_basic_block())
    block_type = ir.VectorType(ir.DoubleType(), _BLOCK)
    zeros = ir.Constant(block_type, None)
    always_the_first = ir.Constant(ir.VectorType(ir.IntType(32), _BLOCK), None)

    def block_at(address: Any, position: Any) -> Any:
        return builder.bitcast(builder.gep(address, [position]), block_type.as_pointer())

    def repeated(number: Any) -> Any:
        in_first_place = builder.insert_element(zeros, number, cgutils.int32_t(0))
        return builder.shuffle_vector(in_first_place, zeros, always_the_first)

    total = builder.alloca(block_type)
    start, step = cgutils.intp_t(0), cgutils.intp_t(_BLOCK)
    with cgutils.for_range_slice(builder, start, row_length, step) as (first_column, _):
        builder.store(zeros, total)
        with cgutils.for_range(builder, count) as row:
            weight = builder.load(builder.gep(weights, [row.index]))
            position = builder.add(builder.mul(row.index, row_length), first_column)
            block = builder.load(block_at(rows, position), align=8)
            term = builder.fmul(repeated(weight), block)
            builder.store(builder.fadd(builder.load(total), term), total)
        builder.store(builder.load(total), block_at(out, first_column), align=8)
    builder.ret_void()
