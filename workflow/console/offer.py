"""Offering the downloads, to a person at a terminal and to no one else."""

import sys

from data import pinned
from macrorep.errors import MacrorepError
from macrorep.output.files import write_text
from workflow.console.request import Request

_DECLINED = pinned.DOWNLOADS / "declined"


def offer_downloads(request: Request) -> None:
    at_terminal = sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()
    has_chosen = request.dataset != "auto" or "download" in request.targets or _DECLINED.exists()
    if not at_terminal or has_chosen or pinned.are_downloaded():
        return
    entries = pinned.download_list()
    megabytes = sum(int(entry["bytes"]) for entry in entries) / 1e6
    print(
        f"The real quarterly data are {len(entries)} public files that we may not redistribute "
        "(docs/data.md).\nWithout them, GDP is interpolated and most claims cannot be tested."
    )
    try:
        agreed = _ask(f"Download them now ({megabytes:.1f} MB)? [Y/n] ")
    except EOFError:
        print()
        return
    if not agreed:
        write_text(_DECLINED, "Delete this file to be offered the downloads again.\n")
        print("Building `bundled`. The target `download` fetches them whenever you like.")
        return
    try:
        pinned.fetch_missing()
    except MacrorepError as error:
        print(f"The download failed: {error}\nBuilding `bundled` instead.")


def _ask(question: str) -> bool:
    while True:
        answer = input(question).strip().lower()
        if answer in ("", "y", "yes"):
            return True
        if answer in ("n", "no"):
            return False
