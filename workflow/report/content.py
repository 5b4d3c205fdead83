"""Everything that is said about a build, gathered from its files for the templates."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

import macrorep
from replikit.conclusions import FRAGILE
from replikit.labels import words
from replikit.weighing import CONCLUSIONS
from workflow.plan.build import Build
from workflow.plan.papers import find_papers
from workflow.plan.stamps import versions
from workflow.report.chapter import Chapter

_MARKS = {"holds": "✓", "close": "✓", "fails": "✗", "differs": "✗"}


def gather(build: Build) -> dict[str, Any]:
    chapters = [Chapter(paper, build.folder / name) for name, paper in find_papers().items()]
    claims = [claim for chapter in chapters for claim in chapter.claims]
    record, inputs = (
        pd.read_csv(build.folder / "data" / f"{name}.csv", dtype=str, keep_default_na=False)
        for name in ("series", "inputs")
    )
    used = {
        (chapter.spec["frequency"], name) for chapter in chapters for name in chapter.spec["series"]
    }
    return {
        "build": build,
        "chapters": chapters,
        "claims": claims,
        "headlines": [claim for claim in claims if claim["headline"]],
        "series": [
            row
            for row in record.to_dict("records")
            if (row["frequency"], row["name"]) in used or row["quality"] == "user"
        ],
        "inputs": inputs.to_dict("records"),
        "versions": {"macrorep": macrorep.__version__, **versions()},
    }


def tally(claims: list[dict[str, Any]]) -> str:
    """Such as "2 supported, 1 contradicted and 3 inconclusive"."""
    counts = Counter(claim["conclusion"] for claim in claims)
    parts = [f"{counts[word]} {words(word)}" for word in CONCLUSIONS if counts[word]]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def number(value: float | None, form: str = ".2f") -> str:
    return "" if value is None or math.isnan(value) else format(value, form)


def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"words": words, "tally": tally, "number": number}
    environment.globals["MARKS"] = _MARKS
    environment.tests["fragile"] = lambda row: FRAGILE in row["evidence"]
    return environment
