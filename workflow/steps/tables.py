"""Writing a paper's tables and conclusions, and the summary that the report is made from."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from macrorep.output.files import write_text
from macrorep.output.tables import write_csv
from replikit.assessment import assess
from replikit.estimates import Estimates
from replikit.labels import exhibit_label
from replikit.provenance import make_table
from workflow.plan.build import Build
from workflow.report.tables import as_latex, as_text, summary_frame
from workflow.store import load_estimates


def run(build: Build, paper_name: str) -> None:
    estimates = load_estimates(build, paper_name)
    paper = estimates.paper
    folder = build.folder / paper_name
    tables = {name: _save(estimates, name, folder / "tables") for name in paper.spec["tables"]}

    assessment = assess(estimates)
    for name, rows in vars(assessment).items():
        write_csv(folder / f"{name}.csv", summary_frame(rows))
    summary = {
        **vars(assessment),
        "tables": tables,
        "story": asdict(paper.module("story").story(estimates, assessment)),
        "findings": paper.module("claims").findings(estimates, assessment),
    }
    write_text(folder / "summary.json", json.dumps(summary, indent=1))


def _save(estimates: Estimates, name: str, folder: Path) -> dict[str, Any]:
    """Write one table as CSV and as LaTeX, and return it as text for the report."""
    paper = estimates.paper
    table = make_table(estimates, name)
    write_csv(folder / f"{name}.csv", table.frame.reset_index().assign(dataset=estimates.data.name))
    text = as_text(table, paper.label)
    title = f"{exhibit_label(name)}. {paper.spec['tables'][name]['title']}"
    write_text(folder / f"{name}.tex", as_latex(title, text))
    return text
