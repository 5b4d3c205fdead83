"""Finding the papers, and checking their specifications."""

from macrorep.errors import InputError
from replikit import ROOT
from replikit.paper import Paper
from workflow.plan.schema import require_valid


def find_papers() -> dict[str, Paper]:
    papers = {}
    for path in sorted(ROOT.glob("replications/*/spec.yaml")):
        paper = papers[path.parent.name] = Paper.named(path.parent.name)
        spec = paper.spec
        require_valid(spec, ROOT / "workflow" / "spec.schema.yaml", str(path))
        changes = [spec.get("quick", {}), spec.get("every_variant", {})]
        changes += [variant["settings"] for variant in spec["variants"].values()]
        if unknown := {key for change in changes for key in change} - spec["settings"].keys():
            raise InputError(
                f"{path}: {', '.join(sorted(unknown))} is changed but is not a setting"
            )
    return papers
