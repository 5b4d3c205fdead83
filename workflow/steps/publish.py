"""Refreshing the committed copy of the reference run."""

import re
import shutil
from collections.abc import Mapping
from pathlib import Path

from macrorep.errors import InputError
from macrorep.output.files import atomic, write_text
from replikit import ROOT
from workflow.plan.build import Build
from workflow.plan.papers import find_papers
from workflow.reference import checked_files, reference_folder
from workflow.report.content import gather, templates

_VERDICTS = re.compile(r"(?<=<!-- verdicts -->\n).*?(?=<!-- /verdicts -->)", re.DOTALL)


def run(build: Build) -> None:
    if build.name != build.dataset:
        raise InputError(
            f"only a full build with the default settings is published, not {build.name}"
        )
    if not (ROOT / "README.md").exists():
        raise InputError(
            "publishing rewrites a checkout of the repository, and this is an installed package"
        )
    for name, paper in find_papers().items():
        files = {file: build.folder / name / file for file in checked_files(paper)}
        _mirror(reference_folder(paper, build.dataset), files, "*.csv")
    print(f"Refreshed each paper's reference/{build.dataset}/.")
    if build.dataset != "observed":
        print("The figures and the pages are published from the observed dataset only.")
        return
    content, environment = gather(build), templates()
    # PNG only: a vector figure would hold the downloaded series, which may not be redistributed.
    figures = {Path("data.png"): build.folder / "data" / "series.png"}
    for chapter in content["chapters"]:
        figures |= {
            Path(chapter.name, each.path.name): each.path
            for each in chapter.exhibits
            if each.kind == "figures"
        }
        page = environment.get_template("results.md").render(content, chapter=chapter)
        write_text(ROOT / "replications" / chapter.name / "RESULTS.md", page)
    _mirror(ROOT / "figures", figures, "*.png")
    write_text(
        ROOT / "docs" / "exhibits.md", environment.get_template("exhibits.md").render(content)
    )
    table = environment.get_template("verdicts.md").render(content)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    write_text(ROOT / "README.md", _VERDICTS.sub(lambda _: table, readme))
    print("Refreshed figures/, each RESULTS.md, docs/exhibits.md and the README's verdicts.")


def _mirror(folder: Path, files: Mapping[Path, Path], pattern: str) -> None:
    """Make `files` the only ones under `folder` that match `pattern`."""
    for name, source in files.items():
        with atomic(folder / name) as scratch:
            shutil.copyfile(source, scratch)
    for path in folder.rglob(pattern):
        if path.relative_to(folder) not in files:
            path.unlink()
