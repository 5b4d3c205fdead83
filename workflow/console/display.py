"""One progress display: a bar a paper at a terminal, and a line a paper in a log."""

from types import TracebackType

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TimeElapsedColumn

from replikit.paper import Paper
from workflow.console.events import DATASET, REPORT, Event


class Display:
    def __init__(self) -> None:
        self.console = Console(highlight=False, markup=False, emoji=False, soft_wrap=True)
        self.bars = Progress(
            "{task.description}",
            BarColumn(bar_width=20),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            console=self.console,
            disable=not self.console.is_terminal,
            refresh_per_second=2,
        )
        self.bar_of_part: dict[str, TaskID] = {}
        self.bar_of_job: dict[int, TaskID] = {}

    def __enter__(self) -> "Display":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self.bars.live.is_started:
            self.bars.stop()

    def say(self, text: str) -> None:
        self.console.print(text)

    @property
    def has_plan(self) -> bool:
        return bool(self.bar_of_part)

    def show(self, event: Event) -> None:
        if event["kind"] == "planned":
            self._add_job(event["job"], event["part"])
        elif event["kind"] == "finished" and event["job"] in self.bar_of_job:
            self._advance(self.bar_of_job[event["job"]])

    def _add_job(self, job: int, part: str) -> None:
        self.bars.start()
        if part not in self.bar_of_part:
            self.bar_of_part[part] = self.bars.add_task(_title(part), total=0)
        bar = self.bar_of_part[part]
        self.bar_of_job[job] = bar
        job_count = list(self.bar_of_job.values()).count(bar)
        self.bars.reset(bar, total=job_count)

    def _advance(self, bar: TaskID) -> None:
        self.bars.advance(bar)
        task = self.bars.tasks[bar]
        if task.completed == task.total and not self.console.is_terminal:
            self.say(f"Done after {task.elapsed:.0f} s: {task.description}")


def _title(part: str) -> str:
    return f"The {part}" if part in (DATASET, REPORT) else Paper.named(part).spec["title"]
