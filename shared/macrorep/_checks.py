"""Checks on names, options and tables of series that the estimators share."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.errors import InputError

# A column of unit length is collinear if those before it leave less than this of it.
_COLLINEAR = 1e-9
# A column is named as part of a combination if it has this share of the largest weight.
_NOTABLE_WEIGHT = 1e-6


def listed(names: Iterable[object], most: int = 12) -> str:
    """The names for a message, with commas between them. Those after `most` are only counted."""
    words = [str(name) for name in names]
    more = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def require_names(wanted: Iterable[str], known: Iterable[str], role: str) -> None:
    """Refuse any wanted name that is not known. `role` says what the names were given for."""
    known = list(known)
    unknown = [name for name in wanted if name not in known]
    if unknown:
        raise InputError(f"{role}: there is no {listed(unknown)}; choose from {listed(known, 30)}")


def require_coverage(coverage: float) -> None:
    if not 0 < coverage < 1:
        raise InputError(f"coverage must lie between 0 and 1, not {coverage}")


def require_table(data: pd.DataFrame) -> None:
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"the data must be a pandas DataFrame, not {type(data).__name__}")
    if data.columns.has_duplicates:
        raise InputError(f"repeated column: {listed(data.columns[data.columns.duplicated()])}")


def numeric_values(data: pd.DataFrame, allow_missing: bool = False) -> Array:
    """The table as a (periods, series) array, or an error that names the cell at fault."""
    from macrorep.reader._index import require_time_order  # the reader imports this module

    require_table(data)
    for name, dtype in data.dtypes.items():
        if not pd.api.types.is_numeric_dtype(dtype):
            raise InputError(f"column {name} is not numeric (periods belong in the index)")
    require_time_order(data.index)
    values = np.ascontiguousarray(data.to_numpy(dtype=float, na_value=np.nan))
    bad = np.isinf(values) if allow_missing else ~np.isfinite(values)
    if bad.any():
        row, column = np.argwhere(bad)[0]
        cause = "missing" if np.isnan(values[row, column]) else "infinite"
        raise InputError(
            f"{data.columns[column]} is {cause} at {data.index[row]} "
            f"({bad[:, column].sum()} of its {len(values)} values are missing or infinite)"
        )
    return values


def qr_triangle(matrix: Array) -> Array:
    """The upper-triangular R with R'R = matrix' matrix."""
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def require_independent(values: Array, names: Sequence[str], role: str) -> None:
    """Name the first column that is an exact combination of earlier ones, and those it combines.

    `values` is (rows, columns) with at least as many rows as columns.
    """
    lengths = np.linalg.norm(values, axis=0)
    if not lengths.all():
        raise InputError(f"{role}: {names[int(lengths.argmin())]} is zero throughout")
    triangle = qr_triangle(values / lengths)
    is_dependent = np.abs(triangle.diagonal()) < _COLLINEAR
    if is_dependent.any():
        column = int(is_dependent.argmax())
        weights = np.abs(np.linalg.solve(triangle[:column, :column], triangle[:column, column]))
        is_notable = weights > _NOTABLE_WEIGHT * weights.max()
        others = [names[j] for j in range(column) if is_notable[j]]
        raise InputError(
            f"{role} are collinear: {names[column]} is an exact combination of {listed(others)}"
        )
