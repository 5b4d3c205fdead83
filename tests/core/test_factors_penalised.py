"""The penalised estimator and its Gibbs sampler."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import null_space

from macrorep import factors, kalman, var
from macrorep.errors import InputError
from macrorep.factors import _climb, _gibbs, _likelihood
from macrorep.factors._result import to_system
from tests.support import planted_panel


@pytest.fixture(scope="module")
def small():
    panel, slow, _ = planted_panel(10, 40, 1, missing=0.15)
    panel.iloc[7, -1] = np.nan
    return factors.fit_penalised(panel, "rate", 3, 2, slow=slow, tolerance=1e-14)


def test_the_estimate_is_a_maximum_of_the_penalised_likelihood(small):
    system = to_system(small)
    prior, panel = small._recipe.prior, small._recipe.problem.panel

    def objective(point):
        return kalman.log_likelihood(point, panel.values) - prior.penalty(panel, point)

    rng = np.random.default_rng(0)
    # A move of the loadings that keeps the anchor, the slow series' zeros and the rate's row.
    loadings = np.zeros((10, 3))
    loadings[:-1, :2] = null_space(prior.anchor[:-1].T) @ rng.standard_normal((7, 2))
    loadings[5:-1, 2] = rng.standard_normal(4)
    shocks = rng.standard_normal((3, 3))
    directions = {
        "loadings": loadings,
        "noise": system.noise * rng.standard_normal(10),
        "transition": rng.standard_normal((3, 6)),
        "shock_covariance": shocks + shocks.T,
    }
    for name, direction in directions.items():
        value = getattr(system, name)
        up = objective(replace(system, **{name: value + 1e-5 * direction}))
        down = objective(replace(system, **{name: value - 1e-5 * direction}))
        assert max(up, down) < objective(system), name
        assert abs(up - down) / 2e-5 < 1e-3, name


@settings(max_examples=10)
@given(st.integers(2, 6), st.integers(1, 4), st.integers(0, 999))
def test_results_turn_on_neither_the_stopping_rule_nor_the_units(count, lags, seed):
    panel, slow, _ = planted_panel(24, 80, seed, missing=0.1)
    units = np.geomspace(1e-3, 1e3, 24)
    fit = factors.fit_penalised(panel, "rate", count, lags, slow=slow)
    other = factors.fit_penalised(
        panel * units + 5, "rate", count, lags, slow=slow, tolerance=1e-13
    )
    assert fit.converged and other.converged
    assert not fit.loadings[0, : len(slow), -1].any()
    assert_allclose(other.responses(12) / units, fit.responses(12), atol=1e-3)


@settings(max_examples=10)
@given(st.integers(2, 4), st.integers(1, 3), st.integers(0, 999))
def test_both_accelerations_reach_the_same_maximum(count, lags, seed):
    panel, slow, _ = planted_panel(24, 80, seed, missing=0.1)
    fit = factors.fit_penalised(panel, "rate", count, lags, slow=slow, tolerance=1e-13)
    problem, prior = fit._recipe.problem, fit._recipe.prior
    _, start = _likelihood._start(problem, count, lags)
    by_squarem = _climb.squarem(problem.panel, start, 1e-13, 15_000, prior)
    assert_allclose(fit.loadings[0], by_squarem.system.loadings, atol=1e-3)
    assert_allclose(to_system(fit).transition, by_squarem.system.transition, atol=1e-3)


def test_draws_of_the_var_have_the_normal_inverse_wishart_moments():
    rng = np.random.default_rng(0)
    mixing = np.triu(np.ones((5, 5)))
    x, y = np.hsplit(rng.standard_normal((30, 5)) @ mixing, [3])
    regression = np.hstack([x, y])
    root = np.linalg.cholesky(regression.T @ regression)
    freedom = 12
    whiteners = [_gibbs._draw_whitener(root, 2, freedom, rng) for _ in range(20_000)]
    systems = _gibbs._systems([_gibbs._State(None, None, whitener) for whitener in whiteners])
    transitions = np.array([system.transition.ravel() for system in systems])
    covariances = np.array([system.shock_covariance for system in systems])

    coefficients = np.linalg.solve(x.T @ x, x.T @ y)
    residuals = y - x @ coefficients
    mean_covariance = residuals.T @ residuals / (freedom - 3)
    spread = np.kron(mean_covariance, np.linalg.inv(x.T @ x))
    assert_allclose(covariances.mean(axis=0), mean_covariance, rtol=0.02)
    assert_allclose(transitions.mean(axis=0), coefficients.T.ravel(), atol=0.02)
    assert_allclose(np.cov(transitions, rowvar=False), spread, atol=0.04 * spread.max())


def test_draws_of_the_loadings_are_the_regression_posterior_under_the_anchor(small):
    """Against one large regression in the coordinates that the restrictions leave free."""
    prior, panel = small._recipe.prior, small._recipe.problem.panel
    path = small.factors.design.levels
    (noise,) = small.noise
    # The 9 series other than the rate have 3 loadings each, and the first 5 series are slow.
    precision, score = np.zeros((27, 27)), np.zeros(27)
    for i in range(9):
        x = path * panel.seen[:, [i]]
        block = slice(3 * i, 3 * i + 3)
        precision[block, block] = x.T @ x / noise[i] + np.diag(prior.loading_precision)
        score[block] = x.T @ panel.filled[:, i] / noise[i]
    slow_on_rate = np.eye(27)[2:15:3]
    anchoring = np.kron(prior.anchor[:-1].T, np.eye(2, 3))
    free = null_space(np.vstack([anchoring, slow_on_rate]))
    covariance = free @ np.linalg.inv(free.T @ precision @ free) @ free.T
    feasible = small.loadings[0, :-1].ravel()
    mean = feasible + covariance @ (score - precision @ feasible)

    def loadings(rng):
        drawn, _ = prior.measurement(panel, path, None, noise, rng)
        return drawn[:-1].ravel()

    assert_allclose(loadings(rng=None), mean, atol=1e-9)
    rng = np.random.default_rng(0)
    draws = [loadings(rng) for _ in range(3000)]
    assert_allclose(np.cov(draws, rowvar=False), covariance, atol=0.1 * covariance.max())


@pytest.mark.parametrize(("count", "lags", "draws"), [(3, 1, 100), (5, 1, 150), (3, 5, 100)])
def test_the_shock_is_recovered_and_68_percent_bands_cover(count, lags, draws):
    """A quick version of benchmarks/favar_coverage.py. The truth has 3 factors and 1 lag.

    Needless factors make the draws more correlated, so that case takes more of them.
    """
    covered, inside, sizes = [], [], []
    for seed in range(24):
        panel, slow, truth = planted_panel(60, 100, seed, missing=0.1)
        fit = factors.fit_penalised(
            panel, "rate", count, lags, slow=slow, tolerance=1e-7, find_identities=False
        )
        band = var.bands(factors.posterior(fit, draws, seed=seed, burn=10, thin=1).responses(4))
        (estimate,) = fit.responses(4)
        truth = truth[:5]
        covered.append(((band.lower <= truth) & (truth <= band.upper))[truth != 0].mean())
        inside.append(((band.lower <= estimate) & (estimate <= band.upper)).mean())
        sizes.append(estimate[0, -1] / truth[0, -1])
    assert np.median(sizes) == pytest.approx(1, abs=0.08)
    assert np.mean(covered) == pytest.approx(0.68, abs=0.1)
    assert np.mean(inside) > 0.99


def test_draws_follow_their_seed(small):
    first, again, other = (factors.posterior(small, 4, seed=seed, burn=2) for seed in (0, 0, 1))
    assert len(first.factors) == len(first.status) == 4
    assert_allclose(first.responses(3), again.responses(3), rtol=0)
    assert not np.allclose(first.responses(3), other.responses(3))


def test_a_simulated_panel_has_the_datas_cells_and_units():
    panel, slow, _ = planted_panel(10, 3000, 0, missing=0.1)
    panel = 7 + 3 * panel
    simulated = factors.simulate(factors.fit_penalised(panel, "rate", 3, 1, slow=slow), seed=0)
    assert simulated.isna().equals(panel.isna())
    assert_allclose(simulated.std(), panel.std(), rtol=0.1)
    assert_allclose(simulated.mean(), panel.mean(), atol=1)


def test_misuse_is_refused(small):
    panel, _, _ = planted_panel(10, 40, 1)
    with pytest.raises(InputError, match="tightness must be a positive number"):
        factors.fit_penalised(panel, "rate", 3, 1, tightness=np.nan)
    with pytest.raises(InputError, match="only a fit from fit_penalised"):
        factors.posterior(factors.fit_two_step(panel, "rate", 3, 1), 5, seed=0)
    with pytest.raises(InputError, match="not from a stack"):
        factors.posterior(factors.posterior(small, 2, seed=0, burn=0), 5, seed=0)


def test_the_metropolis_step_leaves_the_posterior_as_it_is(monkeypatch):
    panel, slow, _ = planted_panel(6, 40, 2)
    fit = factors.fit_penalised(panel, "rate", 2, 1, slow=slow)
    with_step = factors.posterior(fit, 1500, seed=0, thin=1).responses(1)[..., 3:]
    monkeypatch.setattr(_gibbs, "_sheared", lambda panel, prior, state, path, rng: path)
    without = factors.posterior(fit, 1500, seed=1, thin=1).responses(1)[..., 3:]
    spread = without.std(axis=0)
    assert_allclose(with_step.mean(axis=0) / spread, without.mean(axis=0) / spread, atol=0.3)
    assert_allclose(with_step.std(axis=0), spread, rtol=0.2)
