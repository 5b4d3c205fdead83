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
_COMPRESSED = 15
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
        require_cells(sum(math.prod(shape) for _, shape, _ in whosmat(io.BytesIO(content))))
        variables = dict(_flattened(_load(content)))
        return _grid(variables, request)


def _load(content: bytes) -> Any:
    """In a process of its own, as a damaged file can crash SciPy's compiled reader."""
    done = subprocess.run([sys.executable, "-P", "-c", _LOADER], input=content, capture_output=True)
    if done.returncode != 0:
        complaints = done.stderr.decode(errors="replace").splitlines()
        raise ValueError(complaints[-1] if complaints else "it is damaged")
    return pickle.loads(done.stdout)


def _require_small(content: bytes) -> None:
    """Unpack each compressed variable, up to the limit, before SciPy unpacks it without one."""
    order = "<" if content[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    position, total = _HEADER_BYTES, 0
    while position + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, position)
        element = content[position + 8 : position + 8 + size]
        if kind == _COMPRESSED:
            element = zlib.decompressobj().decompress(element, _limits.FILE_BYTES + 1)
        total += len(element)
        require_unpacked_size(total)
        position += 8 + size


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
    short = {name: name.rpartition(".")[2] for name in variables}
    if len(set(short.values())) < len(short):  # two structs share a field's name
        short = {name: name for name in variables}
    arrays: dict[str, Table] = {}
    used = set()
    for name, matrix in numbers.items():
        naming = _naming_vector(matrix, numbers, texts)
        arrays[name] = matrix_columns(short[name], matrix, texts[naming] if naming else None)
        used.add(naming)
    lengths = {len(matrix) for matrix in numbers.values()}
    for name, text in texts.items():
        if name not in used and len(text) in lengths:  # perhaps the periods
            arrays[name] = [(short[name], text)]
    skipped = [name for name in variables if name not in arrays and name not in used]
    return choose_table(by_length(arrays), skipped, request)


def _is_numeric(value: object) -> bool:
    return (
        isinstance(value, np.ndarray)
        and value.dtype.kind in "biuf"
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
    rivals = [other for other in numbers.values() if other.shape[1:] == (width,)]
    fitting = [name for name, text in texts.items() if len(text) == width]
    if len(fitting) > 1:
        fitting = [name for name in fitting if "name" in name.lower()]
    return fitting[0] if len(fitting) == len(rivals) == 1 else None
