"""A built dataset, as papers and notebooks see it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from macrorep.errors import InputError
from replikit import ROOT
from replikit.caveats import caveat_within
from replikit.labels import words

Basis = Literal["same_series", "stand_in", "interpolated"]
FREQUENCIES = {"annual": "Y", "quarterly": "Q"}
_BEST_BUILD_FIRST = ("observed", "observed-quick", "bundled", "bundled-quick")


def periods_in(spans: str, frequency: str = "Q") -> pd.PeriodIndex:
    """Every period in text such as "1367Q1-1368Q4 1390Q3"."""
    periods: list[pd.Period] = []
    for span in spans.split():
        first, last = _ends(span, frequency)
        periods.extend(pd.period_range(first, last))
    return pd.PeriodIndex(periods, freq=frequency)


def _ends(span: str, frequency: str) -> tuple[pd.Period, pd.Period]:
    """The first and the last period of "1367Q1-1368Q4", or of a span of one, "1390Q3"."""
    first, _, last = span.partition("-")
    return pd.Period(first, frequency), pd.Period(last or first, frequency)


def _as_written(text: str) -> str:
    """Undo the apostrophe that keeps a spreadsheet from running a user's label as a formula."""
    is_escaped = text.startswith(("'=", "'+", "'-", "'@"))
    return text[1:] if is_escaped else text


@dataclass(frozen=True)
class Dataset:
    """The series of one frequency.

    Attributes:
        table: a row for each period, and a column for each series.
        record: a row for each series, with its source, its basis and its caveat.
    """

    name: str
    table: pd.DataFrame
    record: pd.DataFrame

    @classmethod
    def load(cls, build_folder: Path, frequency: str) -> "Dataset":
        folder = build_folder / "data"
        table = pd.read_csv(folder / f"{frequency}.csv", index_col=0).rename(columns=_as_written)
        periods = table.index.astype(str)
        table.index = pd.PeriodIndex(periods, freq=FREQUENCIES[frequency], name="period")

        record = pd.read_csv(folder / "series.csv", dtype=str, keep_default_na=False)
        record = record[record["frequency"] == frequency].map(_as_written)
        return cls(build_folder.name, table, record.set_index("name"))

    def series(self, *names: str) -> pd.DataFrame:
        missing = [name for name in names if name not in self.table]
        if missing:
            raise InputError(f"the dataset has no series {', '.join(missing)}")
        return self.table[list(names)]

    def basis(self, names: Sequence[str], first: str, last: str) -> Basis:
        """The weakest basis among these series, from period `first` to period `last`."""
        interpolated, bases = self.record["interpolated"], self.record["basis"]
        frequency = self.table.index.freqstr
        for span in " ".join(interpolated[name] for name in names).split():
            start, end = _ends(span, frequency)
            if start <= pd.Period(last, frequency) and pd.Period(first, frequency) <= end:
                return "interpolated"
        if any(bases[name] == "stand_in" for name in names):
            return "stand_in"
        return "same_series"

    def describe(self, names: Sequence[str], years: range | None = None) -> str:
        """The dataset's name, and every stand-in, splice and interpolation among these series.

        If `years` are given, the splices that lie outside them are left out.
        """
        labels_by_caveat: dict[str, list[str]] = {}
        for name in names:
            caveat = self._caveat(name, years)
            label = words(name.removesuffix("_adjusted"))
            if caveat and label not in labels_by_caveat.setdefault(caveat, []):
                labels_by_caveat[caveat].append(label)
        parts = [f"{', '.join(labels)}: {caveat}" for caveat, labels in labels_by_caveat.items()]
        if not parts:
            return f"Dataset: {self.name}."
        return f"Dataset: {self.name} ({'; '.join(parts)})."

    def _caveat(self, name: str, years: range | None) -> str:
        caveat = self.record["caveat"].get(name, "")
        # Seasonal adjustment has used the whole series, so a splice anywhere in it may matter.
        if years is None or name.endswith("_adjusted"):
            return caveat
        return caveat_within(caveat, years)


def load_data(frequency: str = "quarterly") -> Dataset:
    """For notebooks: the dataset being built or, if run by hand, the best one under results/."""
    being_built = os.environ.get("MACROREP_RESULTS")
    if being_built:
        folders = [Path(being_built)]
    else:
        folders = [ROOT / "results" / name for name in _BEST_BUILD_FIRST]
    for folder in folders:
        if (folder / "data" / "series.csv").exists():
            return Dataset.load(folder, frequency)
    raise InputError("no dataset is built yet: run `./run dataset` first")
