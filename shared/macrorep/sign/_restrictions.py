"""The table of signs and zeros: reading it, and checking it against a VAR."""

import re
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError

_NUMBER = re.compile(r"([+-]?)([01])([.,]0*)?")


class Pattern(NamedTuple):
    """A table of restrictions as arrays, each with a row for each variable, (n, m).

    `signs` holds 1, -1, or 0 where there is no sign. `zeros` marks the zeros on impact.
    """

    shocks: tuple[str, ...]
    signs: Array
    zeros: Array

    def describe(self, variables: Sequence[str], variable: int, shock: int, horizon: int) -> str:
        """One of the signs, in words."""
        sign = "+" if self.signs[variable, shock] > 0 else "-"
        name = self.shocks[shock]
        return f"{variables[variable]} {sign} for the shock {name} at horizon {horizon}"


def read_restrictions(path: str | Path) -> pd.DataFrame:
    """A table of restrictions from a CSV, TSV or xlsx file: shocks across the top, variables down.

    Cells come back as "+", "-", "0" or "". In the file, 1 and -1 may stand for + and -, but not
    beside a 0, which some programs write for no restriction.
    """
    from macrorep.reader._words import read_words

    try:
        (_, header), *body = read_words(Path(path))
        last_named = max(position for position, name in enumerate(header) if name)
        shocks = header[1 : last_named + 1]
        variables, cells, places = [], [], []
        for number, (variable, *row) in body:
            if any(row[len(shocks) :]):
                raise InputError(f"row {number}: there are more cells than shocks")
            variables.append(variable)
            cells += row[: len(shocks)]
            places += [f"row {number} ({variable}), shock {shock}" for shock in shocks]
        table = pd.DataFrame(_symbols(cells, places).reshape(-1, len(shocks)), variables, shocks)
        _require_distinct_names(table)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return table


def cell_text(cell: object) -> str:
    """A cell without the apostrophe that keeps a spreadsheet from reading + as a formula."""
    return "" if pd.isna(cell) else str(cell).strip().lstrip("'")


def symbol_of(text: str) -> str:
    """The symbol for a way of writing 1, -1 or 0. Any other text is returned as it is."""
    number = _NUMBER.fullmatch(text)
    if number is None:
        return text
    sign, digit, _ = number.groups()
    if digit == "0":
        return "0"
    return "-" if sign == "-" else "+"


def _symbols(cells: Sequence[object], places: Sequence[str]) -> Array:
    """Each cell as "+", "-", "0" or ""."""
    symbols = []
    numbered = []  # the places where a sign is written as 1 or -1
    for cell, place in zip(cells, places, strict=True):
        text = cell_text(cell)
        symbol = symbol_of(text)
        if symbol not in ("+", "-", "0", ""):
            raise InputError(f"{place}: {text!r} is not '+', '-', '0' or empty")
        if symbol in ("+", "-") and symbol != text:
            numbered.append(place)
        symbols.append(symbol)
    if numbered and "0" in symbols:
        raise InputError(
            f"{places[symbols.index('0')]}: 0 is ambiguous beside the 1 or -1 at {numbered[0]}, "
            "as it may mean no restriction or no effect on impact. Write the signs as + and -, "
            "keep 0 for no effect, and leave unrestricted cells empty"
        )
    return np.array(symbols, dtype=object)


def _require_distinct_names(table: pd.DataFrame) -> None:
    for role, names in (("variable", table.index), ("shock", table.columns)):
        if names.has_duplicates:
            raise InputError(
                f"the restrictions repeat the {role} {listed(names[names.duplicated()])}"
            )
        if "" in names:
            raise InputError(f"the restrictions have a {role} with no name")


def _as_written(table: pd.DataFrame) -> Pattern:
    """The table's pattern, with rows in its own order."""
    _require_distinct_names(table)
    places = [f"variable {row}, shock {shock}" for row in table.index for shock in table.columns]
    symbols = _symbols(list(table.to_numpy(object).flat), places).reshape(table.shape)
    signs = np.select([symbols == "+", symbols == "-"], [1, -1], default=0)
    return Pattern(tuple(map(str, table.columns)), signs, symbols == "0")


def pattern_of(table: pd.DataFrame, variables: Sequence[str]) -> Pattern:
    """The table's pattern, with rows in the order of `variables`."""
    written = _as_written(table)
    require_names(table.index, variables, "the restrictions' variables")
    n, m = len(variables), len(written.shocks)
    if m > n:
        raise InputError(f"{m} shocks are more than {n} variables allow")
    pattern = Pattern(written.shocks, np.zeros((n, m), int), np.zeros((n, m), bool))
    rows = [variables.index(name) for name in table.index]
    pattern.signs[rows] = written.signs
    pattern.zeros[rows] = written.zeros
    _require_room_for_zeros(pattern)
    return pattern


def _require_room_for_zeros(pattern: Pattern) -> None:
    """The shock with the j-th most zeros may have n - j: more would restrict the covariance."""
    n = len(pattern.zeros)
    counts = pattern.zeros.sum(axis=0)
    order = np.argsort(-counts, kind="stable")
    for rank, shock in enumerate(order, start=1):
        if counts[shock] > n - rank:
            crowded = listed(pattern.shocks[j] for j in order[:rank])
            raise InputError(
                f"there are too many zeros on {crowded}: with {n} variables, one shock may have "
                f"{n - 1}, the next one fewer, and so on, which leaves {pattern.shocks[shock]} "
                f"room for {n - rank}, not {counts[shock]}"
            )


def unseparated(restrictions: pd.DataFrame) -> list[tuple[str, str]]:
    """The pairs of shocks that one set of responses, or its negative, could stand for alike.

    Two shocks are separated if they move one variable the same way and another opposite ways,
    or if their zeros differ. Shocks with no sign are left out.
    """
    shocks, signs, zeros = _as_written(restrictions)
    pairs = []
    for first, second in combinations(np.flatnonzero(signs.any(axis=0)), 2):
        products = signs[:, first] * signs[:, second]
        by_signs = 1 in products and -1 in products
        by_zeros = (zeros[:, first] != zeros[:, second]).any()
        if not (by_signs or by_zeros):
            pairs.append((shocks[first], shocks[second]))
    return pairs
