"""Where the table lies in a grid: its periods, its names, and the titles and footers around it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from macrorep.errors import InputError
from macrorep.reader._grid import Cell, Grid
from macrorep.reader._labels import Label, label_text, parse_label
from macrorep.reader._numbers import is_missing, is_number

_SUMMARY = re.compile(r"(grand )?(total|sum|mean|average|جمع|مجموع|میانگین|متوسط|کل)\b", re.I)


@dataclass(frozen=True)
class Layout:
    """A grid turned so that periods run down. A line is a row of the file, or a column if `across`.

    `keys` are the positions in a line that hold its period, and `labels` that period, if any.
    """

    grid: Grid
    across: bool
    lines: list[list[Cell]]
    keys: tuple[int, ...]
    labels: list[Label | None]

    @property
    def body(self) -> list[int]:
        return [line for line, label in enumerate(self.labels) if label]

    @property
    def regularity(self) -> int:
        """How many distinct periods follow on from the one before: numbers that only look like
        years, such as an index near 1400, seldom do.
        """
        found = sorted({label[1:] for label in self.labels if label})
        steps = (
            12 * (after[0] - before[0]) + after[1] - before[1] for before, after in pairwise(found)
        )
        return len(found) + 2 * sum(step <= 12 for step in steps)

    def place(self, line: int) -> str:
        if self.across:
            return f"row {self.grid.numbers[self.keys[0]]}, column {_letter(line)}"
        return f"row {self.grid.numbers[line]}"

    def field_place(self, field: int) -> str:
        return f"row {self.grid.numbers[field]}" if self.across else f"column {_letter(field)}"

    def cell_place(self, line: int, field: int) -> str:
        row, column = (field, line) if self.across else (line, field)
        return f"row {self.grid.numbers[row]}, column {_letter(column)}"


def _letter(position: int) -> str:
    """A spreadsheet's name for a column: A, ..., Z, AA, ..."""
    higher, last = divmod(position, 26)
    return (_letter(higher - 1) if higher else "") + chr(ord("A") + last)


def _candidates(grid: Grid) -> Iterator[Layout]:
    width = max(map(len, grid.rows), default=0)
    down = [row + [""] * (width - len(row)) for row in grid.rows]
    for across, lines in ((False, down), (True, [list(line) for line in zip(*down, strict=True)])):
        used = [i for i in range(len(lines[0]) if lines else 0) if any(row[i] for row in lines)]
        # Periods stand near the start or, in a table laid out right to left, at the end.
        near_edge = dict.fromkeys([*used[: 12 if across else 4], *used[-2:]])
        for key in near_edge:
            labels = [parse_label(label_text(line[key])) for line in lines]
            yield Layout(grid, across, lines, (key,), labels)
            if any(label and label.kind == "year" for label in labels):
                for part in (key + 1, key - 1):
                    if part in used:
                        joined = _year_and_part(lines, key, part)
                        yield Layout(grid, across, lines, (key, part), joined)


def _year_and_part(lines: list[list[Cell]], year: int, part: int) -> list[Label | None]:
    """A year may be written once, as in a merged cell, and then holds until the next."""
    labels, current = [], ""
    for line in lines:
        current = label_text(line[year]) or current
        label = parse_label(f"{current} {label_text(line[part])}")
        labels.append(label if label and label.kind != "year" else None)
    years = [label.year for label in labels if label]
    # With one row a year, the neighbour is a series that happens to hold small whole numbers.
    return labels if len(set(years)) < len(years) else [None] * len(lines)


def find_layout(grid: Grid) -> Layout | None:
    layouts = [layout for layout in _candidates(grid) if layout.body and len(layout.lines[0]) > 1]
    return max(layouts, key=lambda layout: layout.regularity, default=None)


def find_series(layout: Layout, header: int | None) -> dict[str, int]:
    """Each series' name and position in a line, once nothing that looks like data is left out."""
    lines, body = layout.lines, layout.body
    others = [field for field in range(len(lines[0])) if field not in layout.keys]
    filled = [field for field in others if any(lines[line][field] != "" for line in body)]
    names_line = _names_line(layout, filled, header)
    for line, cells in enumerate(lines):
        if layout.labels[line] is None and line > (names_line if header else -1):
            _require_no_data(layout, line, [cells[field] for field in filled])
    _require_whole_rows(layout, names_line)
    series: dict[str, int] = {}
    for field in others:
        name = re.sub(r"^'(?=[=+\-@])", "", label_text(lines[names_line][field]))
        values = [label_text(lines[line][field]) for line in body]
        if not name and field in filled and not _is_counter(values):
            line = next(line for line in body if lines[line][field] != "")
            raise InputError(
                f"{layout.cell_place(line, field)}: this value has no series name: add the name, "
                "or put quotes round numbers that contain the separator"
            )
        if name in series:
            raise InputError(
                f"{layout.field_place(field)}: the name {name!r} is repeated from "
                f"{layout.field_place(series[name])}"
            )
        # With periods across, titles and footers are rows with a name and nothing else.
        if name and (field in filled or not layout.across):
            series[name] = field
    return series


def _is_counter(values: list[str]) -> bool:
    return any(values == [str(start + i) for i in range(len(values))] for start in (0, 1))


def _names_line(layout: Layout, filled: list[int], header: int | None) -> int:
    before = range(layout.body[0])
    unit = "column" if layout.across else "row"
    numbers = [line + 1 if layout.across else layout.grid.numbers[line] for line in before]
    if header is not None:
        if header not in numbers:
            raise InputError(f"--header {header} is not a {unit} with text before the first period")
        return numbers.index(header)
    if not filled:
        raise InputError(f"{layout.place(layout.body[0])}: there are periods but no values")
    texts = [[layout.lines[line][field] for field in filled] for line in before]
    names = [sum(not is_missing(cell) and not is_number(cell) for cell in row) for row in texts]
    if not any(names):
        for line in before:
            _require_no_data(layout, line, texts[line])
        raise InputError(
            f"{layout.place(layout.body[0])}: no series names stand before the first period: "
            f"add a {unit} of names"
        )
    best = [line for line in before if names[line] == max(names)]
    # What stands above an empty row is a title.
    best = [line for line in best if numbers[best[-1]] - numbers[line] == best[-1] - line]
    if len(best) > 1:
        raise InputError(
            f"the series names could be in {unit} {numbers[best[0]]} or {numbers[best[1]]}: "
            "give its number with --header"
        )
    return best[0]


def _require_no_data(layout: Layout, line: int, values: list[Cell]) -> None:
    """A line with no period is a title, a note or a total, unless it holds numbers."""
    label = " ".join(label_text(layout.lines[line][key]) for key in layout.keys).strip()
    if any(map(is_number, values)) and not _SUMMARY.match(label):
        cause = f"{label[:60]!r} is not a period" if label else "the period is empty"
        raise InputError(
            f"{layout.place(line)}: there are numbers here, but {cause}: write periods such as "
            "1370, 1370Q1 or 1370-01, with four-digit years"
        )


def _require_whole_rows(layout: Layout, names_line: int) -> None:
    """In a text file a short row has lost a cell, and nothing says which."""
    grid = layout.grid
    if grid.separator is None:
        return
    if layout.across:
        first = layout.body[0]
        rows = [i for i, row in enumerate(grid.rows) if any(map(is_number, row[first:]))]
        needed = layout.body[-1] + 1
    else:
        rows = layout.body
        needed = max(i + 1 for i, cell in enumerate(grid.rows[names_line]) if cell != "")
    for row in rows:
        if len(grid.rows[row]) < needed:
            raise InputError(
                f"row {grid.numbers[row]}: there are {len(grid.rows[row])} cells where the header "
                f"has {needed}: keep the separators of empty cells"
            )
