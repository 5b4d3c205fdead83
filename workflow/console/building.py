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
class Heard:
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


def run_build(arguments: list[str], caller: Path) -> Heard:
    """Raises a `MacrorepError` with the cause if the build fails.

    Paths among the `arguments` start from the folder `caller`.
    """
    heard = Heard()
    with tempfile.TemporaryFile("w+", errors="replace") as talk:
        snakemake = subprocess.Popen(
            snakemake_command(arguments),
            cwd=caller,
            env={**os.environ, events.LISTENING: str(os.getpid())},
            stdout=subprocess.PIPE,
            stderr=talk,
            text=True,
            errors="replace",
        )
        # Otherwise Snakemake would run on unseen, holding the lock.
        signal.signal(signal.SIGTERM, lambda *_: snakemake.send_signal(signal.SIGINT))
        try:
            _listen(snakemake, heard)
        except KeyboardInterrupt:
            snakemake.communicate()  # it had the interrupt too, and is stopping its jobs
            raise
        if snakemake.wait() != 0:
            talk.seek(0)
            raise MacrorepError(_cause(heard, talk.read()))
    return heard


def _listen(snakemake: subprocess.Popen[str], heard: Heard) -> None:
    with Display() as display:
        for line in snakemake.stdout or ():
            text, event = events.split(line)
            if text:
                heard.remarks.append(text)
            if event is None:
                continue
            heard.take(event)
            if event["kind"] == "planned" and heard.build and not display.bar_named:
                display.say(dataset_line(heard.build))
            display.show(event)


def _cause(heard: Heard, talk: str) -> str:
    if heard.refusal:
        return heard.refusal
    if heard.failures:
        return "\n".join(_failure(event, heard.remarks) for event in heard.failures.values())
    if unknown := re.search(r"No rule to produce (\S+)", talk):
        choices = ", ".join([*heard.papers, "download", "dataset", "verify", "publish"])
        return f"there is no target {unknown[1]}; choose from {choices}"
    lines = [line for line in talk.splitlines() if not line.startswith("Using ")]
    return "\n".join(["Snakemake stopped.", *lines[-_LOG_LINES:]])


def _failure(event: events.Event, remarks: list[str]) -> str:
    """A step says why it failed in its log or, if it keeps none, on standard output."""
    heading, lines = f"the step {event['rule']} failed.", remarks
    for log in filter(Path.exists, map(Path, event["logs"])):
        heading = f"the step {event['rule']} failed (its log is {log.resolve()})."
        lines = log.read_text(errors="replace").strip().splitlines()
    cause = lines[-_LOG_LINES:] or ["It gave no reason: it may have been killed, or out of memory."]
    return "\n".join([heading, *cause])
