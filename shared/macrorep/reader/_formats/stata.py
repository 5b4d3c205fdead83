"""Stata's .dta files, through pandas."""

import io
import re

import pandas as pd

from macrorep import _limits
from macrorep.reader._formats.arrays import as_grid
from macrorep.reader._formats.unpacking import parsing
from macrorep.reader._grid import Grid

# Before version 13 a file opens with its format (102 to 115), its byte order and a 1.
_MARK = re.compile(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01")


def is_stata(content: bytes) -> bool:
    return bool(_MARK.match(content))


def read_stata(content: bytes) -> Grid:
    """The file's variables. pandas gives dates for those formatted as %ty, %tq, %tm or %td."""
    with parsing("Stata file"):
        with pd.read_stata(io.BytesIO(content), iterator=True, convert_categoricals=False) as file:
            most_rows = _limits.CELLS // max(len(file.variable_labels()), 1)
            try:
                frame = file.read(most_rows + 1)  # one more, so that `as_grid` refuses it
            except StopIteration:  # the file has no rows
                return Grid([], [])
        return as_grid([(name, frame[name].to_numpy()) for name in frame])
