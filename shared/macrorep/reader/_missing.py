"""Flags on numbers, and codes that stand for a missing value."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from macrorep._checks import listed
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._numbers import is_number, reading

# Elsewhere than at Eurostat, the b of "5 b" may mean billions: only p, e and r are safe there.
_EUROSTAT_FLAG = re.compile(r"(:|[-0-9.,]+) ([bcdefimnprsuz]{1,4}|\([bcdefimnprsuz]{1,4}\))?(@C)?")
_COMMON_FLAG = re.compile(r"(:|[-0-9.,]+) ([per]|\([per]\))")
_USUAL_CODE = re.compile(r"-99(\.9+)?|-?9{3,}(\.9+)?|-8{3,}|-?123456789?|-?1e\+?[3-9][0-9]")


def without_flags(grid: Grid) -> Grid:
    """10.9 p becomes 10.9."""
    spaced = {cell for row in grid.rows for cell in row if isinstance(cell, str) and " " in cell}
    flagged = {cell: match[1] for cell in spaced if (match := _EUROSTAT_FLAG.fullmatch(cell))}
    if flagged and not is_eurostat(grid):
        flagged = {cell: flagged[cell] for cell in flagged if _COMMON_FLAG.fullmatch(cell)}
    if not flagged:
        return grid
    flags = sorted({cell.partition(" ")[2] for cell in flagged})
    note = f"Flags after numbers were dropped: {listed(flags)}."
    return replace(_substituted(grid, flagged), notes=(*grid.notes, note))


def is_eurostat(grid: Grid) -> bool:
    top = (str(cell).lower() for row in grid.rows[:12] for cell in row[:12])
    return any("\\time" in cell for cell in top) or any(":" in row for row in grid.rows)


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
        value = reading(code, ".")
        found = table == (reading(code, ",") if value is None else value)
        notes.append(f"{code} was read as missing in {found.to_numpy().sum()} cells.")
        table = table.mask(found)
    return table, notes


def suspected_codes(table: pd.DataFrame) -> list[str]:
    """A warning for each value that is more likely a code than an observation."""
    holders: dict[str, list[str]] = {}
    for name, values in zip(table.columns, table.to_numpy().T, strict=True):
        values = values[~np.isnan(values)]
        for extreme in np.unique(values)[[0, -1]] if values.size else ():
            if _is_code(extreme, values):
                holders.setdefault(f"{extreme:.15g}", []).append(name)
    return [
        f"{code} in {listed(dict.fromkeys(names))} looks like a code for a missing value: "
        f"if it is, use --missing {code}."
        for code, names in holders.items()
    ]


def _is_code(extreme: float, values: np.ndarray) -> bool:
    others = values[values != extreme]
    is_usual = bool(_USUAL_CODE.fullmatch(f"{extreme:.15g}"))
    if not others.size:
        return is_usual
    if is_usual:
        distance = np.abs(others - extreme).min()
        return bool(distance > 3 * np.ptp(others) or extreme < 0 <= others.min())
    is_repeated = values.size - others.size > 1
    return bool(is_repeated and np.ptp(others) > 0 and abs(extreme) > 1000 * np.abs(others).max())
