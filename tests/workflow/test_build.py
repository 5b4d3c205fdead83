import json
import os
import shutil
import signal
import subprocess
import time

import nbformat
import pandas as pd
import pytest

from tests.project import Project
from workflow.plan.build import Build
from workflow.plan.jobs import jobs_of
from workflow.plan.papers import find_papers
from workflow.reference import Comparison, reference_folder

PAPERS = find_papers()
JOBS = {name: len(jobs_of(Build("bundled", 0, quick=True).paper(name))) for name in PAPERS}


def test_every_printed_number_and_every_claim_has_its_row(built):
    scorecard, claims = (
        pd.read_csv(built.results / f"{name}.csv") for name in ("scorecard", "claims")
    )
    columns = "paper exhibit row column horizon published replicated lower upper status note"
    columns += " reconstructed reconstructed_status"
    assert list(scorecard) == columns.split()
    columns = "paper claim statement verdict evidence basis variants_holding variants_run"
    columns += " probability conclusion reason reconstruction rule_revised"
    assert list(claims)[:13] == columns.split()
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


def test_every_conclusion_rests_on_a_probability_or_a_measured_power(built):
    claims = pd.read_csv(built.results / "claims.csv")
    tested = claims.query("conclusion != 'not_testable'")
    assert (tested["probability"].notna() | tested["power"].notna()).all()
    assert claims["reason"].str.endswith(".").all()
    assert claims.groupby("paper")["headline"].any().all()


def test_every_count_has_its_baseline(built):
    agreement = pd.read_csv(built.results / "agreement.csv")
    columns = "paper exhibit cells close baseline_close reconstructed_close error baseline_error"
    assert list(agreement) == [*columns.split(), "reconstructed_error"]
    statuses = pd.read_csv(built.results / "scorecard.csv")["status"]
    assert agreement["close"].sum() == (statuses == "close").sum()
    assert agreement["cells"].sum() == (statuses != "not_comparable").sum()
    assert (agreement["baseline_close"] > 0).all()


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
    assert "NOT CONVERGED" in " ".join(notes["figure_6"]["notes"])


def test_a_variant_without_its_data_is_reported_and_not_counted(built):
    outcomes = pd.read_csv(built.results / "ssvs_monetary" / "variants.csv").query(
        "variant == 'deflator'"
    )
    assert (outcomes["evidence"] == "Not run: the dataset has no series deflator.").all()
    assert set(
        pd.read_csv(built.results / "claims.csv").query("paper == 'ssvs_monetary'")["variants_run"]
    ) == {9}


@pytest.mark.parametrize("name", PAPERS)
def test_notebooks_ran_cleanly_and_drew_something(built, name):
    page = (built.results / name / "notebook.html").read_text()
    assert 'src="data:image/png' in page
    assert 'data-mime-type="application/vnd.jupyter.stderr"' not in page
    executed = nbformat.read(built.results / name / "notebook.ipynb", as_version=4)
    assert all(cell.execution_count for cell in executed.cells if cell.cell_type == "code")


@pytest.mark.parametrize("name", PAPERS)
def test_a_notebook_gives_the_full_builds_headline_table(built, name):
    reference = reference_folder(PAPERS[name], "bundled")
    comparison = Comparison(PAPERS[name], built.results / name, reference)
    assert list(comparison.notebook_differences(reference / "tables")) == []
    assert comparison.count > 3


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


@pytest.mark.parametrize(
    ("file", "rule"),
    [("data/raw/money.csv", "dataset"), ("replications/blanchard_quah/spec.yaml", "estimate")],
)
def test_a_changed_file_with_an_older_date_is_noticed(built, file, rule):
    with built.edited(file, "\n", backdated=True):
        assert rule in built.pending()


def test_another_numpy_reruns_everything(built, tmp_path):
    (tmp_path / "numpy-9.0.dist-info").mkdir()
    (tmp_path / "numpy-9.0.dist-info" / "METADATA").write_text("Name: numpy\nVersion: 9.0\n")
    pending = built.pending(PYTHONPATH=f"{tmp_path}:{built.environment['PYTHONPATH']}")
    assert (pending["dataset"], pending["estimate"]) == (1, sum(JOBS.values()))


def test_a_new_folder_joins_the_scorecard_and_the_report(tmp_path):
    project = Project.copied_to(tmp_path)
    for name in PAPERS:
        shutil.rmtree(tmp_path / "replications" / name)
    folder = shutil.copytree(PAPERS["blanchard_quah"].folder, tmp_path / "replications" / "sixth")
    for path in folder.glob("*.py"):
        path.write_text(
            path.read_text().replace("replications.blanchard_quah", "replications.sixth")
        )
    # Plain Snakemake with no profile named, and a temporary folder too long for a socket's path.
    scratch = tmp_path / ("long" * 25)
    scratch.mkdir()
    assert f"See {project.results / 'report.html'}" in project.snakemake(TMPDIR=str(scratch))
    assert set(pd.read_csv(project.results / "claims.csv")["paper"]) == {"sixth"}
    assert 'id="sixth-tables-table_4"' in (project.results / "report.html").read_text()


def test_a_build_keeps_out_a_second_and_if_killed_resumes_on_one_core_to_the_same_bytes(
    built, tmp_path
):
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
    os.killpg(first.pid, signal.SIGSTOP)
    second = built.run(*targets, "--directory", tmp_path, fails=True)
    os.killpg(first.pid, signal.SIGKILL)
    assert f"another build is writing to {results}" in second
    assert first.wait() == -signal.SIGKILL
    assert not (results / "ssvs_monetary" / "summary.json").exists()
    # With an empty cache, so that freshly compiled kernels are compared with loaded ones too.
    empty_cache = str(tmp_path / "cache")
    built.snakemake(*targets, "--directory", tmp_path, "--cores", "1", MACROREP_CACHE=empty_cache)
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
