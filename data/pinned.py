"""Fetching the pinned files of the observed dataset. Nothing else here uses the network."""

import csv
import os
import time
from collections.abc import Mapping
from http.client import HTTPException
from pathlib import Path
from typing import BinaryIO
from urllib.error import HTTPError
from urllib.request import urlopen

from tqdm import tqdm

from macrorep.errors import MacrorepError
from macrorep.output.files import atomic, sha256
from replikit import ROOT

# Like results/, this is under the working directory, so an installed package is never written to.
DOWNLOADS = Path("data/downloads")


def download_list() -> list[dict[str, str]]:
    with (ROOT / "data" / "downloads.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def download_paths() -> list[Path]:
    return [DOWNLOADS / entry["file"] for entry in download_list()]


def are_downloaded() -> bool:
    return all(path.exists() for path in download_paths())


class DownloadError(MacrorepError):
    pass


def fetch_missing() -> None:
    """Bring every file that is absent or altered, from MACROREP_MIRROR if that is set."""
    mirror = None
    if named := os.environ.get("MACROREP_MIRROR"):
        mirror = Path(os.environ.get("MACROREP_CALLER", "."), named)
    for entry in download_list():
        path = DOWNLOADS / entry["file"]
        if not (path.exists() and sha256(path) == entry["sha256"]):
            fetch(entry, path, mirror)
        print(f"{path}: checked (licence: {entry['licence']})")


def fetch(
    entry: Mapping[str, str],
    path: Path,
    mirror: Path | None = None,
    *,
    tries: int = 4,
    timeout: float = 30,
    pause: float = 1,
) -> None:
    """Put the file at `path` only if all of it arrives with the pinned hash."""
    source = mirror / entry["file"] if mirror else entry["url"]
    for attempt in range(1, tries + 1):
        try:
            with atomic(path) as scratch:
                with (
                    source.open("rb")
                    if isinstance(source, Path)
                    else urlopen(source, timeout=timeout) as stream
                ):
                    _copy(stream, scratch, entry)
                if (found := sha256(scratch)) != entry["sha256"]:
                    raise DownloadError(
                        f"{entry['file']}: wrong SHA-256 from {source}: expected "
                        f"{entry['sha256']}, got {found}. Nothing was saved"
                    )
            return
        except (OSError, HTTPException) as error:
            refused = (
                isinstance(error, HTTPError) and error.code < 500 and error.code not in (408, 429)
            )
            if mirror or refused or attempt == tries:
                hint = (
                    ""
                    if mirror
                    else " With a copy of the files, set MACROREP_MIRROR to its folder."
                )
                raise DownloadError(
                    f"{entry['file']}: could not get {source} (try {attempt}): {error}. "
                    f"Nothing was saved.{hint}"
                ) from None
            time.sleep(pause * 2 ** (attempt - 1))


def _copy(stream: BinaryIO, target: Path, entry: Mapping[str, str]) -> None:
    size, received = int(entry["bytes"]), 0
    bar = tqdm(desc=entry["file"], total=size, unit="B", unit_scale=True, leave=False, disable=None)
    with bar, target.open("wb") as file:
        # A little too much is enough to fail the hash; the rest is not worth waiting for.
        while received <= size and (chunk := stream.read(2**15)):
            received += file.write(chunk)
            bar.update(len(chunk))
    if getattr(stream, "length", None) and received < size:
        raise ConnectionError(f"the transfer was cut after {received} of {size} bytes")
