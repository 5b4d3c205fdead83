"""Scorecard rows arranged as grids: printed, reconstructed and ours, side by side."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from replikit.labels import exhibit_label
from replikit.paper import Paper

Row = dict[str, Any]


def exhibit_of(scorecard_name: str, exhibits: Iterable[str]) -> str:
    """table_1_mean belongs to table_1. Numbers from the text keep their own name."""
    owners = [name for name in exhibits if f"{scorecard_name}_".startswith(f"{name}_")]
    return max(owners, key=len, default=scorecard_name)


def part_title(paper: Paper, scorecard_name: str) -> str:
    """table_1_mean as "Table 1, mean"."""
    if scorecard_name in paper.spec.get("labels", {}):
        return paper.label(scorecard_name)
    owner = exhibit_of(scorecard_name, [*paper.spec["tables"], *paper.spec["figures"]])
    title = exhibit_label(owner)
    if title == "Added":
        return paper.label(scorecard_name).capitalize()
    part = scorecard_name.removeprefix(owner).strip("_")
    return f"{title}, {paper.label(part)}" if part else title


@dataclass(frozen=True)
class Grid:
    title: str
    rows: list[str]
    columns: list[str]
    cells: dict[tuple[str, str], dict[str, str]]
    rules: list[str]
    has_horizons: bool
    has_reconstruction: bool


def side_by_side(paper: Paper, rows: list[Row]) -> Grid:
    """The rows of one exhibit. Horizons go down, unless they fit across or would leave gaps."""
    horizons = {row["horizon"] for row in rows}
    has_reconstruction = any(not math.isnan(row["reconstructed"]) for row in rows)
    horizons_across = _are_horizons_across(rows, 4 if has_reconstruction else 10)
    cells = {}
    for row in rows:
        down, across = paper.label(row["row"]), paper.label(row["column"])
        if row["horizon"] and len(horizons) > 1:
            if horizons_across:
                across += f", {row['horizon']}"
            else:
                down += f", {row['horizon']}"
        cells[down, across] = _as_text(row)
    return Grid(
        part_title(paper, rows[0]["exhibit"]),
        rows=list(dict.fromkeys(down for down, _ in cells)),
        columns=list(dict.fromkeys(across for _, across in cells)),
        cells=cells,
        rules=list(dict.fromkeys(row["note"].partition(";")[0] for row in rows)),
        has_horizons=len(horizons) > 1,
        has_reconstruction=has_reconstruction,
    )


def _are_horizons_across(rows: list[Row], most_columns: int) -> bool:
    def count(*keys: str) -> int:
        return len({tuple(row[key] for key in keys) for row in rows})

    columns = count("column", "horizon")
    has_fewer_gaps = count("row") * columns < count("row", "horizon") * count("column") / 2
    return columns <= most_columns or has_fewer_gaps


def _as_text(row: Row) -> dict[str, str]:
    printed = f"{row['published']:g}"
    digits = max(2, len(printed.partition(".")[2]))

    def number(value: float) -> str:
        return "none" if math.isnan(value) else f"{value:z.{digits}f}"

    return {
        "published": printed,
        "replicated": number(row["replicated"]),
        "reconstructed": number(row["reconstructed"]),
        "status": row["status"],
        "reconstructed_status": row["reconstructed_status"] or "not_comparable",
        "note": row["note"],
    }
