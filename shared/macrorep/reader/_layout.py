"""A grid with its periods found, and the names of places in it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from re import Pattern
from typing import Literal

from macrorep.reader._calendar import settle
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._headings import CODES, GROUPS, says
from macrorep.reader._labels import Label, label_text


@dataclass(frozen=True)
class Layout:
    """A grid turned so that periods run down. A line is a row of the file, or a column if `across`.

    A field is a position in a line. `keys` are the fields that hold a line's period, and `labels`
    that period, if any. `ignored` lines may hold numbers, but are known not to be data.
    """

    grid: Grid
    across: bool
    lines: list[list[Cell]]
    keys: tuple[int, ...]
    labels: list[Label | None]
    spelling: Literal["plain", "decimal", "two-digit"] = "plain"
    ignored: frozenset[int] = frozenset()
    notes: tuple[str, ...] = ()

    @cached_property
    def body(self) -> list[int]:
        return [line for line, label in enumerate(self.labels) if label]

    @cached_property
    def body_labels(self) -> list[Label]:
        return [label for label in self.labels if label]

    @cached_property
    def fields(self) -> list[int]:
        return [field for field in range(len(self.lines[0])) if field not in self.keys]

    @cached_property
    def filled(self) -> list[int]:
        """The fields that hold something beside a period."""
        rows = [self.lines[line] for line in self.body]
        return [field for field in self.fields if any(row[field] != "" for row in rows)]

    @cached_property
    def regularity(self) -> int:
        """How many distinct periods follow on from the one before: numbers that only look like
        years, such as an index near 1400, seldom do.
        """
        found = sorted({label[1:] for label in settle(self.body_labels)})
        steps = (
            12 * (after[0] - before[0]) + after[1] - before[1] for before, after in pairwise(found)
        )
        return len(found) + 2 * sum(step <= 12 for step in steps)

    def cells(self, field: int) -> list[Cell]:
        return [self.lines[line][field] for line in self.body]

    def key_text(self, line: int) -> str:
        return " ".join(label_text(self.lines[line][key]) for key in self.keys).strip()

    def heading(self, field: int) -> Cell | None:
        """The last entry in this field before the first period, other than a row of codes' name."""
        above = [line[field] for line in self.lines[: self.body[0]] if line[field] != ""]
        names = [cell for cell in above if not says(CODES, cell) and not says(GROUPS, cell)]
        return names[-1] if names else None

    def is_headed(self, field: int, name: Pattern[str]) -> bool:
        return says(name, self.heading(field))

    def noting(self, sentence: str) -> "Layout":
        return replace(self, notes=(*self.notes, sentence))

    def place(self, line: int) -> str:
        if self.across:
            return self.cell_place(line, self.keys[0])
        return f"row {self.grid.numbers[line]}"

    def field_place(self, field: int) -> str:
        return f"row {self.grid.numbers[field]}" if self.across else f"column {_letter(field)}"

    def cell_place(self, line: int, field: int) -> str:
        row, column = (field, line) if self.across else (line, field)
        return f"row {self.grid.numbers[row]}, column {_letter(column)}"


def padded(grid: Grid) -> list[list[Cell]]:
    width = max(map(len, grid.rows), default=0)
    return [row + [""] * (width - len(row)) for row in grid.rows]


def _letter(position: int) -> str:
    """A spreadsheet's name for a column: A, ..., Z, AA, ..."""
    higher, last = divmod(position, 26)
    return (_letter(higher - 1) if higher else "") + chr(ord("A") + last)
