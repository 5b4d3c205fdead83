"""Mode finding, Metropolis chains and marginal likelihoods, against known answers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from macrorep import dsge
from macrorep._numerics import metropolis
from macrorep._numerics.posterior_mode import Start, find_mode
from tests.support import random_data

SHAPES = np.array([1.5, 2, 3, 5, 8, 2, 4, 6])
MIXING = np.eye(8) + 0.4 * np.random.default_rng(0).standard_normal((8, 8))


def skewed(points):
    """Independent log-gamma variables, mixed."""
    unmixed = points @ MIXING.T
    return unmixed @ SHAPES - np.exp(unmixed).sum(axis=1)


def test_marginal_likelihood_of_a_skewed_density_with_a_known_integral():
    exact = special.gammaln(SHAPES).sum() - np.linalg.slogdet(MIXING).logabsdet
    mode = find_mode(skewed, [Start(np.zeros(8)), Start(np.ones(8))])
    assert_allclose(MIXING @ mode.point, np.log(SHAPES), atol=5e-3)
    assert_allclose(np.linalg.inv(mode.covariance), MIXING.T * SHAPES @ MIXING, atol=0.02)
    # Laplace's method is Stirling's formula here, whose error is known.
    assert mode.laplace == pytest.approx(exact - (1 / (12 * SHAPES)).sum(), abs=0.01)
    chains = metropolis.metropolis(skewed, mode, 40_000, 2, 4000, np.random.default_rng(1))
    value, error = metropolis.harmonic_mean(chains)
    assert abs(value - exact) < 4 * error < 0.1


@pytest.mark.parametrize(("chains", "draws", "burn"), [(1, 401, 0), (2, 300, 501), (3, 2001, 3)])
def test_looking_ahead_leaves_the_chains_as_single_steps_make_them(chains, draws, burn):
    mode = find_mode(skewed, [Start(np.zeros(8))])

    def run(at_once):
        rng = np.random.default_rng(0)
        return metropolis.metropolis(skewed, mode, draws, chains, burn, rng, at_once=at_once)

    single, ahead = run(1), run(16)
    assert single.points.shape == (chains, draws, 8)
    assert_allclose(ahead.points, single.points, atol=1e-9)
    assert_allclose(ahead.values.ravel(), skewed(ahead.points.reshape(-1, 8)), atol=1e-9)
    assert ahead.acceptance_rate == single.acceptance_rate > 0.1


def test_estimate_integrates_the_dsge_var_likelihood_over_the_prior():
    model = dsge.parse_model(
        {
            "variables": ["x"],
            "shocks": {"e": 1},
            "parameters": {"rho": {"prior": "beta", "mean": 0.5, "sd": 0.2}},
            "equations": ["x = rho*x(-1) + e"],
            "observables": {"a": "1 + x"},
        }
    )
    problem = dsge.DSGEVAR(model, random_data(1, 60, 0), 2, 1.0)
    grid = np.linspace(0.0005, 0.9995, 1000)
    prior = stats.beta(2.625, 2.625).logpdf(grid)
    joint = prior + [problem.log_likelihood({"rho": rho}) for rho in grid]
    fit = dsge.estimate(problem, 30_000, seed=0)
    exact = special.logsumexp(joint) + np.log(0.001)
    assert abs(fit.log_marginal_likelihood - exact) < 4 * fit.monte_carlo_error < 0.05
    assert fit.draws["rho"].mean() == pytest.approx(special.softmax(joint) @ grid, abs=0.006)
    assert not dsge.estimate(problem, 100, seed=0).converged


def test_a_mode_on_a_boundary_has_no_laplace_value():
    def rising_to_an_edge(points):
        x, y = points.T
        return np.where(x < 1, x - y**2, -np.inf)

    mode = find_mode(rising_to_an_edge, [Start(np.zeros(2))])
    assert mode.point == pytest.approx([1, 0], abs=1e-3)
    assert np.isnan(mode.laplace)
