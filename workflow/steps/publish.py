"""Refreshing the committed copy of the reference run."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from macrorep.errors import InputError
from macrorep.output.files import atomic, write_text
from replikit import ROOT
from workflow.plan.build import Build
from workflow.plan.papers import find_papers
from workflow.reference import checked_files, reference_folder
from workflow.report.chapter import Chapter
from workflow.report.content import gather, templates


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
    content = gather(build)
    _publish_figures(build, content["chapters"])
    _publish_pages(content)
    print("Refreshed figures/, each RESULTS.md, docs/exhibits.md and the README's results.")


def _publish_figures(build: Build, chapters: list[Chapter]) -> None:
    """PNG only: a vector figure would hold the downloaded series, which we may not pass on."""
    figures = {
        Path("data.png"): build.folder / "data" / "series.png",
        Path("claims.png"): build.folder / "claims.png",
    }
    for chapter in chapters:
        exhibits = [exhibit.path for exhibit in chapter.exhibits if exhibit.kind == "figures"]
        for path in [*exhibits, chapter.scatter]:
            figures[Path(chapter.name, path.name)] = path
    _mirror(ROOT / "figures", figures, "*.png")


def _publish_pages(content: dict[str, Any]) -> None:
    template = templates().get_template
    for chapter in content["chapters"]:
        page = template("results.md").render(content, chapter=chapter)
        write_text(ROOT / "replications" / chapter.name / "RESULTS.md", page)
    write_text(ROOT / "docs" / "exhibits.md", template("exhibits.md").render(content))
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    for part in ("findings", "conclusions"):
        readme = _with_part(readme, part, template(f"{part}.md").render(content))
    write_text(ROOT / "README.md", readme)


def _with_part(page: str, name: str, text: str) -> str:
    """The page with `text` between its two comments of this name."""
    opening, closing = f"<!-- {name} -->\n", f"<!-- /{name} -->"
    if opening not in page or closing not in page:
        raise InputError(f"README.md lacks the comments {opening.strip()} and {closing}")
    return page[: page.index(opening)] + opening + text + page[page.index(closing) :]


def _mirror(folder: Path, sources: Mapping[Path, Path], pattern: str) -> None:
    """Copy each source to its name in `folder`, and delete the other files that match `pattern`."""
    for name, source in sources.items():
        with atomic(folder / name) as scratch:
            shutil.copyfile(source, scratch)
    for path in folder.rglob(pattern):
        if path.relative_to(folder) not in sources:
            path.unlink()
