"""Fetching the pinned files of the observed dataset. Nothing else here uses the network."""

import csv
import os
import time
from collections.abc import Mapping
from http import HTTPStatus
from http.client import HTTPException
from pathlib import Path
from typing import BinaryIO
from urllib.error import HTTPError
from urllib.request import urlopen

from macrorep.errors import MacrorepError
from macrorep.output.files import atomic, sha256
from replikit import ROOT

# Like results/, this is under the working directory, so an installed package is never written to.
DOWNLOADS = Path("data/downloads")


def download_list() -> list[dict[str, str]]:
    """The rows of downloads.csv: `file`, `url`, `bytes`, `sha256` and `licence`."""
    with (ROOT / "data" / "downloads.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def download_paths() -> list[Path]:
    return [DOWNLOADS / entry["file"] for entry in download_list()]


def are_downloaded() -> bool:
    return all(path.exists() for path in download_paths())


class DownloadError(MacrorepError):
    """A pinned file could not be fetched, or was not the file expected."""


def fetch_missing() -> None:
    """Bring every file that is absent or altered, from MACROREP_MIRROR if that is set."""
    mirror = None
    if named := os.environ.get("MACROREP_MIRROR"):
        # A relative path starts from the folder in which the user typed the command.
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
    """Put the file at `path` only if all of it arrives with the pinned hash.

    A fault that may pass is tried again after `pause` seconds, a wait that doubles each time.
    """
    source = mirror / entry["file"] if mirror else entry["url"]
    for attempt in range(1, tries + 1):
        try:
            _fetch_once(entry, source, path, timeout)
            return
        except (OSError, HTTPException) as error:
            if mirror or _is_refusal(error) or attempt == tries:
                message = (
                    f"{entry['file']}: could not get {source} (try {attempt}): {error}. "
                    "Nothing was saved."
                )
                if not mirror:
                    message += " With a copy of the files, set MACROREP_MIRROR to its folder."
                raise DownloadError(message) from None
            time.sleep(pause * 2 ** (attempt - 1))


def _fetch_once(entry: Mapping[str, str], source: Path | str, path: Path, timeout: float) -> None:
    with atomic(path) as scratch:
        with _open(source, timeout) as stream:
            _copy(stream, scratch, entry)
        received_hash = sha256(scratch)
        if received_hash != entry["sha256"]:
            raise DownloadError(
                f"{entry['file']}: wrong SHA-256 from {source}: expected "
                f"{entry['sha256']}, got {received_hash}. Nothing was saved"
            )


def _open(source: Path | str, timeout: float) -> BinaryIO:
    if isinstance(source, Path):
        return source.open("rb")
    return urlopen(source, timeout=timeout)


def _is_refusal(error: Exception) -> bool:
    """Whether the server gave an answer, such as 404, that it would give again."""
    if not isinstance(error, HTTPError):
        return False
    may_pass = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
    return error.code < HTTPStatus.INTERNAL_SERVER_ERROR and error.code not in may_pass


def _copy(stream: BinaryIO, target: Path, entry: Mapping[str, str]) -> None:
    from tqdm import tqdm

    size = int(entry["bytes"])
    received = 0
    bar = tqdm(desc=entry["file"], total=size, unit="B", unit_scale=True, leave=False, disable=None)
    with bar, target.open("wb") as file:
        # A little too much is enough to fail the hash; the rest is not worth waiting for.
        while received <= size and (chunk := stream.read(2**15)):
            received += file.write(chunk)
            bar.update(len(chunk))
    # A response's `length` counts the bytes that the server promised and has not yet sent.
    if getattr(stream, "length", None) and received < size:
        raise ConnectionError(f"the transfer was cut after {received} of {size} bytes")
