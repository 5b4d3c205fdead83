"""Scorecard rows arranged as grids: printed, reconstructed and ours, side by side."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from replikit.labels import ADDED, exhibit_label
from replikit.paper import Paper

Row = dict[str, Any]
_MARKS = {"close": "✓", "differs": "✗", "not_comparable": "–"}


class Number(NamedTuple):
    """One of our numbers as text, with its status in the scorecard."""

    text: str
    status: str

    @property
    def mark(self) -> str:
        return _MARKS[self.status]


class GridCell(NamedTuple):
    printed: str
    ours: Number
    reconstructed: Number
    note: str


@dataclass(frozen=True)
class Grid:
    """One exhibit's printed numbers beside ours.

    Attributes:
        cells: indexed by a row's label and a column's. There may be gaps.
        rules: by which its numbers are close.
        obstacles: why some of its numbers cannot be compared.
    """

    title: str
    rows: list[str]
    columns: list[str]
    cells: dict[tuple[str, str], GridCell]
    rules: list[str]
    obstacles: list[str]
    has_horizons: bool
    has_reconstruction: bool


def exhibit_of(scorecard_name: str, exhibits: Iterable[str]) -> str:
    """The exhibit that a name in the scorecard is part of, as table_1_mean is of table_1.

    Numbers from the paper's text are part of no exhibit, and keep their own name.
    """
    candidates = [
        name for name in exhibits if scorecard_name == name or scorecard_name.startswith(f"{name}_")
    ]
    return max(candidates, key=len, default=scorecard_name)


def part_title(paper: Paper, scorecard_name: str) -> str:
    """Write table_1_mean as "Table 1, mean", unless the paper has a label for it."""
    if scorecard_name in paper.spec.get("labels", {}):
        return paper.label(scorecard_name)
    exhibit = exhibit_of(scorecard_name, [*paper.spec["tables"], *paper.spec["figures"]])
    title = exhibit_label(exhibit)
    if title == ADDED:
        return paper.label(scorecard_name).capitalize()
    part = scorecard_name.removeprefix(exhibit).strip("_")
    return f"{title}, {paper.label(part)}" if part else title


def side_by_side(paper: Paper, rows: list[Row]) -> Grid:
    """Arrange the scorecard's rows for one exhibit."""
    has_horizons = _distinct(rows, "horizon") > 1
    has_reconstruction = any(not math.isnan(row["reconstructed"]) for row in rows)
    horizons_across = _are_horizons_across(rows, most_columns=4 if has_reconstruction else 10)
    cells = {}
    for row in rows:
        row_label = paper.label(row["row"])
        column_label = paper.label(row["column"])
        if has_horizons and row["horizon"]:
            if horizons_across:
                column_label += f", {row['horizon']}"
            else:
                row_label += f", {row['horizon']}"
        cells[row_label, column_label] = _cell(row)
    return Grid(
        part_title(paper, rows[0]["exhibit"]),
        rows=list(dict.fromkeys(row_label for row_label, _ in cells)),
        columns=list(dict.fromkeys(column_label for _, column_label in cells)),
        cells=cells,
        rules=_rule_texts(row for row in rows if row["status"] != "not_comparable"),
        obstacles=_rule_texts(row for row in rows if row["status"] == "not_comparable"),
        has_horizons=has_horizons,
        has_reconstruction=has_reconstruction,
    )


def _rule_texts(rows: Iterable[Row]) -> list[str]:
    """Each once. A row's note opens with the text of its rule, which warnings may follow."""
    return list(dict.fromkeys(row["note"].split(";")[0] for row in rows))


def _are_horizons_across(rows: list[Row], most_columns: int) -> bool:
    """Horizons go across if they fit, or if going down would make a grid over twice as large."""
    columns_if_across = _distinct(rows, "column", "horizon")
    cells_if_across = _distinct(rows, "row") * columns_if_across
    cells_if_down = _distinct(rows, "row", "horizon") * _distinct(rows, "column")
    return columns_if_across <= most_columns or cells_if_down > 2 * cells_if_across


def _distinct(rows: list[Row], *keys: str) -> int:
    """How many combinations of these keys' values occur."""
    return len({tuple(row[key] for key in keys) for row in rows})


def _cell(row: Row) -> GridCell:
    """Our numbers get as many decimals as the printed one, and at least two."""
    printed = f"{row['published']:g}"
    _, _, decimals = printed.partition(".")
    digits = max(2, len(decimals))

    def number(value: float, status: str) -> Number:
        text = "none" if math.isnan(value) else f"{value:z.{digits}f}"
        return Number(text, status or "not_comparable")

    return GridCell(
        printed,
        ours=number(row["replicated"], row["status"]),
        reconstructed=number(row["reconstructed"], row["reconstructed_status"]),
        note=row["note"],
    )
