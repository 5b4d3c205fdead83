import json
import os
import shutil
import signal
import subprocess
import time

import pandas as pd
import pytest

from tests.project import Project
from workflow.plan.build import Build
from workflow.plan.jobs import jobs_of
from workflow.plan.papers import find_papers

PAPERS = find_papers()
JOBS = {name: len(jobs_of(Build("bundled", 0, quick=True).paper(name))) for name in PAPERS}


def test_the_build_names_its_dataset_and_report_and_downloads_nothing(built):
    assert built.log.count("Dataset: bundled-quick") == 2
    assert str(built.results / "report.html") in built.log
    assert not (built.root / "data" / "downloads").exists()
    assert built.pending() == {}


def test_every_printed_number_and_every_claim_has_its_row(built):
    scorecard, claims = (
        pd.read_csv(built.results / f"{name}.csv") for name in ("scorecard", "claims")
    )
    columns = "paper exhibit row column horizon published replicated lower upper status note"
    assert list(scorecard) == columns.split()
    columns = "paper claim statement verdict evidence basis variants_holding variants_run"
    assert list(claims) == columns.split()
    assert set(scorecard["status"]) == {"close", "differs", "not_comparable"}
    assert scorecard["note"].notna().all()
    for name, paper in PAPERS.items():
        printed = pd.read_csv(paper.folder / "published.csv")
        ours = scorecard[scorecard["paper"] == name]
        assert ours["published"].tolist() == printed["value"].tolist()
        assert claims.query("paper == @name")["claim"].tolist() == list(paper.spec["claims"])
    interpolated = claims["basis"] == "interpolated"
    assert interpolated.any()
    assert (claims["verdict"][interpolated] == "not_testable").all()


def test_unconverged_fits_are_flagged_where_their_numbers_are_shown(built):
    scorecard = (
        pd.read_csv(built.results / "scorecard.csv").set_index(["paper", "exhibit"]).sort_index()
    )
    for cell in [
        ("ssvs_monetary", "table_3"),
        ("favar_shadow_rate", "table_1"),
        ("dsge_var_inflation", "table_2"),
    ]:
        assert scorecard.loc[[cell], "note"].str.contains("NOT CONVERGED").all()
        assert (
            "NOT CONVERGED" in (built.results / cell[0] / "tables" / f"{cell[1]}.tex").read_text()
        )
    notes = json.loads((built.results / "favar_shadow_rate" / "figures.json").read_text())
    assert "NOT CONVERGED" in " ".join(notes["figure_6"])


def test_a_variant_without_its_data_is_reported_and_not_counted(built):
    outcomes = pd.read_csv(built.results / "ssvs_monetary" / "variants.csv").query(
        "variant == 'deflator'"
    )
    assert (outcomes["evidence"] == "Not run: the dataset has no series deflator.").all()
    assert set(
        pd.read_csv(built.results / "claims.csv").query("paper == 'ssvs_monetary'")["variants_run"]
    ) == {6}


@pytest.mark.parametrize("name", PAPERS)
def test_notebooks_ran_cleanly_and_drew_something(built, name):
    page = (built.results / name / "notebook.html").read_text()
    assert 'src="data:image/png' in page
    assert 'data-mime-type="application/vnd.jupyter.stderr"' not in page


@pytest.mark.parametrize(
    ("file", "estimates", "also"),
    [
        ("replications/blanchard_quah/figures.py", 0, "blanchard_quah_figures"),
        ("shared/macrorep/output/plotting.py", 0, "ssvs_monetary_figures"),
        ("replications/blanchard_quah/published.csv", 0, "blanchard_quah_tables"),
        ("replications/blanchard_quah/spec.yaml", JOBS["blanchard_quah"], "notebook"),
        ("replications/dsge_var_inflation/model.yaml", JOBS["dsge_var_inflation"], "report"),
        ("shared/macrorep/sign/_search.py", JOBS["financial_shocks"], "report"),
        ("shared/macrorep/var/_recursion.py", sum(JOBS.values()), "report"),
        ("data/raw/money.csv", sum(JOBS.values()), "dataset"),
    ],
)
def test_an_edit_reruns_what_depends_on_it_and_no_more(built, file, estimates, also):
    with built.edited(file, "\n"):
        pending = built.pending()
    assert pending.get("estimate", 0) == estimates
    assert also in pending


def test_a_new_folder_joins_the_scorecard_and_the_report(built, tmp_path):
    project = Project.copied_to(tmp_path)
    for name in PAPERS:
        shutil.rmtree(tmp_path / "replications" / name)
    folder = shutil.copytree(PAPERS["blanchard_quah"].folder, tmp_path / "replications" / "sixth")
    for path in folder.glob("*.py"):
        path.write_text(
            path.read_text().replace("replications.blanchard_quah", "replications.sixth")
        )
    project.snakemake()
    assert set(pd.read_csv(project.results / "claims.csv")["paper"]) == {"sixth"}
    assert 'id="sixth-tables-table_4"' in (project.results / "report.html").read_text()


def test_a_killed_build_resumes_on_one_core_to_the_same_bytes(built, tmp_path):
    targets = ("blanchard_quah_tables", "ssvs_monetary_tables", "ssvs_monetary_figures")
    results = tmp_path / "results" / "bundled-quick"
    first = subprocess.Popen(
        built.command(*targets, "--directory", tmp_path),
        cwd=built.root,
        env=built.environment,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    while first.poll() is None and not list(results.glob("*/estimates/*.pickle")):
        time.sleep(0.05)
    os.killpg(first.pid, signal.SIGKILL)
    assert first.wait() == -signal.SIGKILL
    assert not (results / "ssvs_monetary" / "summary.json").exists()
    built.snakemake(*targets, "--directory", tmp_path, "--cores", "1")
    files = [
        path
        for path in results.rglob("*.*")
        if path.suffix in (".csv", ".tex", ".json", ".png", ".pdf")
    ]
    assert len(files) > 30
    for path in files:
        assert path.read_bytes() == (built.results / path.relative_to(results)).read_bytes(), path


def test_latex_tables_compile(built, tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    tables = [path.read_text() for path in sorted(built.results.glob("*/tables/*.tex"))]
    body = "\\clearpage\n".join(tables)
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
    (tmp_path / "all.tex").write_text(preamble + body + r"\end{document}")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"],
        cwd=tmp_path,
        input="",
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-1500:]
    assert len(tables) == sum(len(paper.spec["tables"]) for paper in PAPERS.values())
    assert "Float too large" not in done.stdout


@pytest.mark.parametrize(
    ("target", "config", "message"),
    [
        ("all", ["dataset=observed"], "run the target `download` first"),
        ("all", ["datset=observed"], "'datset' was unexpected"),
        ("all", ["own_data=absent.csv"], "there is no file"),
        ("all", ["samples={blanchard_quah: {last: 2007}}"], "last must be a Solar Hijri period"),
        ("verify", [], "no reference numbers for a quick build"),
        ("publish", [], "only a full build"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(built, target, config, message):
    assert message in built.snakemake(target, config=config, fails=True)
