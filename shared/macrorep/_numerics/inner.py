"""Functions that are compiled as parts of a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
# Numba otherwise counts references to every array on every call, with atomic instructions that can
# cost more than a small function's arithmetic.
BORROWING: Any = {"_nrt": False, "error_model": "numpy", "forceinline": True}


def inner(function: Function) -> Function:
    """Compile `function` into the kernels that call it. It may neither create nor return an array.

    Called from Python, it runs as plain Python.
    """
    return register_jitable(**BORROWING)(function)
