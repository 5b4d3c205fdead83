"""The `macrorep` command: what each method writes, what is refused, and the help."""

import inspect
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

from macrorep import fit
from macrorep.reader import read_table
from tests.core.fit_support import (
    EXAMPLES,
    THREE_COLUMNS,
    US_FILE,
    by_cell,
    macrorep,
    read_results,
    without_plots,
)
from tests.support import ROOT, answer, planted_panel, us_data

BAND_COLUMNS = ["variable", "shock", "horizon", "value", "lower", "upper"]
SIGNS = ["--restrictions", EXAMPLES / "signs.csv"]
MODEL = ["--model", EXAMPLES / "new_keynesian.yaml"]
METHODS = {
    "blanchard-quah": ["--columns", "ygr", "unemp", "--cumulate", "ygr"],
    "sign": [*THREE_COLUMNS, *SIGNS, "--prior", "minnesota"],
    "bvar": [*THREE_COLUMNS, "--prior", "ssvs-full"],
    "proxy": ["--columns", "rate", "ygr", "--instrument", "m1"],
    "favar": ["--policy", "rate", "--factors", "2", "--slow", "ygr", "infl", "--lags", "2"],
    "dsge-var": MODEL,
}


@pytest.mark.parametrize("method", METHODS)
def test_every_method_writes_its_tables_and_plots(tmp_path, method):
    draws = 20 if method == "favar" else 400
    options = [*METHODS[method], "--draws", draws, "--horizon", 6, "--plot-variables", "ygr"]
    assert macrorep("fit", method, US_FILE, *options, "--out", tmp_path) == 0
    summary, tables = read_results(tmp_path)
    written = sorted(path.name for path in tmp_path.iterdir())
    assert written == sorted([*summary["files"], "summary.json"])
    for name in ("irf.png", "fevd.png"):
        assert (tmp_path / name).read_bytes().startswith(b"\x89PNG")

    responses, shares = tables["irf"], tables["fevd"]
    assert list(responses) == list(shares) == BAND_COLUMNS
    assert set(responses["horizon"]) == set(range(7))
    assert set(shares["horizon"]) == set(range(1, 7))
    assert shares["value"].between(0, 1 + 1e-12).all()
    after_impact = responses.query("horizon > 0")
    assert (after_impact["upper"] > after_impact["lower"]).all()
    assert list(tables["coefficients"]) == ["equation", "regressor", "mean", "sd"]
    assert ("inclusion" in tables) == (method == "bvar")
    if method != "favar":
        totals = tables["historical"].groupby(["period", "variable"])["value"].sum().unstack()
        assert_allclose(totals, read_table(US_FILE)[totals.columns].iloc[4:], atol=1e-8)
        assert tables["forecast"]["period"].iloc[0] == "2008Q1"
    if method in ("bvar", "dsge-var"):  # 400 draws are too few for their chains.
        assert summary["converged"] is False
        assert "not converged" in summary["warnings"][0]


def test_labels_are_on_the_right_numbers():
    data = read_table(US_FILE)[["ygr", "infl", "rate"]]
    theirs = VAR(data.reset_index(drop=True)).fit(2)
    coefficients = fit.blanchard_quah(data, lags=2, draws=50).coefficients
    ours = coefficients.set_index(["equation", "regressor"]).loc[("infl", "rate_lag2")]
    expected = theirs.params.loc["L2.rate", "infl"], theirs.stderr.loc["L2.rate", "infl"]
    assert_allclose(ours, expected)
    responses = by_cell(fit.bvar(data, lags=2).irf)
    assert responses["rate", "ygr", 3] == pytest.approx(theirs.orth_ma_rep(3)[3, 2, 0], rel=0.03)
    assert responses["ygr", "rate", 0] == 0


def test_favar_responses_are_in_the_files_units():
    panel, slow, truth = planted_panel(30, 1500, 0, missing=0.05)
    panel["x20"] *= 1000
    results = fit.favar(panel, "rate", factors=3, slow=slow, lags=1, draws=2)
    response = results.irf.query("variable == 'x20' and horizon <= 12")["value"]
    assert_allclose(response, 1000 * truth[:, 20], atol=100)
    assert set(results.summary["bai_ng"]) == {"ic1", "ic2", "ic3"}


@pytest.mark.parametrize("weight", ["0.5", "inf"])
def test_fixed_dsge_var_reports_dynares_marginal_likelihood(tmp_path, weight):
    us_data(4).to_csv(tmp_path / "us.csv")
    options = [*MODEL, "--lambda", weight, "--fixed", "--draws", 20, "--out", tmp_path]
    with without_plots():
        assert macrorep("fit", "dsge-var", tmp_path / "us.csv", *options) == 0
    summary, _ = read_results(tmp_path)
    theirs = answer("dsgevar_dynare_logml.csv").set_index(["constant", "lags", "lambda"])
    expected = theirs.loc[(1, 4, float(weight))].iloc[-1]
    assert summary["log_marginal_likelihood"] == pytest.approx(expected, abs=1e-6)


def test_exogenous_series_forecast_as_far_as_their_future_is_given():
    data = read_table(US_FILE)[["ygr", "infl", "government"]]
    assert fit.bvar(data, exogenous=["government"], draws=50).forecast is None
    data.loc["2007Q2":, ["ygr", "infl"]] = np.nan
    results = fit.bvar(data, exogenous=["government"], draws=50)
    periods = results.forecast["period"].astype(str).unique()
    assert list(periods) == ["2007Q2", "2007Q3", "2007Q4"]
    assert "government" in set(results.coefficients["regressor"])


def test_names_stay_text_in_csv_and_plots(tmp_path):
    formula, broken_tex, persian = names = ["=1+1", "$\\broken{$", "تورم"]
    read_table(US_FILE).iloc[:, :3].set_axis(names, axis=1).to_csv(tmp_path / "odd.csv")
    # With one variable and all three shocks, each name is drawn in a title and in a legend.
    options = ["--draws", 50, "--plot-variables", broken_tex, "--out", tmp_path]
    assert macrorep("fit", "bvar", tmp_path / "odd.csv", *options) == 0
    summary, tables = read_results(tmp_path)
    assert summary["variables"] == names
    assert list(tables["irf"]["variable"].unique()) == [f"'{formula}", broken_tex, persian]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bvar", "absent.csv"], "absent.csv: cannot be read"),
        (["bvar", US_FILE, "--lags", 40], "us_quarterly.csv: too few observations"),
        (["bvar", US_FILE, "--lags", 10**6], "lags must be a whole number"),
        (["bvar", US_FILE, "--draws", 10**12], "draws must be a whole number"),
        (["bvar", US_FILE, "--draws", 4 * 10**6], "over the limit of 2 GB"),
        (["bvar", US_FILE, "--seed", -1], "seed must be a whole number"),
        (
            ["blanchard-quah", US_FILE, "--cumulate", "gdp"],
            "cumulate: there is no gdp; choose from ygr",
        ),
        (["sign", US_FILE, "--columns", "ygr", "rate", "m1", *SIGNS], "no infl"),
        (
            ["favar", US_FILE, "--policy", "rate", "--factors", 50],
            "factors must be a whole number from 2 to 8",
        ),
        (["dsge-var", US_FILE, *MODEL, "--lambda", 0.01], "lambda 0.01 is below"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(tmp_path, capsys, words, message):
    assert macrorep("fit", *words, "--out", tmp_path / "out") == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "out").exists()


def test_a_result_never_overwrites_its_input(tmp_path, capsys):
    source = shutil.copy(US_FILE, tmp_path / "forecast.csv")
    assert macrorep("fit", "bvar", source, "--out", tmp_path) == 1
    assert "would overwrite this input" in capsys.readouterr().err
    assert source.read_bytes() == US_FILE.read_bytes()


def test_read_prints_the_clean_table():
    inputs = ROOT / "tests" / "inputs"
    command = [sys.executable, "-m", "macrorep", "read", inputs / "windows_1256.csv"]
    assert subprocess.check_output(command) == (inputs / "clean.csv").read_bytes()


def test_read_says_what_it_did_on_standard_error(capsys):
    assert macrorep("read", US_FILE, "--columns", "rate", "--transform", "rate=diff") == 0
    printed = capsys.readouterr()
    assert printed.err == f"macrorep: note: {US_FILE}: Transformed (first differences): rate.\n"
    assert printed.out.startswith("period,rate\n1960Q1,\n")


@pytest.mark.parametrize("method", METHODS)
def test_the_help_states_the_real_defaults(capsys, method):
    with pytest.raises(SystemExit):
        macrorep("fit", method, "--help")
    stated = {}
    for entry in capsys.readouterr().out.split("\n  --"):
        words = entry.split()
        default = re.search(r"\(default: ([^)]+)\)", " ".join(words))
        if default:
            flag = words[0]
            stated[flag] = default.group(1)
    assert {"lags", "draws"} <= stated.keys()
    parameters = inspect.signature(getattr(fit, method.replace("-", "_"))).parameters
    for flag, default in stated.items():
        name = "weight" if flag == "lambda" else flag.replace("-", "_")
        assert str(parameters[name].default) == default


@pytest.mark.parametrize("method", METHODS)
def test_the_usage_line_puts_the_file_first_and_names_what_is_required(capsys, method):
    with pytest.raises(SystemExit):
        macrorep("fit", method, US_FILE)
    usage, complaint = capsys.readouterr().err.splitlines()
    assert usage.startswith(f"usage: macrorep fit {method} FILE ")
    assert set(re.findall(r"--\w+", usage)) == set(re.findall(r"--\w+", complaint))


@pytest.mark.parametrize(
    ("transform", "is_noted"), [("codes", False), ("a=codes", False), ("a=diff", True)]
)
def test_a_failed_fit_notes_skipped_codes_only_if_they_were(tmp_path, capsys, transform, is_noted):
    file = tmp_path / "short.csv"
    file.write_text("date,a,b\ntransform,2,1\n2000Q1,1,5\n2000Q2,3,4\n2000Q3,2,7\n")
    assert macrorep("fit", "bvar", file, "--transform", transform, "--out", tmp_path / "out") != 0
    assert ("Skipped the codes" in capsys.readouterr().err) == is_noted
