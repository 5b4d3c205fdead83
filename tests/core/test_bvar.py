"""The priors other than the hierarchical one, against Koop and Korobilis's code and SciPy."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from macrorep import bvar, var
from macrorep.bvar import _chains, _exact
from macrorep.convergence import has_converged
from macrorep.errors import InputError
from macrorep.forecasting import predictive
from tests.support import answer, random_data, simulate_var

THEIRS = answer("kk_octave_six_priors.json")
DRAWS = 60_000


@pytest.fixture(scope="module")
def design(reference_data):
    rows = np.loadtxt(reference_data / "Yraw.dat")[1:213]
    return var.design(pd.DataFrame(rows, columns=THEIRS["columns"]), 4)


def constant_last(rows):
    """Their code has the constant first."""
    return np.roll(rows, -1, axis=0)


def assert_same_mean(draws, mean, their_error):
    """Within five combined Monte Carlo errors, ours from 40 batch means."""
    batches = draws.reshape(40, -1, *draws.shape[1:]).mean(axis=1)
    error = np.sqrt(batches.var(axis=0, ddof=1) / 40 + np.square(their_error))
    assert (np.abs(draws.mean(axis=0) - mean) <= 5 * error + 2e-6).all()


@pytest.mark.parametrize(
    ("name", "entry"),
    [
        ("diffuse", "diffuse"),
        ("minnesota", "minnesota"),
        ("natural-conjugate", "natural_conjugate"),
        ("independent-wishart", "independent_nw_fixed"),
        ("ssvs-wishart", "ssvs_wishart"),
        ("ssvs-full", "ssvs_full_fixed"),
    ],
)
def test_six_priors_match_koop_and_korobilis(design, name, entry):
    theirs = THEIRS[entry]
    if name == "minnesota":  # their s_i^2 come from another sample, so they are passed in
        prior, variances = bvar.Minnesota(own_lag_mean=0.9), np.array(theirs["sigma_sq"])
        _, prior_variance = _exact.minnesota_moments(design, prior, variances)
        assert_allclose(prior_variance, constant_last(theirs["prior_variance"]), rtol=1e-5)
        _, our_variances = _exact.autoregressions(design, 4)
        assert_allclose(our_variances, variances, rtol=0.03)
        model = _exact.draw_minnesota(design, prior, variances, DRAWS, np.random.default_rng(0))
        posterior = bvar.Posterior(model)
    else:
        posterior = bvar.sample(design, bvar.PRIORS[name], DRAWS, seed=0)
    model = posterior.model
    assert_same_mean(
        model.coefficients, constant_last(theirs["coef_mean"]), constant_last(theirs["coef_mcse"])
    )
    assert_same_mean(model.covariance, theirs["sigma_mean"], theirs["sigma_mcse"])
    spread = constant_last(theirs["coef_sd"])
    assert_allclose(model.coefficients.std(axis=0), spread, rtol=0.2 if "ssvs" in name else 0.02)
    density = predictive(model, 1)
    assert_same_mean(density.means[:, 0], theirs["pred_mean"], theirs["pred_mean_mcse"])
    allowed = 8 * np.array(theirs["pred_sd_mcse"]) + 3e-4
    assert (np.abs(density.sd.ravel() - theirs["pred_sd"]) < allowed).all()
    if "ssvs" in name:
        sampler = _chains.sampler_for(design, bvar.PRIORS[name])
        spikes = sampler.coefficient_units * np.sqrt(sampler.beliefs.variances)
        assert_allclose(spikes, constant_last(theirs["tau0"]), atol=1e-6)
        # Near 1, their chain leaves the slab once or never, and its stated error means little.
        errors = constant_last(theirs["inclusion_mcse"]).clip(0.001)
        assert_same_mean(posterior.included, constant_last(theirs["inclusion"]), errors)
    if name == "ssvs-full":
        links = posterior.linked[:, [0, 0, 1], [1, 2, 2]]
        assert_same_mean(links, theirs["omega_12_13_23"], theirs["omega_mcse"])


def test_the_comparison_can_tell_their_bug_from_its_fix(design):
    model = bvar.sample(design, bvar.IndependentWishart(), 8000, seed=0).model
    shipped = THEIRS["independent_nw_as_shipped"]
    with pytest.raises(AssertionError):
        assert_same_mean(
            model.coefficients,
            constant_last(shipped["coef_mean"]),
            constant_last(shipped["coef_mcse"]),
        )


def test_diffuse_draws_follow_scipys_inverse_wishart():
    design = var.design(random_data(3, 20, 1), 1)
    fit = var.least_squares(design)
    ours = bvar.sample(design, bvar.Diffuse(), 20_000, seed=1).model.covariance
    theirs = stats.invwishart(15, 15 * fit.covariance[0]).rvs(20_000, random_state=2)
    for i, j in zip(*np.triu_indices(3), strict=True):
        assert stats.ks_2samp(ours[:, i, j], theirs[:, i, j]).pvalue > 1e-3


def test_dummy_observations_have_the_limits_that_they_are_built_for():
    data = random_data(3, 80, 2) + 10
    design = var.design(data, 2)

    def mean(**settings):
        prior = bvar.DummyObservations(**settings)
        return bvar.sample(design, prior, 20_000, seed=0).model.coefficients.mean(axis=0)

    slopes = [np.polyfit(data[name][1:-1], data[name][2:], 1)[0] for name in data]
    assert_allclose(mean(tightness=1e-6)[:6], np.eye(6, 3) * slopes, atol=1e-4)
    summed = mean(sum_of_coefficients=1e-6)
    assert_allclose(summed[:3] + summed[3:6], np.eye(3), atol=1e-4)
    loose = mean(tightness=1e6, sum_of_coefficients=1e6, constant=1e-6)
    assert_allclose(loose[:6], var.least_squares(design).coefficients[0, :6], atol=0.01)


def test_dummy_observations_shrink_lag_l_of_variable_j_by_l_sigma_j():
    design = var.design(random_data(2, 80, 2), 3)
    x = _exact.dummy_rows(design, bvar.DummyObservations(tightness=0.5))[:6, :6]
    _, variances = _exact.autoregressions(design, 1)
    sigma = np.sqrt(variances)
    assert_allclose(x, np.diag(np.concatenate([lag * sigma / 0.5 for lag in (1, 2, 3)])))


@pytest.mark.parametrize("prior", [bvar.SSVSWishart(), bvar.SSVSFull()])
def test_a_planted_sparse_var_is_recovered(prior):
    first = np.array([[0.6, 0, 0], [0.4, 0.5, 0], [0, 0, 0]])
    second = np.array([[0, 0, 0], [0, 0, -0.4], [0.5, 0, 0]])
    data = simulate_var([first, second], np.eye(3), 500, 1)
    data["z"] = np.random.default_rng(5).standard_normal(500)
    design = var.design(data[["a", "b", "c"]], 2, exogenous=data[["z"]])
    posterior = bvar.sample(design, prior, 8000, seed=3)
    truth = np.vstack([first.T, second.T, np.zeros((2, 3))])
    inclusion = posterior.included.mean(axis=0)
    assert inclusion[truth != 0].min() > 0.99
    # A true zero passes 0.5 when |t| > 2.2, so about one of these 19 may.
    assert (inclusion[truth == 0] > 0.5).sum() <= 1
    errors = np.abs(posterior.model.coefficients.mean(axis=0) - truth)
    assert errors[truth != 0].max() < 0.1
    assert np.median(errors[truth == 0]) < 0.01
    assert has_converged(posterior.diagnose())


def test_impossible_settings_are_refused():
    with pytest.raises(InputError, match="inclusion must lie strictly between 0 and 1"):
        bvar.SSVSFull(inclusion=1)
    with pytest.raises(InputError, match="is not a prior"):
        bvar.sample(var.design(random_data(2, 30, 0), 1), "minnesota", 10, seed=0)
