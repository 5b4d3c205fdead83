"""The files of a fit, and what becomes of an earlier fit's files in the same folder."""

import json
import math
from collections.abc import Collection, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from macrorep.errors import InputError
from macrorep.fit import _plots, _report
from macrorep.fit._results import Results
from macrorep.output.files import atomic, sha256, write_text
from macrorep.output.plotting import png_bytes
from macrorep.output.tables import write_csv

SUMMARY, REPORT = "summary.json", "report.html"


def save(results: Results, folder: Path) -> None:
    # All is drawn before anything is written, so that a failure leaves an earlier fit whole.
    pictures = {name: png_bytes(figure) for name, figure in results.figures().items()}
    page = _report.page(results, pictures)
    tables = {f"{name}.csv": table for name, table in results._tables().items()}
    plots = {f"{name}.png": picture for name, picture in pictures.items()}
    files = [*tables, *plots, REPORT]
    summary = json.dumps(_plain({**results.summary, "files": files}), indent=2, ensure_ascii=False)

    input_hashes = results.summary.get("inputs", {}).values()
    remove_stale(folder, listed_files(folder), files, input_hashes)
    for name, table in tables.items():
        write_csv(folder / name, table)
    for name, picture in plots.items():
        with atomic(folder / name) as scratch:
            scratch.write_bytes(picture)
    write_text(folder / REPORT, page)
    write_text(folder / SUMMARY, summary + "\n")


def require_safe(folder: Path, inputs: Collection[Path]) -> None:
    """Refuse, before the work, a folder in which a result could take an input's place."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file, not a folder")
    tables = [item.name for item in fields(Results) if item.name not in ("summary", "command")]
    names = [*(f"{name}.csv" for name in tables), *(f"{name}.png" for name in _plots.NAMES)]
    written = {(folder / name).resolve() for name in [*names, SUMMARY, REPORT]}
    for path in inputs:
        if path.resolve() in written:
            raise InputError(f"{path}: a result would overwrite this input: choose another --out")


def remove_stale(
    folder: Path, earlier: list[Any], current: list[str], input_hashes: Collection[str]
) -> None:
    """Remove the `earlier` files that are not `current`, unless one has an input's content."""
    stale = [name for name in earlier if name not in (*current, SUMMARY)]
    if not stale:
        return
    # Only a plain name can match an entry of the folder, so nothing outside it is touched.
    for path in list(folder.iterdir()):
        if path.name in stale and path.is_file() and sha256(path) not in input_hashes:
            path.unlink()


def listed_files(folder: Path) -> list[Any]:
    """What our summary in `folder` lists. Any other file of that name lists nothing."""
    try:
        summary = json.loads((folder / SUMMARY).read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    if not (isinstance(summary, dict) and {"method", "files"} <= summary.keys()):
        return []
    return summary["files"] if isinstance(summary["files"], list) else []


def _plain(value: Any) -> Any:
    """Strict JSON has no NaN or infinity: they become null and "inf"."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
