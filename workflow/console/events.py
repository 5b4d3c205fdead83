"""How the Snakefile tells the console what happens: marked lines of JSON on standard output."""

import json
import logging
import os
import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

LISTENING = "MACROREP_EVENTS"
DATASET, REPORT = "dataset", "report"
_MARK = "\x1e"
Event = dict[str, Any]


def is_listening() -> bool:
    """Whether the console started this very Snakemake. On a cluster, each job runs another."""
    return os.environ.get(LISTENING) == str(os.getppid())


def send(kind: str, **details: Any) -> None:
    if is_listening():
        sys.stdout.write(f"{_MARK}{json.dumps({'kind': kind, **details})}\n")
        sys.stdout.flush()


def split(line: str) -> tuple[str, Event | None]:
    """What a job printed on this line, and the event, if there is one."""
    text, _, event = line.partition(_MARK)
    return text.rstrip(), json.loads(event) if event else None


def follow(jobs: Iterable[Any], papers: Collection[str], logger: logging.Logger) -> None:
    """Announce the `jobs` that Snakemake is about to run, and then the end of each."""
    jobs_of_part: dict[str, list[int]] = {part: [] for part in [DATASET, *papers, REPORT]}
    for job in jobs:
        if job.output:
            jobs_of_part[_part_of(job, papers)].append(job.jobid)
    for part, numbers in jobs_of_part.items():
        for number in numbers:
            send("planned", job=number, part=part)
    logger.addHandler(_Endings())


def _part_of(job: Any, papers: Collection[str]) -> str:
    """The job's paper, by the folder of its outputs, or else the dataset or the report."""
    if job.rule.name == REPORT:
        return REPORT
    for path in job.output:
        _results, _dataset, folder, *_ = Path(path).parts
        if folder in papers:
            return folder
    return DATASET


class _Endings(logging.Handler):
    """Passes on Snakemake's records of finished and failed jobs."""

    def emit(self, record: logging.LogRecord) -> None:
        details = vars(record)
        if str(details.get("event")) == "job_finished":
            send("finished", job=details["job_id"])
        elif str(details.get("event")) == "job_error":
            logs = [str(path) for path in details["log"]]
            send("failed", job=details["jobid"], rule=details["rule_name"], logs=logs)
