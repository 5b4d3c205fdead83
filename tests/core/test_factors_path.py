"""The factors' path from its banded precision matrix, against the Kalman smoother."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from macrorep import factors, kalman
from macrorep.errors import EstimationError
from macrorep.factors._algebra import invert_each
from macrorep.factors._panel import Panel
from macrorep.factors._path import Whitener, draw_factors, smooth_factors
from macrorep.factors._result import to_system
from tests.support import planted_panel


def random_model(r, lags, missing, seed):
    """A panel of 7 series with the rate first, and parameters that have nothing to do with it."""
    rng = np.random.default_rng(seed)
    values = rng.standard_normal((20, 7))
    values[rng.random(values.shape) < missing] = np.nan
    loadings = rng.standard_normal((7, r))
    loadings[0] = np.eye(r)[-1]
    noise = rng.uniform(0.1, 2, 7)
    noise[0] = 0
    transition = rng.uniform(-1.2, 1.2, (r, r * lags)) / r
    root = rng.standard_normal((r, r + 2))
    system = kalman.StateSpace(loadings, noise, transition, root @ root.T, np.eye(r * lags))
    return Panel(values, policy=0, slow=np.zeros(7, dtype=bool)), system


@given(st.integers(2, 4), st.integers(1, 4), st.sampled_from([0, 0.3, 0.7]), st.integers(0, 999))
def test_the_moments_and_the_likelihood_are_the_kalman_smoothers(r, lags, missing, seed):
    panel, system = random_model(r, lags, missing, seed)
    ours = smooth_factors(panel, system)
    # With one more lag in the state, the smoother's moments cover a whole row of [X Y].
    wider = replace(
        system,
        transition=np.hstack([system.transition, np.zeros((r, r))]),
        initial_covariance=np.eye(r * (lags + 1)),
    )
    theirs = kalman.smooth(wider, panel.values)
    close = {"atol": 1e-7, "rtol": 1e-7}
    assert_allclose(ours.log_likelihood, theirs.log_likelihood, **close)
    assert_allclose(ours.factors, theirs.mean[:, :r], **close)
    assert_allclose(ours.covariance, theirs.covariance[:, :, :r], **close)
    states = theirs.mean[1:]
    with_state = theirs.covariance[1:].sum(axis=0) + states[:, :r].T @ states
    assert_allclose(ours.squares[-r:], np.roll(with_state, -r, axis=1), **close)


def test_draws_of_the_factors_have_the_kalman_smoothers_moments():
    data, slow, _ = planted_panel(10, 40, 1, missing=0.15)
    data.iloc[7, -1] = np.nan
    fit = factors.fit_penalised(data, "rate", 3, 2, slow=slow)
    system, panel = to_system(fit), fit._recipe.problem.panel
    whitener = Whitener.of(system).matrix
    rng = np.random.default_rng(0)
    paths = np.array(
        [draw_factors(panel, system.loadings, system.noise, whitener, rng) for _ in range(3000)]
    )
    states = np.concatenate([paths[:, 1:], paths[:, :-1]], axis=2)
    smoothed = kalman.smooth(system, panel.values)
    assert_allclose(states.mean(axis=0), smoothed.mean, atol=0.06)
    gaps = states - smoothed.mean
    covariance = np.einsum("dti,dtj->tij", gaps[..., :3], gaps) / len(gaps)
    assert_allclose(covariance, smoothed.covariance, atol=0.015, rtol=0.1)


@pytest.mark.parametrize("seed", range(3))
def test_the_likelihood_stays_accurate_when_the_shocks_are_nearly_singular(seed):
    """Plain maximum likelihood goes there, and rounding must not pass for a falling likelihood."""
    panel, system = random_model(r=4, lags=3, missing=0.1, seed=seed)
    _, directions = np.linalg.eigh(system.shock_covariance)
    system = replace(system, shock_covariance=(directions * [1e-6, 1, 1, 1]) @ directions.T)
    expected = kalman.log_likelihood(system, panel.values)
    assert smooth_factors(panel, system).log_likelihood == pytest.approx(expected, abs=1e-6)


def test_singular_shocks_are_refused():
    panel, system = random_model(r=2, lags=1, missing=0, seed=0)
    with pytest.raises(EstimationError, match="use fewer factors or lags"):
        smooth_factors(panel, replace(system, shock_covariance=np.ones((2, 2))))


@given(st.integers(1, 6), st.integers(1, 40), st.integers(0, 999))
def test_a_stack_of_matrices_is_inverted_as_numpy_does(size, count, seed):
    factor = np.random.default_rng(seed).standard_normal((count, size, size + 3))
    matrices = factor @ factor.swapaxes(1, 2)
    inverses, roots = invert_each(np.moveaxis(matrices, 0, 2).copy())
    assert_allclose(np.moveaxis(inverses, 2, 0), np.linalg.inv(matrices), atol=1e-9)
    assert_allclose(np.moveaxis(roots, 2, 0), np.linalg.cholesky(matrices), atol=1e-9)


def test_a_stack_with_a_singular_matrix_is_refused():
    with pytest.raises(EstimationError, match="collinear"):
        invert_each(np.dstack([np.eye(3), np.ones((3, 3))]))


def test_a_negative_pivot_is_refused_even_if_it_is_not_the_last():
    matrices = np.diag([-1.0, 1.0])[:, :, None].copy()
    with pytest.raises(EstimationError, match="collinear"):
        invert_each(matrices)
