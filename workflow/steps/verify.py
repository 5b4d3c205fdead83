"""Comparing a build with the committed reference numbers."""

from macrorep.errors import InputError, MacrorepError
from workflow.plan.build import Build
from workflow.plan.papers import find_papers
from workflow.reference import Comparison, reference_folder

_SHOWN = 40


def run(build: Build) -> None:
    if build.quick or build.own_data or build.samples:
        raise InputError(
            "there are no reference numbers for a quick build, or one with its own data or samples"
        )
    comparisons = [
        Comparison(paper, build.folder / name, reference_folder(paper, build.dataset))
        for name, paper in find_papers().items()
    ]
    found: list[str] = []
    for comparison in comparisons:
        found += comparison.differences()
        found += comparison.notebook_differences(comparison.built / "tables")
    if found:
        lines = [f"{build.folder} differs from the reference in {len(found)} places:"]
        lines += found[:_SHOWN]
        if len(found) > _SHOWN:
            lines.append(f"and {len(found) - _SHOWN} more")
        raise MacrorepError("\n  ".join(lines))
    cells = sum(comparison.count for comparison in comparisons)
    print(f"{build.folder} agrees with the reference: {cells:,} cells, within their tolerances.")
