"""The Blanchard-Quah paper's estimates, rules and conclusions."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrorep.unit_roots import UnitRootTest
from replications.blanchard_quah import analysis, rules
from replications.blanchard_quah.analysis import DEMAND, GDP, LABOUR, SUPPLY
from replications.blanchard_quah.cointegration import johansen
from replications.blanchard_quah.story import story
from replikit.assessment import assess
from replikit.conclusions import judge
from replikit.dataset import Dataset
from replikit.estimates import Estimates
from replikit.paper import MAIN, Paper
from replikit.run import Run
from tests.replications.support import run_of
from tests.support import random_data

PAPER = replace(Paper.named("blanchard_quah"), quick=True)
PRINTED = pd.read_csv(PAPER.folder / "published.csv").set_index("exhibit")
ABOUT_UNEMPLOYMENT = ["integrated", "no_cointegration", "four_lags", "demand_drives_unemployment"]


def estimates_on(data, paper=PAPER):
    """Run every step of the main reading and of each variant."""
    results = {}
    for variant in (MAIN, *paper.spec["variants"]):
        run = Run(data, paper.settings(variant), 0)
        for step in paper.steps(variant):
            for task in paper.tasks(variant, step):
                results[task] = getattr(analysis, step)(run)
    return Estimates(paper, data, results)


def judged(estimates):
    claims, variants = map(pd.DataFrame, judge(estimates))
    return claims.set_index("claim"), variants.set_index(["claim", "variant"]).sort_index()


@pytest.mark.parametrize(
    ("gdp", "unemployment", "expected"),
    [
        ("gdp", "unemployment", [58.8, 48.7, 41.8, 11.4]),
        ("gdp", "unemployment_pwt", [54.2, 54.9, 51.1, 18.9]),
        ("gdp_pwt", "unemployment_pwt", [63.8, 56.0, 50.4, 27.7]),
    ],
)
def test_the_shares_match_an_independent_calculation(bundled, gdp, unemployment, expected):
    run, _ = run_of(bundled, "blanchard_quah", gdp=gdp, unemployment=unemployment)
    result = analysis.shocks(run)
    shares = result.shares.least_squares
    supply_of_gdp = shares[[0, 3, rules.YEAR_10], GDP, SUPPLY]  # in years 1, 4 and 10
    demand_of_labour = shares[rules.YEAR_10, LABOUR, DEMAND]
    assert_allclose([*supply_of_gdp, demand_of_labour], expected, atol=0.05)
    assert (result.responses.least_squares[rules.IMPACT, GDP] > 0).all()


@pytest.mark.parametrize("lags", [1, 2, 4])
def test_johansens_tests_match_statsmodels(lags):
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    levels = 10 + random_data(2, 36, seed=lags).cumsum().to_numpy()
    theirs = coint_johansen(levels, det_order=-1, k_ar_diff=lags)
    at_five_percent = 1
    ours = johansen(levels, lags)
    assert_allclose(ours["trace"], theirs.trace_stat)
    assert_allclose(ours["max_eigenvalue"], theirs.max_eig_stat)
    assert_allclose(ours["trace_critical"], theirs.cvt[:, at_five_percent])
    assert_allclose(ours["max_eigenvalue_critical"], theirs.cvm[:, at_five_percent])


def test_the_printed_tests_pass_their_rules():
    adf = PRINTED.loc["table_1"].query("column == 'adf_constant'").set_index("row")["value"]
    # MacKinnon's 5% value for 35 observations. The paper prints none.
    tests = adf.map(lambda statistic: UnitRootTest(statistic, np.nan, -2.95))
    levels, differences = tests.filter(like="level"), tests.filter(like="difference")
    assert rules.are_integrated(levels, differences)
    assert not rules.are_integrated(levels, levels)
    assert not rules.are_integrated(differences, differences)

    ranks = PRINTED.loc["table_3"].pivot(index="row", columns="column", values="value")
    assert rules.are_not_cointegrated(ranks)
    assert not rules.are_not_cointegrated(ranks.assign(trace=13))

    aic = PRINTED.loc["table_2", "value"].reset_index(drop=True)
    assert rules.picks_claimed_lags(aic)
    assert not rules.picks_claimed_lags(-aic)


def test_the_printed_shares_pass_their_rules_and_the_abstract_does_not():
    shares = PRINTED.query("horizon == 10").set_index(["row", "column"])["value"]
    assert rules.is_most(shares["gdp", "supply"])
    assert rules.is_most(shares["unemployment", "demand"])
    # The abstract gives supply the number that Table 4 gives demand.
    assert not rules.is_most(shares["gdp", "demand"])


def test_fading_is_judged_on_size_whatever_the_sign():
    faded = rules.has_faded(impact=[5.2, 5.2, 5.2, -4], later=[0, -1.2, -1.4, 0.9])
    assert faded.tolist() == [True, True, False, True]


def test_the_rules_have_power_in_a_long_sample_without_drift(bundled):
    run, _ = run_of(bundled, "blanchard_quah", first=1001, last=1500, simulations=20)
    growth = np.random.default_rng(0).normal(0, 0.01, (500, 2))
    for year in range(4, 500):
        growth[year] += 0.5 * growth[year - 4]
    years = pd.period_range("1001", "1500", freq="Y")
    table = pd.DataFrame(np.exp((growth - growth.mean(axis=0)).cumsum(axis=0)), years)
    data = replace(run.data, table=table.set_axis(analysis.VARIABLES, axis=1))
    power = analysis.power(replace(run, data=data))
    assert power["four_lags"].value == 1
    assert power["integrated"].value >= 0.7
    assert power["no_cointegration"].value >= 0.7


def test_a_stand_in_cannot_test_the_claims_about_unemployment(bundled):
    estimates = estimates_on(Dataset.load(bundled, "annual"))
    claims, variants = judged(estimates)
    assert list(claims.query("conclusion == 'not_testable'").index) == ABOUT_UNEMPLOYMENT
    assert claims.loc[ABOUT_UNEMPLOYMENT, "evidence"].str.contains("the measured rate").all()
    assert (claims["probability"].notna() ^ claims["power"].notna()).all()
    counted = variants.loc["supply_drives_output", "counted"]
    assert (counted.filter(like="measured") == "another period").all()
    assert "population over employment" in story(estimates, assess(estimates)).differs


def test_measured_unemployment_makes_the_claims_testable_and_retires_the_stand_ins(bundled):
    data = Dataset.load(bundled, "annual")
    record = data.record.copy()
    record.loc["unemployment"] = record.loc["unemployment_weo"]
    table = data.table.assign(unemployment=data.table["unemployment_weo"])
    paper = replace(PAPER, sample={"first": "1375", "last": "1402"})
    spec = paper.spec | {"variants": paper.spec["variants"].copy()}
    del spec["variants"]["market_prices"]  # that series ends in 1388
    estimates = estimates_on(replace(data, table=table, record=record), replace(paper, spec=spec))
    claims, variants = judged(estimates)
    assert not claims["reason"].str.contains("stand-in").any()
    assert claims.loc["demand_drives_unemployment", "conclusion"] != "not_testable"
    assert variants.loc[("demand_drives_unemployment", "penn"), "outcome"] == "not_run"
    # AIC and BIC both choose the fewest lags here.
    counted = variants.loc[("supply_drives_output", "lags_by_bic"), "counted"]
    assert counted == "the same model as lags_by_aic"
    assert "your unemployment series" in story(estimates, assess(estimates)).differs
