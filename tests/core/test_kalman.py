"""The Kalman filter and smoother, against statsmodels."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from macrorep import kalman
from macrorep.errors import EstimationError
from tests.core.bbe import bbe_panel
from tests.support import answer


def test_filter_and_smoother_match_statsmodels_stored_answer(reference_data):
    theirs = answer("dfm_statsmodels_bbe.json")
    panel = bbe_panel(reference_data)[theirs["series"]]
    system = kalman.StateSpace(
        loadings=np.array(theirs["loadings"]),
        noise=np.array(theirs["idiosyncratic_var"]),
        transition=np.array(theirs["A1_A2"]),
        shock_covariance=np.array(theirs["Q"]),
    )
    ours = kalman.smooth(system, ((panel - panel.mean()) / panel.std()).to_numpy())
    rows = np.array(theirs["smoothed_rows_1based"]) - 1
    assert ours.log_likelihood == pytest.approx(theirs["loglik"], abs=1e-5)
    assert_allclose(ours.mean[rows, :3], theirs["smoothed_factors"], atol=1e-7)
    assert_allclose(ours.covariance[rows, :, :3], theirs["smoothed_cov"], atol=1e-7)


def smoothed_by_statsmodels(system, y):
    r, m = system.transition.shape
    model = KalmanSmoother(y.shape[1], m, r, tolerance=0)
    model.bind(y.copy())
    model["design"] = np.pad(system.loadings, ((0, 0), (0, m - r)))
    model["obs_cov"] = np.diag(system.noise)
    model["transition"] = np.vstack([system.transition, np.eye(m - r, m)])
    model["selection"] = np.eye(m, r)
    model["state_cov"] = system.shock_covariance
    model.initialize_stationary()
    return model.smooth()


@given(
    series=st.integers(1, 9),
    r=st.integers(1, 3),
    lags=st.integers(1, 3),
    exact=st.integers(0, 1),
    missing=st.sampled_from([0, 0.3, 0.8]),
    seed=st.integers(0, 999),
)
def test_everything_matches_statsmodels_with_missing_values(series, r, lags, exact, missing, seed):
    rng = np.random.default_rng(seed)
    m = r * lags
    transition = rng.uniform(-0.9, 0.9, (r, m)) / m
    root = rng.standard_normal((r, r + 1))
    noise = rng.uniform(0.1, 2, series)
    noise[:exact] = 0
    system = kalman.StateSpace(rng.standard_normal((series, r)), noise, transition, root @ root.T)
    y = np.where(rng.random((25, series)) < missing, np.nan, rng.standard_normal((25, series)))

    theirs, ours = smoothed_by_statsmodels(system, y), kalman.smooth(system, y)
    close = {"atol": 1e-7, "rtol": 1e-7}
    assert_allclose([ours.log_likelihood, kalman.log_likelihood(system, y)], theirs.llf, **close)
    assert_allclose(ours.mean, theirs.smoothed_state.T, **close)
    assert_allclose(ours.covariance, np.moveaxis(theirs.smoothed_state_cov, 2, 0)[:, :r], **close)
    assert_allclose(ours.first_covariance, theirs.smoothed_state_cov[..., 0], **close)
    assert_allclose(
        ours.lag_one, np.moveaxis(theirs.smoothed_state_autocov, 2, 0)[:-1, :r], **close
    )


@pytest.mark.parametrize(("slope", "message"), [(0.5, "singular"), (1.0, "not stationary")])
def test_a_model_with_no_likelihood_is_refused(slope, message):
    system = kalman.StateSpace(np.ones((2, 1)), np.zeros(2), np.array([[slope]]), np.eye(1))
    with pytest.raises(EstimationError, match=message):
        kalman.log_likelihood(system, np.ones((5, 2)))
