"""The tables that span the papers, and the report as one file that opens offline."""

import base64
from pathlib import Path

from markdown_it import MarkdownIt
from markupsafe import Markup

from macrorep.output import plotting
from macrorep.output.files import write_text
from macrorep.output.tables import write_csv
from workflow.plan.build import Build
from workflow.report import pictures
from workflow.report.content import gather, templates
from workflow.report.tables import summary_frame


def run(build: Build) -> None:
    content = gather(build)
    chapters = content["chapters"]
    for name in ("claims", "scorecard", "agreement"):
        rows = [row for chapter in chapters for row in getattr(chapter.assessment, name)]
        write_csv(build.folder / f"{name}.csv", summary_frame(rows))

    with plotting.style():
        for chapter in chapters:
            plotting.save_figure(pictures.scatter(chapter, build.name), chapter.scatter)
        all_claims = pictures.claims_picture(chapters, build.name)
        plotting.save_figure(all_claims, build.folder / "claims.png")

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    environment = templates()
    environment.filters["embedded"] = _embedded
    environment.filters["markdown"] = lambda text: Markup(markdown.render(text))
    page = environment.get_template("report.html").render(content)
    write_text(build.folder / "report.html", page)


def _embedded(picture: Path) -> Markup:
    """The PNG file itself, written as an address. Base 64 has nothing that HTML must escape."""
    return Markup("data:image/png;base64," + base64.b64encode(picture.read_bytes()).decode())
