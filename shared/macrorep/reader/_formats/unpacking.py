"""Unpacking compressed files, and holding other libraries' parsers to our limits and errors."""

import bz2
import gzip
import io
import lzma
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from macrorep import _limits
from macrorep.errors import InputError

# The bytes with which each kind of compressed file starts, and what opens it.
_OPENERS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    rb"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream),
    rb"BZh[1-9]1AY&SY": bz2.BZ2File,
    rb"\xfd7zXZ\x00": lzma.LZMAFile,
}


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Turn any error that a library raises on a damaged file into ours, and hide its warnings."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        cause = str(error)[:200] or type(error).__name__
        raise InputError(f"not a readable {what} ({cause})") from error


def unpacked(content: bytes) -> bytes:
    """The content, out of its gzip, bzip2 or xz wrapping if it has one."""
    for mark, opener in _OPENERS.items():
        if re.match(mark, content):
            with parsing("compressed file"), opener(io.BytesIO(content)) as stream:
                content = stream.read(_limits.FILE_BYTES + 1)
            require_unpacked_size(len(content))
            break
    return content


def require_unpacked_size(size: int) -> None:
    if size > _limits.FILE_BYTES:
        raise InputError(
            f"unpacked, the file is over the limit of {_limits.FILE_BYTES // 2**20} MB"
        )


def require_cells(count: int) -> None:
    if count > _limits.CELLS:
        raise InputError(f"the file is over the limit of {_limits.CELLS:,} cells")
