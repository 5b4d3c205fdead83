"""scorecard.csv, claims.csv, and the report as one file that opens offline."""

import base64
from pathlib import Path

import pandas as pd
from markdown_it import MarkdownIt
from markupsafe import Markup

from macrorep.output.files import write_text
from macrorep.output.tables import write_csv
from workflow.plan.build import Build
from workflow.report.content import gather, templates


def _embedded(path: Path) -> str:
    return "data:image/png;base64," + base64.b64encode(path.read_bytes()).decode()


def run(build: Build) -> None:
    content = gather(build)
    for name in ("scorecard", "claims"):
        rows = [row for chapter in content["chapters"] for row in getattr(chapter, name)]
        write_csv(build.folder / f"{name}.csv", pd.DataFrame(rows))
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    environment = templates()
    environment.filters |= {
        "embedded": _embedded,
        "markdown": lambda text: Markup(markdown.render(text)),
    }
    write_text(
        build.folder / "report.html", environment.get_template("report.html").render(content)
    )
