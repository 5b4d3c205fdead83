"""The table of signs: reading it, and checking it against a VAR."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array
from macrorep.errors import InputError

_SIGNS = {"+": 1, "-": -1, "": 0}


def read_restrictions(path: str | Path) -> pd.DataFrame:
    """A table of signs from a CSV, TSV or xlsx file: shocks across the top, variables down."""
    from macrorep.reader._words import read_words

    try:
        (_, header), *body = read_words(Path(path))
        width = max(position + 1 for position, name in enumerate(header) if name)
        for number, row in body:
            if any(row[width:]):
                raise InputError(f"row {number}: there are more cells than shocks")
            for shock, cell in zip(header[1:width], row[1:width], strict=True):
                _sign(cell.lstrip("'"), f"row {number} ({row[0]}), shock {shock}")
        cells = [[cell.lstrip("'") for cell in row[1:width]] for _, row in body]
        table = pd.DataFrame(cells, [row[0] for _, row in body], header[1:width])
        sign_matrix(table, list(table.index), square=False)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return table


def _sign(cell: object, place: str) -> int:
    text = "" if pd.isna(cell) else str(cell).strip()
    if text not in _SIGNS:
        raise InputError(f"{place}: {text!r} is not '+', '-' or empty")
    return _SIGNS[text]


def sign_matrix(table: pd.DataFrame, variables: Sequence[str], square: bool = True) -> Array:
    """The table as 1, -1 and 0, (n, m), with rows in the order of `variables`."""
    for role, names in (("variable", table.index), ("shock", table.columns)):
        if names.has_duplicates:
            raise InputError(
                f"the restrictions repeat the {role} {listed(names[names.duplicated()])}"
            )
        if "" in names:
            raise InputError(f"the restrictions have a {role} with no name")
    require_names(table.index, variables, "the restrictions' variables")
    if square and table.shape[1] > len(variables):
        raise InputError(f"{table.shape[1]} shocks are more than {len(variables)} variables allow")
    signs = np.zeros((len(variables), table.shape[1]), int)
    for variable, row in table.iterrows():
        signs[variables.index(variable)] = [
            _sign(cell, f"variable {variable}, shock {shock}") for shock, cell in row.items()
        ]
    if not signs.any():
        raise InputError("the restrictions hold no sign")
    return signs
