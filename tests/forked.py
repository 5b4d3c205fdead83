"""Running Snakemake in a fork of a process that has already imported it.

Importing it takes two thirds of a dry run, and the tests make some thirty of those. This module
imports nothing of the project, so the fork loads the copy that it is pointed at.
"""

import multiprocessing
import os
import sys
import tempfile
from pathlib import Path

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["snakemake.cli", "filelock", "pytest"])


def run_snakemake(arguments, folder, environment):
    """Its exit status, and all that it printed."""
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "output")
        process = _FORKS.Process(target=_in_fork, args=(arguments, folder, environment, output))
        process.start()
        process.join()
        return process.exitcode, output.read_text()


def _in_fork(arguments, folder, environment, output):
    from snakemake.cli import main

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = environment["PYTHONPATH"].split(os.pathsep)
    with output.open("w") as stream:
        os.dup2(stream.fileno(), sys.stdout.fileno())
        os.dup2(stream.fileno(), sys.stderr.fileno())
    main(arguments)
