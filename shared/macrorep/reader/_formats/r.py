"""R's .rda, .RData and .rds files, through rdata: data frames, ts, zoo, xts, matrices, vectors."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrorep.reader._formats.arrays import Table, by_length, choose_table, matrix_columns
from macrorep.reader._formats.unpacking import parsing, require_cells
from macrorep.reader._grid import Grid
from macrorep.reader._labels import YEARS
from macrorep.reader._request import Request

_WORKSPACE = re.compile(rb"RD[XAB][23]\r?\n")
_SINGLE_OBJECT = re.compile(
    rb"X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n[0-9]{6}\r?\n[0-9]{6}"
)
_SECONDS_A_DAY = 86_400


class _Classed(NamedTuple):
    """An R object with a class that we lay out ourselves, as rdata cannot for most time series."""

    value: Any
    attributes: Mapping[str, Any]


def is_r(content: bytes) -> bool:
    return bool(_WORKSPACE.match(content) or _SINGLE_OBJECT.match(content))


def read_r(content: bytes, request: Request) -> Grid:
    with parsing("R file"):
        objects = _load(content)
        tables: dict[str, Table] = {}
        arrays: dict[str, Table] = {}
        skipped = []
        for name, value in _flattened(
            objects if isinstance(objects, Mapping) else {"value": objects}
        ):
            if isinstance(value, _Classed):
                tables[name] = _table(name, value)
            elif _is_array(value):
                arrays[name] = _array_columns(name, value)
            else:
                skipped.append(name)
        tables = {name: table for name, table in _with_shared_periods(tables).items() if table}
        return choose_table({**tables, **by_length(arrays)}, skipped, request)


def _load(content: bytes) -> Any:
    from rdata import conversion, parser

    total = 0

    def counted(expand: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """A sequence such as 1:1e9 is stored in a few bytes, so its length is checked first."""

        def checked(state: Any) -> Any:
            nonlocal total
            total += abs(int(state.value[0]))
            require_cells(total)
            return expand(state)

        return checked

    expanders = {
        name: counted(expand) if name.startswith(b"compact_") else expand
        for name, expand in parser.DEFAULT_ALTREP_MAP.items()
    }
    classes: dict[str | bytes, Callable[..., Any]] = {
        **dict.fromkeys(("data.frame", "ts", "zoo"), _Classed),
        "factor": conversion.DEFAULT_CLASS_MAP["factor"],
        "Date": lambda days, _: _dates(days),
        "POSIXct": lambda seconds, _: _dates(seconds / _SECONDS_A_DAY),
    }
    parsed = parser.parse_data(content, altrep_constructor_dict=expanders)
    return conversion.convert(parsed, classes, default_encoding="utf-8")


def _flattened(objects: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Each object, and each element of a named list. A name with a leading dot is hidden in R."""
    for name, value in objects.items():
        if type(value) is dict:
            for inner, element in _flattened(value):
                yield inner if list(objects) == [name] else f"{name}.{inner}", element
        elif not str(name).startswith("."):
            yield str(name), value


def _dates(days: Any) -> np.ndarray:
    """To the nearest day, as local midnight is some hours from midnight in Greenwich."""
    return np.round(_vector(days).astype(float)).astype("datetime64[D]")


def _vector(value: Any) -> np.ndarray:
    """A plain array, in which R's NA is NaN or None."""
    if isinstance(value, _Classed):
        return _vector(value.value)
    if np.ma.isMaskedArray(value):
        return np.ma.filled(value.astype(float), np.nan)
    return np.asarray(value)


def _is_array(value: Any) -> bool:
    return hasattr(value, "ndim") and value.ndim in (1, 2) and len(value) > 1 and value.size > 0


def _array_columns(name: str, value: Any) -> Table:
    """A matrix with named rows or columns comes from rdata with coordinates."""
    coordinates = getattr(value, "coords", {})
    row_names, *column_names = [
        _vector(coordinates[axis]) if axis in coordinates else None
        for axis in getattr(value, "dims", [None])
    ]
    columns = matrix_columns(name, _vector(value), *column_names)
    return columns if row_names is None else [("", row_names), *columns]


def _table(name: str, classed: _Classed) -> Table:
    value, attributes = classed
    if "tsp" in attributes:
        return [*_ts_periods(attributes["tsp"], len(value)), *_array_columns(name, value)]
    if "index" in attributes:
        index = _vector(attributes["index"])
        if "xts" in attributes["class"] and index.dtype.kind != "M":
            index = _dates(index / _SECONDS_A_DAY)
        return [("period", index), *_array_columns(name, value)]
    return _frame_columns(value, attributes["row.names"]) if isinstance(value, Mapping) else []


def _frame_columns(columns: Mapping[str, Any], row_names: Any) -> Table:
    table: Table = []
    for name, values in columns.items():
        table += matrix_columns(str(name), _vector(values))
    classed = [values for values in columns.values() if isinstance(values, _Classed)]
    spans = {tuple(values.attributes["tsp"]) for values in classed if "tsp" in values.attributes}
    if len(spans) == 1 and (periods := _ts_periods(spans.pop(), len(table[0][1]))):
        return [*periods, *table]
    # Row names that only number the rows say nothing, even if some rows were taken out.
    names = np.asarray(np.ma.filled(row_names, 0))  # R stores 1 to n as NA and -n
    are_numbers = names.dtype.kind == "i" or all(name.isdecimal() for name in names)
    if len(names) and (not are_numbers or int(names[0]) >= YEARS.start):
        table.insert(0, ("", names))
    return table


def _ts_periods(tsp: Iterable[float], length: int) -> Table:
    """`tsp` is the start, the end and the periods a year. One that starts at 1 has no dates."""
    start, _, a_year = tsp
    code = {1.0: "Y", 4.0: "Q", 12.0: "M"}.get(a_year)
    if code is None or int(start) not in YEARS:
        return []
    first = int(np.floor((start - 1970) * a_year + 0.01))
    periods = pd.PeriodIndex.from_ordinals(range(first, first + length), freq=code)
    return [("period", periods.strftime("%YM%m" if code == "M" else None).to_numpy())]


def _with_shared_periods(tables: dict[str, Table]) -> dict[str, Table]:
    """Single series with the same periods make one table, which takes the name of the first."""
    merged: dict[str, Table] = {}
    first_with: dict[tuple[str, ...], str] = {}
    for name, table in tables.items():
        first = name
        if [column for column, _ in table] == ["period", name]:
            first = first_with.setdefault(tuple(map(str, table[0][1])), name)
        merged.setdefault(first, []).extend(table if first == name else table[1:])
    return merged
