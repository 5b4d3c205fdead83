"""Numba compilation with a disk cache that is safe to share between jobs.

Numba's own cache has two gaps. It does not notice an edit to a kernel in another file that was
compiled into the caller, and processes that start together each compile and race to write it.
Here the cache folder is named after the source of everything a module's kernels can call, and a
file lock lets one process compile while the others wait and then load.
"""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import FileLock
from numba.core import event
from numba.core.dispatcher import Dispatcher

from macrorep._numerics.cache import cache_root, is_writable
from macrorep.output import _progress

Kernel = TypeVar("Kernel", bound=Callable[..., Any])
# Numba gives a kernel its first caller's value of any option that is not stated here.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",  # Division by zero gives infinity, not an exception.
    "fastmath": False,  # It lets the last digits depend on whether a kernel was compiled or loaded.
    "forceinline": False,
    "no_cfunc_wrapper": True,  # No kernel is called from C.
    "_nrt": True,  # A kernel may create arrays.
}


def compiled(function: Kernel) -> Kernel:
    """Compile `function` on first use, or load it from the cache."""
    kernel: Any = numba.njit(function, **_OPTIONS)
    folder = _folder(function.__module__)
    # It is no Dispatcher when NUMBA_DISABLE_JIT is set.
    if folder is not None and isinstance(kernel, Dispatcher):
        _enable_cache(kernel)
        _compile_under_lock(kernel, folder / f"{function.__name__}.lock")
    return cast(Kernel, kernel)


@cache
def _fingerprint(module_name: str) -> str:
    """A hash of the module's source, and of the source of all that its kernels could call."""
    module = sys.modules[module_name]
    digest = hashlib.sha256(module_name.encode())
    digest.update(Path(str(module.__file__)).read_bytes())
    digest.update(Path(__file__).read_bytes())
    for imported in sorted(_imported_code(vars(module)) - {module_name}):
        digest.update(_fingerprint(imported).encode())
    return digest.hexdigest()[:16]


def _imported_code(namespace: dict[str, Any]) -> set[str]:
    """The modules that a namespace has kernels from, or any of the core's functions or classes."""
    modules = set()
    for value in namespace.values():
        home = str(getattr(value, "__module__", ""))
        if isinstance(value, Dispatcher) or home.startswith("macrorep."):
            modules.add(home)
    return modules - {__name__}


@cache
def _folder(module_name: str) -> Path | None:
    """Where the module's kernels are kept, or None if there is nowhere to write."""
    root = cache_root()
    if root is None:
        return None
    folder = root / "kernels" / _fingerprint(module_name)
    return folder if is_writable(folder) else None


class Locator:
    """Tells Numba where a kernel is kept, by the interface of its own cache locators.

    The place depends on the source's content and not on its path, so copies of the project share
    their kernels.
    """

    def __init__(self, function: Any) -> None:
        self.function = function

    @classmethod
    def from_function(cls, function: Any, source_file: str) -> "Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(_folder(self.function.__module__))

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return _fingerprint(self.function.__module__)

    def get_disambiguator(self) -> str:
        return str(self.function.__code__.co_firstlineno)


def _enable_cache(kernel: Dispatcher) -> None:
    """Numba's choice of locator is global, so it is put back for the user's own kernels."""
    config: Any = numba.config
    default = config.CACHE_LOCATOR_CLASSES
    config.CACHE_LOCATOR_CLASSES = f"{__name__}.{Locator.__name__}"
    try:
        kernel.enable_caching()
    finally:
        config.CACHE_LOCATOR_CLASSES = default


def _compile_under_lock(kernel: Any, lock_file: Path) -> None:
    """A kernel locks its callees in turn. None calls back to it, so locks never form a cycle."""
    compile_or_load = kernel.compile

    def locked(signature: Any) -> Any:
        with FileLock(lock_file):
            return compile_or_load(signature)

    kernel.compile = locked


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
