import numpy as np
import pytest
from scipy import integrate, special, stats

from macrorep import dsge
from macrorep._numerics import metropolis
from macrorep.dsge._priors import ParameterPrior, bound, prior_table
from tests.support import random_data


def test_marginal_likelihood_of_a_skewed_density_with_a_known_integral():
    shapes = np.array([1.5, 2, 3, 5, 8, 2, 4, 6])
    mixing = np.eye(8) + 0.4 * np.random.default_rng(0).standard_normal((8, 8))

    def density(point):  # independent log-gamma variables, mixed
        u = mixing @ point
        return float(shapes @ u - np.exp(u).sum())

    exact = special.gammaln(shapes).sum() - np.linalg.slogdet(mixing)[1]
    mode = metropolis.find_mode(density, [np.zeros(8), np.ones(8)])
    np.testing.assert_allclose(mixing @ mode.point, np.log(shapes), atol=5e-3)
    # Laplace's method is Stirling's formula here, whose error is known.
    assert mode.laplace == pytest.approx(exact - (1 / (12 * shapes)).sum(), abs=0.01)
    chains = metropolis.metropolis(density, mode, 40_000, 2, 4000, np.random.default_rng(1))
    value, error = metropolis.harmonic_mean(chains)
    assert abs(value - exact) < 4 * error < 0.1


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
    mode = metropolis.find_mode(lambda x: x[0] - x[1] ** 2 if x[0] < 1 else -np.inf, [np.zeros(2)])
    assert np.isnan(mode.laplace)


@pytest.mark.parametrize("family", ["normal", "beta", "gamma", "inverse_gamma", "uniform"])
def test_each_prior_has_mass_one_and_the_stated_moments(family):
    prior = ParameterPrior(family, 0.6, 0.15)
    table, value = prior_table({"a": prior}, ["a"]), np.empty(1)

    def moments(u):
        return np.exp(bound(np.array([u]), table, value)) * value[0] ** np.arange(3)

    np.testing.assert_allclose(integrate.quad_vec(moments, -30, 30)[0], [1, 0.6, 0.3825], rtol=1e-6)
    bound(np.array([prior.unbounded(0.5)]), table, value)
    assert value[0] == pytest.approx(0.5)
