"""`macrorep build`: start the workflow that was packed into the wheel."""

import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

from macrorep.errors import InputError


def build(arguments: list[str]) -> int:
    has_folder = bool(arguments) and not arguments[0].startswith("-")
    folder, rest = (Path(arguments[0]), arguments[1:]) if has_folder else (Path(), arguments)
    package = Path(__file__).resolve().parents[1]
    project = package / "_project" if (package / "_project").is_dir() else package.parents[1]
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    if rest[:1] == ["notebook"]:
        raise InputError("the notebooks open from a checkout of the repository: ./run notebook")
    folder.mkdir(parents=True, exist_ok=True)
    search_path = [str(project), str(project / "shared"), os.environ.get("PYTHONPATH", "")]
    environment = {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(filter(None, search_path)),
        # Paths in the options are the caller's, although the build runs in DIR.
        "MACROREP_CALLER": str(Path.cwd()),
    }
    # `--profile slurm` means the packaged one, which the user has no path to.
    slurm = str(project / "workflow" / "profiles" / "slurm")
    rest = [slurm if pair == ("--profile", "slurm") else pair[1] for pair in pairwise(["", *rest])]
    command = [sys.executable, "-P", "-m", "workflow.console", *rest]
    return subprocess.call([*command, "--directory", str(folder.resolve())], env=environment)
