"""Flags on numbers, and codes that stand for a missing value."""

import re
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from macrorep._checks import listed
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._numbers import is_number, parse_number

# Elsewhere than at Eurostat, the b of "5 b" may mean billions: only p, e and r are safe there.
_EUROSTAT_FLAG = re.compile(
    r"(?P<number>:|[-0-9.,]+) ([bcdefimnprsuz]{1,4}|\([bcdefimnprsuz]{1,4}\))?(@C)?"
)
_COMMON_FLAG = re.compile(r"(:|[-0-9.,]+) ([per]|\([per]\))")
# Such as -99, 9999, -99.99, -888, 123456789 and 1e+30.
_USUAL_CODE = re.compile(r"-99(\.9+)?|-?9{3,}(\.9+)?|-8{3,}|-?123456789?|-?1e\+?[3-9][0-9]")


def without_flags(grid: Grid) -> Grid:
    """Drop the flags after numbers, so that "10.9 p" becomes "10.9"."""
    numbers = {}
    for cell in set(chain.from_iterable(grid.rows)):
        if isinstance(cell, str) and " " in cell and (match := _EUROSTAT_FLAG.fullmatch(cell)):
            numbers[cell] = match["number"]
    if numbers and not is_eurostat(grid):
        numbers = {cell: number for cell, number in numbers.items() if _COMMON_FLAG.fullmatch(cell)}
    if not numbers:
        return grid
    flags = sorted({cell.removeprefix(f"{number} ") for cell, number in numbers.items()})
    note = f"Flags after numbers were dropped: {listed(flags)}."
    return replace(_substituted(grid, numbers), notes=(*grid.notes, note))


def is_eurostat(grid: Grid) -> bool:
    r"""Its files have a heading such as geo\time, and a colon for a missing value."""
    for row in grid.rows[:12]:
        if any("\\time" in str(cell).lower() for cell in row[:12]):
            return True
    return any(":" in row for row in grid.rows)


def without_missing_words(grid: Grid, codes: list[str]) -> Grid:
    """Codes that are not numbers become NA, before they can be taken for names."""
    words = {code: "NA" for code in codes if not is_number(code)}
    return _substituted(grid, words) if words else grid


def _substituted(grid: Grid, new: dict[str, str]) -> Grid:
    def substitute(cell: Cell) -> Cell:
        return new.get(cell, cell) if isinstance(cell, str) else cell

    return replace(grid, rows=[list(map(substitute, row)) for row in grid.rows])


def without_missing_numbers(
    table: pd.DataFrame, codes: list[str]
) -> tuple[pd.DataFrame, list[str]]:
    """The table with NaN for each numeric code, and a note on each."""
    notes = []
    for code in filter(is_number, codes):
        value = parse_number(code, ".")
        if value is None:
            value = parse_number(code, ",")
        is_code = table == value
        notes.append(f"{code} was read as missing in {is_code.to_numpy().sum()} cells.")
        table = table.mask(is_code)
    return table, notes


def suspected_codes(table: pd.DataFrame) -> list[str]:
    """A warning for each lowest or highest value that is more likely a code than an observation."""
    names_by_code: dict[str, list[str]] = {}
    for name, column in zip(table.columns, table.to_numpy().T, strict=True):
        values = column[~np.isnan(column)]
        if not values.size:
            continue
        for extreme in (values.min(), values.max()):
            if _is_code(extreme, values):
                names_by_code.setdefault(f"{extreme:.15g}", []).append(name)
    return [
        f"{code} in {listed(dict.fromkeys(names))} looks like a code for a missing value: "
        f"if it is, use --missing {code}."
        for code, names in names_by_code.items()
    ]


def _is_code(extreme: float, values: np.ndarray) -> bool:
    """A usual code must stand apart from the other values. Any other must be repeated and vast."""
    others = values[values != extreme]
    is_usual = bool(_USUAL_CODE.fullmatch(f"{extreme:.15g}"))
    if not others.size:
        return is_usual
    spread = np.ptp(others)
    if is_usual:
        is_far = np.abs(others - extreme).min() > 3 * spread
        is_only_negative = extreme < 0 <= others.min()
        return bool(is_far or is_only_negative)
    is_repeated = values.size - others.size > 1
    is_vast = abs(extreme) > 1000 * np.abs(others).max()
    return bool(is_repeated and is_vast and spread > 0)
