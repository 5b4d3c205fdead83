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
    """Each column replaces its namesake whole: nothing is spliced. New quarterly ones are added.

    `derived` names the series that will be made later, which a user may supply too.
    """
    options = dict(entry)
    path, slow = Path(options.pop("file")), options.pop("slow", [])
    if "header" in options:
        options["header"] = int(options["header"])
    table = read_table(path, **options)
    if not isinstance(table.index, pd.PeriodIndex):
        raise InputError(f"{path}: the file has no periods: date its rows with the key `start`")
    for remark in [*table.attrs.get("notes", []), *table.attrs.get("warnings", [])]:
        print(f"{path.name}: {remark}")
    table.attrs = {}
    frequency = {code: name for name, code in FREQUENCIES.items()}.get(table.index.freqstr[0])
    if frequency is None:
        raise InputError(f"{path}: the papers use quarterly and annual series, and this is monthly")
    table.index, target = to_solar_hijri(table.index), collections[frequency]
    _require_known(slow, table.columns, f"{path}: slow")
    if frequency == "annual":
        _require_known(table.columns, target, f"{path}: annual series can only replace others")
    if empty := [name for name in table if table[name].isna().all()]:
        raise InputError(f"{path}: no values in {', '.join(empty)}")
    if "period" in table:
        raise InputError(f"{path}: a series cannot be called period")
    source = f"{path.name}, SHA-256 {sha256(path)}"
    for name, values in table.items():
        if name in target and target[name].quality == "user":
            raise InputError(f"{path}: {name} is also in {target[name].source}")
        replaces = name in target or name in derived
        target[name] = Recorded(
            values,
            "The user's series",
            "as in the user's file",
            source,
            "user",
            caveat=f"from {path.name}",
            panel="" if replaces else "slow" if name in slow else "fast",
        )
        role = "replaces the dataset series" if replaces else "joins the FAVAR panel"
        print(f"{path.name}: {name} {role}")


def _require_known(wanted: Names[str], known: Names[str], place: str) -> None:
    if unknown := [name for name in wanted if name not in known]:
        choices = ", ".join(known)
        raise InputError(f"{place}: there is no {', '.join(unknown)}; choose from {choices}")
