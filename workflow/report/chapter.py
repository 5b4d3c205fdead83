"""One paper's part of the report, from the files that its steps wrote."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from replikit.assessment import Assessment
from replikit.conclusions import COUNTED, FRAGILE, Row
from replikit.labels import exhibit_label
from replikit.paper import MAIN, Paper
from workflow.report.comparisons import Grid, exhibit_of, part_title, side_by_side

_MARKS = {"holds": "✓", "fails": "✗", "not_run": "–"}
_MOST_ROWS_SHOWN = 30


@dataclass(frozen=True)
class Exhibit:
    """A table or a figure.

    Attributes:
        kind: "tables" or "figures".
        table: what `tables.as_text` gives, or None for a figure.
        comparisons: the printed numbers that belong to it, beside ours.
    """

    kind: str
    name: str
    title: str
    path: Path
    series: list[str]
    notes: list[str]
    caption: str
    diagnostic: bool
    table: dict[str, Any] | None
    comparisons: list[Grid]

    @property
    def is_folded(self) -> bool:
        """Whether a table is put behind a link, as it is long or a comparison already shows it."""
        if self.table is None:
            return False
        return bool(self.comparisons) or len(self.table["rows"]) > _MOST_ROWS_SHOWN


class Outcome(NamedTuple):
    """One claim under one variant. `left_out` says why it is not counted, or is empty."""

    word: str
    mark: str
    evidence: str
    left_out: str


class Reading(NamedTuple):
    """A source of numbers to compare with print, and its two columns in agreement.csv."""

    name: str
    close: str
    error: str


class Chapter:
    """What the templates show of a paper, whose results are in `folder`."""

    def __init__(self, paper: Paper, folder: Path) -> None:
        self.paper = paper
        self.name = paper.name
        self.spec = paper.spec
        self.folder = folder
        self.scatter = folder / "printed_against_ours.png"
        self.prose = _sections(paper.folder / "README.md")

        summary = _read_json(folder / "summary.json")
        self.story = summary["story"]
        self.findings = summary["findings"]
        self.claims = summary["claims"]
        self.assessment = Assessment(
            self.claims, summary["variants"], summary["scorecard"], summary["agreement"]
        )
        self.outcomes = {
            (row["claim"], row["variant"]): _outcome(row) for row in summary["variants"]
        }

        grids = self._grids()
        texts = {"tables": summary["tables"], "figures": _read_json(folder / "figures.json")}
        self.exhibits = [
            self._exhibit(kind, name, texts[kind][name], grids.pop(name, []))
            for kind in ("tables", "figures")
            for name in self.spec[kind]
        ]
        # The grids that are left belong to no exhibit: their numbers are in the paper's text.
        self.from_text = [grid for remaining in grids.values() for grid in remaining]

    @property
    def opening_figure(self) -> Exhibit:
        figures = {exhibit.name: exhibit for exhibit in self.exhibits if exhibit.kind == "figures"}
        return figures[self.spec["headline"]["figure"]]

    @property
    def headlines_first(self) -> list[Row]:
        return sorted(self.claims, key=lambda claim: not claim["headline"])

    @property
    def readings(self) -> list[Reading]:
        readings = [
            Reading("ours", "close", "error"),
            Reading("baseline", "baseline_close", "baseline_error"),
        ]
        if self.paper.has_reconstruction:
            readings.append(Reading("reconstruction", "reconstructed_close", "reconstructed_error"))
        return readings

    def variants(self, other_period: bool) -> dict[str, str]:
        """Descriptions of the main reading and its variants, or of those for another period."""
        descriptions = {} if other_period else {MAIN: "The main reading"}
        for name, variant in self.spec["variants"].items():
            if variant.get("other_period", False) == other_period:
                descriptions[name] = variant["description"]
        return descriptions

    def title_of(self, scorecard_name: str) -> str:
        return part_title(self.paper, scorecard_name)

    def _grids(self) -> dict[str, list[Grid]]:
        """The printed numbers beside ours, under the name of the exhibit that they belong to."""
        rows_by_name: dict[str, list[Row]] = {}
        for row in self.assessment.scorecard:
            rows_by_name.setdefault(row["exhibit"], []).append(row)
        grids: dict[str, list[Grid]] = {}
        for name, rows in rows_by_name.items():
            exhibit = exhibit_of(name, [*self.spec["tables"], *self.spec["figures"]])
            grids.setdefault(exhibit, []).append(side_by_side(self.paper, rows))
        return grids

    def _exhibit(self, kind: str, name: str, texts: dict[str, Any], grids: list[Grid]) -> Exhibit:
        entry = self.spec[kind][name]
        is_table = kind == "tables"
        suffix = "csv" if is_table else "png"
        return Exhibit(
            kind,
            name,
            title=f"{exhibit_label(name)}. {entry['title']}",
            path=self.folder / kind / f"{name}.{suffix}",
            series=entry.get("series", self.spec["series"]),
            notes=texts["notes"],
            caption=texts.get("caption", ""),
            diagnostic=entry.get("diagnostic", False),
            table=texts if is_table else None,
            comparisons=grids,
        )


def _outcome(row: Row) -> Outcome:
    """From a row of variants.csv."""
    mark = _MARKS[row["outcome"]]
    if FRAGILE in row["evidence"]:
        mark += "?"
    if "NOT CONVERGED" in row["evidence"]:
        mark += "!"
    needs_no_reason = row["counted"] == COUNTED or row["variant"] == MAIN
    left_out = "" if needs_no_reason or row["outcome"] == "not_run" else row["counted"]
    return Outcome(row["outcome"], mark, row["evidence"], left_out)


def _sections(readme: Path) -> dict[str, str]:
    """The text under each second-level heading."""
    text = readme.read_text(encoding="utf-8")
    sections = {}
    for section in re.split(r"^## ", text, flags=re.MULTILINE)[1:]:
        heading, _, body = section.partition("\n")
        sections[heading] = body
    return sections


def _read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))
