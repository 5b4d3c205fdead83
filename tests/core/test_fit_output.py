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
from macrorep.fit._labels import short_labels
from macrorep.output._progress import progress, showing_progress
from macrorep.reader import read_table
from tests.core.fit_support import (
    INPUTS,
    US_FILE,
    macrorep,
    read_results,
    with_blank_plots,
    without_plots,
)
from tests.support import random_data


def totals(results, variable):
    """The sum of all shocks' contributions to a variable, in each period."""
    rows = results.historical.query("variable == @variable and shock != 'baseline'")
    return rows.groupby("period")["value"].sum()


def legend(figure):
    (only_legend,) = figure.legends
    return [text.get_text().strip() for text in only_legend.get_texts()]


def main_line(axes):
    """The values of the line that is drawn last, on top of the zero line or the bars."""
    return axes.lines[-1].get_ydata()


def test_long_names_keep_every_shock_and_the_right_total():
    data = read_table(INPUTS / "long_names.csv")
    results = fit.bvar(data, draws=50)
    figure = results.figures()["historical"]
    assert legend(figure) == [*data.columns, "Data less baseline"]
    assert_allclose(main_line(figure.axes[0]), totals(results, data.columns[0]))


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


def test_the_mean_history_does_not_depend_on_how_many_draws_are_taken_at_once(monkeypatch):
    data = random_data(2, 60, 0)
    all_at_once = fit.bvar(data, draws=50).historical
    seven_draws = 7 * 56 * 2 * 4  # 56 periods, 2 variables and 4 parts
    for cells in (1, seven_draws):
        monkeypatch.setattr("macrorep.fit._tables._HISTORY_CELLS_AT_ONCE", cells)
        in_batches = fit.bvar(data, draws=50).historical
        assert_allclose(in_batches["value"], all_at_once["value"], rtol=0, atol=1e-12)


def test_the_chosen_variables_and_shocks_are_drawn():
    results = fit.bvar(
        random_data(4, 100, 0), draws=50, plot_variables=["d", "b"], plot_shocks=["c", "a"]
    )
    figures = results.figures()
    grid = figures["irf"].axes
    assert [axes.get_ylabel() for axes in grid] == ["d", "", "b", ""]
    assert [axes.get_title() for axes in grid[:2]] == ["Shock: c", "Shock: a"]
    wanted = results.irf.query("variable == 'd' and shock == 'a'")["value"]
    assert_allclose(main_line(grid[1]), wanted)
    history = figures["historical"]
    assert legend(history) == ["c", "a", "(all other shocks)", "Data less baseline"]
    assert_allclose(main_line(history.axes[0]), totals(results, "d"))
    assert [axes.get_title() for axes in results.figures(variables="a")["forecast"].axes] == ["a"]
    assert results.irf["variable"].nunique() == 4


def test_results_and_figures_display_in_jupyter():
    data = random_data(1, 60, 0).rename(columns={"a": "<b>"})
    results = fit.bvar(data.assign(z=random_data(1, 60, 1)), exogenous=["z"], draws=50, lags=1)
    figures = results.figures()

    def displayed(value, media_type):
        representations, _ = DisplayFormatter().format(value)
        return representations[media_type]

    overview = displayed(results, "text/html")
    assert "there is no forecast" in overview and "&lt;b&gt;" in overview
    assert displayed(figures["irf"], "image/png").startswith(b"\x89PNG")
    assert displayed(figures, "text/html").count("<img") == 3


def test_the_report_is_offline_warns_first_and_its_command_repeats_the_fit(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    name = '<i>it\'s "new"'
    read_table(INPUTS / "outlier.csv").rename(columns={"growth": name}).to_csv("my data.csv")
    options = ["--cumulate", name, "--first", 1991, "--seed", 3, "--draws", 50]
    options += ["--plot-variables", name, "--plot-shocks", name]
    assert macrorep("fit", "bvar", "my data.csv", *options, "--out", "out") == 0
    summary, _ = read_results(tmp_path / "out")
    (warning,) = summary["warnings"]
    assert f"macrorep: warning: my data.csv: {warning}" in capsys.readouterr().err
    page = (tmp_path / "out" / "report.html").read_text()
    assert "<i>" not in page and "<script" not in page
    assert all(link.startswith(("#", "data:")) for link in re.findall('(?:src|href)="(.*?)"', page))
    assert html.unescape(page).index(warning) < page.index("<h2")
    assert page.count("<img") == 5

    first = (tmp_path / "out").rename(tmp_path / "first")
    (shown_command,) = re.findall('id="command">(.*)</pre>', page)
    program, *words = shlex.split(html.unescape(shown_command))
    assert program == "macrorep"
    assert macrorep(*words) == 0
    for path in first.iterdir():
        assert path.read_bytes() == (tmp_path / "out" / path.name).read_bytes()


def test_the_python_call_repeats_the_fit():
    data = read_table(US_FILE).iloc[:, :3]
    restrictions = pd.DataFrame({"tight": {"rate": "+"}})
    results = fit.sign(data, restrictions, first=data.index[9], cumulate=data.columns[:1], draws=50)
    again = eval(results.command, {"fit": fit, "data": data, "restrictions": restrictions})
    pd.testing.assert_frame_equal(again.irf, results.irf)


def test_a_second_fit_removes_the_firsts_files_and_nothing_else(tmp_path):
    out = tmp_path / "out"
    (out / "folder").mkdir(parents=True)
    source = shutil.copy(US_FILE, out / "series.csv")
    outside = tmp_path / "outside.csv"
    kept = [outside, out / "folder" / "inner.csv", out / "parameters.csv"]
    stale = [out / "inclusion.csv", out / "factors.csv"]
    for path in [*kept, *stale]:
        path.write_text(path.name)
    (out / "link.csv").symlink_to(outside)
    listed = ["inclusion.csv", "factors.csv", "link.csv", "absent.csv", "series.csv", "folder"]
    listed += ["../outside.csv", str(outside), "folder/inner.csv", "..", "", None, ["irf.csv"]]
    (out / "summary.json").write_text(json.dumps({"method": "bvar", "files": listed}))
    with with_blank_plots():
        assert macrorep("fit", "bvar", source, "--columns", "ygr", "--draws", 50, "--out", out) == 0
    assert [path.read_text() for path in kept] == [path.name for path in kept]
    files = json.loads((out / "summary.json").read_text())["files"]
    others = {"summary.json", "series.csv", "folder", "parameters.csv"}
    assert {path.name for path in out.iterdir()} == {*files, *others}


@pytest.mark.parametrize("text", ['{"files": ["thesis.tex"]}', "[1]", "{broken"])
def test_a_summary_that_no_fit_wrote_removes_nothing(tmp_path, text):
    (tmp_path / "summary.json").write_text(text)
    (tmp_path / "thesis.tex").touch()
    with without_plots():
        fit.bvar(random_data(1, 60, 0), draws=20).save(tmp_path)
    assert (tmp_path / "thesis.tex").exists()


def test_running_out_of_memory_while_reading_is_one_line(monkeypatch, capsys):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("macrorep._cli.read.read_table", fail)
    assert macrorep("read", US_FILE) == 1
    assert capsys.readouterr().err.startswith("macrorep: there is not enough memory")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_bars_are_for_terminals(monkeypatch, is_terminal):
    items = [1, 2]
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    with showing_progress():
        has_bar = progress(items, "work") is not items
    assert has_bar == is_terminal
