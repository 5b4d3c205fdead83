"""Predictive densities and their evaluation, against closed forms and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tsa.stattools import acovf

from macrorep import bvar, var
from macrorep.forecasting import (
    Predictive,
    accuracy,
    diebold_mariano,
    evaluate,
    predictive,
    random_walk,
)
from tests.support import random_data


def test_diffuse_predictive_density_is_students_t():
    data = random_data(1, 25, 0)
    design = var.design(data, 1)
    fit = var.least_squares(design)
    x = np.array([data["a"].iloc[-1], 1])
    leverage = x @ np.linalg.solve(design.x.T @ design.x, x)
    scale = np.sqrt(fit.covariance.item() * (1 + leverage))
    exact = stats.t(22, x @ fit.coefficients.ravel(), scale)
    density = predictive(bvar.sample(design, bvar.Diffuse(), 200_000, seed=0).model, 1)
    assert density.sd[0, 0] == pytest.approx(exact.std(), rel=0.003)
    assert density.log_density(np.array([[3.0]]))[0, 0] == pytest.approx(exact.logpdf(3), abs=0.01)


@pytest.mark.parametrize("prior", bvar.PRIORS.values())
def test_data_after_an_origin_does_not_change_its_forecast(prior):
    def forecaster(past, horizon):
        posterior = bvar.sample(var.design(past, 2), prior, 200, seed=1, burn=20)
        return predictive(posterior.model, horizon)

    data = random_data(2, 50, 0)
    changed = data.copy()
    changed.loc[41:] *= 7
    before = evaluate(data, {"m": forecaster}, [40, 42], 3)
    after = evaluate(changed, {"m": forecaster}, [40, 42], 3)
    early = before["origin"] == 40
    assert np.array_equal(before["forecast"][early], after["forecast"][early])
    assert (before["forecast"][~early] != after["forecast"][~early]).all()


def test_random_walk_errors_are_differences_and_stop_with_the_data():
    data = random_data(1, 30, 1)
    models = {
        "still": lambda past, h: predictive(random_walk(past, drift=False), h),
        "drift": lambda past, h: predictive(random_walk(past), h),
    }
    forecasts = evaluate(data, models, range(20, 30), 2)
    row = accuracy(forecasts).loc["still", "a", 2]
    assert row["count"] == 8
    assert row["rmse"] == pytest.approx(np.sqrt((data["a"].diff(2)[22:] ** 2).mean()))
    one = forecasts.query("model == 'drift' and origin == 20 and horizon == 2").iloc[0]
    changes = data["a"][:21].diff()
    exact = stats.norm(data["a"][20] + 2 * changes.mean(), np.sqrt(2 * changes.var()))
    assert_allclose(
        [one["forecast"], one["log_score"]], [exact.mean(), exact.logpdf(data["a"][22])]
    )


def walk(past, horizon):
    return predictive(random_walk(past), horizon)


def test_series_whose_names_are_not_text_are_scored():
    data = random_data(2, 30, 1)
    named = evaluate(data, {"walk": walk}, [25], 2)
    numbered = evaluate(data.set_axis([0, 1], axis="columns"), {"walk": walk}, [25], 2)
    assert numbered["variable"].tolist() == ["0", "1", "0", "1"]
    assert_allclose(numbered["error"], named["error"])


def test_outcomes_are_found_by_name_and_may_be_missing():
    data = random_data(3, 30, 1)
    actual = data[["c", "a"]].astype("Float64").assign(source="survey")
    actual.loc[27, "a"] = None
    table = evaluate(data, {"walk": walk}, [25, 29], 2, actual=actual)
    assert table["variable"].tolist() == ["a", "c", "c"]
    assert_allclose(table["actual"], [data["a"][26], data["c"][26], data["c"][27]])


@pytest.mark.parametrize("draws", [1, 7, 53])
def test_monte_carlo_error_comes_from_consecutive_runs(draws):
    means = np.random.default_rng(0).standard_normal((draws, 2, 1))
    runs = [run.mean(axis=0) for run in np.array_split(means, min(draws, 20))]
    expected = stats.sem(runs) if draws > 1 else 0
    assert_allclose(Predictive(("a",), means, np.ones_like(means)).monte_carlo_error, expected)


def test_diebold_mariano_is_the_paired_t_test_at_one_step():
    first, second = np.random.default_rng(0).chisquare(2, (2, 15))
    assert_allclose(diebold_mariano(first, second, 1), stats.ttest_rel(first, second)[:2])


def test_diebold_mariano_at_longer_horizons():
    first, second = random_data(2, 40, 3).to_numpy().T
    gamma = acovf(first - second, nlag=2)
    plain = (first - second).mean() / np.sqrt((gamma[0] + 2 * gamma[1:].sum()) / 40)
    assert diebold_mariano(first, second, 3)[0] == pytest.approx(
        plain * np.sqrt((35 + 6 / 40) / 40)
    )
    assert np.isnan(diebold_mariano(first[:9], second[:9], 5)).all()


def test_monte_carlo_error_of_an_rmse_matches_its_spread_over_seeds():
    data, rng = random_data(1, 30, 2), np.random.default_rng(0)

    def forecaster(past, horizon):
        posterior = bvar.sample(var.design(past, 1), bvar.Diffuse(), 200, seed=rng)
        return predictive(posterior.model, horizon)

    runs = [
        accuracy(evaluate(data, {"m": forecaster}, range(24, 29), 1)).iloc[0] for _ in range(60)
    ]
    stated = np.mean([run["monte_carlo_error"] for run in runs])
    assert stated == pytest.approx(np.std([run["rmse"] for run in runs]), rel=0.25)
