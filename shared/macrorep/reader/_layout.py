"""A grid whose periods have been found, and the names of places in it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

from macrorep.reader._calendar import settle
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._headings import CODES, GROUPS, Heading
from macrorep.reader._labels import Label, label_text
from macrorep.reader._numbers import is_number


@dataclass(frozen=True)
class Layout:
    """A grid, turned if need be so that its periods run down.

    A *line* is a row of the file, or a column if the periods run `across`. A *field* is a position
    in a line. Both are counted from 0. In this file the body is lines 1 and 2, and the only key is
    field 0:

        year, gdp, cpi
        1370, 5.1, 2.0
        1371, 5.3, 2.4
        Source: a bank

    Attributes:
        lines: the cells, as `lines[line][field]`. All lines have the same length.
        keys: the fields that hold a line's period. A year and a season may take one each.
        labels: the period of each line, or None if it has none.
        spelling: how the periods are written. Any but "plain" must still be settled by `_dating`.
        ignored: lines that may hold numbers, but are known not to be data.
        notes: sentences that tell the user what was assumed.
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
        """The lines that have a period."""
        return [line for line, label in enumerate(self.labels) if label]

    @cached_property
    def body_labels(self) -> list[Label]:
        return [label for label in self.labels if label]

    @cached_property
    def fields(self) -> list[int]:
        """The fields other than the keys."""
        return [field for field in range(len(self.lines[0])) if field not in self.keys]

    @cached_property
    def filled(self) -> list[int]:
        """Those of `fields` that are not empty throughout the body."""
        rows = [self.lines[line] for line in self.body]
        return [field for field in self.fields if any(row[field] != "" for row in rows)]

    @cached_property
    def regularity(self) -> int:
        """A score: 1 for each distinct period, and 2 more if it is within a year of the one before.

        Numbers that only look like years, such as an index near 1400, seldom follow on like that.
        """
        dates = sorted({(label.year, label.part, label.day) for label in settle(self.body_labels)})
        months = [12 * year + part for year, part, _ in dates]
        following_on = sum(after - before <= 12 for before, after in pairwise(months))
        return len(dates) + 2 * following_on

    @property
    def is_unbroken(self) -> bool:
        """Whether `regularity` is the highest that a body of this length can have."""
        return self.regularity == len(self.body) + 2 * (len(self.body) - 1)

    def cells(self, field: int) -> list[Cell]:
        """The cells of a field in the body."""
        return [self.lines[line][field] for line in self.body]

    def has_numbers(self, line: int, fields: Iterable[int]) -> bool:
        return any(is_number(self.lines[line][field]) for field in fields)

    def key_text(self, line: int) -> str:
        """What a line holds where its period would stand."""
        return " ".join(label_text(self.lines[line][key]) for key in self.keys).strip()

    def heading(self, field: int) -> Cell | None:
        """The nearest entry above the body in this field, other than the name of a row of codes."""
        for line in reversed(range(self.body[0])):
            cell = self.lines[line][field]
            if cell != "" and not CODES.matches(cell) and not GROUPS.matches(cell):
                return cell
        return None

    def is_headed(self, field: int, kind: Heading) -> bool:
        return kind.matches(self.heading(field))

    def with_labels(self, labels: dict[int, Label]) -> "Layout":
        """The layout in which these lines have these periods, and no other line has one."""
        return replace(self, labels=[labels.get(line) for line in range(len(self.lines))])

    def with_note(self, sentence: str) -> "Layout":
        return replace(self, notes=(*self.notes, sentence))

    def number(self, line: int) -> int:
        """The number of a line's row or column in the file, counted from 1."""
        return line + 1 if self.across else self.grid.numbers[line]

    def place(self, line: int) -> str:
        """Where the user finds a line in the file."""
        if self.across:
            return self.cell_place(line, self.keys[0])
        return f"row {self.grid.numbers[line]}"

    def field_place(self, field: int) -> str:
        return f"row {self.grid.numbers[field]}" if self.across else f"column {_letter(field)}"

    def cell_place(self, line: int, field: int) -> str:
        row, column = (field, line) if self.across else (line, field)
        return f"row {self.grid.numbers[row]}, column {_letter(column)}"


def _letter(position: int) -> str:
    """A spreadsheet's name for a column: A, ..., Z, AA, ..."""
    higher, last = divmod(position, 26)
    letter = chr(ord("A") + last)
    return _letter(higher - 1) + letter if higher else letter
