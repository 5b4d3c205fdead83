"""Building a dataset and writing it, with the record of its series and input files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from data.pinned import download_paths
from data.recipes import annual, bundled, common, observed, own
from data.recipes.record import QUARTERS, Collection
from macrorep.output.files import sha256
from macrorep.output.tables import write_csv

# Each also appears as <name>_adjusted.
ADJUSTED = ("gdp", "cpi", "investment", "stock_index", "loans", "house_price")
RECORDED_OIL = "oil_revenue_recorded"
OwnData = Sequence[Mapping[str, Any]]


def collect(dataset: str, own_data: OwnData) -> dict[str, Collection]:
    raw, pwt = common.transcribed(), common.iran_from("pwt")
    specific = observed.quarterly(raw) if dataset == "observed" else bundled.quarterly(raw, pwt)
    quarterly = {
        name: replace(series, values=series.values.reindex(QUARTERS).rename(name))
        for name, series in (common.quarterly(raw) | specific).items()
    }
    collections = {"quarterly": quarterly, "annual": annual.collect(raw, pwt)}
    derived = {f"{name}_adjusted": name for name in ADJUSTED}
    for entry in own_data:
        own.overlay(collections, entry, [*derived, RECORDED_OIL])
    _match_recorded_oil(quarterly)
    for name, unadjusted in derived.items():
        if name not in quarterly:
            quarterly[name] = common.adjusted(quarterly[unadjusted])
    return collections


def _match_recorded_oil(quarterly: Collection) -> None:
    """Only the workbook's oil revenue is filled: any other is its own recorded form."""
    oil, recorded = quarterly["oil_revenue"], quarterly.get(RECORDED_OIL)
    if recorded is None or (oil.quality == "user" and recorded.quality != "user"):
        quarterly[RECORDED_OIL] = oil


def write_dataset(folder: Path, dataset: str, own_data: OwnData = ()) -> None:
    record = []
    for frequency, collection in collect(dataset, own_data).items():
        table = pd.DataFrame(
            {name: series.values for name, series in collection.items()}, dtype=float
        )
        periods = table.dropna(how="all").index
        table = table.reindex(pd.period_range(periods.min(), periods.max(), name="period"))
        write_csv(folder / f"{frequency}.csv", table.reset_index())
        record += [
            {"name": name, "frequency": frequency, **each.row()}
            for name, each in collection.items()
        ]
    write_csv(folder / "series.csv", pd.DataFrame(record))
    inputs = {f"data/raw/{path.name}": path for path in sorted(common.RAW.glob("*.csv"))}
    if dataset == "observed":
        inputs |= {path.as_posix(): path for path in download_paths()}
    rows = [
        *inputs.items(),
        *((Path(each["file"]).name, Path(each["file"])) for each in own_data),
    ]
    hashes = [{"file": name, "sha256": sha256(path)} for name, path in rows]
    write_csv(folder / "inputs.csv", pd.DataFrame(hashes))
