"""Building a dataset and writing it, with the record of its series and input files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from data.pinned import download_paths
from data.recipes import annual, bundled, common, observed, own, packaged
from data.recipes.record import QUARTERS, Collection
from macrorep.output.files import sha256
from macrorep.output.tables import write_csv

# Each of these also appears as <name>_adjusted.
ADJUSTED = ("gdp", "cpi", "investment", "stock_index", "loans", "house_price")
RECORDED_OIL = "oil_revenue_recorded"
# The entries of `own_data` in the configuration: each names a file, and how to read it.
OwnData = Sequence[Mapping[str, Any]]


def collect(dataset: str, own_data: OwnData) -> dict[str, Collection]:
    """The "quarterly" and the "annual" series, with the user's laid over them."""
    raw = common.transcribed()
    pwt = packaged.penn_world_table()
    specific = observed.quarterly(raw) if dataset == "observed" else bundled.quarterly(raw, pwt)
    quarterly = {
        name: replace(series, values=series.values.reindex(QUARTERS).rename(name))
        for name, series in (common.quarterly(raw) | specific).items()
    }
    collections = {"quarterly": quarterly, "annual": annual.collect(raw, pwt)}
    unadjusted_of = {f"{name}_adjusted": name for name in ADJUSTED}
    for entry in own_data:
        own.overlay(collections, entry, derived=[*unadjusted_of, RECORDED_OIL])
    _match_recorded_oil(quarterly)
    for name, unadjusted in unadjusted_of.items():
        if name not in quarterly:
            quarterly[name] = common.adjusted(quarterly[unadjusted])
    return collections


def _match_recorded_oil(quarterly: Collection) -> None:
    """Only the workbook's oil revenue has filled quarters. Any other is its own recorded form."""
    oil, recorded = quarterly["oil_revenue"], quarterly.get(RECORDED_OIL)
    if recorded is None or (oil.quality == "user" and recorded.quality != "user"):
        quarterly[RECORDED_OIL] = oil


def write_dataset(folder: Path, dataset: str, own_data: OwnData = ()) -> None:
    """Write quarterly.csv, annual.csv, series.csv and inputs.csv."""
    record = []
    for frequency, collection in collect(dataset, own_data).items():
        write_csv(folder / f"{frequency}.csv", _as_table(collection).reset_index())
        for name, series in collection.items():
            record.append({"name": name, "frequency": frequency, **series.row()})
    write_csv(folder / "series.csv", pd.DataFrame(record))
    write_csv(folder / "inputs.csv", _input_hashes(dataset, own_data))


def _as_table(collection: Collection) -> pd.DataFrame:
    """A column for each series, from the first period with any value to the last."""
    table = pd.DataFrame({name: series.values for name, series in collection.items()}, dtype=float)
    periods = table.dropna(how="all").index
    return table.reindex(pd.period_range(periods.min(), periods.max(), name="period"))


def _input_hashes(dataset: str, own_data: OwnData) -> pd.DataFrame:
    inputs = [(f"data/raw/{path.name}", path) for path in sorted(common.RAW.glob("*.csv"))]
    if dataset == "observed":
        inputs += [(path.as_posix(), path) for path in download_paths()]
    for entry in own_data:
        path = Path(entry["file"])
        inputs.append((path.name, path))
    return pd.DataFrame([{"file": name, "sha256": sha256(path)} for name, path in inputs])
