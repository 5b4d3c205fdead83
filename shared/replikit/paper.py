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

MAIN = "main"
Settings = dict[str, Any]


def load_yaml(path: Path) -> Any:
    try:
        return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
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
    """`sample` holds another `first` or `last` period, if the build asks for one."""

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

    def settings(self, variant: str = MAIN) -> Settings:
        settings = self.spec["settings"] | self.sample
        if self.quick:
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

    def tasks(self, variant: str, step: str) -> list[Task]:
        settings = self.settings(variant)
        lists = [settings[key] for key in self.spec["steps"][step].get("for_each", {}).values()]
        return [Task(variant, step, arguments) for arguments in product(*lists)]
