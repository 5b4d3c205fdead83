"""One paper's part of the report, from the files that its steps wrote."""

import json
import math
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from replikit.labels import exhibit_label
from replikit.paper import MAIN, Paper
from workflow.report.comparisons import Grid, exhibit_of, part_title, side_by_side

SCATTER = "printed_against_ours.png"


@dataclass(frozen=True)
class Exhibit:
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


class Chapter:
    def __init__(self, paper: Paper, folder: Path) -> None:
        self.paper, self.name, self.spec = paper, paper.name, paper.spec
        self.folder, self.scatter = folder, folder / SCATTER
        self._summary = summary = _read_json(folder / "summary.json")
        self._figure_texts = _read_json(folder / "figures.json")
        self.story, self.findings = summary["story"], summary["findings"]
        self.claims, self.scorecard = summary["claims"], summary["scorecard"]
        self.agreement = summary["agreement"]
        self.outcomes = {(row["claim"], row["variant"]): row for row in summary["variants"]}
        self.conclusions = Counter(claim["conclusion"] for claim in self.claims)
        readme = (paper.folder / "README.md").read_text(encoding="utf-8")
        self.prose = dict(re.findall(r"^## (.+)\n((?:(?!^## ).*\n)*)", readme, re.MULTILINE))

        grids = self._grids()
        self.exhibits = [
            self._exhibit(kind, name, grids.pop(name, []))
            for kind in ("tables", "figures")
            for name in self.spec[kind]
        ]
        self.from_text = [grid for unowned in grids.values() for grid in unowned]
        (self.picture,) = (
            exhibit
            for exhibit in self.exhibits
            if (exhibit.kind, exhibit.name) == ("figures", self.spec["headline"]["figure"])
        )

    @property
    def claims_by_weight(self) -> list[dict[str, Any]]:
        """The headline claims first."""
        return sorted(self.claims, key=lambda claim: not claim["headline"])

    def variants(self, other_period: bool) -> dict[str, str]:
        """Descriptions of the main reading and its variants, or of those for another period."""
        found = {} if other_period else {MAIN: "The main reading"}
        for name, variant in self.spec["variants"].items():
            if variant.get("other_period", False) == other_period:
                found[name] = variant["description"]
        return found

    def total(self, column: str) -> int | None:
        """Of a count in the agreement table; None if some exhibit lacks it."""
        total = sum(row[column] for row in self.agreement)
        return None if math.isnan(total) else int(total)

    def title_of(self, scorecard_name: str) -> str:
        return part_title(self.paper, scorecard_name)

    def _grids(self) -> dict[str, list[Grid]]:
        grids: dict[str, list[Grid]] = {}
        for name in dict.fromkeys(row["exhibit"] for row in self.scorecard):
            rows = [row for row in self.scorecard if row["exhibit"] == name]
            owner = exhibit_of(name, [*self.spec["tables"], *self.spec["figures"]])
            grids.setdefault(owner, []).append(side_by_side(self.paper, rows))
        return grids

    def _exhibit(self, kind: str, name: str, comparisons: list[Grid]) -> Exhibit:
        entry, is_table = self.spec[kind][name], kind == "tables"
        texts = self._summary["tables"][name] if is_table else self._figure_texts[name]
        return Exhibit(
            kind,
            name,
            title=f"{exhibit_label(name)}. {entry['title']}",
            path=self.folder / kind / f"{name}.{'csv' if is_table else 'png'}",
            series=entry.get("series", self.spec["series"]),
            notes=texts["notes"],
            caption=texts.get("caption", ""),
            diagnostic=entry.get("diagnostic", False),
            table=texts if is_table else None,
            comparisons=comparisons,
        )


def _read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))
