"""R's .rda, .RData and .rds files, through rdata: data frames, ts, zoo, xts, matrices, vectors."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrorep.reader._calendar import PANDAS_CODES, PANDAS_EPOCH
from macrorep.reader._formats.arrays import (
    Table,
    by_length,
    choose_table,
    length_of,
    matrix_columns,
    names_of,
)
from macrorep.reader._formats.unpacking import parsing, require_cells
from macrorep.reader._grid import Grid
from macrorep.reader._labels import YEARS
from macrorep.reader._request import Request

# How the files of save() and saveRDS() start, in R's XDR, binary and ASCII forms.
_WORKSPACE = re.compile(rb"RD[XAB][23]\r?\n")
_SINGLE_OBJECT = re.compile(
    rb"X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n[0-9]{6}\r?\n[0-9]{6}"
)
_SECONDS_A_DAY = 86_400


class _Classed(NamedTuple):
    """A data frame or time series. We lay it out, as rdata cannot convert most time series."""

    value: Any
    attributes: Mapping[str, Any]


def is_r(content: bytes) -> bool:
    return bool(_WORKSPACE.match(content) or _SINGLE_OBJECT.match(content))


def read_r(content: bytes, request: Request) -> Grid:
    with parsing("R file"):
        objects = _load(content)
        if not isinstance(objects, Mapping):  # an .rds file holds one object, with no name
            objects = {"value": objects}
        tables: dict[str, Table] = {}
        arrays: dict[str, Table] = {}
        skipped = []
        for name, value in _flattened(objects):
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

    expanded_cells = 0

    def counted(expand: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """A sequence such as 1:1e9 is stored in a few bytes, so its length is checked first."""

        def checked(state: Any) -> Any:
            nonlocal expanded_cells
            length = state.value[0]  # then come the first value and the step
            expanded_cells += abs(int(length))
            require_cells(expanded_cells)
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
            prefix = "" if len(objects) == 1 else f"{name}."
            for inner_name, element in _flattened(value):
                yield prefix + inner_name, element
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
    """The columns of a vector or matrix, after its row names if it has any."""
    columns = matrix_columns(name, _vector(value), _names_along(value, axis=1))
    row_names = _names_along(value, axis=0)
    return columns if row_names is None else [("", row_names), *columns]


def _names_along(value: Any, axis: int) -> np.ndarray | None:
    """A matrix with named rows or columns comes from rdata as an xarray with coordinates."""
    dimensions = getattr(value, "dims", ())
    if axis < len(dimensions) and dimensions[axis] in value.coords:
        return _vector(value.coords[dimensions[axis]])
    return None


def _table(name: str, classed: _Classed) -> Table:
    value, attributes = classed
    if "tsp" in attributes:  # a ts
        return [*_ts_periods(attributes["tsp"], len(value)), *_array_columns(name, value)]
    if "index" in attributes:  # a zoo, or an xts, whose index counts seconds
        index = _vector(attributes["index"])
        if "xts" in attributes["class"] and index.dtype.kind != "M":
            index = _dates(index / _SECONDS_A_DAY)
        return [("period", index), *_array_columns(name, value)]
    if isinstance(value, Mapping):
        return _frame_columns(value, attributes["row.names"])
    return []


def _frame_columns(columns: Mapping[str, Any], row_names: Any) -> Table:
    """A data frame's columns, after the periods that its ts columns share or else its row names."""
    table: Table = []
    spans = set()
    for name, values in columns.items():
        table += matrix_columns(str(name), _vector(values))
        if isinstance(values, _Classed) and "tsp" in values.attributes:
            spans.add(tuple(values.attributes["tsp"]))
    if len(spans) == 1:
        periods = _ts_periods(spans.pop(), length_of(table))
        if periods:
            return [*periods, *table]
    # Row names that only number the rows say nothing, even if some rows were taken out.
    names = np.asarray(np.ma.filled(row_names, 0))  # R stores 1 to n as NA and -n
    are_numbers = names.dtype.kind == "i" or all(name.isdecimal() for name in names)
    if len(names) and (not are_numbers or int(names[0]) >= YEARS.start):
        table.insert(0, ("", names))
    return table


def _ts_periods(tsp: Iterable[float], length: int) -> Table:
    """The column of a ts's periods, if it is annual, quarterly or monthly and starts in a year.

    `tsp` holds its start and end as decimal years, and its number of periods a year.
    """
    start, _, per_year = tsp
    if per_year not in PANDAS_CODES or int(start) not in YEARS:
        return []
    first = int(np.floor((start - PANDAS_EPOCH) * per_year + 0.01))  # 0.01 allows for rounding
    code = PANDAS_CODES[int(per_year)]
    periods = pd.PeriodIndex.from_ordinals(range(first, first + length), freq=code)
    spelling = "%YM%m" if code == "M" else None  # 1990-01 to 1990-04 could be quarters
    return [("period", periods.strftime(spelling).to_numpy())]


def _with_shared_periods(tables: dict[str, Table]) -> dict[str, Table]:
    """Single series with the same periods make one table, which takes the name of the first."""
    merged: dict[str, Table] = {}
    table_with: dict[tuple[str, ...], Table] = {}
    for name, table in tables.items():
        if names_of(table) != ["period", name]:
            merged[name] = table
            continue
        (_, periods), series = table
        period_texts = tuple(map(str, periods))
        if period_texts in table_with:
            table_with[period_texts].append(series)
        else:
            merged[name] = list(table)
            table_with[period_texts] = merged[name]
    return merged
