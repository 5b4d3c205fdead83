"""Running one job of a paper's analysis."""

import zlib
from typing import Any

from macrorep.errors import MacrorepError
from replikit.dataset import Dataset
from replikit.paper import MAIN, Paper, Task
from replikit.run import NotRunError, Run
from workflow import store
from workflow.plan.build import Build
from workflow.plan.jobs import jobs_of


def run(build: Build, paper_name: str, job_name: str) -> None:
    paper = build.paper(paper_name)
    job = jobs_of(paper)[job_name]
    data = Dataset.load(build.folder, paper.spec["frequency"])
    results = store.load_jobs(build, paper, job.needs)
    for task in job.tasks:
        given = Run(data, paper.settings(task.variant), _seed(build, paper, task))
        results[task] = _perform(paper, task, given, results)
    store.save_job(build, paper, job_name, {task: results[task] for task in job.tasks})


def _seed(build: Build, paper: Paper, task: Task) -> int:
    """The build's seed followed by 32 bits of the task's name, which its variants share."""
    name = f"{paper.name}/{task.name}"
    return build.seed * 2**32 + zlib.crc32(name.encode())


def _perform(paper: Paper, task: Task, given: Run, earlier: dict[Task, Any]) -> Any:
    """The step's result or, for a variant that the data cannot support, a `NotRunError`."""
    step = paper.spec["steps"][task.step]
    arguments = dict(zip(step.get("for_each", {}), task.arguments, strict=True))
    for name in step.get("needs", []):
        arguments[name] = earlier[paper.task_behind(task.variant, name)]
        if isinstance(arguments[name], NotRunError):
            return arguments[name]
    function = getattr(paper.module("analysis"), task.step)
    try:
        return function(given, **arguments)
    except MacrorepError as error:
        if task.variant != MAIN:
            return NotRunError(str(error))
        raise type(error)(f"{paper.name}, {task.name}, on {given.data.name}: {error}") from None
