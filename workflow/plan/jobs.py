"""How a paper's tasks are dealt into jobs."""

from itertools import chain
from typing import NamedTuple

from replikit.paper import MAIN, RECONSTRUCTION, Paper, Task


class Job(NamedTuple):
    """Tasks that one process runs in order. `needs` names the jobs whose results they read."""

    tasks: list[Task]
    needs: list[str]
    memory_mb: int
    minutes: int


def jobs_of(paper: Paper) -> dict[str, Job]:
    """A job for each task of the main reading, one for the reconstruction, and a few that the
    variants are dealt into.

    In a quick build, starting a job costs more than its work, so there is only one.
    """
    main = _tasks(paper, MAIN)
    variants = [_tasks(paper, variant) for variant in paper.spec["variants"]]
    reconstruction = _tasks(paper, RECONSTRUCTION) if paper.has_reconstruction else []
    if paper.quick:
        return {"all": _job(paper, list(chain(main, reconstruction, *variants)))}
    groups = {task.name: [task] for task in main}
    if reconstruction:
        groups[RECONSTRUCTION] = reconstruction
    job_count = paper.spec.get("variant_jobs", 1)
    for number, tasks in enumerate(variants):
        name = f"variants-{number % job_count + 1}"
        groups.setdefault(name, []).extend(tasks)
    return {name: _job(paper, tasks) for name, tasks in groups.items()}


def _tasks(paper: Paper, variant: str) -> list[Task]:
    return [task for step in paper.steps(variant) for task in paper.tasks(variant, step)]


def _job(paper: Paper, tasks: list[Task]) -> Job:
    runs = {(task.variant, task.step) for task in tasks}
    steps = [paper.spec["steps"][step] for _, step in runs]
    needed = {name for step in steps for name in step.get("needs", [])}
    done_here = {task.name for task in tasks if task.variant == MAIN}
    return Job(
        tasks,
        needs=sorted(needed - done_here),
        memory_mb=max(step["memory_mb"] for step in steps),
        minutes=sum(step["minutes"] for step in steps),
    )
