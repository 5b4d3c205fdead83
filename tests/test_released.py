"""The first release's files still open, with their meaning."""

import numpy as np
import pytest

from macrorep import dsge, sign
from replikit.paper import load_yaml
from tests.support import ROOT
from workflow.plan.build import configure
from workflow.plan.papers import find_papers

RELEASED = ROOT / "tests" / "inputs" / "released"


def test_configuration_files(monkeypatch):
    monkeypatch.chdir(ROOT)
    config = load_yaml(RELEASED / "config.yaml") | load_yaml(RELEASED / "own_unemployment.yaml")
    build = configure(config, find_papers())
    assert build.label == "measured"
    assert build.seed == 1370
    assert build.own_data[0]["file"].endswith("unemployment.csv")


@pytest.mark.parametrize("name", ["new_keynesian", "model"])
def test_model_files_give_the_released_responses(name):
    responses = dsge.solve(dsge.load_model(RELEASED / f"{name}.yaml")).impulse_responses(4)
    stored = np.loadtxt(RELEASED / f"{name}_responses.txt")
    np.testing.assert_allclose(responses.ravel(), stored, atol=1e-9)


def test_the_restriction_file():
    restrictions = sign.read_restrictions(RELEASED / "signs.csv")
    assert restrictions.to_csv() == (RELEASED / "signs_as_read.csv").read_text()
