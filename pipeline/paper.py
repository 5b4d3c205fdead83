"""A folder under replications/, and the jobs that its spec.yaml asks for."""

from dataclasses import dataclass
from importlib import import_module
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from macrorep.errors import InputError
from pipeline import ROOT
from pipeline.build import Build, load_yaml, require_valid

MAIN = "main"
Settings = dict[str, Any]


class Task(NamedTuple):
    """One call of a function in the paper's analysis.py."""

    variant: str
    step: str
    arguments: tuple[Any, ...]

    @property
    def name(self) -> str:
        return "-".join(map(str, [self.step, *self.arguments]))


class Job(NamedTuple):
    tasks: list[Task]
    needs: list[str]
    memory_mb: int
    minutes: int


@dataclass(frozen=True)
class Paper:
    folder: Path
    spec: dict[str, Any]

    @classmethod
    def named(cls, name: str) -> "Paper":
        folder = ROOT / "replications" / name
        return cls(folder, load_yaml(folder / "spec.yaml"))

    @property
    def name(self) -> str:
        return self.folder.name

    def module(self, name: str) -> ModuleType:
        return import_module(f"replications.{self.name}.{name}")

    def specification_files(self) -> list[Path]:
        """The files that estimation may read. The printed numbers are not among them."""
        files = [*self.folder.glob("*.yaml"), *self.folder.glob("*.csv")]
        return sorted(
            path for path in files if path.name not in ("published.csv", "tolerances.yaml")
        )

    def settings(self, build: Build, variant: str = MAIN) -> Settings:
        settings = self.spec["settings"] | build.samples.get(self.name, {})
        if build.quick:
            settings |= self.spec.get("quick", {})
        if variant != MAIN:
            fewer = self.spec.get("every_variant", {}).items()
            settings |= {
                key: min(value, settings[key]) if isinstance(value, int) else value
                for key, value in fewer
            }
            settings |= self.spec["variants"][variant]["settings"]
        return settings

    def steps(self, variant: str) -> list[str]:
        """Those that the variant reruns. For the others it has the main specification's results."""
        chosen = self.spec["variants"].get(variant, {})
        return list(chosen.get("steps", self.spec["steps"]))

    def tasks(self, build: Build, variant: str, step: str) -> list[Task]:
        settings = self.settings(build, variant)
        lists = [settings[key] for key in self.spec["steps"][step].get("for_each", {}).values()]
        return [Task(variant, step, arguments) for arguments in product(*lists)]

    def jobs(self, build: Build) -> dict[str, Job]:
        """A job for each task of the main specification, and the variants dealt into a few more.

        In a quick build, starting a job costs more than its work, so there is only one.
        """
        tasks = {
            variant: [
                task for step in self.steps(variant) for task in self.tasks(build, variant, step)
            ]
            for variant in (MAIN, *self.spec["variants"])
        }
        if build.quick:
            return {"all": self._job([task for each in tasks.values() for task in each])}
        groups = {task.name: [task] for task in tasks.pop(MAIN)}
        for number, each in enumerate(tasks.values()):
            name = f"variants-{number % self.spec.get('variant_jobs', 1) + 1}"
            groups.setdefault(name, []).extend(each)
        return {name: self._job(tasks) for name, tasks in groups.items()}

    def _job(self, tasks: list[Task]) -> Job:
        runs = [self.spec["steps"][step] for _, step in {task[:2] for task in tasks}]
        needs = {need for step in runs for need in step.get("needs", [])}
        return Job(
            tasks,
            needs=sorted(needs - {task.name for task in tasks if task.variant == MAIN}),
            memory_mb=max(step["memory_mb"] for step in runs),
            minutes=sum(step["minutes"] for step in runs),
        )


def find_papers() -> dict[str, Paper]:
    papers = {}
    for path in sorted(ROOT.glob("replications/*/spec.yaml")):
        paper = papers[path.parent.name] = Paper.named(path.parent.name)
        spec = paper.spec
        require_valid(spec, ROOT / "pipeline" / "spec.schema.yaml", str(path))
        changes = [spec.get("quick", {}), spec.get("every_variant", {})]
        changes += [variant["settings"] for variant in spec["variants"].values()]
        if unknown := {key for change in changes for key in change} - spec["settings"].keys():
            raise InputError(
                f"{path}: {', '.join(sorted(unknown))} is changed but is not a setting"
            )
    return papers
