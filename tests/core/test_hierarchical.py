"""Giannone, Lenza and Primiceri's prior, against their own code and against brute force."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from macrorep import bvar, sign, var
from macrorep.bvar import _hierarchical, _hyperparameters
from macrorep.bvar._marginal import ar1_variances, marginal
from macrorep.errors import InputError
from tests.support import answer, random_data

THEIRS = answer("glp.json")
NO_DUMMIES = bvar.Hierarchical(sum_of_coefficients=False, initial_observation=False)
NAMES = ["lambda", "mu", "theta"]


@pytest.fixture
def their_problem(reference_data):
    data = pd.read_csv(reference_data / "glp.csv", index_col=0)

    def problem(case):
        prior = NO_DUMMIES if case == "minnesota" else bvar.Hierarchical()
        return var.design(data[THEIRS[case]["variables"]], 5), prior

    return problem


def grid_of(point):
    return {name: np.array([point[name]]) for name in NAMES if name in point}


def wandering(n, periods, seed):
    return 20 + (random_data(n, periods, seed) - 0.7).cumsum()


@pytest.mark.parametrize("case", THEIRS)
def test_marginal_likelihoods_match_the_authors_code(their_problem, case):
    design, prior = their_problem(case)
    theirs, psi = THEIRS[case], ar1_variances(design)
    assert_allclose(psi, theirs["ar1_variances"], rtol=1e-9)
    for point in [*theirs["fixed"], theirs["mode"]]:
        terms = marginal(design, prior, np.array(point.get("psi", psi)))
        ours = _hyperparameters.log_likelihood(terms, grid_of(point)).item()
        assert ours == pytest.approx(point["log_ml"], abs=1e-5)
    for point in theirs["fixed"]:
        ours = _hyperparameters.log_posterior(marginal(design, prior, psi), grid_of(point)).item()
        assert ours == pytest.approx(point["log_posterior"], abs=1e-5)


@pytest.mark.parametrize("case", ["fixed_psi", "minnesota", "small"])
def test_modes_match_the_authors_code(their_problem, case):
    design, prior = their_problem(case)
    theirs = THEIRS[case]["mode"]
    hyperparameters = bvar.sample(design, prior, 1, seed=0).hyperparameters
    assert hyperparameters.mode == pytest.approx(
        {name: theirs[name] for name in grid_of(theirs)}, rel=0.01
    )
    assert hyperparameters.log_marginal_likelihood == pytest.approx(theirs["log_ml"], abs=1e-3)
    assert hyperparameters.at_bound == ()
    terms = marginal(design, prior, ar1_variances(design))
    height = _hyperparameters.log_posterior(terms, grid_of(hyperparameters.mode)).item()
    assert height == pytest.approx(theirs["log_posterior"], abs=1e-3)


@pytest.mark.parametrize("case", THEIRS)
def test_estimates_at_their_mode_match_the_authors_code(their_problem, case):
    design, prior = their_problem(case)
    theirs, n = THEIRS[case]["mode"], len(design.variables)
    terms = marginal(design, prior, np.array(theirs["psi"]))
    triangle = terms.posterior_triangle(theirs["lambda"])
    divisors = [theirs.get("mu", 1)] * n + [theirs.get("theta", 1)]
    for row, divisor in zip(terms.dummies, divisors, strict=True):
        _hierarchical._add_row(triangle, row / divisor)
    coefficients = np.linalg.solve(triangle[:-n, :-n], triangle[:-n, -n:])
    scale = triangle[-n:, -n:].T @ triangle[-n:, -n:]
    sigma = scale / (terms.prior_freedom + terms.observations + n + 1)
    assert_allclose(coefficients[[-1, *range(n)]], theirs["constant_and_first_lag"], atol=1e-5)
    assert_allclose(sigma, theirs["sigma"], rtol=1e-5)
    paths = var.forecast(var.VAR(design, coefficients[None], sigma[None]), 8)
    assert_allclose(paths[0, [0, 3, 7]], theirs["forecast_1_4_8"], atol=1e-6)


def test_lambdas_posterior_matches_their_integral(their_problem):
    design, prior = their_problem("minnesota")
    theirs = THEIRS["minnesota"]["lambda_posterior"]
    terms = marginal(design, prior, ar1_variances(design))
    axes, masses = _hyperparameters.posterior_grid(terms, ["lambda"])
    mean = masses @ axes["lambda"]
    assert mean == pytest.approx(theirs["mean"], rel=1e-5)
    assert np.sqrt(masses @ (axes["lambda"] - mean) ** 2) == pytest.approx(theirs["sd"], rel=1e-4)
    drawn = bvar.sample(design, prior, 10_000, seed=0).hyperparameters.draws["lambda"]
    assert drawn.mean() == pytest.approx(theirs["mean"], abs=4 * theirs["sd"] / 100)
    assert drawn.std() == pytest.approx(theirs["sd"], rel=0.03)


def test_the_refined_grid_has_the_moments_of_a_dense_one_between_the_bounds():
    design = var.design(wandering(4, 150, 4), 3)
    terms = marginal(design, bvar.Hierarchical(), ar1_variances(design))
    dense = {name: np.geomspace(1e-4, 5 if name == "lambda" else 50, 120) for name in NAMES}
    heights = _hyperparameters.log_posterior(terms, dense)
    jacobian = np.exp(sum(np.log(axis) for axis in np.ix_(*dense.values())))

    def moments(axes, masses):
        values = np.ix_(*axes.values())
        return [(masses * axis**power).sum() / masses.sum() for axis in values for power in (1, 2)]

    expected = moments(dense, np.exp(heights - heights.max()) * jacobian)
    assert_allclose(moments(*_hyperparameters.posterior_grid(terms, NAMES)), expected, rtol=1e-4)


def ar1_squares(series):
    _, squares, *_ = np.polyfit(series[:-1], series[1:], 1, full=True)
    return squares.item()


def textbook(design, stationary, tightness, mu, theta):
    """log p(Y), B's mean and variances, and Sigma's mean, by normal equations and Bayes' rule."""
    rows, width = design.x.shape
    n, lags = len(design.variables), design.lags
    psi = [ar1_squares(series) / (rows - 3) for series in design.y.T]
    unlagged = design.x[:, n * lags :]
    omega = [tightness**2 / (lag**2 * psi[j]) for lag in range(1, lags + 1) for j in range(n)]
    omega = np.array([*omega, *(1e7 / (unlagged**2).mean(axis=0))])
    own_lag_means = np.diag([0.0 if name in stationary else 1.0 for name in design.variables])
    centre = np.eye(width, n) @ own_lag_means
    y0 = design.x[0, : n * lags].reshape(lags, n).mean(axis=0)
    sums = np.hstack([np.diag(y0)] * lags + [np.zeros((n, width - n * lags))])
    single = np.concatenate([y0] * lags + [unlagged[:lags].mean(axis=0)])
    dummy_x = np.vstack([sums / mu, single / theta])
    dummy_y = np.vstack([own_lag_means * y0 / mu, y0 / theta])

    def update(x, y):
        precision = np.diag(1 / omega) + x.T @ x
        mean = np.linalg.solve(precision, centre / omega[:, None] + x.T @ y)
        misses, moves = y - x @ mean, (mean - centre) / np.sqrt(omega)[:, None]
        return mean, precision, np.diag(psi) + misses.T @ misses + moves.T @ moves, n + 2 + len(y)

    prior = update(dummy_x, dummy_y)
    posterior = update(np.vstack([dummy_x, design.x]), np.vstack([dummy_y, design.y]))
    b, precision, scale, freedom = posterior
    sigma = scale / (freedom - n - 1)

    def log_density(mean, precision, scale, freedom):
        normal = stats.matrix_normal.logpdf(b, mean, np.linalg.inv(precision), sigma)
        return normal + stats.invwishart.logpdf(sigma, freedom, scale)

    likelihood = stats.multivariate_normal.logpdf(design.y - design.x @ b, cov=sigma).sum()
    variances = np.outer(np.diag(np.linalg.inv(precision)), np.diag(sigma))
    return likelihood + log_density(*prior) - log_density(*posterior), b, variances, sigma


@given(st.integers(1, 3), st.integers(1, 3), st.booleans(), st.booleans(), st.booleans())
@settings(max_examples=20)
def test_every_kind_of_design_has_the_textbook_likelihood(n, lags, constant, outside, stationary):
    data = random_data(n + 1, 40, lags) + 2
    exogenous = data.iloc[:, n:] if outside else None
    design = var.design(data.iloc[:, :n], lags, constant=constant, exogenous=exogenous)
    prior = bvar.Hierarchical(stationary=["a"] if stationary else [])
    hyperparameters = bvar.sample(design, prior, 1, seed=0).hyperparameters
    expected, *_ = textbook(design, prior.stationary, *hyperparameters.mode.values())
    assert hyperparameters.log_marginal_likelihood == pytest.approx(expected, abs=1e-5)


def test_draws_follow_the_posterior_that_importance_sampling_finds():
    design, count = var.design(random_data(2, 16, 3) + 2, 2), 40_000
    posterior = bvar.sample(design, bvar.Hierarchical(stationary=["b"]), count, seed=0)
    # Quasi-random points from the three Gamma hyperpriors, weighted by the likelihood.
    golden = (1 + np.sqrt(5)) / 2
    hyperprior = stats.gamma(
        [1.6403882, golden + 1, golden + 1], scale=[0.3123106, *[1 / golden] * 2]
    )
    points = hyperprior.ppf(stats.qmc.Sobol(3, seed=0).random(1024))
    at_points = [textbook(design, ["b"], *point) for point in points]
    logs, means, variances, sigmas = map(np.array, zip(*at_points, strict=True))
    weights = np.exp(logs - logs.max())
    for drawn, expected in [
        (posterior.hyperparameters.draws.to_numpy(), points),
        (posterior.model.coefficients, means),
        (posterior.model.coefficients**2, means**2 + variances),
        (posterior.model.covariance, sigmas),
    ]:
        gaps = drawn.mean(axis=0) - np.average(expected, axis=0, weights=weights)
        assert (np.abs(gaps) < 5 * drawn.std(axis=0) / np.sqrt(count)).all()
    assert posterior.chains == 0
    assert posterior.diagnose()["ess"].min() > 0.9 * count


@given(st.lists(st.floats(-6, 6), min_size=4, max_size=4), st.booleans())
@settings(max_examples=15)
def test_units_change_nothing_but_the_units_of_the_draws(powers, constant):
    data, units = wandering(4, 60, 0), 10.0 ** np.array(powers)

    def fit(table):
        design = var.design(table[["a", "b", "c"]], 2, constant=constant, exogenous=table[["d"]])
        return bvar.sample(design, bvar.Hierarchical(stationary=["b"]), 200, seed=0)

    plain, scaled = fit(data), fit(data * units)
    plain_responses, scaled_responses = [
        var.impulse_responses(var.identify_cholesky(posterior.model), 4)
        for posterior in (plain, scaled)
    ]
    assert_allclose(scaled_responses / units[:3, None], plain_responses, atol=1e-8)
    assert_allclose(scaled.model.residuals() / units[:3], plain.model.residuals(), atol=1e-8)
    before, after = plain.hyperparameters, scaled.hyperparameters
    assert after.draws.equals(before.draws)
    assert after.mode == pytest.approx(before.mode, rel=1e-5)
    jacobian = 58 * np.log(units[:3]).sum()
    assert after.log_marginal_likelihood + jacobian == pytest.approx(
        before.log_marginal_likelihood, abs=1e-5
    )


def test_rounding_in_the_data_does_not_move_the_draws(their_problem):
    design, prior = their_problem("fixed_psi")
    noise = 1e-15 * np.random.default_rng(0).standard_normal(design.levels.shape)
    rounded = var.design(pd.DataFrame(design.levels * (1 + noise)), 5)
    first, second = (bvar.sample(table, prior, 2000, seed=0) for table in (design, rounded))
    assert_allclose(var.forecast(second.model, 8), var.forecast(first.model, 8), atol=1e-8)
    assert second.hyperparameters.mode == pytest.approx(first.hyperparameters.mode, rel=1e-5)


def test_a_design_changed_in_place_is_not_answered_from_the_cache():
    design = var.design(wandering(2, 40, 1), 1)
    before = bvar.sample(design, bvar.Hierarchical(), 1, seed=0).hyperparameters
    design.y[-1] += 5
    after = bvar.sample(design, bvar.Hierarchical(), 1, seed=0).hyperparameters
    assert after.log_marginal_likelihood < before.log_marginal_likelihood - 1


def test_a_mode_on_a_bound_is_named():
    # A random walk is a poor centre for a smooth cycle: its second lag is -1, with little error.
    waves = np.sin(np.arange(200)[:, None] * [0.3, 0.7, 1.1])
    data = pd.DataFrame(waves @ np.tri(3) + 1e-4 * random_data(3, 200, 0))
    hyperparameters = bvar.sample(
        var.design(data, 2), bvar.Hierarchical(), 10, seed=0
    ).hyperparameters
    assert hyperparameters.at_bound == ("lambda",)
    assert hyperparameters.mode["lambda"] == pytest.approx(5)


def test_it_is_a_prior_for_sign_restrictions():
    design, prior = var.design(wandering(2, 50, 2), 2), bvar.Hierarchical()
    signs = pd.DataFrame({"shock": {"a": "+"}})
    model = sign.sample(design, prior, signs, 2000, seed=0).model
    assert (model.impact[:, 0, 0] > 0).all()
    # One sign can always be met, so the reduced form keeps its posterior.
    reduced = bvar.sample(design, prior, 2000, seed=1).model
    assert stats.ks_2samp(model.coefficients[:, 0, 0], reduced.coefficients[:, 0, 0]).pvalue > 1e-3


def test_bad_settings_and_samples_are_refused():
    design = var.design(random_data(2, 30, 0), 1)
    with pytest.raises(InputError, match="stationary: there is no z; choose from a, b"):
        bvar.sample(design, bvar.Hierarchical(stationary=["z"]), 10, seed=0)
    with pytest.raises(InputError, match="stationary must be a list of names, not 'a'"):
        bvar.Hierarchical(stationary="a")
    with pytest.raises(InputError, match="sum_of_coefficients must be True or False"):
        bvar.Hierarchical(sum_of_coefficients=0.5)
    with pytest.raises(InputError, match="at least 4 periods"):
        bvar.sample(var.design(random_data(1, 4, 0), 1), bvar.Hierarchical(), 10, seed=0)
    flat = var.design(pd.DataFrame({"a": [3.0, 1, 1, 1, 1, 1, 2]}), 1)
    with pytest.raises(InputError, match="a changes only at the ends of the sample"):
        bvar.sample(flat, bvar.Hierarchical(), 10, seed=0)
