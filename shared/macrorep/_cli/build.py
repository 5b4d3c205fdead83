"""`macrorep build`: start the workflow that was packed into the wheel."""

import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

from macrorep.errors import InputError


def build(arguments: list[str]) -> int:
    """`arguments` are an optional folder, and then Snakemake's. Returns the exit status."""
    folder = Path()
    if arguments and not arguments[0].startswith("-"):
        folder_name, *arguments = arguments
        folder = Path(folder_name)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    if arguments[:1] == ["notebook"]:
        raise InputError("the notebooks open from a checkout of the repository: ./run notebook")
    folder.mkdir(parents=True, exist_ok=True)

    project = _project_folder()
    command = [sys.executable, "-P", "-m", "workflow.console"]
    command += _with_packaged_profile(arguments, project)
    command += ["--directory", str(folder.resolve())]
    return subprocess.call(command, env=_environment(project))


def _project_folder() -> Path:
    """Where the workflow is: inside an installed package, or else at the root of the checkout."""
    package = Path(__file__).resolve().parent.parent
    packed = package / "_project"
    return packed if packed.is_dir() else package.parent.parent


def _with_packaged_profile(arguments: list[str], project: Path) -> list[str]:
    """`--profile slurm` means the profile in the package, whose path the user does not know."""
    replaced = list(arguments)
    for position, pair in enumerate(pairwise(arguments)):
        if pair == ("--profile", "slurm"):
            replaced[position + 1] = str(project / "workflow" / "profiles" / "slurm")
    return replaced


def _environment(project: Path) -> dict[str, str]:
    search_path = [str(project), str(project / "shared")]
    if os.environ.get("PYTHONPATH"):
        search_path.append(os.environ["PYTHONPATH"])
    return {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(search_path),
        # Paths in the options are relative to the caller's folder, although the build runs in DIR.
        "MACROREP_CALLER": str(Path.cwd()),
    }
