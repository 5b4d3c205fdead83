"""Writing a paper's tables and conclusions, and the summary that the report is made from."""

import json
from dataclasses import asdict

import pandas as pd

from macrorep.output.files import write_text
from macrorep.output.tables import write_csv
from replikit.conclusions import judge
from replikit.exhibits import Table, data_note
from replikit.labels import exhibit_label
from replikit.scorecard import agreement, score
from workflow.plan.build import Build
from workflow.report.tables import as_latex, as_text, summary_frame
from workflow.store import load_estimates


def run(build: Build, paper_name: str) -> None:
    estimates = load_estimates(build, paper_name)
    paper, folder = estimates.paper, build.folder / paper_name
    shown = {}
    for name, entry in paper.spec["tables"].items():
        table: Table = getattr(paper.module("tables"), name)(estimates)
        frame: pd.DataFrame = table.frame.reset_index().assign(dataset=build.name)
        write_csv(folder / "tables" / f"{name}.csv", frame)
        notes = [*filter(None, table.notes), data_note(estimates, "tables", name)]
        shown[name] = {**as_text(table, paper.label), "notes": notes}
        title = f"{exhibit_label(name)}. {entry['title']}"
        write_text(folder / "tables" / f"{name}.tex", as_latex(title, shown[name]))

    claims, variants = judge(estimates)
    rows = {
        "claims": claims,
        "variants": variants,
        "scorecard": score(estimates),
        "agreement": agreement(estimates),
    }
    for name in rows:
        write_csv(folder / f"{name}.csv", summary_frame(rows[name]))
    summary = {
        **rows,
        "tables": shown,
        "story": asdict(paper.module("story").story(estimates)),
        "findings": paper.module("claims").findings(estimates),
    }
    write_text(folder / "summary.json", json.dumps(summary, indent=1))
