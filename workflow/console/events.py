"""How the Snakefile tells the console what happens: marked lines of JSON on standard output."""

import json
import logging
import os
import sys
from collections.abc import Iterable
from typing import Any

LISTENING = "MACROREP_EVENTS"
_MARK = "\x1e"
Event = dict[str, Any]


def is_listening() -> bool:
    """Only to the Snakemake that the console started: on a cluster, each job runs another."""
    return os.environ.get(LISTENING) == str(os.getppid())


def send(kind: str, **details: Any) -> None:
    if is_listening():
        sys.stdout.write(f"{_MARK}{json.dumps({'kind': kind, **details})}\n")
        sys.stdout.flush()


def split(line: str) -> tuple[str, Event | None]:
    """What a job printed on this line, and the event, if there is one."""
    text, _, event = line.partition(_MARK)
    return text.rstrip(), json.loads(event) if event else None


def follow(jobs: Iterable[Any], papers: Iterable[str], logger: logging.Logger) -> None:
    """Announce the `jobs` that Snakemake is about to run, and then the end of each."""
    names = list(papers)
    for job in jobs:
        folders = {folder for path in job.output for folder in str(path).split("/")}
        paper = next((name for name in names if name in folders), "")
        if job.output:
            send("planned", job=job.jobid, paper=paper, rule=job.rule.name)
    logger.addHandler(_Endings())


class _Endings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        details = vars(record)
        if str(details.get("event")) == "job_finished":
            send("finished", job=details["job_id"])
        elif str(details.get("event")) == "job_error":
            logs = [str(path) for path in details["log"]]
            send("failed", job=details["jobid"], rule=details["rule_name"], logs=logs)
