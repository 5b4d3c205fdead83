"""Refreshing the committed copy of the reference run."""

import re
import shutil
from collections.abc import Mapping
from pathlib import Path

from macrorep._files import atomic, write_text
from macrorep.errors import InputError
from pipeline import ROOT
from pipeline.build import Build
from pipeline.paper import find_papers
from pipeline.report.content import gather, templates
from pipeline.verify import REFERENCE, checked_files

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
    files = {file: build.folder / file for file in checked_files(find_papers())}
    _mirror(REFERENCE / build.dataset, files, "*.csv")
    print(f"Refreshed reference/{build.dataset}/.")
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
