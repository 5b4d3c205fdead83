"""`macrorep build`: start the workflow that was packed into the wheel."""

import os
import subprocess
import sys
from pathlib import Path

from macrorep.errors import InputError


def build(arguments: list[str]) -> int:
    has_folder = bool(arguments) and not arguments[0].startswith("-")
    folder, rest = (Path(arguments[0]), arguments[1:]) if has_folder else (Path(), arguments)
    package = Path(__file__).resolve().parents[1]
    project = package / "_project" if (package / "_project").is_dir() else package.parents[1]
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    profiles = project / "workflow" / "profiles"
    # `--profile slurm` means the packaged one, which the user has no path to.
    rest = [
        str(profiles / word) if (flag, word) == ("--profile", "slurm") else word
        for flag, word in zip(["", *rest], rest, strict=False)
    ]
    command = [sys.executable, "-m", "snakemake", *rest, "--snakefile", str(project / "Snakefile")]
    # Paths in the options are the caller's, although the build runs in DIR.
    environment = {**os.environ, "MACROREP_CALLER": str(Path.cwd())}
    environment.setdefault("SNAKEMAKE_PROFILE", str(profiles / "local"))
    return subprocess.call([*command, "--directory", str(folder.resolve())], env=environment)
