"""Progress on long work. Silent unless a caller, such as the command line, switches it on."""

import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
_shown = ContextVar("shown", default=False)


@contextmanager
def showing_progress(shown: bool = True) -> Iterator[None]:
    """Switch progress bars on, or off, inside a `with` block."""
    token = _shown.set(shown)
    try:
        yield
    finally:
        _shown.reset(token)


def progress(items: Collection[Item], label: str) -> Iterable[Item]:
    """Iterate over `items`. A bar appears after two seconds, if standard error is a terminal."""
    if not (_shown.get() and sys.stderr.isatty()):
        return items
    from tqdm import tqdm

    return tqdm(items, desc=label, delay=2, mininterval=0.5, leave=False)
