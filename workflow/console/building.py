"""Running Snakemake behind the display, and ending with what was made or why it was not."""

import os
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from macrorep.errors import MacrorepError
from replikit import ROOT
from workflow.console import events
from workflow.console.display import Display
from workflow.console.summary import dataset_line
from workflow.plan.build import Build

_LOG_LINES = 50


def snakemake_command(arguments: list[str]) -> list[str]:
    return [
        sys.executable,
        "-P",
        "-m",
        "snakemake",
        "--snakefile",
        str(ROOT / "Snakefile"),
        *arguments,
    ]


@dataclass
class Outcome:
    """What a run of Snakemake has told us. `remarks` are the lines that its jobs printed."""

    build: Build | None = None
    papers: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    refusal: str = ""
    failures: dict[int, events.Event] = field(default_factory=dict)

    def take(self, event: events.Event) -> None:
        if event["kind"] == "configured":
            self.build, self.papers = Build.from_argument(event["build"]), event["papers"]
        elif event["kind"] == "refused":
            self.refusal = event["cause"]
        elif event["kind"] == "failed":
            self.failures[event["job"]] = event


def run_build(arguments: list[str], caller: Path) -> Outcome:
    """Raises a `MacrorepError` with the cause if the build fails.

    Paths among the `arguments` start from the folder `caller`.
    """
    outcome = Outcome()
    with tempfile.TemporaryFile("w+", errors="replace") as messages:
        snakemake = subprocess.Popen(
            snakemake_command(arguments),
            cwd=caller,
            env={**os.environ, events.LISTENING: str(os.getpid())},
            stdout=subprocess.PIPE,
            stderr=messages,
            text=True,
            errors="replace",
        )
        # Otherwise Snakemake would run on unseen, holding the lock.
        signal.signal(signal.SIGTERM, lambda *_: snakemake.send_signal(signal.SIGINT))
        try:
            _listen(snakemake, outcome)
        except KeyboardInterrupt:
            snakemake.communicate()  # it had the interrupt too, and is stopping its jobs
            raise
        if snakemake.wait() != 0:
            messages.seek(0)
            raise MacrorepError(_cause(outcome, messages.read()))
    return outcome


def _listen(snakemake: subprocess.Popen[str], outcome: Outcome) -> None:
    with Display() as display:
        for line in snakemake.stdout or ():
            text, event = events.split(line)
            if text:
                outcome.remarks.append(text)
            if event is None:
                continue
            outcome.take(event)
            if event["kind"] == "planned" and outcome.build and not display.has_plan:
                display.say(dataset_line(outcome.build))
            display.show(event)


def _cause(outcome: Outcome, messages: str) -> str:
    """Why the build failed. `messages` is what Snakemake wrote to standard error."""
    if outcome.refusal:
        return outcome.refusal
    if outcome.failures:
        return "\n".join(_failure(event, outcome.remarks) for event in outcome.failures.values())
    unknown = re.search(r"No rule to produce (?P<target>\S+)", messages)
    if unknown:
        choices = ", ".join([*outcome.papers, "download", "dataset", "verify", "publish"])
        return f"there is no target {unknown['target']}; choose from {choices}"
    lines = [line for line in messages.splitlines() if not line.startswith("Using ")]
    return "\n".join(["Snakemake stopped.", *lines[-_LOG_LINES:]])


def _failure(event: events.Event, remarks: list[str]) -> str:
    """A step says why it failed in its log or, if it keeps none, on standard output."""
    heading = f"the step {event['rule']} failed."
    lines = remarks
    for log in map(Path, event["logs"]):
        if log.exists():
            heading = f"the step {event['rule']} failed (its log is {log.resolve()})."
            lines = log.read_text(errors="replace").strip().splitlines()
    cause = lines[-_LOG_LINES:] or ["It gave no reason: it may have been killed, or out of memory."]
    return "\n".join([heading, *cause])
