import hashlib

import numpy as np
import pandas as pd
import pytest

from data.recipes import own
from data.recipes.assemble import collect
from data.recipes.record import Recorded
from macrorep.errors import InputError
from macrorep.output.tables import latex_text
from replications.favar_shadow_rate.panel import build_panel
from replikit.dataset import Dataset
from replikit.paper import Paper
from replikit.run import Run
from workflow.plan.build import Build
from workflow.steps import dataset

ODD_NAME = "=<b>$x_{1}$ & 5%"  # it means something to a spreadsheet, to HTML and to LaTeX


@pytest.fixture
def collections():
    """A small dataset to lay a file over."""
    ours = Recorded(pd.Series([1.0], pd.PeriodIndex(["1370"], freq="Y")), "", "", "", "packaged")
    return {"quarterly": {}, "annual": {"gdp": ours, "unemployment": ours}}


def test_measured_unemployment_replaces_the_stand_in(built):
    file = built.root / "examples" / "unemployment.csv"
    before = file.read_bytes()
    built.snakemake("blanchard_quah_tables", "--configfile", "examples/own_unemployment.yaml")
    results = built.root / "results" / "bundled-measured-quick"
    record = Dataset.load(results, "annual").record.loc["unemployment"]
    assert hashlib.sha256(before).hexdigest() in record["source"]
    assert (record["basis"], file.read_bytes()) == ("same_series", before)
    assert "1380-1402" in (results / "blanchard_quah" / "tables" / "table_4.tex").read_text()
    variants = pd.read_csv(results / "blanchard_quah" / "tables" / "variants.csv", index_col=0)
    assert variants.loc["main", "unemployment_residual_sd"] > 8
    assert built.pending() == {}


def test_gregorian_columns_replace_series_or_join_the_panel(tmp_path, monkeypatch):
    quarters = pd.period_range("1988Q2", "2019Q1", freq="Q")
    values = np.exp(np.random.default_rng(0).normal(0.01, 0.02, (len(quarters), 2)).cumsum(axis=0))
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "mine.csv"
    pd.DataFrame(values, quarters, ["gdp", ODD_NAME]).to_csv(path)
    build = Build("bundled", 0, label="mine", own_data=[{"file": str(path), "slow": [ODD_NAME]}])
    dataset.run(build)
    data = Dataset.load(build.folder, "quarterly")
    np.testing.assert_array_equal(data.table.loc["1367Q1":"1397Q4", "gdp"], values[:, 0])
    assert data.basis(["gdp", "gdp_adjusted"], "1367Q1", "1395Q4") == "same_series"
    assert f"'{ODD_NAME}" in (build.folder / "data" / "quarterly.csv").read_text()
    settings = Paper.named("favar_shadow_rate").settings() | {"adjusted": False}  # X-13 is slow
    member = build_panel(Run(data, settings, 0)).record.loc[ODD_NAME]
    assert (member["speed"], member["transformation"]) == ("slow", "log_difference")
    assert latex_text(ODD_NAME) == r"=\textless{}b\textgreater{}\$x\_\{1\}\$ \& 5\%"


def test_a_users_oil_revenue_is_never_filled(observed, monkeypatch, tmp_path):
    monkeypatch.chdir(observed.parents[1])
    dipping = Dataset.load(observed, "quarterly").table["oil_revenue_recorded"].round() + 1
    dipping.rename("oil_revenue").to_csv(tmp_path / "mine.csv")
    series = collect("observed", [{"file": tmp_path / "mine.csv"}])["quarterly"]
    for name in ("oil_revenue", "oil_revenue_recorded"):
        np.testing.assert_array_equal(series[name].values, dipping)


@pytest.mark.parametrize(
    ("periods", "name", "message"),
    [
        (["1370", "1371"], "unemploymnt", "mine.csv: annual series can only replace others"),
        (["1370M1", "1370M2"], "gdp", "mine.csv: .*this is monthly"),
    ],
)
def test_a_file_that_fits_nowhere_is_refused(tmp_path, collections, periods, name, message):
    pd.DataFrame({name: [1.5, 2.5]}, periods).to_csv(tmp_path / "mine.csv")
    with pytest.raises(InputError, match=message):
        own.overlay(collections, {"file": tmp_path / "mine.csv"}, derived=[])


def test_a_users_labels_stay_text_in_the_report(built, monkeypatch):
    from workflow.report.content import gather, templates

    monkeypatch.chdir(built.root)
    content = gather(Build("bundled", 1370, quick=True))
    content["series"][0]["name"] = content["chapters"][0].exhibits[0].table["rows"][0][0] = ODD_NAME
    environment = templates()
    environment.filters |= {"embedded": str, "markdown": str}
    page = environment.get_template("report.html").render(content)
    assert (page.count("=&lt;b&gt;$x_{1}$ &amp; 5%"), page.count("<b>")) == (2, 0)


def test_a_file_without_periods_needs_a_start(tmp_path, collections):
    path = tmp_path / "mine.csv"
    path.write_text("gdp,unemployment\n1.5,10.5\n2.5,-999\n3.5,11.5\n")
    with pytest.raises(InputError, match="no periods: date its rows with the key `start`"):
        own.overlay(collections, {"file": path}, derived=[])
    own.overlay(collections, {"file": path, "start": 1380, "missing": -999}, derived=[])
    values = collections["annual"]["unemployment"].values.dropna()
    assert values.rename(str).to_dict() == {"1380": 10.5, "1382": 11.5}
