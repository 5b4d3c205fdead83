"""Running a paper's analysis, and reading back what it produced.

The pickles are the build's cache, remade whenever the code changes. They are not a file format.
"""

import pickle
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from macrorep._files import atomic
from macrorep.errors import InputError, MacrorepError
from pipeline.build import Build
from pipeline.datasets.dataset import Basis, Dataset
from pipeline.paper import MAIN, Paper, Settings, Task


class NotRunError(MacrorepError):
    """A variant that this dataset cannot support. It is reported, and counts neither way."""


@dataclass(frozen=True)
class Run:
    """What a step is given. Its `seed` depends on the task's name, never on the job or its turn."""

    data: Dataset
    settings: Settings
    seed: int

    def sample(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.loc[str(self.settings["first"]) : str(self.settings["last"])]

    def logs(self, *names: str) -> pd.DataFrame:
        """The natural logs of these series, over all periods."""
        series = self.data.series(*names)
        for row, column in np.argwhere(series.to_numpy() <= 0)[:1]:
            raise InputError(
                f"{names[column]} is not positive in {series.index[row]}, so it has no log"
            )
        return np.log(series)

    def rng(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, *stream])


def _load(build: Build, paper: Paper, job: str) -> dict[Task, Any]:
    return pickle.loads((build.folder / paper.name / "estimates" / f"{job}.pickle").read_bytes())


def run(build: Build, paper_name: str, job_name: str) -> None:
    paper = Paper.named(paper_name)
    job, data = paper.jobs(build)[job_name], Dataset.load(build.folder, paper.spec["frequency"])
    results = {
        task: result for name in job.needs for task, result in _load(build, paper, name).items()
    }
    for task in job.tasks:
        step = paper.spec["steps"][task.step]
        seed = build.seed << 32 | zlib.crc32(f"{paper.name}/{task.name}".encode())
        arguments = dict(zip(step.get("for_each", {}), task.arguments, strict=True))
        for name in step.get("needs", []):
            arguments[name] = results.get(
                Task(task.variant, name, ()), results[Task(MAIN, name, ())]
            )
        if failed := [each for each in arguments.values() if isinstance(each, NotRunError)]:
            results[task] = failed[0]
            continue
        try:
            function = getattr(paper.module("analysis"), task.step)
            results[task] = function(
                Run(data, paper.settings(build, task.variant), seed), **arguments
            )
        except MacrorepError as error:
            if task.variant == MAIN:
                raise type(error)(f"{paper.name}, {task.name}, on {data.name}: {error}") from None
            results[task] = NotRunError(str(error))
    with atomic(build.folder / paper.name / "estimates" / f"{job_name}.pickle") as scratch:
        scratch.write_bytes(pickle.dumps({task: results[task] for task in job.tasks}))


@dataclass(frozen=True)
class Estimates:
    """A paper's results under one specification: `estimates["step", argument, ...]`."""

    build: Build
    paper: Paper
    data: Dataset
    results: dict[Task, Any]
    name: str = MAIN

    @classmethod
    def load(cls, build: Build, paper: Paper) -> "Estimates":
        results = {
            key: value
            for job in paper.jobs(build)
            for key, value in _load(build, paper, job).items()
        }
        return cls(build, paper, Dataset.load(build.folder, paper.spec["frequency"]), results)

    @property
    def settings(self) -> Settings:
        return self.paper.settings(self.build, self.name)

    def __getitem__(self, key: Any) -> Any:
        step, *arguments = key if isinstance(key, tuple) else (key,)
        variant = self.name if step in self.paper.steps(self.name) else MAIN
        result = self.results[Task(variant, step, tuple(arguments))]
        if isinstance(result, NotRunError):
            raise result
        return result

    def variants(self) -> dict[str, "Estimates"]:
        """The main specification first."""
        return {name: replace(self, name=name) for name in (MAIN, *self.paper.spec["variants"])}

    def across_variants(self, *key: Any) -> dict[str, Any]:
        """One result under the main specification and each variant that could be run."""
        found = {}
        for name, variant in self.variants().items():
            with suppress(NotRunError):
                found[name] = variant[key]
        return found

    def basis(self, *series: str) -> Basis:
        """The weakest basis among these series, by default all the paper's, within the sample."""
        first, last = str(self.settings["first"]), str(self.settings["last"])
        basis = self.data.basis(series or self.paper.spec["series"], first, last)
        return "stand_in" if basis == "same_series" and "stand_in" in self.paper.spec else basis
