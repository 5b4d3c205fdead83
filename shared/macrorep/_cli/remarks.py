"""Notes and warnings on standard error."""

import sys
from collections.abc import Iterable
from pathlib import Path


def print_remarks(source: Path, notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
    """`source` is the file that they are about."""
    for note in notes:
        print(f"macrorep: note: {source}: {note}", file=sys.stderr)
    for warning in warnings:
        print(f"macrorep: warning: {source}: {warning}", file=sys.stderr)
