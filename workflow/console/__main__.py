"""`python -m workflow.console [ARGUMENT ...]`: the arguments are Snakemake's."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

from platformdirs import user_cache_path

from macrorep.errors import InputError, MacrorepError
from workflow.console import jupyter
from workflow.console.building import Outcome, run_build, snakemake_command
from workflow.console.offer import offer_downloads
from workflow.console.request import Request, understand
from workflow.console.summary import summary


def build(arguments: list[str]) -> int:
    request = understand(arguments)
    if request is None:
        _find_a_writable_cache()
        return subprocess.call(snakemake_command(arguments))
    outcome = _make(request, arguments)
    assert outcome.build
    closing_lines = summary(outcome.build, request.targets, outcome.papers).strip()
    if closing_lines:
        print(f"\n{closing_lines}")
    for remark in outcome.remarks:
        print(remark)
    return 0


def notebook(arguments: list[str]) -> NoReturn:
    request = understand(arguments)
    if request is None:
        raise InputError("usage: ./run notebook [PAPER] [--config KEY=VALUE ...]")
    page = jupyter.page_of(request.targets)
    options = [word for word in arguments if word not in request.targets]
    outcome = _make(request, ["dataset", *options])
    assert outcome.build
    jupyter.serve(outcome.build, page)


def _make(request: Request, arguments: list[str]) -> Outcome:
    """Run the build. This process stays in its directory, where its relative paths hold."""
    caller = Path.cwd()
    request.directory.mkdir(parents=True, exist_ok=True)
    os.chdir(request.directory)
    _find_a_writable_cache()
    offer_downloads(request)
    return run_build(arguments, caller)


def _find_a_writable_cache() -> None:
    """Snakemake and matplotlib need somewhere to keep caches, even if the home is read-only."""
    cache = user_cache_path()
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        spare = Path("results", ".cache").resolve()
        os.environ["XDG_CACHE_HOME"] = str(spare)
        os.environ.setdefault("MPLCONFIGDIR", str(spare / "matplotlib"))


def main(arguments: list[str]) -> int:
    try:
        if arguments[:1] == ["notebook"]:
            notebook(arguments[1:])
        return build(arguments)
    except (MacrorepError, OSError) as error:
        print(f"\nError: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nStopped. The same command goes on from here.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
