"""Reading the file of conditions for a forecast."""

from pathlib import Path

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.errors import InputError
from macrorep.reader._numbers import is_text, read_numbers
from macrorep.reader._words import read_words


def read_conditions(path: Path) -> pd.DataFrame:
    """A table with periods down the first column and series across the top.

    `read_table` would not do. Here the periods may be few and far apart, and what a label such as
    1403:2 means depends on the data. So labels stay as text, except that whole numbers, which may
    count rows, become integers.
    """
    try:
        (_, header), *body = read_words(path)
        names = header[1:]
        values = _read_values(body, names)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    labels = [label for _, (label, *_) in body]
    periods = [int(label) if label.isdecimal() else label for label in labels]
    table = pd.DataFrame(values, index=periods, columns=names)
    is_named = table.columns != ""
    is_filled = table.notna().any().to_numpy()
    return table.loc[:, is_named | is_filled]


def _read_values(body: list[tuple[int, list[str]]], names: list[str]) -> Array:
    """The numbers to the right of the labels, (rows, names). Each row comes with its number."""
    cells = []
    places = []
    for number, row in body:
        cells += row[1:]
        places += [f"row {number} ({name})" for name in names]
    for place, cell in zip(places, cells, strict=True):
        if is_text(cell):
            raise InputError(
                f"{place}: {cell!r} is not a number. Periods go in the first column, and other "
                "cells hold a number or nothing"
            )
    point_is_usual = not any("," in cell for cell in cells)
    numbers = read_numbers(cells, lambda position: places[position], None, point_is_usual)
    return np.reshape(numbers, (len(body), len(names)))
