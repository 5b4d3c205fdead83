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

# For each frequency, how a period is written, and an example.
_PERIODS = {"annual": (r"1[345]\d\d", "1370"), "quarterly": (r"1[345]\d\dQ[1-4]", "1370Q1")}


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
        """The build as one word of a job's command line."""
        return json.dumps(asdict(self), sort_keys=True)

    @classmethod
    def from_argument(cls, argument: str) -> "Build":
        return cls(**json.loads(argument))


def configure(config: Mapping[str, Any], papers: Mapping[str, Paper]) -> Build:
    entries = _as_entries(config["own_data"])
    schema = ROOT / "workflow" / "config.schema.yaml"
    require_valid({**config, "own_data": entries}, schema, "config")
    own_data = [{**entry, "file": _own_file(entry["file"])} for entry in entries]
    samples = {name: _sample(name, span, papers) for name, span in config["samples"].items()}
    dataset = config["dataset"]
    if dataset == "auto":
        dataset = "observed" if are_downloaded() else "bundled"
    return Build(
        dataset=dataset,
        seed=config["seed"],
        quick=config["quick"] in (True, "true"),
        label=str(config["label"]) or _label_for(own_data, samples, config["seed"]),
        own_data=own_data,
        samples=samples,
    )


def _as_entries(own_data: Any) -> list[Any]:
    """The setting may be one entry or a list of them, and an entry may be just a file's name."""
    entries = own_data if isinstance(own_data, list) else [own_data]
    return [{"file": entry} if isinstance(entry, str) else entry for entry in entries]


def _label_for(own_data: list[Any], samples: Mapping[str, Any], seed: int) -> str:
    """A name for these settings, so that they do not overwrite the default build's results."""
    default_seed = load_yaml(ROOT / "workflow" / "config.yaml")["seed"]
    if not own_data and not samples and seed == default_seed:
        return ""
    settings = json.dumps([own_data, samples, seed], sort_keys=True)
    digest = hashlib.sha256(settings.encode()).hexdigest()
    return f"own-{digest[:6]}"


def _own_file(name: str) -> str:
    """The full path. A relative one starts from the folder where the command was typed."""
    caller = os.environ.get("MACROREP_CALLER", ".")
    path = Path(caller, Path(name).expanduser()).resolve()
    if not path.is_file():
        raise InputError(f"config: own_data: there is no file {path}")
    return str(path)


def _sample(name: str, span: Mapping[str, Any], papers: Mapping[str, Paper]) -> dict[str, str]:
    if name not in papers:
        raise InputError(
            f"config: samples: there is no paper {name}; choose from {', '.join(papers)}"
        )
    pattern, example = _PERIODS[papers[name].spec["frequency"]]
    for end, period in span.items():
        if not re.fullmatch(pattern, str(period)):
            raise InputError(
                f"config: samples: {name}: {end} must be a Solar Hijri period such as "
                f"{example}, not {period}"
            )
    return {end: str(period) for end, period in span.items()}
