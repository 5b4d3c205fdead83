"""Plots, the report, notebooks, and what saving does to a folder."""

import html
import io
import json
import re
import shlex
import shutil
import sys

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from IPython.core.formatters import DisplayFormatter
from numpy.testing import assert_allclose

from macrorep import fit
from macrorep._cli import main
from macrorep.fit._labels import short_labels
from macrorep.output._progress import progress, showing_progress
from macrorep.reader import read_table
from tests.support import ROOT, random_data

INPUTS = ROOT / "tests" / "inputs" / "fit"
US = ROOT / "examples" / "us_quarterly.csv"
SMALL = ["--draws", "50", "--horizon", "2", "--plot-variables", "ygr"]


def totals(results, variable):
    rows = results.historical.query("variable == @variable and shock != 'baseline'")
    return rows.groupby("period")["value"].sum()


def legend(figure):
    return [text.get_text().strip() for text in figure.legends[0].get_texts()]


def test_long_names_keep_every_shock_and_the_right_total():
    data = read_table(INPUTS / "long_names.csv")
    results = fit.bvar(data, draws=50)
    figure = results.figures()["historical"]
    assert legend(figure) == [*data.columns, "Data less baseline"]
    assert_allclose(figure.axes[0].lines[-1].get_ydata(), totals(results, data.columns[0]))


@given(st.lists(st.text("ab ", max_size=3), min_size=2, unique=True), st.integers(0, 90))
def test_labels_differ_wherever_the_names_do(middles, length):
    labels = short_labels(f"{'x' * length}{middle}{'y' * 70}" for middle in middles)
    assert len(set(labels.values())) == len(middles)
    assert max(map(len, labels.values())) < 70


def test_a_variable_may_be_called_baseline():
    data = read_table(INPUTS / "baseline.csv")
    results = fit.bvar(data, draws=50)
    assert list(results.historical["shock"].unique()) == ["baseline", "gdp", "baseline_shock"]
    sums = results.historical.groupby(["period", "variable"])["value"].sum().unstack()
    assert_allclose(sums[data.columns], data.iloc[4:], atol=1e-8)


def test_the_chosen_variables_and_shocks_are_drawn():
    results = fit.bvar(
        random_data(4, 100, 0), draws=50, plot_variables=["d", "b"], plot_shocks=["c", "a"]
    )
    figures = results.figures()
    grid = figures["irf"].axes
    assert [axes.get_ylabel() for axes in grid] == ["d", "", "b", ""]
    assert [axes.get_title() for axes in grid[:2]] == ["Shock: c", "Shock: a"]
    wanted = results.irf.query("variable == 'd' and shock == 'a'")["value"]
    assert_allclose(grid[1].lines[-1].get_ydata(), wanted)
    history = figures["historical"]
    assert legend(history) == ["c", "a", "(all other shocks)", "Data less baseline"]
    assert_allclose(history.axes[0].lines[-1].get_ydata(), totals(results, "d"))
    assert [axes.get_title() for axes in results.figures(variables="a")["forecast"].axes] == ["a"]
    assert results.irf["variable"].nunique() == 4


def test_results_and_figures_display_in_jupyter():
    data = random_data(1, 60, 0).rename(columns={"a": "<b>"})
    results = fit.bvar(data.assign(z=random_data(1, 60, 1)), exogenous=["z"], draws=50, lags=1)
    formatter, figures = DisplayFormatter(), results.figures()
    overview = formatter.format(results)[0]["text/html"]
    assert "there is no forecast" in overview and "&lt;b&gt;" in overview
    assert formatter.format(figures["irf"])[0]["image/png"].startswith(b"\x89PNG")
    assert formatter.format(figures)[0]["text/html"].count("<img") == 3


def test_the_report_is_offline_warns_first_and_its_command_repeats_the_fit(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    name = '<i>it\'s "new"'
    read_table(INPUTS / "outlier.csv").rename(columns={"growth": name}).to_csv("my data.csv")
    words = ["fit", "bvar", "my data.csv", "--cumulate", name, "--first", "1991", "--seed", "3"]
    assert main([*words, "--draws", "50", "--plot-shocks", name, "--out", "out"]) == 0
    (warning,) = json.loads((tmp_path / "out" / "summary.json").read_text())["warnings"]
    assert f"macrorep: warning: my data.csv: {warning}" in capsys.readouterr().err
    page = (tmp_path / "out" / "report.html").read_text()
    assert "<i>" not in page and "<script" not in page
    assert all(link.startswith(("#", "data:")) for link in re.findall('(?:src|href)="(.*?)"', page))
    assert html.unescape(page).index(warning) < page.index("<h2")
    assert page.count("<img") == 5

    first = (tmp_path / "out").rename(tmp_path / "first")
    program, *command = shlex.split(html.unescape(re.search('id="command">(.*)</pre>', page)[1]))
    assert (program, main(command)) == ("macrorep", 0)
    for path in first.iterdir():
        assert path.read_bytes() == (tmp_path / "out" / path.name).read_bytes()


def test_the_python_call_repeats_the_fit():
    data, restrictions = read_table(US).iloc[:, :3], pd.DataFrame({"tight": {"rate": "+"}})
    results = fit.sign(data, restrictions, first=data.index[9], cumulate=data.columns[:1], draws=50)
    again = eval(results.command, {"fit": fit, "data": data, "restrictions": restrictions})
    pd.testing.assert_frame_equal(again.irf, results.irf)


def test_a_second_fit_removes_the_firsts_files_and_nothing_else(tmp_path):
    out = tmp_path / "out"
    (out / "folder").mkdir(parents=True)
    source = shutil.copy(US, out / "series.csv")
    kept = [tmp_path / "outside.csv", out / "folder" / "inner.csv", out / "parameters.csv"]
    stale = [out / "inclusion.csv", out / "factors.csv"]
    for path in [*kept, *stale]:
        path.write_text(path.name)
    (out / "link.csv").symlink_to(tmp_path / "outside.csv")
    listed = ["inclusion.csv", "factors.csv", "link.csv", "absent.csv", "series.csv", "folder"]
    listed += ["../outside.csv", str(kept[0]), "folder/inner.csv", "..", "", None, ["irf.csv"]]
    (out / "summary.json").write_text(json.dumps({"method": "bvar", "files": listed}))
    assert main(["fit", "bvar", str(source), "--columns", "ygr", *SMALL, "--out", str(out)]) == 0
    assert [path.read_text() for path in kept] == [path.name for path in kept]
    files = json.loads((out / "summary.json").read_text())["files"]
    others = {"summary.json", "series.csv", "folder", "parameters.csv"}
    assert {path.name for path in out.iterdir()} == {*files, *others}


@pytest.mark.parametrize("text", ['{"files": ["thesis.tex"]}', "[1]", "{broken"])
def test_a_summary_that_no_fit_wrote_removes_nothing(tmp_path, monkeypatch, text):
    monkeypatch.setattr("macrorep.fit._plots.draw", lambda *_: {})
    (tmp_path / "summary.json").write_text(text)
    (tmp_path / "thesis.tex").touch()
    fit.bvar(random_data(1, 60, 0), draws=20).save(tmp_path)
    assert (tmp_path / "thesis.tex").exists()


def test_running_out_of_memory_while_reading_is_one_line(monkeypatch, capsys):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("macrorep._cli.commands.read_table", fail)
    assert main(["read", str(US)]) == 1
    assert capsys.readouterr().err.startswith("macrorep: there is not enough memory")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_bars_are_for_terminals(monkeypatch, is_terminal):
    stream, items = io.StringIO(), [1, 2]
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    with showing_progress():
        assert (progress(items, "work") is not items) == is_terminal
