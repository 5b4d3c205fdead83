"""What a paper's exhibits and claims are given: the results of its steps."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from replikit.dataset import Basis, Dataset
from replikit.paper import MAIN, RECONSTRUCTION, Paper, Settings, Task
from replikit.run import NotRunError


@dataclass(frozen=True)
class Estimates:
    """A paper's results under one specification: `estimates["step", argument, ...]`."""

    paper: Paper
    data: Dataset
    results: dict[Task, Any]
    name: str = MAIN

    @property
    def settings(self) -> Settings:
        return self.paper.settings(self.name)

    def __getitem__(self, key: Any) -> Any:
        step, *arguments = key if isinstance(key, tuple) else (key,)
        result = self.results[self.paper.task_behind(self.name, step, *arguments)]
        if isinstance(result, NotRunError):
            raise result
        return result

    def variants(self) -> dict[str, "Estimates"]:
        """The results under each specification, the main one first."""
        return {name: replace(self, name=name) for name in (MAIN, *self.paper.spec["variants"])}

    def reconstructed(self) -> "Estimates":
        """The results under our conjecture of what the authors' code computed."""
        return replace(self, name=RECONSTRUCTION)

    def across_variants(self, *key: Any, among: Iterable[str] | None = None) -> dict[str, Any]:
        """One result under each specification that could be run, or each of those named."""
        variants = self.variants()
        by_variant = {}
        for name in variants if among is None else among:
            with suppress(NotRunError):
                by_variant[name] = variants[name][key]
        return by_variant

    def basis(self, *series: str) -> Basis:
        """The weakest basis among these series, by default all the paper's, within the sample."""
        first, last = str(self.settings["first"]), str(self.settings["last"])
        basis = self.data.basis(series or self.paper.spec["series"], first, last)
        return "stand_in" if basis == "same_series" and "stand_in" in self.paper.spec else basis
