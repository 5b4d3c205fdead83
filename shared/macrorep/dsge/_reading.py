"""What both kinds of model file share: a limit on size, and saying where a mistake stands."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from macrorep.errors import InputError

_MOST_BYTES = 2**20


def read_bytes(path: Path) -> bytes:
    from macrorep.reader._grid import load_bytes

    content = load_bytes(path)
    if len(content) > _MOST_BYTES:
        raise InputError("the file is over the limit of 1 MB")
    return content


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` before the message of any `InputError` that the block raises."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
