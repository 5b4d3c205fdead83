"""The machinery on a planted paper, whose claims have known answers."""

from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from macrorep import bvar, var
from replikit.conclusions import judge
from replikit.dataset import Dataset
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.monte_carlo import Share
from replikit.paper import Paper, Task
from replikit.run import NotRunError
from replikit.weighing import conclude
from tests.support import ROOT, simulate_var

DATA = simulate_var([[[0.6, 0.0], [0.0, 0.3]]], np.eye(2), 400, seed=0)
ESTIMATE = var.least_squares(var.design(DATA, 1)).coefficients[0, 0, 0]
VARIANTS = {
    "two_lags": {"settings": {"lags": 2}},
    "also_two_lags": {"settings": {"lags": 2}},
    "one_lag": {"settings": {"lags": 1}},
    "three_lags": {"settings": {"lags": 3}},
    "later": {"settings": {"lags": 4}, "other_period": True},
    "no_data": {"settings": {"lags": 0}},
}


def persistence_above(threshold):
    def claim(estimates):
        draws = estimates["persistence"]
        holds = np.median(draws) > threshold
        return Finding(holds, "", estimates.basis(), probability=Share.of(draws > threshold))

    return claim


class Planted(Paper):
    def module(self, name):
        return SimpleNamespace(
            true=persistence_above(0.3),
            false=persistence_above(0.9),
            toss_up=persistence_above(ESTIMATE),
            model_of=lambda estimates: estimates.settings["lags"],
        )


@cache
def persistence(lags):
    """Posterior draws of the first variable's coefficient on its own first lag."""
    posterior = bvar.sample(var.design(DATA, lags), bvar.Diffuse(), 800, seed=1)
    return posterior.model.coefficients[:, 0, 0]


def judged(basis="same_series", interpolated="", **entry):
    """The planted paper's claims.csv and variants.csv. `entry` is added to each claim's."""
    spec = {
        "series": ["a"],
        "settings": {"first": 1370, "last": 1390, "lags": 1, "shift": 0},
        "steps": {"persistence": {}},
        "variants": VARIANTS,
        "reconstruction": {"settings": {"shift": 0.5}},
        "claims": {name: {"statement": name, **entry} for name in ("true", "false", "toss_up")},
    }
    paper = Planted(ROOT / "planted", spec)
    results = {}
    for name in ("main", "reconstruction", *VARIANTS):
        settings = paper.settings(name)
        if name == "no_data":
            result = NotRunError("no such series")
        else:
            result = persistence(settings["lags"]) + settings["shift"]
        results[Task(name, "persistence", ())] = result
    table = pd.DataFrame(index=pd.period_range("1370", "1390", freq="Y"))
    record = pd.DataFrame({"basis": basis, "interpolated": interpolated}, ["a"])
    claims, variants = judge(Estimates(paper, Dataset("planted", table, record), results))
    return pd.DataFrame(claims).set_index("claim"), pd.DataFrame(variants)


def test_true_false_and_toss_up_claims_get_their_conclusions():
    claims, _ = judged()
    assert claims["conclusion"].tolist() == ["supported", "contradicted", "inconclusive"]
    assert claims["probability"].tolist() == pytest.approx([1, 0, 0.5], abs=0.06)
    assert claims["verdict"].tolist()[:2] == ["reproduced", "not_reproduced"]
    assert claims.loc["true", "reason"].endswith("it holds in 2 of 2 variants.")


def test_a_reconstruction_is_reported_and_supports_nothing():
    claims, _ = judged()
    row = claims.loc["false"]
    assert (row["reconstruction"], row["conclusion"]) == ("holds", "contradicted")
    assert row["variants_holding"] == 0


def test_one_model_counts_once_and_another_period_not_at_all():
    claims, variants = judged(unaffected_by=["three_lags"])
    assert variants.query("claim == 'true'").set_index("variant")["counted"].to_dict() == {
        "main": "the main reading",
        "two_lags": "yes",
        "also_two_lags": "the same model as two_lags",
        "one_lag": "the same model as main",
        "three_lags": "cannot affect it",
        "later": "another period",
        "no_data": "not run",
    }
    assert claims.loc["true", ["variants_run", "counted_variants"]].tolist() == [5, 1]


@pytest.mark.parametrize(
    ("changes", "conclusion", "verdict"),
    [
        ({"interpolated": "1380"}, "not_testable", "not_testable"),
        ({"basis": "stand_in", "subject": ["a"]}, "not_testable", "reproduced"),
        ({"basis": "stand_in"}, "supported", "reproduced"),
        ({"subject": ["a"]}, "supported", "reproduced"),
        ({"untestable": "It is about another panel."}, "not_testable", "reproduced"),
    ],
)
def test_what_the_data_cannot_test(changes, conclusion, verdict):
    claims, _ = judged(**changes)
    row = claims.loc["true"]
    assert (row["conclusion"], row["verdict"]) == (conclusion, verdict)


def finding(holds=True, **details):
    return Finding(holds, "", "same_series", **details)


def votes(holding, count=3):
    """`count` variants, of which the first `holding` meet the rule."""
    return {f"choice {number}": finding(number < holding) for number in range(count)}


@pytest.mark.parametrize(
    ("main", "holding", "word"),
    [
        (finding(probability=Share(0.84, 0)), 2, "supported"),
        (finding(probability=Share(0.839, 0)), 3, "inconclusive"),
        (finding(probability=Share(0.99, 0)), 1, "inconclusive"),
        (finding(False, probability=Share(0.16, 0)), 1, "contradicted"),
        (finding(False, probability=Share(0.161, 0)), 0, "inconclusive"),
        (finding(False, probability=Share(0.01, 0)), 2, "inconclusive"),
        (finding(power=Share(0.5, 0)), 2, "supported"),
        (finding(False, power=Share(0.9, 0)), 1, "contradicted"),
        (finding(False, power=Share(0.49, 0)), 0, "not_testable"),
    ],
)
def test_the_thresholds(main, holding, word):
    assert conclude(main, votes(holding)).word == word


def test_the_reason_names_the_choices_that_a_claim_turns_on():
    assert "(it fails with: choice 1; choice 2)" in conclude(finding(), votes(1)).reason
    assert "(it fails with: choice 2)" in conclude(finding(), votes(2)).reason
    assert "(only with: choice 0)" in conclude(finding(False), votes(1)).reason


def test_a_conclusion_near_a_threshold_is_open_to_error():
    assert conclude(finding(probability=Share(0.85, 0.01)), votes(3)).open_to_error
    assert not conclude(finding(probability=Share(0.95, 0.01)), votes(3)).open_to_error
    assert conclude(finding(), votes(1, 2) | {"close": finding(fragile=True)}).open_to_error
    assert not conclude(finding(), votes(2, 2) | {"close": finding(fragile=True)}).open_to_error


@given(st.floats(0, 1), st.integers(0, 6))
def test_a_claim_and_its_denial_get_opposite_conclusions(probability, holding):
    probability = round(probability, 2) + 0.001  # off the thresholds, where rounding decides
    claim = conclude(finding(probability=Share(probability, 0)), votes(holding, 6))
    denial = conclude(finding(probability=Share(1 - probability, 0)), votes(6 - holding, 6))
    assert {claim.word, denial.word} in ({"supported", "contradicted"}, {"inconclusive"})


def test_a_rule_that_also_passes_when_its_claim_is_false_gives_weak_support():
    weak = conclude(finding(false_passes=Share(0.8, 0)), votes(3))
    firm = conclude(finding(false_passes=Share(0.1, 0)), votes(3))
    assert "weak support, as the rule also passes in 80%" in weak.reason
    assert "weak" not in firm.reason
