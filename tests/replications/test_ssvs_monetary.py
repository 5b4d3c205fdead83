from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal, assert_series_equal
from scipy import optimize, stats

from macrorep import bvar, forecasting, var
from replications.ssvs_monetary import (
    analysis,
    claims,
    full_sample,
    point_forecasts,
    reconstruction,
    recursive,
    regression,
    rules,
)
from replikit.paper import RECONSTRUCTION, Paper
from tests.replications.support import run_of, with_another_future

PAPER = Paper.named("ssvs_monetary")
PRINTED = pd.read_csv(PAPER.folder / "published.csv")
seeds = st.integers(0, 10_000)


def printed(exhibit):
    rows = PRINTED[(PRINTED["exhibit"] == exhibit) & PRINTED["horizon"].isna()]
    return rows.pivot(index="row", columns="column", values="value")


def random_model(seed, draws=2):
    """Three variables and two lags."""
    rng = np.random.default_rng(seed)
    design = var.design(pd.DataFrame(rng.standard_normal((30, 3)), columns=list("abc")), 2)
    roots = rng.standard_normal((draws, 3, 3))
    covariance = roots @ roots.swapaxes(1, 2) + np.eye(3)
    return var.VAR(design, 0.3 * rng.standard_normal((draws, 7, 3)), covariance)


def test_table_2_passes_both_rankings_and_no_other_prior_does():
    rmse = printed("table_2")[["mean_rmse"]].T
    best = [name for name in rmse if rules.lowest_margin(rmse, name).item() > 0]
    worst = [name for name in rmse if rules.lowest_margin(-rmse, name).item() > 0]
    assert (best, worst) == (["ssvs_wishart"], ["ols"])


def test_table_3_is_sparse():
    assert rules.sparse_margin(printed("table_3").to_numpy()) > 0


@pytest.mark.parametrize(("count", "holds"), [(4, False), (5, True), (20, True), (21, False)])
def test_sparse_means_from_5_to_20(count, holds):
    assert (rules.sparse_margin(np.where(np.arange(104) < count, 0.9, 0.1)) > 0) == holds


@pytest.mark.parametrize(
    "rule", [rules.money_raises_output, rules.money_raises_prices, rules.prices_last_longer]
)
def test_table_4_passes_the_rules_that_it_is_enough_for(rule):
    table = printed("table_4")
    assert rule(table.loc["gdp"], table.loc["price"]) > 0
    assert rule(-table.loc["gdp"], -table.loc["price"]) < 0


def test_the_responses_that_the_text_describes_have_prices_faster():
    """Output starts after quarter 4 and prices after quarter 2, and each rises to its peak."""
    quarters = np.arange(41)
    output = rules.summary(np.interp(quarters, [4, 16], [0, 0.122]))
    prices = rules.summary(np.interp(quarters, [2, 32], [0, 0.6733]))
    assert rules.prices_respond_faster(output, prices) > 0
    assert rules.prices_respond_faster(prices, output) < 0


@given(seeds)
def test_transposed_responses_are_what_the_public_code_would_give(seed):
    model = random_model(seed, draws=1)
    (coefficients,), (covariance,) = model.coefficients, model.covariance
    factor = np.linalg.cholesky(covariance)
    steps = [(factor / np.diag(factor)[:, None]).T]
    for horizon in range(1, 7):
        blocks = [coefficients[3 * lag : 3 * lag + 3] for lag in range(min(horizon, 2))]
        steps.append(sum(block @ steps[horizon - 1 - lag] for lag, block in enumerate(blocks)))
    (responses,) = reconstruction.transposed_responses(model, 0, 6)
    np.testing.assert_allclose(responses, np.array(steps)[:, :, 0], atol=1e-12)


@given(seeds, st.integers(0, 2))
def test_transposed_responses_are_moneys_own_responses_to_innovations(seed, money):
    model = random_model(seed)
    innovations = replace(model, impact=np.tile(np.eye(3), (2, 1, 1)))
    responses = reconstruction.transposed_responses(model, money, 8)
    np.testing.assert_allclose(
        responses, var.impulse_responses(innovations, 8)[:, :, money], atol=1e-12
    )
    assert not np.allclose(responses, regression.unit_responses(model, money, 8))


@given(seeds)
def test_transposing_is_harmless_with_symmetric_lags_and_uncorrelated_errors(seed):
    model = random_model(seed)
    blocks = model.coefficients[:, :6].reshape(2, 2, 3, 3)
    model.coefficients[:, :6] = (blocks + blocks.swapaxes(2, 3)).reshape(2, 6, 3) / 2
    model = replace(model, covariance=model.covariance * np.eye(3))
    np.testing.assert_allclose(
        reconstruction.transposed_responses(model, 0, 8),
        regression.unit_responses(model, 0, 8),
        atol=1e-12,
    )


def test_the_reconstruction_changes_one_prior(bundled):
    ours, _ = run_of(bundled, PAPER.name)
    conjecture, _ = run_of(bundled, PAPER.name, **PAPER.spec[RECONSTRUCTION]["settings"])
    changed = {"independent_wishart": bvar.IndependentWishart(variance=0.1)}
    assert regression.priors(conjecture) == regression.priors(ours) | changed


@given(seeds)
def test_the_predictive_median_halves_a_heavy_tailed_mixture(seed):
    rng = np.random.default_rng(seed)
    means = rng.standard_cauchy((200, 1, 1)) + rng.exponential(2, (200, 1, 1))
    spreads = rng.lognormal(0, 0.7, means.shape)
    median, _ = point_forecasts.predictive_median(forecasting.Predictive(("a",), means, spreads**2))
    exact = optimize.brentq(lambda x: stats.norm.cdf(x, means, spreads).mean() - 0.5, -50, 50)
    assert median.item() == pytest.approx(exact, abs=1e-4)


def test_the_seasonal_walk_continues_a_fixed_pattern():
    periods = pd.period_range("1370Q2", periods=18, freq="Q")
    levels = pd.DataFrame({"a": np.cumsum(np.resize([1.0, -2, 5, 0], 18))}, periods)
    np.testing.assert_allclose(point_forecasts.seasonal_walk(levels[:14], 4).mean, levels[14:])


def test_the_explosive_share_agrees_with_eigenvalues():
    model = random_model(0, draws=200)
    companions = np.tile(np.eye(6, k=-3), (200, 1, 1))
    companions[:, :3] = model.coefficients[:, :6].swapaxes(1, 2)
    expected = np.mean(np.abs(np.linalg.eigvals(companions)).max(axis=1) > 1.05)
    assert 0.05 < expected < 0.95
    assert full_sample.share_explosive(model, 1.05) == pytest.approx(expected)


@pytest.fixture(scope="module")
def last_year(bundled):
    """A run with five origins, and its fits."""
    run, _ = run_of(bundled, PAPER.name, first_origin="1386Q1", origin_step=1)
    return run, analysis.main_fits(run)


@pytest.mark.parametrize(
    ("variant", "refitted"),
    [
        ("predictive_means", set()),
        ("equation_order", set()),
        ("data_scale", set(regression.IDENTITY_SCALED)),
        ("four_lags", {*regression.PRIORS, "hierarchical"}),
    ],
)
def test_a_variant_refits_what_it_changes_and_nothing_else(last_year, variant, refitted):
    run, known = last_year
    changed = replace(run, settings=run.settings | PAPER.spec["variants"][variant]["settings"])
    fits = recursive.fits(changed, known)
    assert {fits[key].model for key in fits.keys() - known.keys()} == refitted


def test_the_table_of_forecasts_is_that_of_the_cores_evaluator(last_year):
    run, fits = last_year
    walks = [fit for fit in fits.values() if fit.model in recursive.WALKS]
    series = regression.log_series(run)[regression.VARIABLES]
    origins = series.loc["1386Q1":].index[:-1]
    expected = forecasting.evaluate(series, recursive.WALKS, origins, 4)
    assert_frame_equal(recursive.forecast_table(walks, "mean"), expected)


def test_chains_run_on_until_they_converge(bundled):
    def draws_and_success(doublings):
        run, _ = run_of(bundled, PAPER.name, draws=200, doublings=doublings)
        design, future = regression.arrange(run, regression.log_series(run).iloc[:-1], 1)
        drawn = full_sample.draw(run, "independent_wishart", design, future, run.rng())
        return len(drawn.posterior.model), drawn.convergence["forecast"]["converged"]

    assert draws_and_success(doublings=0) == (200, False)
    draws, converged = draws_and_success(doublings=8)
    assert converged
    assert draws in (400, 800, 1600, 3200)


def test_resampling_each_origin_once_gives_table_2(last_year):
    table = analysis.forecasts(*last_year).table
    rmse = forecasting.accuracy(table)["rmse"].groupby(["model", "horizon"]).sum()
    resampled = claims.resampled_rmse(table, np.array([[4, 3, 2, 1, 0]]))
    np.testing.assert_allclose(resampled.loc[0], rmse.groupby("model").mean())


def test_ssvs_forecasts_see_nothing_after_their_origin_but_the_units(last_year):
    run, _ = last_year
    run = replace(run, settings=run.settings | {"seasonal_dummies": True})
    before, after = (
        analysis.forecasts(reading, {}).table
        for reading in (run, with_another_future(run, "1386Q1", ["1387Q2"]))
    )
    first = before["origin"] == "1386Q1"
    assert_series_equal(before["forecast"][first], after["forecast"][first], check_exact=True)
    assert not np.allclose(before["forecast"][~first], after["forecast"][~first])
