"""The last lines of a build: the conclusions, and the paths of what was asked for."""

import json
from collections.abc import Sequence
from pathlib import Path
from textwrap import fill

from replikit.tally import tally
from workflow.plan.build import Build

_WHOLE = {"all", "report", "verify", "publish"}
_WIDTH = 100


def dataset_line(build: Build) -> str:
    line = f"Dataset: {build.name}"
    if build.dataset == "bundled":
        line += " (its national accounts are interpolated: `download` gets the observed ones)"
    return line


def summary(build: Build, targets: Sequence[str], papers: Sequence[str]) -> str:
    is_whole = not targets or bool(_WHOLE & set(targets))
    lines = []
    for name in papers:
        if is_whole or name in targets:
            lines += _conclusions(build, name)
    if lines and build.quick:
        lines.append("This quick build has too few draws for these to be relied on.")
    paths = [build.folder / "report.html"] if is_whole else []
    for target in targets:
        paths += _made_by(build, target, papers)
    if paths:
        lines += ["", dataset_line(build)]
    lines += [f"See {path.resolve()}" for path in dict.fromkeys(paths)]
    return "\n".join(lines)


def _conclusions(build: Build, name: str) -> list[str]:
    saved = json.loads((build.folder / name / "summary.json").read_text(encoding="utf-8"))
    finding = fill(saved["story"]["line"], _WIDTH, initial_indent="  ", subsequent_indent="  ")
    return [f"{build.paper(name).spec['title']}: {tally(saved['claims'])}", finding]


def _made_by(build: Build, target: str, papers: Sequence[str]) -> list[Path]:
    made = {"dataset": ["data"], "dataset_plot": ["data/series.png"]}
    for name in papers:
        tables = [f"{name}/claims.csv", f"{name}/tables"]
        figures = [f"{name}/figures"]
        made[f"{name}_tables"] = tables
        made[f"{name}_figures"] = figures
        made[name] = [*tables, *figures, f"{name}/notebook.html"]
    if target in made:
        return [build.folder / part for part in made[target]]
    return [Path(target)] if Path(target).is_file() else []
