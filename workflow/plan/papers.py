"""Finding the papers, and checking their specifications."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from macrorep.errors import InputError
from replikit import ROOT
from replikit.paper import Paper
from workflow.plan.schema import require_valid


def find_papers() -> dict[str, Paper]:
    papers = {}
    for path in sorted(ROOT.glob("replications/*/spec.yaml")):
        paper = Paper.named(path.parent.name)
        require_valid(paper.spec, ROOT / "workflow" / "spec.schema.yaml", str(path))
        _require_consistent(paper.spec, path)
        papers[paper.name] = paper
    return papers


def _require_consistent(spec: dict[str, Any], path: Path) -> None:
    def require(names: Iterable[str], section: str) -> None:
        if unknown := sorted(set(names) - set(spec[section])):
            raise InputError(f"{path}: {', '.join(unknown)} is used but is not among the {section}")

    require(spec.get("quick", {}), "settings")
    require(spec.get("every_variant", {}), "settings")
    readings = list(spec["variants"].values())
    if "reconstruction" in spec:
        readings.append(spec["reconstruction"])
    for reading in readings:
        require(reading["settings"], "settings")
        require(reading.get("steps", []), "steps")
    for claim in spec["claims"].values():
        require(claim.get("unaffected_by", []), "variants")
    require([spec["headline"]["table"]], "tables")
    require([spec["headline"]["figure"]], "figures")
