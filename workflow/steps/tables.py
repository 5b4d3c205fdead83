"""Writing a paper's tables, and the summary that the report is made from."""

import json

import pandas as pd

from macrorep.output.files import write_text
from macrorep.output.tables import write_csv
from replikit.conclusions import judge
from replikit.exhibits import Table, data_note, label
from replikit.scorecard import score
from workflow.plan.build import Build
from workflow.report.tables import as_latex, as_text
from workflow.store import load_estimates


def run(build: Build, paper_name: str) -> None:
    estimates = load_estimates(build, paper_name)
    paper, folder = estimates.paper, build.folder / paper_name
    shown = {}
    for name, entry in paper.spec["tables"].items():
        table: Table = getattr(paper.module("tables"), name)(estimates)
        write_csv(
            folder / "tables" / f"{name}.csv", table.frame.reset_index().assign(dataset=build.name)
        )
        notes = [*filter(None, table.notes), data_note(estimates, "tables", name)]
        shown[name] = {**as_text(table), "notes": notes}
        write_text(
            folder / "tables" / f"{name}.tex",
            as_latex(f"{label(name)}. {entry['title']}", shown[name]),
        )
    claims, outcomes = judge(estimates)
    scorecard = score(estimates)
    for name, rows in {"claims": claims, "variants": outcomes, "scorecard": scorecard}.items():
        write_csv(folder / f"{name}.csv", pd.DataFrame(rows))
    summary = {
        "tables": shown,
        "claims": claims,
        "outcomes": outcomes,
        "scorecard": scorecard,
        "findings": paper.module("claims").findings(estimates),
    }
    write_text(folder / "summary.json", json.dumps(summary, indent=1))
