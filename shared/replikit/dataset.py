"""A built dataset, as papers and notebooks see it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from macrorep.errors import InputError
from replikit import ROOT
from replikit.labels import words

Basis = Literal["same_series", "stand_in", "interpolated"]
FREQUENCIES = {"annual": "Y", "quarterly": "Q"}


def periods_in(spans: str, frequency: str = "Q") -> pd.PeriodIndex:
    """From text such as "1367Q1-1368Q4 1390Q3"."""
    ends = [span.split("-") for span in spans.split()]
    return pd.PeriodIndex(
        [period for each in ends for period in pd.period_range(each[0], each[-1], freq=frequency)],
        freq=frequency,
    )


def _as_written(text: str) -> str:
    """Undo the apostrophe that keeps a spreadsheet from running a user's label."""
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text


@dataclass(frozen=True)
class Dataset:
    """The series of one frequency in `table`, and what is known of each in `record`."""

    name: str
    table: pd.DataFrame
    record: pd.DataFrame

    @classmethod
    def load(cls, build_folder: Path, frequency: str) -> "Dataset":
        folder = build_folder / "data"
        table = pd.read_csv(folder / f"{frequency}.csv", index_col=0)
        table.index = pd.PeriodIndex(
            table.index.astype(str), freq=FREQUENCIES[frequency], name="period"
        )
        record = pd.read_csv(folder / "series.csv", dtype=str, keep_default_na=False).map(
            _as_written
        )
        record = record[record["frequency"] == frequency].set_index("name")
        return cls(build_folder.name, table.rename(columns=_as_written), record)

    def series(self, *names: str) -> pd.DataFrame:
        if missing := [name for name in names if name not in self.table]:
            raise InputError(f"the dataset has no series {', '.join(missing)}")
        return self.table[list(names)]

    def basis(self, names: Sequence[str], first: str, last: str) -> Basis:
        rows, frequency = self.record.loc[list(names)], self.table.index.freqstr
        filled = periods_in(" ".join(rows["interpolated"]), frequency)
        if filled.isin(pd.period_range(first, last, freq=frequency)).any():
            return "interpolated"
        return "stand_in" if (rows["basis"] == "stand_in").any() else "same_series"

    def describe(self, names: Sequence[str]) -> str:
        """The dataset's name, and every stand-in, splice and interpolation among these series."""
        known = self.record["caveat"].reindex(names).dropna()
        groups: dict[str, list[str]] = {}
        for name, caveat in known[known != ""].items():
            groups.setdefault(caveat, []).append(words(name.removesuffix("_adjusted")))
        parts = [f"{', '.join(dict.fromkeys(group))}: {text}" for text, group in groups.items()]
        caveats = f" ({'; '.join(parts)})" if parts else ""
        return f"Dataset: {self.name}{caveats}."


def load_data(frequency: str = "quarterly") -> Dataset:
    """For notebooks: the dataset being built or, run by hand, the best one under results/."""
    built = [
        ROOT / "results" / f"{name}{end}"
        for name in ("observed", "bundled")
        for end in ("", "-quick")
    ]
    for folder in [Path(named)] if (named := os.environ.get("MACROREP_RESULTS")) else built:
        if (folder / "data" / "series.csv").exists():
            return Dataset.load(folder, frequency)
    raise InputError("no dataset is built yet: run `./run dataset` first")
