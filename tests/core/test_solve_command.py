"""`macrorep solve`: its responses, its notes and its refusals."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrorep._cli import main
from tests.support import ROOT, answer

MODELS = ROOT / "tests" / "inputs" / "models"
UNIT_ROOT = MODELS / "unit_root.yaml"


def solve(model, folder, *options):
    return main(["solve", str(model), "--out", str(folder), *options])


def test_every_declared_variable_has_dynares_responses(tmp_path, capsys):
    options = ["--horizon", "6", "--define", "smoothing=2"]
    assert solve(MODELS / "features.mod", tmp_path, *options) == 0
    theirs = answer("dynare_mod_files.json")["features.mod smoothing=2"]
    table = pd.read_csv(tmp_path / "irf.csv")
    assert list(table) == ["variable", "shock", "horizon", "value"]
    assert len(table) == np.size(theirs["responses"])
    responses = np.array(theirs["responses"])
    expected = [
        responses[theirs["shocks"].index(shock), horizon, theirs["variables"].index(variable)]
        for variable, shock, horizon, _ in table.itertuples(index=False)
    ]
    assert_allclose(table["value"], expected, atol=1e-8, rtol=0)
    assert capsys.readouterr().err.count("macrorep: note:") == 1
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["define"] == {"smoothing": "2"}
    assert all((tmp_path / name).stat().st_size for name in summary["files"])


def test_a_yaml_model_with_a_price_level_is_solved(tmp_path, capsys):
    assert solve(UNIT_ROOT, tmp_path) == 0
    level = pd.read_csv(tmp_path / "irf.csv").query("variable == 'p'")
    assert_allclose(level["value"], 2 - 0.5 ** np.arange(21))
    assert "note" not in capsys.readouterr().err


def test_an_observed_unit_root_is_an_error_in_yaml_and_a_warning_in_varobs(tmp_path, capsys):
    (tmp_path / "seen.yaml").write_text(UNIT_ROOT.read_text().replace("infl: pi", "level: p"))
    assert solve(tmp_path / "seen.yaml", tmp_path / "out") == 1
    assert "seen.yaml: a unit root moves the observable level" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    (tmp_path / "seen.mod").write_text(
        "var p; varexo e; model(linear); p = p(-1) + e; end; shocks; var e = 4; end; varobs p;"
    )
    assert solve(tmp_path / "seen.mod", tmp_path / "out", "--horizon", "0") == 0
    assert "a unit root moves the observable p" in capsys.readouterr().err
    assert_allclose(pd.read_csv(tmp_path / "out" / "irf.csv")["value"], [2])


def test_bad_options_write_nothing(tmp_path, capsys):
    refusals = [
        (UNIT_ROOT, tmp_path, ["--horizon", "-1"], "horizon must"),
        (UNIT_ROOT, UNIT_ROOT, [], "not a folder"),
        (tmp_path / "summary.json", tmp_path, [], "overwrite"),
        (tmp_path / "absent.mod", tmp_path, [], "cannot be read"),
    ]
    for model, folder, options, message in refusals:
        assert solve(model, folder, *options) == 1
        assert message in capsys.readouterr().err
    with pytest.raises(SystemExit):
        solve(UNIT_ROOT, tmp_path, "--define", "rule")
    assert "NAME=VALUE, not" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
