from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import ks_2samp

from macrorep import bvar, sign, var
from macrorep.errors import EstimationError
from replications.financial_shocks import analysis, claims, reconstruction, summaries
from replications.financial_shocks.history import history_of
from replikit.dataset import Dataset
from replikit.estimates import Estimates
from replikit.paper import MAIN, Paper, Task
from tests.replications.support import run_of

PAPER = Paper.named("financial_shocks")
# No column can have the signs of two of these shocks.
SEPARATE = pd.DataFrame(
    {"supply": ["+", "-", ""], "demand": ["+", "+", "-"], "loans": ["+", "+", "+"]},
    index=["gdp", "inflation", "loans"],
)


def design_of(folder, variables):
    run, _ = run_of(folder, "financial_shocks")
    return var.design(analysis.growth_rates(run, list(variables)), lags=4)


def with_shares(folder, draws_of):
    """Estimates whose draws are `draws_of(the printed row)`, for every printed row."""
    blank = Estimates(PAPER, Dataset.load(folder, "quarterly"), {})
    results = {}
    for model, printed in summaries.printed_shares(blank).groupby("model"):
        rows = printed[model].unstack("shock")
        share_draws = {key: draws_of(row) for key, row in rows.iterrows()}
        results[Task(MAIN, "model", (model,))] = SimpleNamespace(share_draws=share_draws)
    return replace(blank, results=results)


def test_financial_variables_are_real_growth_from_the_first_complete_quarter(bundled):
    run, _ = run_of(bundled, "financial_shocks")
    rates = analysis.growth_rates(run, ["gdp", "house_price"])
    real = run.data.table["house_price_adjusted"] / run.data.table["cpi_adjusted"]
    assert str(rates.index[0]) == "1373Q1"
    assert rates.loc["1380Q2", "house_price"] == pytest.approx(
        100 * np.log(real["1380Q2"] / real["1379Q2"])
    )


@pytest.mark.parametrize("variant", ["without_a", "with_b"])
def test_a_variant_reruns_just_the_models_whose_signs_it_changes(variant):
    main, settings = PAPER.settings(), PAPER.settings(variant)
    changed = [
        model
        for model in main["models"]
        if not analysis.restrictions(settings, model).equals(analysis.restrictions(main, model))
    ]
    assert settings["models"] == changed
    results = {Task(MAIN, "model", (model,)): MAIN for model in main["models"]}
    results |= dict.fromkeys(PAPER.tasks(variant, "model"), variant)
    estimates = Estimates(PAPER, None, results, variant)
    for model in main["models"]:
        assert summaries.result_of(estimates, model) == (variant if model in changed else MAIN)


# The paper prints no number for the other claim, recent_recession.
@pytest.mark.parametrize("claim", [name for name in PAPER.spec["claims"] if "recent" not in name])
def test_the_printed_shares_pass_the_rule_and_their_reverse_does_not(bundled, claim):
    rule = getattr(claims, claim)
    printed = rule(with_shares(bundled, lambda row: pd.DataFrame([row] * 8)))
    assert printed.holds
    assert printed.probability.value == 1
    assert not rule(with_shares(bundled, lambda row: pd.DataFrame([0.2 - row] * 8))).holds


def test_the_printed_table_has_policy_least_for_inflation_on_impact_only(bundled):
    estimates = with_shares(bundled, lambda row: row)
    inflation = summaries.printed_shares(estimates)["1", "inflation"].unstack("shock")
    least = inflation["monetary"] < inflation.drop(columns="monetary").min(axis=1)
    assert least.to_dict() == {1: True, 8: False, 20: False}


def test_a_ranking_must_hold_against_all_rivals_at_once(bundled):
    def draws_of(row):
        draws = pd.DataFrame([row] * 16).reset_index(drop=True)
        draws.loc[:3, "demand"] = 1.0
        draws.loc[14:, "investment"] = 1.0
        return draws

    finding = claims.supply_largest(with_shares(bundled, draws_of))
    assert finding.holds
    assert finding.probability.value == 10 / 16
    assert "investment, which it exceeds with probability 0.88" in finding.evidence


def test_stable_means_add_up_and_the_recession_uses_every_draw(bundled):
    design = design_of(bundled, SEPARATE.index)
    draws = sign.sample(design, bvar.DummyObservations(), SEPARATE, 300, seed=0).model
    history = history_of(draws)
    whole = var.historical_decomposition(draws)
    stable = draws.is_stable()
    assert 0 < history.stable_draws == stable.sum() < 300
    baseline = whole.baseline[stable].mean(axis=0)
    assert_allclose(history.contributions.sum(axis=2) + baseline, design.y)
    sizes = np.abs(whole.contributions[-1, design.periods.slice_indexer("1390", "1394"), 0])
    assert len(history.in_recession) == 300
    assert_allclose(history.in_recession.iloc[-1], sizes.sum(axis=0) / sizes.sum())


def test_the_nearest_rotation_is_chosen_within_each_reduced_form(bundled):
    reduced = bvar.sample(design_of(bundled, SEPARATE.index), bvar.Diffuse(), 3, seed=0).model
    # The groups differ in size, as they do when a rotation is given up.
    sizes = np.array([9, 1, 2, 10, 5, 4, 30, 0, 8])
    stack = replace(
        reduced.select([0, 0, 0, 1, 2, 2, 2, 2, 2]), impact=sizes[:, None, None] * np.eye(3)
    )
    nearest = analysis.nearest_to_median(stack)
    assert_array_equal(nearest.impact[:, 0, 0], [2, 10, 5])
    assert_array_equal(nearest.covariance, reduced.covariance)


@given(st.integers(0, 10**6), st.sampled_from(["1", "2", "A", "B"]))
def test_each_shock_takes_the_last_column_that_fits(seed, model):
    table = analysis.restrictions(PAPER.settings(), model)
    signs = table.map({"+": 1, "-": -1, "": 0}.get).to_numpy()
    candidates = np.random.default_rng(seed).normal(0.5, 1, (40, *signs.shape))
    all_chosen, all_matched = reconstruction.take_last_columns(candidates, signs)
    for candidate, chosen, matched in zip(candidates, all_chosen, all_matched, strict=True):
        taken = {}
        for shock, wanted in enumerate(signs.T):
            for column in candidate.T:
                for trial in (column, -column):
                    if (trial * wanted > 0).sum() == np.count_nonzero(wanted):
                        taken[shock] = trial
        assert matched == (len(taken) == len(signs))
        for shock, column in taken.items():
            assert_array_equal(chosen[:, shock], column)


def test_reuse_keeps_the_signs_and_breaks_only_the_shocks_independence(bundled):
    table = analysis.restrictions(PAPER.settings(), "2")
    reduced = bvar.sample(design_of(bundled, table.index), bvar.DummyObservations(), 100, seed=0)
    model = reconstruction.rotate_reusing_columns(
        reduced.model, table, np.random.default_rng(0)
    ).model
    assert (model.impact[:, table == "+"] > 0).all()
    assert (model.impact[:, table == "-"] < 0).all()
    # The correlations between shocks: 0 for different columns, and 1 or -1 for the same one.
    overlap = np.abs(model.impact.swapaxes(1, 2) @ np.linalg.solve(model.covariance, model.impact))
    assert_allclose(overlap, overlap > 0.5, atol=1e-8)
    distinct = reconstruction.distinct_shocks(model)
    assert_allclose(distinct, (1 / overlap.sum(axis=2)).sum(axis=1))
    assert distinct.mean() < 5
    assert_allclose(var.variance_decomposition(model, 4).sum(axis=3), 1)


def test_reuse_is_the_correct_sampler_when_no_column_fits_two_shocks(bundled):
    stack = var.least_squares(design_of(bundled, SEPARATE.index)).select([0] * 4000)
    reused = reconstruction.rotate_reusing_columns(stack, SEPARATE, np.random.default_rng(0)).model
    assert_allclose(reused.impact @ reused.impact.swapaxes(1, 2), reused.covariance)
    correct = sign.rotate(stack, SEPARATE, seed=1).model
    assert ks_2samp(reused.impact, correct.impact).pvalue.min() > 0.001


def test_signs_that_no_rotation_meets_are_refused(bundled):
    stack = var.least_squares(design_of(bundled, SEPARATE.index))
    nearly_one_series = np.full((1, 3, 3), 1.0) + 1e-12 * np.eye(3)
    with pytest.raises(EstimationError, match="no draw met the restrictions"):
        reconstruction.rotate_reusing_columns(
            replace(stack, covariance=nearly_one_series), SEPARATE, np.random.default_rng(0)
        )


def test_the_conjectured_prior_differs_only_in_its_scales(bundled):
    def conjectured(design):
        return reconstruction.posterior_scaled_by_variances(design, 5, np.random.default_rng(0))

    def assert_is_correct(model):
        correct = bvar.sample(model.design, bvar.DummyObservations(), 5, seed=0).model
        assert_allclose(model.coefficients, correct.coefficients, atol=1e-8)
        assert_allclose(model.covariance, correct.covariance, atol=1e-8)

    design = design_of(bundled, SEPARATE.index)
    slopes, variances = reconstruction.own_autoregressions(design)
    deviations = np.sqrt(variances)
    rng = np.random.default_rng(0)
    assert_is_correct(reconstruction.posterior_with_dummy_rows(design, slopes, deviations, 5, rng))
    with pytest.raises(AssertionError):
        assert_is_correct(conjectured(design))
    # In units where each variance is 1, it equals its standard deviation.
    assert_is_correct(conjectured(var.design(pd.DataFrame(design.levels / deviations), lags=4)))
