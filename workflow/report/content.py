"""Everything that is said about a build, gathered from its files for the templates."""

import math
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

import macrorep
from replikit.labels import words
from replikit.tally import tally
from workflow.plan.build import Build
from workflow.plan.papers import find_papers
from workflow.plan.stamps import versions
from workflow.report.chapter import Chapter


def gather(build: Build) -> dict[str, Any]:
    chapters = [Chapter(paper, build.folder / name) for name, paper in find_papers().items()]
    claims = [claim for chapter in chapters for claim in chapter.claims]
    return {
        "build": build,
        "chapters": chapters,
        "claims": claims,
        "headlines": [claim for claim in claims if claim["headline"]],
        "series": _main_series(build, chapters),
        "inputs": _read_rows(build.folder / "data" / "inputs.csv"),
        "versions": {"macrorep": macrorep.__version__, **versions()},
    }


def _main_series(build: Build, chapters: list[Chapter]) -> list[dict[str, str]]:
    """The records of the series that a paper names in its spec.yaml, and of the user's own."""
    named = set()
    for chapter in chapters:
        named |= {(chapter.spec["frequency"], name) for name in chapter.spec["series"]}
    return [
        row
        for row in _read_rows(build.folder / "data" / "series.csv")
        if (row["frequency"], row["name"]) in named or row["quality"] == "user"
    ]


def _read_rows(path: Path) -> list[dict[str, str]]:
    return pd.read_csv(path, dtype=str, keep_default_na=False).to_dict("records")


def _number(value: float | None, form: str = ".2f") -> str:
    """A missing number is shown as nothing."""
    if value is None or math.isnan(value):
        return ""
    return format(value, form)


def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"words": words, "tally": tally, "number": _number}
    return environment
