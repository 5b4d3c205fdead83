"""Where compiled kernels are kept."""

import os
import stat
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


@cache
def cache_root() -> Path | None:
    """MACROREP_CACHE or the user's cache folder; if that is read-only, a private temporary one.

    None if there is nowhere to write. Each process then compiles for itself.
    """
    chosen = Path(os.environ.get("MACROREP_CACHE") or user_cache_path("macrorep"))
    if is_writable(chosen):
        return chosen
    if not hasattr(os, "getuid"):
        return None
    spare = Path(tempfile.gettempdir(), f"macrorep-{os.getuid()}")
    return spare if is_writable(spare) and _is_private(spare) else None


def is_writable(folder: Path) -> bool:
    """The folder is made if it does not exist."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)


def _is_private(folder: Path) -> bool:
    """A cached kernel is code, so it is never loaded from where another user could put one."""
    status = folder.lstat()
    is_folder = stat.S_ISDIR(status.st_mode)
    return is_folder and status.st_uid == os.getuid() and not status.st_mode & 0o077
