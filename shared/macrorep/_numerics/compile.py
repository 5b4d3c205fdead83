"""Numba compilation with a disk cache that is safe to share between jobs.

Numba's own cache has two gaps. It does not notice an edit to a kernel in another file that was
compiled into the caller, and processes that start together each compile and race to write it.
Here the cache folder is named after the source of everything a module's kernels can call, and a
file lock lets one process compile while the others wait and then load.
"""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock
from numba.core import event
from numba.core.dispatcher import Dispatcher

from macrorep._numerics.cache import cache_root
from macrorep.output import _progress

Kernel = TypeVar("Kernel", bound=Callable[..., Any])
_fingerprints: dict[str, str] = {}


def _fingerprint(function: Any) -> str:
    module = function.__module__
    if module not in _fingerprints:
        digest = hashlib.sha256(Path(function.__code__.co_filename).read_bytes())
        digest.update(Path(__file__).read_bytes())
        for value in function.__globals__.values():
            if isinstance(value, Dispatcher):
                digest.update(_fingerprints[value.py_func.__module__].encode())
        _fingerprints[module] = digest.hexdigest()[:16]
    return _fingerprints[module]


@cache
def _lock(folder: Path) -> FileLock:
    # One lock a module. Kernels call only what their module imports, so locks never form a cycle.
    return FileLock(folder / "lock")


class _Notice(event.Listener):
    """Says once, where progress is shown, why a first run is slow."""

    given = False

    def on_start(self, started: event.Event) -> None:
        if _progress._shown.get() and not self.given:
            self.given = True
            print(
                "macrorep: compiling for this machine, which can take a minute (once).",
                file=sys.stderr,
            )

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _Notice())


def compiled(function: Kernel) -> Kernel:
    """Compile `function` on first use.

    Without fastmath: it lets the last digits depend on whether a kernel was compiled or loaded.
    """
    root, fingerprint = cache_root(), _fingerprint(function)
    if root is None:
        return cast(Kernel, numba.njit(function, error_model="numpy"))
    folder = root / "kernels" / fingerprint
    config: Any = numba.config
    default, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        kernel: Any = numba.njit(function, cache=True, error_model="numpy")
    finally:
        config.CACHE_DIR = default
    if isinstance(kernel, Dispatcher) and os.access(folder, os.W_OK):
        unlocked = kernel.compile

        def compile_once(signature: Any) -> Any:
            with _lock(folder):
                return unlocked(signature)

        cast(Any, kernel).compile = compile_once
    return cast(Kernel, kernel)
