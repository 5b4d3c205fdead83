"""A scratch copy of the project, in which tests may build and edit."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from tests.support import ROOT

PARTS = (
    "Snakefile",
    "workflow",
    "replications",
    "shared",
    "data",
    "examples",
)


class Project:
    def __init__(self, root):
        self.root, self.results = root, root / "results" / "bundled-quick"
        self.environment = {
            **os.environ,
            "MACROREP_CACHE": str(root / "cache"),
            "SNAKEMAKE_PROFILE": str(root / "workflow" / "profiles" / "local"),
        }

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

    def command(self, *arguments, config=()):
        return [
            sys.executable,
            "-m",
            "snakemake",
            *map(str, arguments),
            "--config",
            "quick=true",
            *config,
        ]

    def snakemake(self, *arguments, config=(), fails=False):
        done = subprocess.run(
            self.command(*arguments, config=config),
            cwd=self.root,
            env=self.environment,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=1200,
        )
        assert bool(done.returncode) == fails, done.stdout[-4000:]
        return done.stdout

    def pending(self):
        """How many jobs of each rule a build would now run."""
        return {
            rule: int(count)
            for rule, count in re.findall(r"^(\w+) +(\d+)$", self.snakemake("-n"), re.M)
        }

    @contextmanager
    def edited(self, name, addition):
        path = self.root / name
        before, status = path.read_bytes(), path.stat()
        path.write_bytes(before + addition.encode())
        try:
            yield
        finally:
            path.write_bytes(before)
            os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
