"""Comparing a build with the committed reference numbers."""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from macrorep.errors import InputError, MacrorepError
from pipeline import ROOT
from pipeline.build import Build, load_yaml
from pipeline.paper import Paper, find_papers
from pipeline.report.content import exhibit_of
from pipeline.verdicts import FRAGILE

REFERENCE = ROOT / "reference"
_EXACT = {"absolute": 1e-6, "relative": 1e-6}
_SHOWN = 40


def checked_files(papers: Mapping[str, Paper]) -> list[Path]:
    """Relative to a build's folder, and to reference/<dataset>/."""
    files = [Path("claims.csv"), Path("scorecard.csv")]
    for name, paper in papers.items():
        files += [
            Path(name, "variants.csv"),
            *(Path(name, "tables", f"{table}.csv") for table in paper.spec["tables"]),
        ]
    return files


def run(build: Build) -> None:
    if build.quick or build.own_data or build.samples:
        raise InputError(
            "there are no reference numbers for a quick build, or one with its own data or samples"
        )
    comparison = Comparison(build.folder, REFERENCE / build.dataset, find_papers())
    if found := list(comparison.differences()):
        more = [f"and {len(found) - _SHOWN} more"] * (len(found) > _SHOWN)
        heading = f"{build.folder} differs from the reference in {len(found)} places:"
        raise MacrorepError("\n  ".join([heading, *found[:_SHOWN], *more]))
    print(
        f"{build.folder} agrees with the reference: {comparison.count:,} cells, within their "
        "tolerances."
    )


class Comparison:
    def __init__(self, built: Path, reference: Path, papers: Mapping[str, Paper]) -> None:
        self.built, self.reference, self.papers, self.count = built, reference, papers, 0
        self.tolerances: dict[str, Any] = {
            name: load_yaml(path) if (path := paper.folder / "tolerances.yaml").exists() else {}
            for name, paper in papers.items()
        }

    def differences(self) -> Iterator[str]:
        for file in checked_files(self.papers):
            if missing := [
                folder / file
                for folder in (self.built, self.reference)
                if not (folder / file).exists()
            ]:
                yield f"{missing[0]} is missing"
                continue
            ours, theirs = (
                pd.read_csv(folder / file, dtype=str, keep_default_na=False).drop(
                    columns="dataset", errors="ignore"
                )
                for folder in (self.built, self.reference)
            )
            if list(ours) != list(theirs) or len(ours) != len(theirs):
                yield f"{file}: its rows or columns are not those of the reference"
                continue
            pairs = zip(ours.to_dict("records"), theirs.to_dict("records"), strict=True)
            for number, (row, expected) in enumerate(pairs, start=2):
                for column, tolerance in self._tolerances(file, row, expected).items():
                    self.count += tolerance != "skip"
                    if tolerance != "skip" and not _agree(row[column], expected[column], tolerance):
                        name = " ".join(
                            text
                            for text in list(expected.values())[:5]
                            if text and not _is_number(text)
                        )
                        yield (
                            f"{file}, row {number} ({name[:70]}), {column}: {row[column]}, not "
                            f"{expected[column]}"
                        )

    def _tolerances(
        self, file: Path, row: dict[str, str], expected: dict[str, str]
    ) -> dict[str, Any]:
        """For each column: "skip", or the absolute and relative gaps allowed."""
        exact: dict[str, Any] = dict.fromkeys(row, _EXACT)
        if "evidence" in row:
            # Evidence quotes the tables, and variants.csv has the outcomes behind the counts.
            fragile = FRAGILE in row["evidence"] + expected["evidence"]
            loose = ["evidence", "variants_holding", *["verdict", "outcome"] * fragile]
            return {column: "skip" if column in loose else _EXACT for column in row}
        if file.name == "scorecard.csv":
            paper = self.papers.get(expected["paper"])
            table = exhibit_of(expected["exhibit"], paper.spec["tables"] if paper else ())
            rule = self._rule(expected["paper"], table, expected["column"])
            # A status follows from its number, and may flip wherever that may move. The bounds are
            # checked where a table holds them.
            status = _EXACT if rule is _EXACT else "skip"
            skipped = dict.fromkeys(["lower", "upper", "note"], "skip")
            return exact | skipped | {"replicated": rule, "status": status}
        return {column: self._rule(file.parts[0], file.stem, column) for column in row}

    def _rule(self, paper: str, table: str, column: str) -> Any:
        """The first of the table's patterns that the column matches."""
        patterns = self.tolerances.get(paper, {}).get(table, {})
        return next(
            (rule for pattern, rule in patterns.items() if re.fullmatch(pattern, column)), _EXACT
        )


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _agree(text: str, expected: str, tolerance: Mapping[str, float]) -> bool:
    if text == expected or not (_is_number(text) and _is_number(expected)):
        return text == expected
    allowed = tolerance.get("absolute", 0) + tolerance.get("relative", 0) * abs(float(expected))
    return math.isfinite(allowed) and abs(float(text) - float(expected)) <= allowed
