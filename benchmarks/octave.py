"""Running Dynare on Octave."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

_PREFIXES = ("/usr", "/usr/local", "/opt/homebrew")
_MOST_SECONDS = 1800


def _home() -> Path | None:
    for prefix in _PREFIXES:
        folder = Path(prefix, "lib", "dynare", "matlab")
        if folder.is_dir():
            return folder
    return None


def has_dynare() -> bool:
    """Whether Dynare can be run. If it cannot, say that a race is skipped."""
    if shutil.which("octave") and _home():
        return True
    print("Skipped: the DSGE-VAR race needs Dynare on Octave (Debian: apt-get install dynare).")
    return False


@contextmanager
def run_dynare(text: str, data: pd.DataFrame, needs: str) -> Iterator[Path]:
    """Run `text` as nk.mod, beside the data as observed.m, and give the temporary folder.

    The run has failed unless it leaves the file that it `needs` there.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "nk.mod").write_text(text, encoding="utf-8")
        columns = [f"{column} = {data[column].tolist()}';\n" for column in data]
        (folder / "observed.m").write_text("".join(columns), encoding="utf-8")
        command = ["octave", "--no-gui", "--quiet", "--eval", f"addpath {_home()}; dynare nk"]
        output = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=_MOST_SECONDS
        )
        if not (folder / needs).exists():
            raise RuntimeError(f"Dynare failed:\n{output.stdout[-2000:]}{output.stderr[-2000:]}")
        yield folder
