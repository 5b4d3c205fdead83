import inspect
import json
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

from macrorep import fit
from macrorep._cli import main
from macrorep.reader import read_table
from tests.support import ROOT, answer, planted_panel, us_data

EXAMPLES = ROOT / "examples"
US = EXAMPLES / "us_quarterly.csv"
THREE = ["--columns", "ygr", "infl", "rate"]
BANDS = ["variable", "shock", "horizon", "value", "lower", "upper"]
METHODS = {
    "blanchard-quah": ["--columns", "ygr", "unemp", "--cumulate", "ygr"],
    "sign": [*THREE, "--restrictions", EXAMPLES / "signs.csv", "--prior", "minnesota"],
    "bvar": [*THREE, "--prior", "ssvs-full"],
    "proxy": ["--columns", "rate", "ygr", "--instrument", "m1"],
    "favar": ["--policy", "rate", "--factors", "2", "--slow", "ygr", "infl", "--lags", "2"],
    "dsge-var": ["--model", EXAMPLES / "new_keynesian.yaml"],
}


def run(*words):
    return main([str(word) for word in words])


def outputs(folder):
    tables = {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}
    return json.loads((folder / "summary.json").read_text()), tables


@pytest.mark.parametrize("method", METHODS)
def test_every_method_writes_its_tables_and_plots(tmp_path, method):
    draws = 20 if method == "favar" else 400
    assert (
        run(
            "fit", method, US, *METHODS[method], "--draws", draws, "--horizon", 6, "--out", tmp_path
        )
        == 0
    )
    summary, tables = outputs(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(
        [*summary["files"], "summary.json"]
    )
    assert list(tables["irf"]) == list(tables["fevd"]) == BANDS
    assert (set(tables["irf"]["horizon"]), set(tables["fevd"]["horizon"])) == (
        set(range(7)),
        set(range(1, 7)),
    )
    assert tables["fevd"]["value"].between(0, 1 + 1e-12).all()
    assert (tables["irf"].eval("upper - lower")[tables["irf"]["horizon"] > 0] > 0).all()
    assert list(tables["coefficients"]) == ["equation", "regressor", "mean", "sd"]
    assert ("inclusion" in tables) == (method == "bvar")
    if method != "favar":
        totals = tables["historical"].groupby(["period", "variable"])["value"].sum().unstack()
        assert_allclose(totals, read_table(US)[totals.columns].iloc[4:], atol=1e-8)
        assert tables["forecast"]["period"].iloc[0] == "2008Q1"
    if method in ("bvar", "dsge-var"):  # 400 draws are too few
        assert summary["converged"] is False
        assert "not converged" in summary["warnings"][0]


def test_labels_are_on_the_right_numbers():
    data = read_table(US)[["ygr", "infl", "rate"]]
    theirs = VAR(data.reset_index(drop=True)).fit(2)
    table = fit.blanchard_quah(data, lags=2, draws=50).coefficients.set_index(
        ["equation", "regressor"]
    )
    expected = theirs.params.loc["L2.rate", "infl"], theirs.stderr.loc["L2.rate", "infl"]
    assert_allclose(table.loc[("infl", "rate_lag2")], expected)
    irf = fit.bvar(data, lags=2).irf.set_index(["variable", "shock", "horizon"])["value"]
    assert irf["rate", "ygr", 3] == pytest.approx(theirs.orth_ma_rep(3)[3, 2, 0], rel=0.03)
    assert irf["ygr", "rate", 0] == 0


def test_favar_responses_are_in_the_files_units():
    panel, slow, truth = planted_panel(30, 1500, 0, missing=0.05)
    results = fit.favar(
        panel.assign(x20=1000 * panel["x20"]), "rate", factors=3, slow=slow, lags=1, draws=2
    )
    response = results.irf.query("variable == 'x20' and horizon <= 12")["value"]
    assert_allclose(response, 1000 * truth[:, 20], atol=100)
    assert set(results.summary["bai_ng"]) == {"ic1", "ic2", "ic3"}


@pytest.mark.parametrize("weight", ["0.5", "inf"])
def test_fixed_dsge_var_reports_dynares_marginal_likelihood(tmp_path, weight):
    us_data(4).to_csv(tmp_path / "us.csv")
    options = [
        *METHODS["dsge-var"],
        "--lambda",
        weight,
        "--fixed",
        "--draws",
        20,
        "--plot-variables",
        "ygr",
        "--out",
        tmp_path,
    ]
    assert run("fit", "dsge-var", tmp_path / "us.csv", *options) == 0
    theirs = answer("dsgevar_dynare_logml.csv").set_index(["constant", "lags", "lambda"])
    ours = outputs(tmp_path)[0]["log_marginal_likelihood"]
    assert ours == pytest.approx(theirs.loc[(1, 4, float(weight))].iloc[-1], abs=1e-6)


def test_exogenous_series_forecast_as_far_as_their_future_is_given():
    data = read_table(US)[["ygr", "infl", "government"]]
    assert fit.bvar(data, exogenous=["government"], draws=50).forecast is None
    data.iloc[-3:, :2] = np.nan
    results = fit.bvar(data, exogenous=["government"], draws=50)
    assert results.forecast["period"].astype(str).unique().tolist() == [
        "2007Q2",
        "2007Q3",
        "2007Q4",
    ]
    assert "government" in set(results.coefficients["regressor"])


def test_names_stay_text_in_csv_and_plots(tmp_path):
    names = ["=1+1", "$\\broken{$", "تورم"]
    read_table(US).iloc[:, :3].set_axis(names, axis=1).to_csv(tmp_path / "odd.csv")
    assert run("fit", "bvar", tmp_path / "odd.csv", "--draws", 50, "--out", tmp_path) == 0
    summary, tables = outputs(tmp_path)
    assert summary["variables"] == names
    assert tables["irf"]["variable"].unique().tolist() == ["'=1+1", *names[1:]]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bvar", "absent.csv"], "absent.csv: cannot be read"),
        (["bvar", US, "--lags", 40], "us_quarterly.csv: too few observations"),
        (["bvar", US, "--lags", 10**6], "lags must be a whole number"),
        (["bvar", US, "--draws", 10**12], "draws must be a whole number"),
        (["bvar", US, "--draws", 4 * 10**6], "over the limit of 2 GB"),
        (["bvar", US, "--seed", -1], "seed must be a whole number"),
        (["blanchard-quah", US, "--cumulate", "gdp"], "cumulate: there is no gdp; choose from ygr"),
        (
            [
                "sign",
                US,
                "--columns",
                "ygr",
                "rate",
                "m1",
                "--restrictions",
                EXAMPLES / "signs.csv",
            ],
            "no infl",
        ),
        (
            ["favar", US, "--policy", "rate", "--factors", 50],
            "factors must be a whole number from 2 to 8",
        ),
        (["dsge-var", US, *METHODS["dsge-var"], "--lambda", 0.01], "lambda 0.01 is below"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(tmp_path, capsys, words, message):
    assert run("fit", *words, "--out", tmp_path / "out") == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "out").exists()


def test_a_result_never_overwrites_its_input(tmp_path, capsys):
    source = shutil.copy(US, tmp_path / "forecast.csv")
    assert run("fit", "bvar", source, "--out", tmp_path) == 1
    assert "would overwrite this input" in capsys.readouterr().err
    assert source.read_bytes() == US.read_bytes()


def test_read_prints_the_clean_table():
    inputs = ROOT / "tests" / "inputs"
    printed = subprocess.check_output(
        [sys.executable, "-m", "macrorep", "read", inputs / "windows_1256.csv"]
    )
    assert printed == (inputs / "clean.csv").read_bytes()


def test_read_says_what_it_did_on_standard_error(capsys):
    assert run("read", US, "--columns", "rate", "--transform", "rate=diff") == 0
    printed = capsys.readouterr()
    assert printed.err == f"macrorep: note: {US}: Transformed (first differences): rate.\n"
    assert printed.out.startswith("period,rate\n1960Q1,\n")


@pytest.mark.parametrize("method", METHODS)
def test_the_help_states_the_real_defaults(capsys, method):
    with pytest.raises(SystemExit):
        run("fit", method, "--help")
    text = " ".join(capsys.readouterr().out.split())
    stated = dict(re.findall(r" --([a-z-]+) (?:(?! --).)*?\(default: ([^)]+)\)", text))
    parameters = inspect.signature(getattr(fit, method.replace("-", "_"))).parameters
    assert {"lags", "draws"} <= stated.keys()
    for flag, default in stated.items():
        assert (
            str(parameters[flag.replace("-", "_").replace("lambda", "weight")].default) == default
        )
