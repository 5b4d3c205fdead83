"""Principal components, the two-step estimator, and plain maximum likelihood."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from macrorep import factors, kalman, var
from macrorep.errors import InputError
from macrorep.factors import _climb, _em
from macrorep.factors._result import to_system
from tests.core.bbe import bbe_panel
from tests.support import answer, planted_panel


@pytest.fixture(scope="module")
def bbe(reference_data):
    """Bernanke, Boivin and Eliasz's panel."""
    return bbe_panel(reference_data)


def test_bai_ng_matches_mccracken_and_ng(bbe):
    theirs = answer("baing_mccracken_ng.json")["bbe"]
    ours = factors.bai_ng(bbe, 20)
    criteria = ours[["ic1", "ic2", "ic3"]]
    assert_allclose(criteria[1:].T, theirs["IC_k1_to_20"], atol=1e-8)
    assert_allclose(criteria.loc[0], theirs["IC_k0"], atol=1e-10)
    assert criteria.idxmin().tolist() == theirs["khat_kmax20"]
    assert_allclose(ours["share"].diff()[1:], theirs["eigenvalue_share"], atol=1e-8)


def test_two_step_estimate_matches_duarte(bbe):
    theirs = answer("bbe_table1.csv")
    slow = bbe.columns[answer("bbe_codes.csv")["slow"] == 1]
    fit = factors.fit_two_step(bbe, "FYFF", 4, 13, slow=slow)
    columns = bbe.columns.get_indexer(theirs["duarte_series"])
    explained = fit.common_component().var(axis=0, ddof=1) / bbe.var().to_numpy()
    assert_allclose(explained[columns], theirs["duarte_r2"], atol=0.001)
    (shares,) = fit.variance_shares(60)
    assert_allclose(shares[-1, columns], theirs["duarte_variance_share"], atol=0.001)


@settings(max_examples=15)
@given(st.integers(2, 4), st.integers(1, 3), st.sampled_from([0, 0.2]), st.integers(0, 999))
def test_the_likelihood_never_falls(count, lags, missing, seed):
    panel, slow, _ = planted_panel(16, 70, seed, missing)
    fit = factors.fit_em(panel, "rate", count, lags, slow=slow)
    assert (np.diff(fit.log_likelihoods) >= -1e-7).all()
    assert fit.converged or (count > 3 and "collapsing" in fit.status[0])
    assert not fit.loadings[0, : len(slow), -1].any()
    assert_allclose(fit.common_component()[:, -1], panel["rate"], atol=1e-8)


def test_em_stops_where_the_likelihood_is_flat():
    """The M-step is exact, so its fixed point is a stationary point of the Kalman likelihood."""
    frame, slow, _ = planted_panel(12, 60, 1, 0.1)
    fit = factors.fit_em(frame, "rate", 2, 3, slow=slow)
    panel = fit._recipe.problem.panel
    system = _climb.squarem(panel, to_system(fit), tolerance=1e-13, max_iterations=20_000).system
    base = kalman.log_likelihood(system, panel.values)
    cells = [("transition", index) for index in np.ndindex(2, 6)]
    cells += [
        ("loadings", (0, 0)),
        ("loadings", (8, 1)),
        ("noise", 3),
        ("shock_covariance", (1, 1)),
    ]
    for name, index in cells:
        moved = getattr(system, name).copy()
        moved[index] += 1e-6
        gain = kalman.log_likelihood(replace(system, **{name: moved}), panel.values) - base
        slope = gain / 1e-6
        assert abs(slope) < 0.02, (name, index)


def test_planted_responses_are_recovered_with_a_tenth_of_the_cells_missing():
    panel, slow, truth = planted_panel(40, 2000, 0, missing=0.1)
    fit = factors.fit_em(panel, "rate", 3, 1, slow=slow)
    errors = fit.responses(12)[0] - truth
    assert np.sqrt(np.mean(errors**2) / np.mean(truth**2)) < 0.1


def test_bai_ng_finds_planted_factors_with_cells_missing():
    panel, _, _ = planted_panel(120, 100, 0, missing=0.1)
    assert factors.bai_ng(panel, 8)["ic2"].idxmin() == 3


def test_bootstrap_bands_are_as_wide_as_the_spread_over_fresh_samples():
    def fit(seed):
        panel, slow, _ = planted_panel(20, 200, seed, 0.05)
        return factors.fit_em(panel, "rate", 3, 1, slow=slow)

    across_samples = np.std([fit(seed).responses(4)[0, :, -1] for seed in range(60)], axis=0)
    replications = factors.bootstrap(fit(0), 150, seed=0)
    assert replications.converged
    assert_allclose(replications.responses(4)[:, :, -1].std(axis=0), across_samples, rtol=0.35)


def test_two_step_bootstrap_surrounds_its_estimate():
    panel, slow, _ = planted_panel(60, 200, 0, 0.05)
    fit = factors.fit_two_step(panel, "rate", 3, 1, slow=slow)
    band = var.bands(factors.bootstrap(fit, 100, seed=0).responses(3)[..., -1], 0.95)
    estimate = fit.responses(3)[0, :, -1]
    assert ((band.lower < estimate) & (estimate < band.upper)).all()


@pytest.mark.parametrize("estimator", [factors.fit_em, factors.fit_penalised])
def test_a_fit_that_hits_its_limit_or_falls_is_not_converged(estimator, monkeypatch):
    panel, slow, _ = planted_panel(16, 70, 0)
    fit = estimator(panel, "rate", 3, 2, slow=slow, max_iterations=3)
    assert (fit.converged, fit.status) == (False, ("stopped at the limit of 3 iterations",))

    right_step = _em.step

    def wrong_step(data, system, prior):
        moments, better = right_step(data, system, prior)
        return moments, replace(better, noise=9 * better.noise)

    monkeypatch.setattr(_em, "step", wrong_step)
    fit = estimator(panel, "rate", 3, 2, slow=slow)
    assert (fit.converged, fit.status) == (False, ("stopped on a falling likelihood",))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda panel: panel.assign(x3=np.nan), "empty series: x3"),
        (lambda panel: panel.assign(x3=2.0), "constant series: x3"),
    ],
)
def test_unusable_series_are_named(spoil, message):
    panel, _, _ = planted_panel(12, 50, 0)
    with pytest.raises(InputError, match=message):
        factors.fit_em(spoil(panel), "rate", 3, 1)
