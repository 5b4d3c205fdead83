"""The Gibbs sampler's parts and its hard cases, against brute force."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, special

from macrorep import bvar, var
from macrorep._numerics.compile import compiled
from macrorep._numerics.row_sums import pad_rows, sum_rows
from macrorep.errors import InputError
from tests.support import random_data


@compiled
def sum_rows_in_a_kernel(weights, rows, count, out):
    sum_rows(weights, rows, count, out)


@given(st.integers(0, 40), st.integers(1, 100), st.integers(0, 999))
def test_row_sums_are_a_matrix_product(count, length, seed):
    rng = np.random.default_rng(seed)
    weights, matrix = rng.standard_normal(41), rng.standard_normal((41, length))
    rows = pad_rows(matrix)
    out = np.full(rows.shape[1], np.nan)
    sum_rows_in_a_kernel(weights, rows, count, out)
    assert_allclose(out[:length], weights[:count] @ matrix[:count], atol=1e-12)
    assert not out[length:].any()


def enumerated(design, prior):
    """Inclusion probabilities and coefficients' means and mean squares for one equation.

    They are summed over every set of indicators, and over a grid of the residual's precision.
    """
    x, y = design.x, design.y.ravel()
    rows, width = x.shape
    _, (squares,), *_ = np.linalg.lstsq(x, y)
    errors = np.sqrt(np.diag(np.linalg.inv(x.T @ x)) * squares / (rows - width + 1))
    precisions = np.geomspace(0.03, 5, 200)[:, None] * rows / (squares + prior.scale)
    logs, moments = [], []
    for included in product([False, True], repeat=width):
        spreads = errors * np.where(included, prior.slab, prior.spike)
        left, singular, right = np.linalg.svd(x * spreads, full_matrices=False)
        along = left.T @ y
        shrink = 1 / (1 + precisions * singular**2)
        quadratic = precisions * (squares + prior.scale + (shrink * along**2).sum(1, keepdims=True))
        log = (rows + 2) / 2 * np.log(precisions) - quadratic / 2
        log += np.log(shrink).sum(1, keepdims=True) / 2
        log += np.log(np.where(included, prior.inclusion, 1 - prior.inclusion)).sum()
        means = (shrink * precisions * singular * along) @ right * spreads
        variances = shrink @ right**2 * spreads**2
        logs.append(log)
        moments.append(
            np.stack([np.broadcast_to(included, means.shape), means, means**2 + variances])
        )
    weights = special.softmax(np.array(logs))
    return (np.array(moments) * weights[:, None]).sum(axis=(0, 2))


@pytest.mark.parametrize(
    "prior",
    [
        bvar.SSVSWishart(inclusion=0.7),
        bvar.SSVSWishart(spike=1e-5, slab=1e3, inclusion=0.99),
        bvar.SSVSWishart(spike=5, slab=0.3, inclusion=0.3),
        bvar.SSVSWishart(spike=2, slab=2, inclusion=0.2),
    ],
    ids=["usual", "far apart", "spike wider", "equal"],
)
def test_selection_among_collinear_lags_matches_an_enumeration(prior):
    design = var.design(100 + random_data(1, 60, 3).cumsum(), 5)
    posterior = bvar.sample(design, prior, 40_000, seed=0)
    coefficients = posterior.model.coefficients
    drawn = np.stack([posterior.included, coefficients, coefficients**2], axis=1).squeeze(axis=3)
    batches = drawn.reshape(40, -1, *drawn.shape[1:]).mean(axis=1)
    error = batches.std(axis=0, ddof=1) / np.sqrt(40)
    expected = enumerated(design, prior)
    # An indicator that is all but certain never moves, and so has no measured error.
    allowed = 5 * error + 1e-4 * np.abs(expected) + 1e-9
    assert (np.abs(drawn.mean(axis=0) - expected) < allowed).all()


def test_the_independent_prior_is_exact_with_regressors_in_wildly_different_units():
    data = (50 + random_data(4, 80, 0).cumsum()) * [1, 1e-6, 1e12, 1e6]
    design = var.design(data[["a"]], 3, exogenous=data[["b", "c", "d"]])
    prior = bvar.IndependentWishart(variance=1e30, scale=1e-12)
    coefficients = bvar.sample(design, prior, 20_000, seed=0).model.coefficients.squeeze(axis=2)
    # So loose a prior leaves least squares, computed here on columns of equal length.
    lengths = np.linalg.norm(design.x, axis=0)
    fitted, squares, *_ = linalg.lstsq(design.x / lengths, design.y.ravel())
    rows, width = design.x.shape
    unscaled = np.square(linalg.pinv(design.x / lengths)).sum(axis=1)
    errors = np.sqrt(unscaled * squares / (rows - width)) / lengths
    assert_allclose((coefficients.mean(axis=0) - fitted / lengths) / errors, 0, atol=0.04)
    assert_allclose(coefficients.std(axis=0), errors, rtol=0.03)


def test_more_regressors_than_one_block_of_sums_are_drawn_correctly():
    design = var.design(random_data(4, 400, 1), 10)
    nearly_all_slab = bvar.SSVSFull(slab=1e3, inclusion=1 - 1e-12)
    coefficients = bvar.sample(design, nearly_all_slab, 2000, seed=0, burn=20).model.coefficients
    fit = var.least_squares(design)
    errors = np.sqrt(np.outer(np.diag(linalg.inv(design.x.T @ design.x)), np.diag(*fit.covariance)))
    assert np.abs((coefficients.mean(axis=0) - fit.coefficients) / errors).max() < 0.12
    assert_allclose(coefficients.std(axis=0), errors, rtol=0.08)


@pytest.mark.parametrize("prior", [bvar.IndependentWishart(), bvar.SSVSFull(scale_by_data=True)])
def test_an_extended_chain_is_the_longer_chain(prior):
    design, rng = var.design(random_data(2, 40, 0), 2), np.random.default_rng(0)
    longer = bvar.sample(design, prior, 50, seed=0, chains=1)
    extended = bvar.sample(design, prior, 20, seed=rng, chains=1).extend(30, seed=rng)
    assert_array_equal(extended.model.coefficients, longer.model.coefficients)
    assert_array_equal(extended.model.covariance, longer.model.covariance)
    assert_array_equal(extended.included, longer.included)
    assert_array_equal(extended.linked, longer.linked)


def test_extending_keeps_each_chain_together_and_the_original_as_it_was():
    short = bvar.sample(var.design(random_data(2, 40, 0), 1), bvar.SSVSWishart(), 20, seed=0)
    extended = short.extend(9, seed=1)
    by_chain = extended.model.coefficients.reshape(4, 8, 3, 2)
    assert_array_equal(by_chain[:, :5].reshape(20, 3, 2), short.model.coefficients)
    assert_array_equal(short.extend(9, seed=1).model.coefficients, extended.model.coefficients)


def test_independent_draws_cannot_be_extended():
    posterior = bvar.sample(var.design(random_data(2, 40, 0), 1), bvar.Diffuse(), 20, seed=0)
    with pytest.raises(InputError, match="only the chains of a Gibbs sampler can be extended"):
        posterior.extend(20, seed=1)
