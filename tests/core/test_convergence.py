"""R-hat and effective sample sizes, against ArviZ and a closed form."""

import numpy as np
import pytest
from arviz_stats.base import array_stats
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal
from scipy.signal import lfilter

from macrorep.convergence import diagnose, has_converged


def autoregressive(chains, length, slope, seed):
    return lfilter([1], [1, -slope], np.random.default_rng(seed).standard_normal((chains, length)))


@given(
    st.integers(2, 4),
    st.integers(100, 1001),
    st.sampled_from([-0.5, 0, 0.7, 0.95]),
    st.sampled_from([np.exp, np.round, np.sign]),
    st.integers(0, 999),
)
def test_both_statistics_match_arviz(chains, length, slope, shape, seed):
    draws = shape(autoregressive(chains, length, slope, seed))
    r_hat, ess = diagnose(draws[:, :, None], ["x"]).loc["x"]
    with np.errstate(invalid="ignore"):
        assert r_hat == pytest.approx(array_stats.rhat(draws), rel=1e-9)
    assert ess == pytest.approx(array_stats.ess(draws), rel=1e-3)


@pytest.mark.parametrize("share", [0.03, 0.5, 0.9])
def test_indicators_have_the_statistics_of_their_zeros_and_ones(share):
    values = autoregressive(4, 600, 0.7, 0)[:, :, None]
    indicators = values < np.quantile(values, share)
    assert_frame_equal(diagnose(indicators, ["x"]), diagnose(indicators.astype(float), ["x"]))


def test_infinities_and_both_zeros_are_ranked_like_any_other_number():
    draws = np.round(autoregressive(4, 600, 0.7, 0))  # which gives both 0.0 and -0.0
    extreme = np.where(np.abs(draws) == draws.max(), np.copysign(np.inf, draws), draws)
    ess = diagnose(extreme[:, :, None], ["x"]).loc["x", "ess"]
    assert ess == pytest.approx(array_stats.ess(np.clip(extreme, -99, 99)), rel=1e-3)


def test_an_ar1_has_its_known_sample_size_and_chains_that_disagree_are_flagged():
    chains = autoregressive(4, 20_000, 0.8, 0)[:, :, None]
    table = diagnose(chains, ["x"])
    assert table.loc["x", "ess"] == pytest.approx(80_000 * 0.2 / 1.8, rel=0.1)
    assert has_converged(table)
    assert has_converged(diagnose(chains[:1], ["x"]))
    chains[0] += 1
    assert not has_converged(diagnose(chains, ["x"]))
    assert not has_converged(diagnose(np.ones((2, 500, 1)), ["stuck"]))
    assert not has_converged(diagnose(chains[:, :3], ["short"]))
