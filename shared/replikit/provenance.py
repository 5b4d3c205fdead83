"""Making an exhibit, with a last note that says which data it rests on."""

from dataclasses import replace
from typing import Any

import pandas as pd

from replikit.estimates import Estimates
from replikit.exhibits import Plot, Table
from replikit.paper import Task


class _WatchedResults(dict[Task, Any]):
    """A paper's results, which note the variants that are read from them."""

    def __init__(self, results: dict[Task, Any]) -> None:
        super().__init__(results)
        self.variants_read: set[str] = set()

    def __getitem__(self, task: Task) -> Any:
        self.variants_read.add(task.variant)
        return super().__getitem__(task)


def make_table(estimates: Estimates, name: str) -> Table:
    return _make(estimates, "tables", name)


def make_plot(estimates: Estimates, name: str) -> Plot:
    return _make(estimates, "figures", name)


def _make(estimates: Estimates, kind: str, name: str) -> Any:
    """Call the function `name` in the paper's tables.py or figures.py, and complete its notes."""
    results = _WatchedResults(estimates.results)
    function = getattr(estimates.paper.module(kind), name)
    exhibit = function(replace(estimates, results=results))

    spec = estimates.paper.spec
    entry = spec[kind][name]
    years = _years_used(estimates, results.variants_read)
    sentences = [
        entry.get("stand_in", spec.get("stand_in")),
        estimates.data.describe(entry.get("series", spec["series"]), years),
    ]
    if estimates.paper.quick:
        sentences.append("This quick build has too few draws to rely on.")
    data_note = " ".join(sentence for sentence in sentences if sentence)
    own_notes = [note for note in exhibit.notes if note]
    return replace(exhibit, notes=[*own_notes, data_note])


def _years_used(estimates: Estimates, variants: set[str]) -> range | None:
    """The years that the samples of these variants span, and one before, for growth rates.

    An exhibit that reads no estimate may use any part of the dataset, so its years are unknown.
    """
    if not variants:
        return None
    readings = [estimates.paper.settings(variant) for variant in variants]
    first = min(pd.Period(str(settings["first"])).year for settings in readings)
    last = max(pd.Period(str(settings["last"])).year for settings in readings)
    return range(first - 1, last + 1)
