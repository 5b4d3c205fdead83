"""A paper's committed reference numbers, and how far a build may differ from them."""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from replikit.conclusions import FRAGILE
from replikit.paper import Paper, load_yaml
from workflow.report.content import exhibit_of

Row = dict[str, str]
_EXACT = {"absolute": 1e-6, "relative": 1e-6}


def reference_folder(paper: Paper, dataset: str) -> Path:
    return paper.folder / "reference" / dataset


def checked_files(paper: Paper) -> list[Path]:
    """Relative to the paper's folder in a build, and to its `reference_folder`."""
    summaries = [Path(f"{name}.csv") for name in ("claims", "variants", "scorecard")]
    return [*summaries, *(Path("tables", f"{table}.csv") for table in paper.spec["tables"])]


class Comparison:
    """One paper's files in two folders. `count` is the number of cells compared so far."""

    def __init__(self, paper: Paper, built: Path, reference: Path) -> None:
        self.paper, self.built, self.reference, self.count = paper, built, reference, 0
        path = paper.folder / "tolerances.yaml"
        self.tolerances: dict[str, Any] = load_yaml(path) if path.exists() else {}

    def differences(self) -> Iterator[str]:
        for file in checked_files(self.paper):
            paths = self.built / file, self.reference / file
            if missing := [path for path in paths if not path.exists()]:
                yield f"{missing[0]} is missing"
            else:
                yield from self._compare(file, *map(_read, paths))

    def _compare(self, file: Path, ours: pd.DataFrame, theirs: pd.DataFrame) -> Iterator[str]:
        place = f"{self.paper.name}/{file}"
        if list(ours) != list(theirs) or len(ours) != len(theirs):
            yield f"{place}: its rows or columns are not those of the reference"
            return
        pairs = zip(ours.to_dict("records"), theirs.to_dict("records"), strict=True)
        for number, (row, expected) in enumerate(pairs, start=2):
            for column, tolerance in self._tolerances(file, row, expected).items():
                if tolerance == "skip":
                    continue
                self.count += 1
                if not _agree(row[column], expected[column], tolerance):
                    yield (
                        f"{place}, row {number} ({_row_name(expected)}), {column}: "
                        f"{row[column]}, not {expected[column]}"
                    )

    def _tolerances(self, file: Path, row: Row, expected: Row) -> dict[str, Any]:
        """For each column: "skip", or the absolute and relative gaps allowed."""
        exact: dict[str, Any] = dict.fromkeys(row, _EXACT)
        if "evidence" in row:
            # Evidence quotes the tables, and variants.csv has the outcomes behind the counts.
            fragile = FRAGILE in row["evidence"] + expected["evidence"]
            loose = ["evidence", "variants_holding", *["verdict", "outcome"] * fragile]
            return {column: "skip" if column in loose else _EXACT for column in row}
        if file.name == "scorecard.csv":
            table = exhibit_of(expected["exhibit"], self.paper.spec["tables"])
            rule = self._rule(table, expected["column"])
            # A status follows from its number, and may flip wherever that may move. The bounds are
            # checked where a table holds them.
            status = _EXACT if rule is _EXACT else "skip"
            skipped = dict.fromkeys(["lower", "upper", "note"], "skip")
            return exact | skipped | {"replicated": rule, "status": status}
        return {column: self._rule(file.stem, column) for column in row}

    def _rule(self, table: str, column: str) -> Any:
        """The first of the table's patterns that the column matches."""
        for pattern, rule in self.tolerances.get(table, {}).items():
            if re.fullmatch(pattern, column):
                return rule
        return _EXACT


def _read(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    return table.drop(columns="dataset", errors="ignore")


def _row_name(row: Row) -> str:
    labels = [text for text in list(row.values())[:5] if text and not _is_number(text)]
    return " ".join(labels)[:70]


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
