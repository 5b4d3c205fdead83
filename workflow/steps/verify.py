"""Comparing a build with the committed reference numbers."""

from macrorep.errors import InputError, MacrorepError
from workflow.plan.build import Build
from workflow.plan.papers import find_papers
from workflow.reference import Comparison, reference_folder

_MOST_SHOWN = 40


def run(build: Build) -> None:
    if build.quick or build.own_data or build.samples:
        raise InputError(
            "there are no reference numbers for a quick build, or one with its own data or samples"
        )
    differences: list[str] = []
    cells = 0
    for name, paper in find_papers().items():
        built = build.folder / name
        comparison = Comparison(paper, built, reference_folder(paper, build.dataset))
        differences += comparison.differences()
        differences += comparison.notebook_differences(built / "tables")
        cells += comparison.count
    if differences:
        lines = [f"{build.folder} differs from the reference in {len(differences)} places:"]
        lines += differences[:_MOST_SHOWN]
        if len(differences) > _MOST_SHOWN:
            lines.append(f"and {len(differences) - _MOST_SHOWN} more")
        raise MacrorepError("\n  ".join(lines))
    print(f"{build.folder} agrees with the reference: {cells:,} cells, within their tolerances.")
