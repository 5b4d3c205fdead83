"""A scratch copy of the project, in which tests may build and edit."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from tests.forked import run_snakemake
from tests.support import ROOT

CONSOLE = "workflow.console"
PARTS = (
    "Snakefile",
    "profiles",
    "workflow",
    "replications",
    "shared",
    "data",
    "examples",
)


class Project:
    def __init__(self, root):
        self.root = root
        self.results = root / "results" / "bundled-quick"
        # As a user has it: nothing tells Snakemake where a profile is.
        self.environment = {
            name: value for name, value in os.environ.items() if "SNAKEMAKE" not in name
        }
        self.environment["PYTHONPATH"] = f"{root}:{root / 'shared'}"

    @classmethod
    def copied_to(cls, root):
        for name in PARTS:
            if (ROOT / name).is_dir():
                shutil.copytree(
                    ROOT / name, root / name, ignore=shutil.ignore_patterns("downloads")
                )
            else:
                shutil.copy(ROOT / name, root)
        return cls(root)

    def command(self, *arguments, config=(), program="snakemake"):
        options = [*map(str, arguments), "--config", "quick=true", *config]
        return [sys.executable, "-P", "-m", program, *options]

    def snakemake(self, *arguments, config=(), fails=False, program="snakemake", **variables):
        done = subprocess.run(
            self.command(*arguments, config=config, program=program),
            cwd=self.root,
            env=self.environment | variables,
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=1200,
        )
        assert bool(done.returncode) == fails, done.stdout[-4000:]
        return done.stdout

    def run(self, *arguments, **options):
        """What `./run` does once its packages are installed."""
        return self.snakemake(*arguments, program=CONSOLE, **options)

    def pending(self, **variables):
        """How many jobs of each rule a quick build would now run."""
        arguments = ["--dry-run", "--config", "quick=true"]
        status, printed = run_snakemake(arguments, self.root, self.environment | variables)
        assert status == 0, printed[-4000:]
        counts = re.findall(r"^(\w+) +(\d+)$", printed, re.M)
        return {rule: int(count) for rule, count in counts}

    @contextmanager
    def edited(self, name, addition, backdated=False):
        path = self.root / name
        before = path.read_bytes()
        status = path.stat()
        path.write_bytes(before + addition.encode())
        if backdated:
            os.utime(path, (0, 0))
        try:
            yield
        finally:
            path.write_bytes(before)
            os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
