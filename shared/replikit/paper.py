"""A folder under replications/, and the tasks that its spec.yaml asks for."""

from dataclasses import dataclass, field
from importlib import import_module
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import yaml

from macrorep.errors import InputError
from replikit import ROOT
from replikit.labels import words

MAIN, RECONSTRUCTION = "main", "reconstruction"
Settings = dict[str, Any]
# The loader written in C is ten times as fast, but PyYAML may have been built without it.
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def load_yaml(path: Path) -> Any:
    try:
        return yaml.load(path.read_bytes(), _LOADER)
    except yaml.YAMLError as error:
        raise InputError(f"{path}: {error}") from None


class Task(NamedTuple):
    """One call of a function in the paper's analysis.py."""

    variant: str
    step: str
    arguments: tuple[Any, ...]

    @property
    def name(self) -> str:
        return "-".join(map(str, [self.step, *self.arguments]))


@dataclass(frozen=True)
class Paper:
    """A paper's specification, as one build asks for it.

    `sample` holds another `first` or `last` period, if the build has one.
    """

    folder: Path
    spec: dict[str, Any]
    quick: bool = False
    sample: dict[str, str] = field(default_factory=dict)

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

    @property
    def has_reconstruction(self) -> bool:
        return RECONSTRUCTION in self.spec

    def label(self, name: object) -> str:
        """What a reader would write for a column, row, variant or claim."""
        return self.spec.get("labels", {}).get(str(name)) or words(name)

    def _changes(self, variant: str) -> dict[str, Any]:
        if variant == RECONSTRUCTION:
            return self.spec[RECONSTRUCTION]
        return self.spec["variants"][variant]

    def settings(self, variant: str = MAIN) -> Settings:
        settings = self.spec["settings"] | self.sample
        if self.quick:
            settings |= self.spec.get("quick", {})
        if variant == MAIN:
            return settings
        if variant != RECONSTRUCTION:
            for key, value in self.spec.get("every_variant", {}).items():
                # A count here is a ceiling, so that a quick build stays quick.
                settings[key] = min(value, settings[key]) if isinstance(value, int) else value
        return settings | self._changes(variant)["settings"]

    def steps(self, variant: str) -> list[str]:
        """The steps that the variant reruns. For the others it uses the main results."""
        steps = self.spec["steps"]
        if variant == MAIN:
            return list(steps)
        repeatable = [name for name, step in steps.items() if not step.get("main_only")]
        return list(self._changes(variant).get("steps", repeatable))

    def tasks(self, variant: str, step: str) -> list[Task]:
        """One for each combination of the settings that the step's `for_each` names."""
        settings = self.settings(variant)
        for_each = self.spec["steps"][step].get("for_each", {})
        choices = [settings[key] for key in for_each.values()]
        return [Task(variant, step, arguments) for arguments in product(*choices)]

    def task_behind(self, variant: str, step: str, *arguments: Any) -> Task:
        """The task whose result the variant uses: its own if it reruns the step, or the main."""
        is_rerun = step in self.steps(variant)
        return Task(variant if is_rerun else MAIN, step, arguments)
