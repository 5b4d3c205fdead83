"""The folder that `--out` names: keeping inputs safe, and clearing away an earlier run's files."""

import json
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from macrorep.errors import InputError
from macrorep.output.files import sha256

SUMMARY = "summary.json"


def require_safe(folder: Path, result_names: Iterable[str], inputs: Iterable[Path]) -> None:
    """Refuse a folder in which a result could take the place of an input."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file, not a folder")
    results = {(folder / name).resolve() for name in result_names}
    for path in inputs:
        if path.resolve() in results:
            raise InputError(f"{path}: a result would overwrite this input: choose another --out")


def listed_files(folder: Path) -> list[Any]:
    """The files that the summary in `folder` lists, or none if macrorep did not write it."""
    try:
        summary = json.loads((folder / SUMMARY).read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    is_ours = isinstance(summary, dict) and "method" in summary
    if is_ours and isinstance(summary.get("files"), list):
        return summary["files"]
    return []


def remove_stale(
    folder: Path, earlier: list[Any], current: list[str], input_hashes: Collection[str]
) -> None:
    """Remove the `earlier` files that are not `current`, unless one has an input's content."""
    stale = [name for name in earlier if name not in current and name != SUMMARY]
    if not stale:
        return
    # Only a plain name can match an entry of the folder, so nothing outside it is touched.
    for path in list(folder.iterdir()):
        if path.name in stale and path.is_file() and sha256(path) not in input_hashes:
            path.unlink()
