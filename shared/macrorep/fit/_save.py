"""Writing the files of a fit."""

import json
import math
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from macrorep.fit import _plots, _report
from macrorep.fit._results import Results
from macrorep.output._folder import SUMMARY, listed_files, remove_stale
from macrorep.output.files import atomic, write_text
from macrorep.output.plotting import png_bytes
from macrorep.output.tables import write_csv

REPORT = "report.html"


def save(results: Results, folder: Path) -> None:
    # Everything is drawn before anything is written, so that a failure leaves an earlier fit whole.
    pictures = {name: png_bytes(figure) for name, figure in results.figures().items()}
    page = _report.page(results, pictures)
    tables = {f"{name}.csv": table for name, table in results._tables().items()}
    plots = {f"{name}.png": picture for name, picture in pictures.items()}
    files = [*tables, *plots, REPORT]
    summary = _for_json({**results.summary, "files": files})
    summary_text = json.dumps(summary, indent=2, ensure_ascii=False) + "\n"

    input_hashes = results.summary.get("inputs", {}).values()
    remove_stale(folder, listed_files(folder), files, input_hashes)
    for name, table in tables.items():
        write_csv(folder / name, table)
    for name, picture in plots.items():
        with atomic(folder / name) as scratch:
            scratch.write_bytes(picture)
    write_text(folder / REPORT, page)
    write_text(folder / SUMMARY, summary_text)


def possible_files() -> list[str]:
    """The name of every file that a fit of any method may write."""
    table_names = [item.name for item in fields(Results) if item.name not in ("summary", "command")]
    tables = [f"{name}.csv" for name in table_names]
    plots = [f"{name}.png" for name in _plots.NAMES]
    return [*tables, *plots, REPORT, SUMMARY]


def _for_json(value: Any) -> Any:
    """The value in Python's own types. As JSON has neither, NaN becomes null and infinity "inf"."""
    if isinstance(value, Mapping):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
