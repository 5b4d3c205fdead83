"""VARs that a user builds from arrays, and what a user may do with the arrays that come back."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from macrorep import bvar, forecasting, var
from macrorep.errors import InputError

DRAWS = 97


@pytest.fixture(scope="module")
def stack():
    data = pd.DataFrame(np.random.default_rng(0).standard_normal((40, 3)), columns=list("abc"))
    posterior = bvar.sample(var.design(data, 2), bvar.Diffuse(), DRAWS, seed=0)
    return var.identify_cholesky(posterior.model)


def dynamics(model):
    return (
        var.impulse_responses(model, 4),
        var.variance_decomposition(model, 4),
        var.historical_decomposition(model).contributions,
    )


@pytest.mark.parametrize("names", [["impact", "covariance"], ["coefficients", "covariance"]])
def test_an_array_with_one_draw_serves_all_the_draws_of_another(stack, names):
    single = {name: getattr(stack, name)[:1] for name in names}
    repeated = {name: np.repeat(array, DRAWS, axis=0) for name, array in single.items()}
    ours, expected = dynamics(replace(stack, **single)), dynamics(replace(stack, **repeated))
    for result, truth in zip(ours, expected, strict=True):
        assert_allclose(result, truth, atol=1e-12)


def test_arrays_that_do_not_fit_together_are_refused(stack):
    for model in (
        replace(stack, impact=stack.impact[:20]),
        replace(stack, impact=stack.impact[:, :2]),
        replace(stack, coefficients=stack.coefficients[:20]),
        replace(stack, coefficients=stack.coefficients[:, :3]),
    ):
        with pytest.raises(InputError, match="do not fit together"):
            var.impulse_responses(model, 4)


def test_lists_of_matrices_serve_as_stacks(stack):
    listed = var.VAR(stack.design, list(stack.coefficients), list(stack.covariance))
    responses = var.impulse_responses(var.identify_cholesky(listed), 4)
    assert_array_equal(responses, var.impulse_responses(stack, 4))
    assert_array_equal(listed.is_stable(), stack.is_stable())


def test_paths_can_be_written_through_a_flat_view(stack):
    history = var.historical_decomposition(stack)
    density = forecasting.predictive(stack, 4)
    for paths in (var.forecast(stack, 4), history.baseline, density.means, density.variances):
        paths.reshape(-1)[:] = 0
        assert not paths.any()


@pytest.mark.parametrize("name", ["coefficients", "covariance", "impact"])
def test_the_memory_layout_of_an_array_does_not_matter(stack, name):
    awkward = np.asfortranarray(getattr(stack, name)[::-1])[::-1]
    awkward.flags.writeable = False
    ours = dynamics(replace(stack, **{name: awkward}))
    for result, truth in zip(ours, dynamics(stack), strict=True):
        assert_allclose(result, truth, atol=1e-12)
