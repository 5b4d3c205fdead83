"""The series found in a layout, still as cells."""

import dataclasses
import re
from collections.abc import Iterable

from macrorep.reader._calendar import Place
from macrorep.reader._grid import Cell
from macrorep.reader._labels import Label, label_text
from macrorep.reader._layout import Layout


@dataclasses.dataclass(frozen=True, eq=False)
class Dates:
    """Period labels that several series may share. Label i stands at `place(i)` in the file.

    With `omits_missing`, the file has no row for a missing value, so a gap is not a fault.
    """

    labels: list[Label]
    place: Place
    omits_missing: bool = False


@dataclasses.dataclass(frozen=True)
class Column:
    """One series. Cell i has the period `dates.labels[rows[i]]`, and stands at `place(i)`."""

    cells: list[Cell]
    place: Place
    dates: Dates
    rows: list[int]


@dataclasses.dataclass(frozen=True)
class Contents:
    """What a table holds.

    Attributes:
        series: the series, by name.
        notes: sentences that tell the user what was skipped or assumed.
        others: columns, such as row numbers, that are read only if the user asks for them.
        codes: FRED-MD's transformation code for each series that has one.
    """

    series: dict[str, Column]
    notes: list[str] = dataclasses.field(default_factory=list)
    others: dict[str, Column] = dataclasses.field(default_factory=dict)
    codes: dict[str, int] = dataclasses.field(default_factory=dict)


def body_dates(layout: Layout, omits_missing: bool = False) -> Dates:
    return Dates(layout.body_labels, lambda row: layout.place(layout.body[row]), omits_missing)


def body_column(
    layout: Layout, field: int, dates: Dates, rows: Iterable[int] | None = None
) -> Column:
    """The cells of one field, in these rows of the body or in all."""
    rows = list(range(len(layout.body)) if rows is None else rows)
    lines = [layout.body[row] for row in rows]
    cells = [layout.lines[line][field] for line in lines]
    return Column(cells, lambda position: layout.cell_place(lines[position], field), dates, rows)


def series_name(cell: Cell) -> str:
    """The text, less the apostrophe that keeps a spreadsheet from running it as a formula."""
    return re.sub(r"^'(?=[=+\-@])", "", label_text(cell))
