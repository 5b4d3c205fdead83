"""Named arrays, as statistical programs store them, laid out as a grid."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from macrorep._checks import listed
from macrorep.errors import InputError
from macrorep.reader._formats.unpacking import require_cells
from macrorep.reader._formats.workbooks import as_cell
from macrorep.reader._grid import Cell, Grid, collect
from macrorep.reader._request import Request
from macrorep.reader._text import tidy

# Named vectors of one length. It is a list, as a name may be repeated.
Table = list[tuple[str, np.ndarray]]


def names_of(table: Table) -> list[str]:
    return [name for name, _ in table]


def length_of(table: Table) -> int:
    _, first_vector = table[0]
    return len(first_vector)


def as_grid(table: Table, notes: Iterable[str] = ()) -> Grid:
    require_cells(sum(len(values) for _, values in table))
    names: list[Cell] = [tidy(name) for name in names_of(table)]
    columns = [_cells(values) for _, values in table]
    rows = map(list, zip(*columns, strict=True))
    return replace(collect(chain([names], rows)), notes=tuple(notes))


def _cells(values: np.ndarray) -> list[Cell]:
    absent = pd.isna(values)
    if values.dtype == np.float32:
        values = values.astype(str).astype(float)  # 79.6 as it was typed, not 79.59999847
    elif values.dtype.kind == "b":  # true and false
        values = values.astype(float)
    elif values.dtype.kind == "M":  # dates
        values = values.astype("datetime64[D]").astype(str)
    pairs = zip(values.tolist(), absent, strict=True)
    # "NA" and not "", so that a row of missing values is still a row.
    return ["NA" if is_absent else as_cell(value) for value, is_absent in pairs]


def matrix_columns(name: str, matrix: np.ndarray, names: Iterable[str] | None = None) -> Table:
    """A vector under its own name, or a matrix's columns under `names` or name1, name2, ..."""
    matrix = matrix.reshape(len(matrix), -1)
    width = matrix.shape[1]
    if names is None and width == 1:
        names = [name]
    elif names is None:
        names = [f"{name}{number}" for number in range(1, width + 1)]
    return list(zip(map(str, names), matrix.T, strict=True))


def choose_table(tables: Mapping[str, Table], skipped: list[str], request: Request) -> Grid:
    """The only table, the one that `sheet` names, or the only one with all of `columns`."""
    if not tables:
        unread = f" (it holds {listed(skipped)})" if skipped else ""
        raise InputError(f"found no vector, matrix or table of numbers{unread}")
    fitting = list(tables)
    if request.sheet is not None:
        fitting = [name for name in tables if name == request.sheet]
    elif request.columns is not None and len(tables) > 1:
        fitting = [name for name in tables if set(request.columns) <= set(names_of(tables[name]))]
    if len(fitting) != 1:
        sizes = [f"{name} ({length_of(table)} by {len(table)})" for name, table in tables.items()]
        raise InputError(f"choose an object with --sheet: the file has {listed(sizes, 30)}")
    (chosen,) = fitting
    others = [name for name in tables if name != chosen] + skipped
    notes = [f"Skipped the file's other objects: {listed(others)}."] if others else []
    return as_grid(tables[chosen], notes)


def by_length(arrays: Mapping[str, Table]) -> dict[str, Table]:
    """Arrays of one length make one table, which takes the name of the first."""
    first_of_length: dict[int, str] = {}
    tables: dict[str, Table] = {}
    for name, columns in arrays.items():
        first = first_of_length.setdefault(length_of(columns), name)
        tables.setdefault(first, []).extend(columns)
    return tables
