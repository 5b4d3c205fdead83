"""A paper's committed reference numbers, and how far a build may differ from them."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import pandas as pd

from replikit.conclusions import FRAGILE
from replikit.paper import Paper, load_yaml
from workflow.report.comparisons import exhibit_of

Row = dict[str, str]
# The "absolute" and "relative" gaps allowed, which add up, or "skip" for an unchecked cell.
Tolerance = dict[str, float] | Literal["skip"]
_EXACT: Tolerance = {"absolute": 1e-6, "relative": 1e-6}
_STANDARD_ERRORS = 4  # by which two builds' shares of draws may differ
_FIRST_ROW = 2  # as a spreadsheet numbers them, after the header


def reference_folder(paper: Paper, dataset: str) -> Path:
    return paper.folder / "reference" / dataset


def checked_files(paper: Paper) -> list[Path]:
    """Their paths from the paper's folder in a build, and also from its `reference_folder`."""
    summaries = [Path(f"{name}.csv") for name in ("claims", "variants", "scorecard", "agreement")]
    tables = [Path("tables", f"{name}.csv") for name in paper.spec["tables"]]
    return summaries + tables


class Comparison:
    """One paper's files in two folders. `count` is the number of cells compared so far."""

    def __init__(self, paper: Paper, built: Path, reference: Path) -> None:
        self.paper = paper
        self.built = built
        self.reference = reference
        self.count = 0
        path = paper.folder / "tolerances.yaml"
        self.tolerances: dict[str, dict[str, Tolerance]] = load_yaml(path) if path.exists() else {}

    def differences(self) -> Iterator[str]:
        """A message for each missing file, and for each cell that is outside its tolerance."""
        for file in checked_files(self.paper):
            if not (self.built / file).exists():
                yield f"{self.built / file} is missing"
            elif not (self.reference / file).exists():
                yield f"{self.reference / file} is missing"
            else:
                yield from self._differences_in(file)

    def notebook_differences(self, tables: Path) -> Iterator[str]:
        """Each row of the notebook's `headline` must match a row of that table in `tables`."""
        name = self.paper.spec["headline"]["table"]
        place = f"{self.paper.name}/notebook.csv"
        headline = _read(self.built / "notebook.csv")
        table = _read(tables / f"{name}.csv")
        if headline.empty or not set(headline.columns) <= set(table.columns):
            yield f"{place}: its columns are not among those of {name}"
            return
        entry = "notebook" if "notebook" in self.tolerances else name
        tolerances = {column: self._tolerance(entry, column) for column in headline.columns}
        candidates = table.to_dict("records")
        for number, row in enumerate(headline.to_dict("records"), start=_FIRST_ROW):
            self.count += len(row)
            mismatches = [_differing_columns(row, other, tolerances) for other in candidates]
            fewest = min(mismatches, key=len)
            if fewest:
                columns = ", ".join(fewest)
                yield f"{place}, row {number}: the nearest row of {name} differs in {columns}"

    def _differences_in(self, file: Path) -> Iterator[str]:
        place = f"{self.paper.name}/{file}"
        built = _read(self.built / file)
        reference = _read(self.reference / file)
        if list(built.columns) != list(reference.columns) or len(built) != len(reference):
            yield f"{place}: its rows or columns are not those of the reference"
            return
        pairs = zip(built.to_dict("records"), reference.to_dict("records"), strict=True)
        for number, (row, expected) in enumerate(pairs, start=_FIRST_ROW):
            tolerances = self._row_tolerances(file, row, expected)
            self.count += sum(tolerance != "skip" for tolerance in tolerances.values())
            for column in _differing_columns(row, expected, tolerances):
                yield (
                    f"{place}, row {number} ({_row_name(expected)}), {column}: "
                    f"{row[column]}, not {expected[column]}"
                )

    def _row_tolerances(self, file: Path, row: Row, expected: Row) -> dict[str, Tolerance]:
        """The tolerance of each column."""
        if file.parent.name == "tables":
            return {column: self._tolerance(file.stem, column) for column in row}
        if file.name == "scorecard.csv":
            exceptions = self._scorecard_tolerances(expected)
        elif file.name == "agreement.csv":
            # These follow from the scorecard, whose numbers are checked one by one.
            exceptions = _skipped("close", "reconstructed_close", "error", "reconstructed_error")
        else:
            exceptions = _claim_tolerances(row, expected)
        return {column: exceptions.get(column, _EXACT) for column in row}

    def _scorecard_tolerances(self, expected: Row) -> dict[str, Tolerance]:
        table = exhibit_of(expected["exhibit"], self.paper.spec["tables"])
        ours = reconstructed = self._tolerance(table, expected["column"])
        if f"reconstructed_{table}" in self.tolerances:
            reconstructed = self._tolerance(f"reconstructed_{table}", expected["column"])
        # A band's ends are checked where a table holds them.
        tolerances = _skipped("lower", "upper", "note")
        if ours is not _EXACT:
            # A status follows from its number, and may flip wherever that may move.
            tolerances |= _skipped("status", "reconstructed_status")
        return tolerances | {"replicated": ours, "reconstructed": reconstructed}

    def _tolerance(self, entry: str, column: str) -> Tolerance:
        """That of the first pattern, in this entry of tolerances.yaml, that the column matches."""
        for pattern, tolerance in self.tolerances.get(entry, {}).items():
            if re.fullmatch(pattern, column):
                return tolerance
        return _EXACT


def _claim_tolerances(row: Row, expected: Row) -> dict[str, Tolerance]:
    """For claims.csv and variants.csv.

    A word may differ only where either build says that Monte Carlo error could change it.
    """
    # What these follow from is checked elsewhere: in the tables for the prose, in variants.csv for
    # the counts, and in the scorecard for the reconstruction.
    tolerances = _skipped(
        "evidence",
        "reason",
        "variants_holding",
        "counted_holding",
        "open_to_error",
        "reconstruction",
    )
    if FRAGILE in row["evidence"] or FRAGILE in expected["evidence"]:
        tolerances |= _skipped("verdict", "outcome")
    if "True" in (row.get("open_to_error"), expected.get("open_to_error")):
        tolerances |= _skipped("conclusion")
    for share in ("probability", "power", "false_passes"):
        error = f"{share}_error"
        if row.get(error) and expected[error]:
            error_of_gap = math.hypot(float(row[error]), float(expected[error]))
            tolerances[share] = {"absolute": _STANDARD_ERRORS * error_of_gap}
            tolerances[error] = "skip"
    return tolerances


def _skipped(*columns: str) -> dict[str, Tolerance]:
    return dict.fromkeys(columns, "skip")


def _read(path: Path) -> pd.DataFrame:
    """As text, and without the build's name, which differs if it has a label."""
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    return table.drop(columns="dataset", errors="ignore")


def _row_name(row: Row) -> str:
    """The words in the row's first few cells, by which a reader can find it."""
    first_cells = list(row.values())[:5]
    labels = [text for text in first_cells if text and not _is_number(text)]
    return " ".join(labels)[:70]


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _differing_columns(row: Row, expected: Row, tolerances: dict[str, Tolerance]) -> list[str]:
    return [name for name in row if not _agree(row[name], expected[name], tolerances[name])]


def _agree(text: str, expected: str, tolerance: Tolerance) -> bool:
    if tolerance == "skip" or text == expected:
        return True
    if not (_is_number(text) and _is_number(expected)):
        return False
    allowed = tolerance.get("absolute", 0) + tolerance.get("relative", 0) * abs(float(expected))
    return math.isfinite(allowed) and abs(float(text) - float(expected)) <= allowed
