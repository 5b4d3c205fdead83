"""The VAR, against R's vars, statsmodels, closed forms and plain loops."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import ortho_group
from statsmodels.tsa.api import VAR as TheirVAR

from macrorep import bvar, var
from macrorep.errors import EstimationError, InputError
from tests.support import answer, random_data, simulate_var, us_data

EXACT = {"atol": 1e-8, "rtol": 0}


@pytest.mark.parametrize("terms", ["const", "none"])
def test_blanchard_quah_matches_r_vars(reference_data, terms):
    theirs = answer("bq1989_vars.json")[terms]
    data = pd.read_excel(reference_data / "BQ1989_Data.xlsx", header=1, index_col=0)
    model = var.identify_long_run(var.least_squares(var.design(data, 8, constant=terms == "const")))
    assert_allclose(model.coefficients[0].T, theirs["coef"], **EXACT)
    assert_allclose(model.covariance[0], theirs["Sigma_u"], **EXACT)
    assert_allclose(model.impact[0], theirs["impact_B"], **EXACT)
    long_run = var.impulse_responses(model, 1000, cumulate=["y", "u"])[0, -1]
    assert_allclose(long_run, theirs["longrun"], **EXACT)
    (responses,) = var.impulse_responses(model, 40)
    (shares,) = var.variance_decomposition(model, 40)
    for position, name in enumerate("yu"):
        assert_allclose(responses[:, :, position], theirs["irf_by_shock"][name], **EXACT)
        assert_allclose(shares[:, position], theirs["fevd_by_variable"][name], **EXACT)
    levels = var.variance_decomposition(model, 40, cumulate=["y"])[0]
    steps, output, demand = np.array(theirs["horizons"], int) - 1, 0, 1
    demand_shares = 100 * levels[steps, output, demand]
    assert_allclose(demand_shares, theirs["demand_share_output_level"], atol=1e-6)


def test_fit_responses_forecasts_and_whiteness_match_statsmodels():
    data = us_data().reset_index(drop=True)
    rng = np.random.default_rng(0)
    extra = pd.DataFrame(rng.standard_normal((len(data) + 6, 2)), columns=["p", "q"])
    known, future = extra.iloc[:-6], extra.iloc[-6:]
    theirs = TheirVAR(data, exog=known).fit(3)
    model = var.identify_cholesky(var.least_squares(var.design(data, 3, exogenous=known)))
    assert_allclose(model.covariance[0], theirs.sigma_u, **EXACT)
    assert_allclose(var.impulse_responses(model, 12)[0], theirs.orth_ma_rep(12), **EXACT)
    shares = var.variance_decomposition(model, 12)[0]
    assert_allclose(shares.swapaxes(0, 1), theirs.fevd(12).decomp, **EXACT)
    expected = theirs.forecast(data.to_numpy()[-3:], 6, exog_future=future.to_numpy())
    assert_allclose(var.forecast(model, 6, exogenous=future[["q", "p"]])[0], expected, **EXACT)
    whiteness = theirs.test_whiteness(12, adjusted=True)
    statistic, p_value = var.portmanteau(model, 12)
    assert_allclose([statistic[0], p_value[0]], [whiteness.test_statistic, whiteness.pvalue])


def test_information_criteria_match_statsmodels_but_for_the_constant():
    data = us_data().reset_index(drop=True)
    ours, theirs = var.information_criteria(data, 5), TheirVAR(data).select_order(5).ics
    for name in ("aic", "bic"):
        assert_allclose(ours[name] - 3 * (1 + np.log(2 * np.pi)), theirs[name], **EXACT)


def test_information_criteria_take_exogenous_series_and_hannan_and_quinns_penalty():
    data = us_data().reset_index(drop=True)
    trend = pd.DataFrame({"trend": data.index})
    ours = var.information_criteria(data, 5, exogenous=trend, criteria=["hq"])
    theirs = TheirVAR(data).select_order(5, trend="ct").ics["hqic"]
    assert_allclose(ours["hq"] - 3 * (1 + np.log(2 * np.pi)), theirs, **EXACT)
    assert list(var.information_criteria(data, 5)) == ["aic", "bic"]


def test_simulated_forecasts_have_the_textbook_error_variance():
    data = us_data().reset_index(drop=True)
    model = var.least_squares(var.design(data, 2)).select([0] * 40_000)
    spread = var.forecast(model, 4, seed=1).var(axis=0)
    assert_allclose(spread, np.diagonal(TheirVAR(data).fit(2).mse(4), 0, 1, 2), rtol=0.03)


@given(st.integers(2, 4), st.integers(1, 3), st.integers(0, 3), st.booleans(), st.integers(0, 999))
def test_history_adds_up_in_every_draw(n, lags, exogenous, constant, seed):
    rng = np.random.default_rng(seed)
    extra = pd.DataFrame(rng.standard_normal((60, exogenous))).add_prefix("z")
    design = var.design(random_data(n, 60, seed), lags, constant=constant, exogenous=extra)
    model = var.identify_cholesky(bvar.sample(design, bvar.Diffuse(), 5, seed=seed).model)
    model = replace(model, impact=model.impact @ ortho_group.rvs(n, random_state=seed))
    whole = var.historical_decomposition(model)
    assert_allclose(whole.baseline + whole.contributions.sum(-1) - design.y, 0, atol=1e-7)
    assert_allclose(var.variance_decomposition(model, 7).sum(-1), 1)

    first = replace(model, impact=model.impact[:, :, :1], shocks=("one",))
    part = var.historical_decomposition(first)
    assert_allclose(part.contributions, whole.contributions[..., :1], atol=1e-7)
    assert_allclose(part.unidentified, whole.contributions[..., 1:].sum(-1), atol=1e-7)
    shares = var.variance_decomposition(model, 7)[..., :1]
    assert_allclose(var.variance_decomposition(first, 7), shares, atol=1e-10)


def test_history_carries_a_rotated_shock_through_the_lags():
    impact = np.array([[0.6, -0.8], [0.8, 0.6]])  # Sigma = I, so Cholesky would give I
    y = np.outer([1, 0.5, 0.25], impact[:, 0])
    design = var.Design(("a", "b"), (), 1, False, pd.RangeIndex(3), y, np.vstack([[0, 0], y[:-1]]))
    model = var.VAR(design, 0.5 * np.eye(2)[None], np.eye(2)[None], impact[None], ("s", "t"))
    history = var.historical_decomposition(model)
    assert_allclose(history.shocks[0], [[1, 0], [0, 0], [0, 0]], atol=1e-12)
    assert_allclose(history.contributions[0, :, :, 0], y)
    assert_allclose(history.contributions[0, :, :, 1], 0, atol=1e-12)


def with_slopes(slopes):
    """A VAR with these lag coefficients, (n p, n), and no constant."""
    slopes = np.asarray(slopes, float)
    n = slopes.shape[1]
    design = var.design(random_data(n, 50, 0), len(slopes) // n, constant=False)
    return var.VAR(design, slopes[None], np.eye(n)[None])


@pytest.mark.parametrize("slopes", [[[1, 0], [0, 0.5]], [[1.2, 0], [0, 0]], [[0.3], [0.7]], [[-1]]])
def test_long_run_identification_refuses_a_unit_root(slopes):
    with pytest.raises(EstimationError, match="unit or explosive root"):
        var.identify_long_run(with_slopes(slopes))


@given(
    st.integers(1, 4),
    st.integers(1, 4),
    st.integers(0, 999),
    st.sampled_from([0.5, 0.9999, 1.0001, 3]),
)
def test_stability_agrees_with_eigenvalues(n, lags, seed, radius):
    slopes = np.random.default_rng(seed).standard_normal((n * lags, n))
    companion = np.vstack([slopes.T, np.eye(n * (lags - 1), n * lags)])
    shrink = radius / np.abs(np.linalg.eigvals(companion)).max()
    slopes *= np.repeat(shrink ** np.arange(1, lags + 1), n)[:, None]
    assert with_slopes(slopes).is_stable()[0] == (radius < 1)


def test_each_draw_of_a_mixed_stack_has_its_own_stability():
    slopes = 0.35 * np.random.default_rng(0).standard_normal((2000, 6, 3))
    shift = np.broadcast_to(np.eye(3, 6), (2000, 3, 6))
    companions = np.concatenate([slopes.swapaxes(1, 2), shift], axis=1)
    expected = np.abs(np.linalg.eigvals(companions)).max(axis=1) < 1
    assert 0.2 < expected.mean() < 0.8
    slopes[0], slopes[1] = np.nan, 1e200
    expected[:2] = False
    assert np.array_equal(
        replace(with_slopes(slopes[2]), coefficients=slopes).is_stable(), expected
    )


def test_bootstrap_equals_a_plain_loop():
    data = random_data(2, 40, 3)
    extra = pd.DataFrame({"z": np.cos(np.arange(40.0))})
    model = var.least_squares(var.design(data, 2, exogenous=extra))
    ours = var.bootstrap(model, 4, seed=9)
    residuals = model.residuals()[0] * np.sqrt(38 / 32)
    for draw, picks in enumerate(np.random.default_rng(9).integers(38, size=(4, 38))):
        y = data.to_numpy().copy()
        for t in range(2, 40):
            x = [*y[t - 1], *y[t - 2], 1, extra["z"][t]]
            y[t] = x @ model.coefficients[0] + residuals[picks[t - 2]]
        theirs = TheirVAR(y, exog=extra.to_numpy()).fit(2)
        assert_allclose(ours.coefficients[draw], np.roll(theirs.params, -2, axis=0), **EXACT)
        assert_allclose(ours.covariance[draw], theirs.sigma_u, **EXACT)


def test_bias_correction_removes_kendalls_bias():
    model = var.least_squares(var.design(simulate_var([[[0.6]]], [[1.0]], 61, 2), 1))
    rho = model.coefficients[0, 0, 0]
    plain = var.bootstrap(model, 20_000, seed=0).coefficients[:, 0, 0]
    corrected = var.bootstrap(model, 20_000, seed=0, bias_correct=True).coefficients[:, 0, 0]
    bias = (1 + 3 * rho) / 60
    assert plain.mean() == pytest.approx(rho - bias, abs=0.008)
    assert corrected.mean() == pytest.approx(rho + bias, abs=0.008)


def test_seeded_bands_have_width_repeat_and_are_cumulated_draw_by_draw():
    model = var.least_squares(var.design(random_data(2, 80, 1), 2))
    first, again = (var.identify_cholesky(var.bootstrap(model, 300, seed=4)) for _ in range(2))
    assert np.array_equal(first.coefficients, again.coefficients)
    plain = var.impulse_responses(first, 8)
    band = var.bands(var.impulse_responses(first, 8, cumulate=["a", "b"]))
    assert (band.upper[1:] > band.lower[1:]).all()
    assert_allclose(band, np.quantile(plain.cumsum(axis=1), [0.5, 0.16, 0.84], axis=0))
    assert not np.allclose(band.upper, var.bands(plain).upper.cumsum(axis=0))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.iloc[:9], "too few observations.*need 12 periods, and there are 9"),
        (lambda d: d.assign(c=d.a - 2 * d.b), "c_lag1 is an exact combination of a_lag1, b_lag1"),
        (lambda d: d.assign(c=d.a.shift(2).fillna(0)), "c is an exact combination of a_lag2"),
        (lambda d: d.assign(b=d.b.mask(d.index == 7)), "b is missing at 7"),
        (lambda d: d.assign(b=np.inf), "b is infinite at 0"),
        (lambda d: d.assign(b=3.0), "b is constant"),
        (lambda d: d.assign(b="x"), "b is not numeric"),
        (lambda d: d.set_axis(pd.period_range("1370Q1", periods=50)[::-1]), "must run in order"),
    ],
)
def test_bad_data_is_named(spoil, message):
    with pytest.raises(InputError, match=message):
        var.design(spoil(random_data(3, 50, 0)), 2)


def test_exogenous_series_must_be_a_table_with_the_same_periods():
    data = random_data(3, 50, 0)
    with pytest.raises(InputError, match="must be a pandas DataFrame, not Series"):
        var.design(data[["a", "b"]], 2, exogenous=data["c"])
    with pytest.raises(InputError, match="the same periods as the variables"):
        var.design(data[["a", "b"]], 2, exogenous=data[["c"]].iloc[1:])


def test_work_too_large_is_refused_before_it_starts():
    model = var.least_squares(var.design(random_data(8, 200, 0), 12))
    with pytest.raises(InputError, match="over the limit of 2 GB"):
        var.bootstrap(model, 4_000_000, seed=0)
    with pytest.raises(InputError, match="horizon must be a whole number from 0 to 1,000"):
        var.impulse_responses(var.identify_cholesky(model), 10**9)
