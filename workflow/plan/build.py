"""What a build is asked for: the configuration, checked and resolved."""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from data.pinned import are_downloaded
from macrorep.errors import InputError
from replikit import ROOT
from replikit.paper import Paper, load_yaml
from workflow.plan.schema import require_valid


@dataclass(frozen=True)
class Build:
    dataset: str
    seed: int
    quick: bool = False
    label: str = ""
    own_data: list[dict[str, Any]] = field(default_factory=list)
    samples: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        parts = [self.dataset, self.label, "quick" if self.quick else ""]
        return "-".join(filter(None, parts))

    @property
    def folder(self) -> Path:
        return Path("results", self.name)

    def paper(self, name: str) -> Paper:
        """The paper, with the draws and the sample that this build asks for."""
        return replace(Paper.named(name), quick=self.quick, sample=self.samples.get(name, {}))

    def argument(self) -> str:
        """For a job's command line."""
        return json.dumps(asdict(self), sort_keys=True)

    @classmethod
    def from_argument(cls, argument: str) -> "Build":
        return cls(**json.loads(argument))


def configure(config: Mapping[str, Any], papers: Mapping[str, Paper]) -> Build:
    own = config["own_data"] if isinstance(config["own_data"], list) else [config["own_data"]]
    own = [{"file": entry} if isinstance(entry, str) else entry for entry in own]
    require_valid({**config, "own_data": own}, ROOT / "workflow" / "config.schema.yaml", "config")
    own = [{**entry, "file": _own_file(entry["file"])} for entry in own]
    samples = {name: _sample(name, span, papers) for name, span in config["samples"].items()}
    dataset, seed, label = config["dataset"], config["seed"], str(config["label"])
    if dataset == "auto":
        dataset = "observed" if are_downloaded() else "bundled"
    if not label and (
        own or samples or seed != load_yaml(ROOT / "workflow" / "config.yaml")["seed"]
    ):
        settings = json.dumps([own, samples, seed], sort_keys=True)
        label = f"own-{hashlib.sha256(settings.encode()).hexdigest()[:6]}"
    return Build(dataset, seed, config["quick"] in (True, "true"), label, own, samples)


def _own_file(name: str) -> str:
    path = Path(os.environ.get("MACROREP_CALLER", "."), Path(name).expanduser()).resolve()
    if not path.is_file():
        raise InputError(f"config: own_data: there is no file {path}")
    return str(path)


def _sample(name: str, span: Mapping[str, Any], papers: Mapping[str, Paper]) -> dict[str, str]:
    if name not in papers:
        raise InputError(
            f"config: samples: there is no paper {name}; choose from {', '.join(papers)}"
        )
    annual = papers[name].spec["frequency"] == "annual"
    for end, period in span.items():
        if not re.fullmatch(r"1[345]\d\d" + ("" if annual else "Q[1-4]"), str(period)):
            raise InputError(
                f"config: samples: {name}: {end} must be a Solar Hijri period such as "
                f"{'1370' if annual else '1370Q1'}, not {period}"
            )
    return {end: str(period) for end, period in span.items()}
