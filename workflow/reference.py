"""A paper's committed reference numbers, and how far a build may differ from them."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from replikit.conclusions import FRAGILE
from replikit.paper import Paper, load_yaml
from workflow.report.comparisons import exhibit_of

_ERRORS = 4
Row = dict[str, str]
_EXACT = {"absolute": 1e-6, "relative": 1e-6}


def reference_folder(paper: Paper, dataset: str) -> Path:
    return paper.folder / "reference" / dataset


def checked_files(paper: Paper) -> list[Path]:
    """Relative to the paper's folder in a build, and to its `reference_folder`."""
    summaries = [Path(f"{name}.csv") for name in ("claims", "variants", "scorecard", "agreement")]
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

    def notebook_differences(self, tables: Path) -> Iterator[str]:
        """The notebook's headline exhibit, against that table in the folder `tables`."""
        name = self.paper.spec["headline"]["table"]
        place = f"{self.paper.name}/notebook.csv"
        ours, table = _read(self.built / "notebook.csv"), _read(tables / f"{name}.csv")
        if ours.empty or not set(ours) <= set(table):
            yield f"{place}: its columns are not among those of {name}"
            return
        limits = "notebook" if "notebook" in self.tolerances else name
        candidates = table.to_dict("records")
        for number, row in enumerate(ours.to_dict("records"), start=2):
            self.count += len(row)
            gaps = [
                [key for key in row if not _agree(row[key], other[key], self._rule(limits, key))]
                for other in candidates
            ]
            if all(gaps):
                nearest = min(gaps, key=len)
                columns = ", ".join(nearest)
                yield f"{place}, row {number}: the nearest row of {name} differs in {columns}"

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
        if file.name in ("claims.csv", "variants.csv") and "evidence" in row:
            return exact | _claim_tolerances(row, expected)
        if file.name == "agreement.csv":
            # These follow from the scorecard, whose numbers are checked one by one.
            derived = ["close", "reconstructed_close", "error", "reconstructed_error"]
            return exact | dict.fromkeys(derived, "skip")
        if file.name == "scorecard.csv":
            table = exhibit_of(expected["exhibit"], self.paper.spec["tables"])
            rule = self._rule(table, expected["column"])
            # A status follows from its number, and may flip wherever that may move. The bounds are
            # checked where a table holds them.
            status = _EXACT if rule is _EXACT else "skip"
            skipped = dict.fromkeys(["lower", "upper", "note"], "skip")
            numbers = {"replicated": rule, "reconstructed": rule}
            if f"reconstructed_{table}" in self.tolerances:
                numbers["reconstructed"] = self._rule(f"reconstructed_{table}", expected["column"])
            statuses = dict.fromkeys(["status", "reconstructed_status"], status)
            return exact | skipped | numbers | statuses
        return {column: self._rule(file.stem, column) for column in row}

    def _rule(self, table: str, column: str) -> Any:
        """The first of the table's patterns that the column matches."""
        for pattern, rule in self.tolerances.get(table, {}).items():
            if re.fullmatch(pattern, column):
                return rule
        return _EXACT


def _claim_tolerances(row: Row, expected: Row) -> dict[str, Any]:
    """A word may differ only where either build says that Monte Carlo error could change it."""
    # The prose quotes the tables, and variants.csv has the outcomes behind the counts.
    loose = ["evidence", "reason", "variants_holding", "counted_holding", "open_to_error"]
    # The scorecard has the numbers behind this one.
    loose.append("reconstruction")
    if FRAGILE in row["evidence"] + expected["evidence"]:
        loose += ["verdict", "outcome"]
    if "True" in (row.get("open_to_error"), expected.get("open_to_error")):
        loose.append("conclusion")
    tolerances: dict[str, Any] = {column: "skip" for column in loose if column in row}
    for share in ("probability", "power", "false_passes"):
        error = f"{share}_error"
        if row.get(error) and expected[error]:
            gap = _ERRORS * math.hypot(float(row[error]), float(expected[error]))
            tolerances |= {share: {"absolute": gap}, error: "skip"}
    return tolerances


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


def _agree(text: str, expected: str, tolerance: Any) -> bool:
    if tolerance == "skip":
        return True
    if text == expected or not (_is_number(text) and _is_number(expected)):
        return text == expected
    allowed = tolerance.get("absolute", 0) + tolerance.get("relative", 0) * abs(float(expected))
    return math.isfinite(allowed) and abs(float(text) - float(expected)) <= allowed
