"""The unit-root tests, against the `arch` package."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from macrorep.errors import InputError
from macrorep.unit_roots import unit_root_test


def autoregression(periods, root, root_of_errors, seed):
    values = np.random.default_rng(seed).standard_normal(periods)
    for factor in (root_of_errors, root):
        for t in range(1, periods):
            values[t] += factor * values[t - 1]
    return pd.Series(values)


@given(
    periods=st.integers(12, 300),
    root=st.sampled_from([0, 0.8, 1, 1.02]),
    root_of_errors=st.sampled_from([-0.6, 0, 0.6]),
    trend=st.booleans(),
    seed=st.integers(0, 999),
)
def test_statistics_p_values_and_critical_values_match_arch(
    periods, root, root_of_errors, trend, seed
):
    from arch.unitroot import ADF, PhillipsPerron

    series = 50 + autoregression(periods, root, root_of_errors, seed)
    terms = "ct" if trend else "c"
    most_lags = int(4 * (periods / 100) ** 0.25) + 1
    bandwidth = int(4 * (periods / 100) ** (2 / 9))
    by_arch = {
        "adf": ADF(series, trend=terms, method="bic", max_lags=most_lags),
        "pp": PhillipsPerron(series, trend=terms, lags=bandwidth),
    }
    for test, theirs in by_arch.items():
        expected = theirs.stat, theirs.pvalue, theirs.critical_values["5%"]
        assert_allclose(unit_root_test(series, test, trend), expected, rtol=1e-7, atol=1e-12)


@pytest.mark.parametrize("test", ["adf", "pp"])
def test_empty_periods_and_the_units_change_nothing(test):
    series = autoregression(60, 1, 0.5, seed=0)
    padded = (1000 + series / 1000).reindex(range(-3, 65))
    assert_allclose(unit_root_test(padded, test), unit_root_test(series, test), rtol=1e-6)


@pytest.mark.parametrize("test", ["adf", "pp"])
@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1.0, 3.0, 2.0], "gdp has 3 values, and this unit-root test needs"),
        (np.full(30, 0.1), "gdp is constant or follows an exact pattern"),
        (np.arange(30) / 7, "gdp is constant or follows an exact pattern"),
        ([1.0, np.inf] * 15, "gdp has an infinite value"),
    ],
)
def test_a_series_that_cannot_be_tested_is_named(test, values, message):
    with pytest.raises(InputError, match=message):
        unit_root_test(pd.Series(values, name="gdp"), test)


def test_an_unknown_test_is_refused():
    with pytest.raises(InputError, match="there is no kpss; choose from adf, pp"):
        unit_root_test(autoregression(30, 1, 0, seed=0), "kpss")
