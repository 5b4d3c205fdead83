"""The estimates on disk.

The pickles are the build's cache, remade whenever the code changes. They are not a file format.
"""

import pickle
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from macrorep.output.files import atomic
from replikit.dataset import Dataset
from replikit.estimates import Estimates
from replikit.paper import Paper, Task
from workflow.plan.build import Build
from workflow.plan.jobs import jobs_of


def _path(build: Build, paper: Paper, job: str) -> Path:
    return build.folder / paper.name / "estimates" / f"{job}.pickle"


def save_job(build: Build, paper: Paper, job: str, results: dict[Task, Any]) -> None:
    with atomic(_path(build, paper, job)) as scratch:
        scratch.write_bytes(pickle.dumps(results))


def load_jobs(build: Build, paper: Paper, jobs: Iterable[str]) -> dict[Task, Any]:
    results: dict[Task, Any] = {}
    for job in jobs:
        results |= pickle.loads(_path(build, paper, job).read_bytes())
    return results


def load_estimates(build: Build, paper_name: str) -> Estimates:
    paper = build.paper(paper_name)
    data = Dataset.load(build.folder, paper.spec["frequency"])
    return Estimates(paper, data, load_jobs(build, paper, jobs_of(paper)))
