"""A user's files, laid over a dataset."""

from collections.abc import Collection as Names
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from data.recipes.record import Collection, Recorded
from macrorep.errors import InputError
from macrorep.output.files import sha256
from macrorep.periods import to_solar_hijri
from macrorep.reader import read_table
from replikit.dataset import FREQUENCIES


def overlay(
    collections: Mapping[str, Collection], entry: Mapping[str, Any], derived: Names[str]
) -> None:
    """Put the series of the file that `entry` names into the collection of their frequency.

    A column replaces the whole of the series with its name: nothing is spliced. A quarterly column
    with a new name joins the FAVAR panel. `derived` names the series that will be made later,
    which a user may supply too.
    """
    options = dict(entry)
    path = Path(options.pop("file"))
    slow = options.pop("slow", [])
    table = _read(path, options)
    frequency = _frequency(table, path)
    collection = collections[frequency]
    _require_known(slow, table.columns, f"{path}: slow")
    if frequency == "annual":
        _require_known(table.columns, collection, f"{path}: annual series can only replace others")
    if empty := [name for name in table if table[name].isna().all()]:
        raise InputError(f"{path}: no values in {', '.join(empty)}")
    if "period" in table:
        raise InputError(f"{path}: a series cannot be called period")
    source = f"{path.name}, SHA-256 {sha256(path)}"
    for name, values in table.items():
        if name in collection and collection[name].quality == "user":
            raise InputError(f"{path}: {name} is also in {collection[name].source}")
        if name in collection or name in derived:
            panel = ""
            print(f"{path.name}: {name} replaces the dataset series")
        else:
            panel = "slow" if name in slow else "fast"
            print(f"{path.name}: {name} joins the FAVAR panel")
        collection[name] = Recorded(
            values,
            "The user's series",
            "as in the user's file",
            source,
            "user",
            caveat=f"from {path.name}",
            panel=panel,
        )


def _read(path: Path, options: dict[str, Any]) -> pd.DataFrame:
    """The file's table by Solar Hijri period. The reader's notes and warnings are printed."""
    if "header" in options:
        options["header"] = int(options["header"])
    table = read_table(path, **options)
    if not isinstance(table.index, pd.PeriodIndex):
        raise InputError(f"{path}: the file has no periods: date its rows with the key `start`")
    for remark in [*table.attrs.get("notes", []), *table.attrs.get("warnings", [])]:
        print(f"{path.name}: {remark}")
    table.attrs = {}
    table.index = to_solar_hijri(table.index)
    return table


def _frequency(table: pd.DataFrame, path: Path) -> str:
    for name, code in FREQUENCIES.items():
        if table.index.freqstr.startswith(code):
            return name
    raise InputError(f"{path}: the papers use quarterly and annual series, and this is monthly")


def _require_known(wanted: Names[str], known: Names[str], place: str) -> None:
    if unknown := [name for name in wanted if name not in known]:
        choices = ", ".join(known)
        raise InputError(f"{place}: there is no {', '.join(unknown)}; choose from {choices}")
