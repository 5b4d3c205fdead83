"""One build at a time in a results folder."""

from pathlib import Path

from filelock import FileLock, Timeout

from macrorep.errors import MacrorepError

# A lock is released when nothing refers to it any more.
_held: list[FileLock] = []


def claim(folder: Path) -> None:
    """Lock the folder until this process ends, however it ends. Clear a killed build's scraps."""
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / ".lock", thread_local=False)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise MacrorepError(
            f"another build is writing to {folder.resolve()}. Wait for it, or build elsewhere "
            "with --config label=NAME"
        ) from None
    _held.append(lock)
    for scrap in folder.rglob("*.part"):
        scrap.unlink()
