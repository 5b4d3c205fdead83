"""`scale_by_data`, which frees the covariance's prior from the data's units."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.ar_model import AutoReg

from macrorep import bvar, var
from macrorep.errors import InputError
from tests.support import random_data

KINDS = [bvar.NaturalConjugate, bvar.IndependentWishart, bvar.SSVSWishart, bvar.SSVSFull]


@pytest.mark.parametrize("kind", KINDS)
def test_shocks_of_data_in_fractions_are_inflated_unless_the_prior_is_scaled(kind):
    design = var.design(0.005 * random_data(2, 120, 0), 2)
    variances = np.diag(var.least_squares(design).covariance[0])

    def inflation(prior):
        covariance = bvar.sample(design, prior, 1000, seed=0, burn=100).model.covariance
        return np.sqrt(np.diag(covariance.mean(axis=0)) / variances)

    assert inflation(kind()).min() > 2
    assert_allclose(inflation(kind(scale_by_data=True)), 1, atol=0.05)


@pytest.mark.parametrize("kind", [bvar.NaturalConjugate, bvar.SSVSWishart, bvar.SSVSFull])
def test_a_scaled_prior_is_the_plain_one_on_data_in_residual_units(kind):
    data = random_data(3, 60, 1) * [0.001, 1, 500]
    fits = [AutoReg(data[name], 2).fit() for name in data]
    units = np.sqrt([fit.ssr / (fit.nobs - 3) for fit in fits])
    scaled = bvar.sample(var.design(data, 2), kind(scale_by_data=True), 40, seed=0, burn=5).model
    plain = bvar.sample(var.design(data / units, 2), kind(), 40, seed=0, burn=5).model
    assert_allclose(scaled.covariance, plain.covariance * np.outer(units, units), rtol=1e-6)
    assert_allclose(var.forecast(scaled, 3), var.forecast(plain, 3) * units, rtol=1e-6)


@pytest.mark.parametrize("prior", [bvar.Diffuse(), bvar.Minnesota(), bvar.DummyObservations()])
def test_the_other_priors_need_no_scaling(prior):
    data, units = random_data(3, 60, 1), np.array([0.001, 1, 500])
    plain, scaled = (
        bvar.sample(var.design(table, 2), prior, 20, seed=0).model for table in (data, data * units)
    )
    assert_allclose(var.forecast(scaled, 3, seed=1), var.forecast(plain, 3, seed=1) * units)


def test_the_independent_prior_keeps_its_coefficients_variance_when_scaled():
    design = var.design(random_data(2, 60, 2) * [0.01, 0.1], 1)
    prior = bvar.IndependentWishart(variance=1e-10, scale_by_data=True)
    coefficients = bvar.sample(design, prior, 4000, seed=0, burn=10).model.coefficients
    assert_allclose(coefficients.std(axis=0), 1e-5, rtol=0.05)


def test_a_switch_must_be_true_or_false():
    with pytest.raises(InputError, match="scale_by_data must be True or False, not 'data'"):
        bvar.SSVSFull(scale_by_data="data")
