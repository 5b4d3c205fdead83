"""MATLAB's .mat files up to version 7, through SciPy."""

import io
import math
import pickle
import struct
import subprocess
import sys
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from macrorep import _limits
from macrorep.errors import InputError
from macrorep.reader._formats.arrays import Table, by_length, choose_table, matrix_columns
from macrorep.reader._formats.unpacking import parsing, require_cells, require_unpacked_size
from macrorep.reader._grid import Grid
from macrorep.reader._request import Request

_HEADER_BYTES = 128
_TAG_BYTES = 8  # before each variable stand its type and its size
_COMPRESSED_TYPE = 15
_UNREAD = (b"MATLAB 7.3 MAT-file", b"# Created by Octave", b"Octave-1-")
_LOADER = """
import io, pickle, sys
from scipy.io import loadmat
variables = loadmat(io.BytesIO(sys.stdin.buffer.read()), simplify_cells=True)
pickle.dump(variables, sys.stdout.buffer)
"""


def is_matlab(content: bytes, suffix: str) -> bool:
    """Version 4 has no mark, but starts with a small binary number."""
    is_version_4 = suffix == ".mat" and b"\0\0" in content[:4]
    return content.startswith((b"MATLAB 5.0 MAT-file", *_UNREAD)) or is_version_4


def read_matlab(content: bytes, request: Request) -> Grid:
    from scipy.io import whosmat

    if content.startswith(_UNREAD):
        raise InputError(
            "this is MATLAB's version 7.3 or Octave's own format, which are not read: "
            "save it with save('data.mat', '-v7')"
        )
    with parsing("MATLAB file"):
        if content.startswith(b"MATLAB"):
            _require_small(content)
        shapes = [shape for _, shape, _ in whosmat(io.BytesIO(content))]
        require_cells(sum(map(math.prod, shapes)))
        variables = dict(_flattened(_load(content)))
        return _grid(variables, request)


def _load(content: bytes) -> Any:
    """The variables. They are loaded in another process, as a damaged file can crash SciPy."""
    done = subprocess.run([sys.executable, "-P", "-c", _LOADER], input=content, capture_output=True)
    if done.returncode != 0:
        complaints = done.stderr.decode(errors="replace").splitlines()
        raise ValueError(complaints[-1] if complaints else "it is damaged")
    return pickle.loads(done.stdout)


def _require_small(content: bytes) -> None:
    """Unpack each compressed variable, up to the limit, before SciPy unpacks it without one."""
    byte_order = "<" if content[:_HEADER_BYTES].endswith(b"IM") else ">"
    position = _HEADER_BYTES
    total = 0
    while position + _TAG_BYTES <= len(content):
        kind, size = struct.unpack_from(f"{byte_order}II", content, position)
        position += _TAG_BYTES
        element = content[position : position + size]
        if kind == _COMPRESSED_TYPE:
            element = zlib.decompressobj().decompress(element, _limits.FILE_BYTES + 1)
        total += len(element)
        require_unpacked_size(total)
        position += size


def _flattened(variables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each variable, and each field of a struct as struct.field."""
    for name, value in variables.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        elif not name.startswith("__"):
            yield f"{prefix}{name}", value


def _grid(variables: dict[str, Any], request: Request) -> Grid:
    texts = {name: value for name, value in variables.items() if _is_text_vector(value)}
    numbers = {name: _upright(value) for name, value in variables.items() if _is_numeric(value)}
    require_cells(sum(value.size for value in numbers.values()))
    short = _short_names(list(variables))
    arrays: dict[str, Table] = {}
    naming_vectors = set()
    for name, matrix in numbers.items():
        naming = _naming_vector(matrix, numbers, texts)
        if naming is None:
            arrays[name] = matrix_columns(short[name], matrix)
        else:
            arrays[name] = matrix_columns(short[name], matrix, texts[naming])
            naming_vectors.add(naming)
    lengths = {len(matrix) for matrix in numbers.values()}
    for name, text in texts.items():
        if name not in naming_vectors and len(text) in lengths:  # perhaps the periods
            arrays[name] = [(short[name], text)]
    skipped = [name for name in variables if name not in arrays and name not in naming_vectors]
    return choose_table(by_length(arrays), skipped, request)


def _short_names(names: list[str]) -> dict[str, str]:
    """The name of each field without its struct's, unless two would then be the same."""
    short = {name: name.split(".")[-1] for name in names}
    if len(set(short.values())) < len(names):
        return {name: name for name in names}
    return short


def _is_numeric(value: object) -> bool:
    return (
        isinstance(value, np.ndarray)
        and value.dtype.kind in "biuf"  # true or false, whole numbers, and floats
        and value.ndim <= 2
        and value.size > 1
    )


def _is_text_vector(value: object) -> bool:
    is_vector = isinstance(value, np.ndarray) and value.ndim == 1 and value.size > 1
    return is_vector and all(isinstance(entry, str) for entry in np.asarray(value))


def _upright(matrix: np.ndarray) -> np.ndarray:
    """Periods run down, unless the matrix is at least ten times as wide as it is long."""
    return matrix.T if matrix.shape[-1] >= 10 * len(matrix) else matrix


def _naming_vector(
    matrix: np.ndarray, numbers: dict[str, np.ndarray], texts: dict[str, np.ndarray]
) -> str | None:
    """The list of text that names a matrix's columns, if no other list or matrix is as wide."""
    if matrix.ndim == 1:
        return None
    width = matrix.shape[1]
    as_wide = [other for other in numbers.values() if other.shape[1:] == (width,)]
    fitting = [name for name, text in texts.items() if len(text) == width]
    if len(fitting) > 1:
        fitting = [name for name in fitting if "name" in name.lower()]
    return fitting[0] if len(fitting) == 1 and len(as_wide) == 1 else None
