from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import null_space

from macrorep import factors, kalman, var
from macrorep.errors import InputError
from macrorep.factors import _gibbs
from macrorep.factors._result import to_system
from tests.support import planted_panel


@pytest.fixture(scope="module")
def small():
    panel, slow, _ = planted_panel(10, 40, 1, missing=0.15)
    panel.iloc[7, -1] = np.nan
    return factors.fit_penalised(panel, "rate", 3, 2, slow=slow, tolerance=1e-14)


def test_the_estimate_is_a_maximum_of_the_penalised_likelihood(small):
    system, prior, panel = to_system(small), small._recipe.prior, small._recipe.problem.panel

    def objective(point):
        return kalman.log_likelihood(point, panel.values) - prior.penalty(panel, point)

    rng = np.random.default_rng(0)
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
        up, down = (
            objective(replace(system, **{name: getattr(system, name) + size * direction}))
            for size in (1e-5, -1e-5)
        )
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


def test_draws_of_the_factors_have_the_kalman_smoothers_moments(small):
    system, panel = to_system(small), small._recipe.problem.panel
    smoothed, rng = kalman.smooth(system, panel.values), np.random.default_rng(0)
    paths = np.array([_gibbs.draw_factors(panel, system, rng) for _ in range(3000)])
    states = np.concatenate([paths[:, 1:], paths[:, :-1]], axis=2)
    assert_allclose(states.mean(axis=0), smoothed.mean, atol=0.06)
    gaps = states - smoothed.mean
    covariance = np.einsum("dti,dtj->tij", gaps[..., :3], gaps) / len(gaps)
    assert_allclose(covariance, smoothed.covariance, atol=0.015, rtol=0.1)


def test_draws_of_the_loadings_are_the_regression_posterior_under_the_anchor(small):
    """Against one large regression in the coordinates that the restrictions leave free."""
    prior, panel = small._recipe.prior, small._recipe.problem.panel
    path, noise = small.factors.design.levels, small.noise[0]
    precision, score = np.zeros((27, 27)), np.zeros(27)
    for i in range(9):
        x, block = path * panel.seen[:, [i]], slice(3 * i, 3 * i + 3)
        precision[block, block] = x.T @ x / noise[i] + np.diag(prior.loading_precision)
        score[block] = x.T @ panel.filled[:, i] / noise[i]
    anchoring = np.kron(prior.anchor[:-1].T, np.eye(2, 3))
    free = null_space(np.vstack([anchoring, np.eye(27)[2:15:3]]))
    covariance = free @ np.linalg.inv(free.T @ precision @ free) @ free.T
    feasible = small.loadings[0, :-1].ravel()
    mean = feasible + covariance @ (score - precision @ feasible)

    assert_allclose(prior.measurement(panel, path, 0.0, noise)[0][:-1].ravel(), mean, atol=1e-9)
    rng = np.random.default_rng(0)
    draws = [prior.measurement(panel, path, 0.0, noise, rng)[0][:-1].ravel() for _ in range(3000)]
    assert_allclose(np.cov(draws, rowvar=False), covariance, atol=0.1 * covariance.max())


@pytest.mark.parametrize(("count", "lags"), [(3, 1), (5, 1), (3, 5)], ids=str)
def test_the_shock_is_recovered_and_68_percent_bands_cover(count, lags):
    """A quick version of benchmarks/favar_coverage.py. The truth has 3 factors and 1 lag."""
    covered, inside, sizes = [], [], []
    for seed in range(24):
        panel, slow, truth = planted_panel(60, 100, seed, missing=0.1)
        fit = factors.fit_penalised(panel, "rate", count, lags, slow=slow, tolerance=1e-7)
        band = var.bands(factors.posterior(fit, 100, seed=seed, burn=10, thin=1).responses(4))
        estimate, truth = fit.responses(4)[0], truth[:5]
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
    panel = planted_panel(10, 40, 1)[0]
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
    monkeypatch.setattr(_gibbs, "_sheared", lambda panel, prior, system, path, rng: path)
    without = factors.posterior(fit, 1500, seed=1, thin=1).responses(1)[..., 3:]
    spread = without.std(axis=0)
    assert_allclose(with_step.mean(axis=0) / spread, without.mean(axis=0) / spread, atol=0.3)
    assert_allclose(with_step.std(axis=0), spread, rtol=0.2)
