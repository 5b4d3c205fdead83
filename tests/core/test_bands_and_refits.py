"""The fast paths behind bands, responses and refits, against NumPy and plain loops."""

from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from numpy.testing import assert_allclose, assert_array_equal

from macrorep import var
from macrorep.errors import EstimationError, InputError
from macrorep.var import _ranks, _refit
from macrorep.var._bootstrap import _remove_bias
from macrorep.var._identification import cholesky_factors
from macrorep.var._recursion import propagate, respond
from tests.support import random_data

AWKWARD = st.sampled_from([0.0, -0.0, 5e-324, 1.0, 1.7976931348623157e308, np.inf, -np.inf])
VALUES = AWKWARD | st.floats(-3, 3)
ALWAYS_COUNTING = {"_FEW_DRAWS": 0, "_FEW_NUMBERS": 0, "_GROUP_NUMBERS": 20, "_SAMPLED_DRAWS": 4}


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    draws=arrays(float, st.integers(1, 60), elements=VALUES)
    | arrays(float, array_shapes(max_dims=3, max_side=6), elements=VALUES | st.just(np.nan)),
    shares=st.lists(st.floats(0, 1), min_size=1, max_size=6),
)
def test_values_at_ranks_are_those_of_a_full_sort(draws, shares):
    ranks = [int(share * (len(draws) - 1)) for share in shares]
    before = draws.copy()
    with patch.multiple(_ranks, **ALWAYS_COUNTING):
        values = _ranks.values_at_ranks(draws, ranks)
    assert_array_equal(values, np.sort(draws, axis=0)[ranks])
    assert_array_equal(draws, before)


@pytest.mark.parametrize(
    "shape",
    [(1,), (5001,), (2000, 3), (600, 2, 3, 2), (9, 0), (600, 2, 0), (140_000,), (5000, 4, 7)],
)
def test_bands_are_numpys_quantiles(shape):
    noise = np.random.default_rng(0).standard_cauchy(shape)
    for draws in (noise, np.sort(noise, axis=0)[::-1], noise.astype(int)):
        expected = np.quantile(draws, [0.5, 0.05, 0.95], axis=0)
        assert_allclose(var.bands(draws, 0.9), expected, rtol=1e-10)


def test_bands_of_no_draws_are_refused():
    with pytest.raises(InputError, match="at least one draw"):
        var.bands(np.empty((0, 3)))


# The first case spans three blocks of draws, and the second is one of a few large models.
@pytest.mark.parametrize(("draws", "n", "lags"), [(200, 2, 3), (2, 20, 3), (3, 2, 0), (1, 1, 9)])
def test_the_recursion_equals_a_plain_loop(draws, n, lags):
    rng = np.random.default_rng(0)
    coefficients = rng.standard_normal((draws, n * lags + 1, n)) / n
    initial = rng.standard_normal((lags, n))
    inputs = rng.standard_normal((draws, 2, 6, n))

    def by_loop(inputs, initial):
        paths = np.concatenate([np.broadcast_to(initial, (draws, 2, lags, n)), inputs], axis=2)
        for t in range(lags, lags + 6):
            for lag in range(lags):
                paths[:, :, t] += (
                    paths[:, :, t - 1 - lag] @ coefficients[:, lag * n : (lag + 1) * n]
                )
        return paths[:, :, lags:]

    assert_allclose(propagate(coefficients, lags, inputs, initial), by_loop(inputs, initial))
    inputs[:, :, 1:] = 0
    responses = respond(coefficients, lags, inputs[:, :, 0].swapaxes(1, 2), 5)
    assert_allclose(responses.transpose(0, 3, 1, 2), by_loop(inputs, 0.0))


@pytest.mark.parametrize("n", [1, 4])
def test_many_cholesky_factors_are_lapacks(n):
    noise = np.random.default_rng(0).standard_normal((600, n, 10))
    covariance = noise @ noise.swapaxes(1, 2)
    assert_allclose(cholesky_factors(covariance), np.linalg.cholesky(covariance), atol=1e-12)
    covariance[300, -1, -1] = 0
    with pytest.raises(np.linalg.LinAlgError):
        cholesky_factors(covariance)


def test_the_bias_is_removed_as_far_as_a_draw_stays_stable():
    design = var.design(random_data(1, 30, 0), 1, constant=False)
    roots = np.array([0.5, 0.9205, 0.9895, 0.9995, 1.2])
    corrected = _remove_bias(design, np.tile(roots, 9).reshape(-1, 1, 1), np.array([[-0.1]]))
    assert_allclose(corrected.ravel(), np.tile([0.6, 0.9995, 0.9995, 0.9995, 1.2], 9))


@pytest.mark.parametrize(("lags", "constant"), [(0, False), (0, True), (1, False), (4, True)])
def test_refits_of_trending_levels_are_least_squares(lags, constant):
    data = random_data(3, 80, 1).cumsum() + (1e5 if constant else 0)
    design = var.design(data, lags, constant=constant)
    model = var.least_squares(design)
    truth, pool = model.coefficients[0], model.residuals()[0]
    picks = np.random.default_rng(0).integers(len(pool), size=(3, len(pool)))
    fits = _refit.Refit(design, truth, pool)(picks)
    for draw, errors in enumerate(pool[picks]):
        levels = design.levels
        for t, error in enumerate(errors):
            x = np.append(levels[t : t + lags][::-1], design.x[t, design.lag_count :])
            levels[t + lags] = x @ truth + error
        again = var.least_squares(var.design(pd.DataFrame(levels), lags, constant=constant))
        assert_allclose(fits.coefficients[draw], again.coefficients[0], rtol=1e-6, atol=1e-8)
        assert_allclose(fits.covariance[draw], again.covariance[0], rtol=1e-6)


def test_further_columns_are_regressed_and_marked_periods_summed_apart():
    rng = np.random.default_rng(0)
    trend = pd.DataFrame({"trend": np.arange(73.0)})
    design = var.design(random_data(3, 73, 1), 0, exogenous=trend)
    pool = np.column_stack([rng.standard_normal((50, 4)), rng.random(50) < 0.6])
    picks = rng.integers(50, size=(11, 73))
    fits = _refit.Refit(design, np.zeros((2, 3)), pool, masked=True)(picks)
    for draw, drawn in enumerate(pool[picks]):
        residuals = drawn - design.x @ np.linalg.lstsq(design.x, drawn)[0]
        marked = residuals[drawn[:, -1] == 1, :3]
        assert_allclose(fits.squares[draw], drawn.T @ drawn)
        assert_allclose(fits.residual_squares[draw], residuals.T @ residuals)
        assert_allclose(fits.masked_squares[draw], marked.T @ marked)


def test_replications_do_not_depend_on_the_batch(monkeypatch):
    model = var.least_squares(var.design(random_data(2, 41, 0), 2))
    together = var.bootstrap(model, 10, seed=0)
    monkeypatch.setattr(_refit, "_MOST_SAMPLES", 3)
    assert_allclose(var.bootstrap(model, 10, seed=0).coefficients, together.coefficients)


@pytest.mark.parametrize("root", [3.0, 1e6])
def test_an_explosive_var_is_refused(root):
    model = var.least_squares(var.design(random_data(1, 100, 0), 2))
    design, pool = model.design, model.residuals()[0]
    refit = _refit.Refit(design, np.array([[root], [0.0], [0.0]]), pool)
    with pytest.raises(EstimationError, match="explosive"):
        refit(np.arange(len(pool)).reshape(1, -1))
