"""External instruments, against published toolboxes, brute force and simulated coverage."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from macrorep import proxy, var
from macrorep.errors import EstimationError, InputError
from macrorep.proxy._bootstrap import _Blocks
from macrorep.proxy._estimate import align
from macrorep.reader import read_table
from macrorep.var._refit import _MOST_SAMPLES
from tests.support import answer, random_data

SLOPES = np.array([[0.5, 0.1], [0.3, 0.4]])
IMPACT = np.array([[1.0, 0.6], [-0.5, 1.0]])
TRUTH = np.array([np.linalg.matrix_power(SLOPES, h) @ IMPACT[:, 0] for h in range(3)])


def instrumented(seed, strength=1.0, periods=240):
    """A least-squares VAR, and an instrument for its first shock that starts late."""
    rng = np.random.default_rng(seed)
    shocks = rng.standard_normal((periods, 2))
    values = shocks @ IMPACT.T
    for t in range(1, periods):
        values[t] += SLOPES @ values[t - 1]
    instrument = pd.Series(3 + strength * shocks[:, 0] + rng.standard_normal(periods), name="z")
    model = var.least_squares(var.design(pd.DataFrame(values, columns=["a", "b"]), 1))
    return model, instrument[periods // 4 :]


@pytest.mark.parametrize(("case", "start"), [("paper", "1991-01"), ("toolbox", "1990-01")])
def test_gertler_and_karadi_match_the_var_toolbox(reference_data, case, start):
    theirs = answer("proxy_gertler_karadi.json")[case]
    data = read_table(reference_data / "gertler_karadi.csv")
    model = var.least_squares(var.design(data[theirs["variables"]], 12))
    instrument = data["ff4_tc"].where(data.index >= start)
    stage = proxy.first_stage(model, instrument)
    expected = [theirs["first_stage"][name] for name in ("F", "F_robust_HC0", "slope", "r2")]
    assert_allclose([stage.f, stage.robust_f, stage.slope, stage.r_squared], expected, 0, 1e-6)
    assert (stage.observations, stage.warnings) == (theirs["T_instrument"], ())
    point = proxy.identify(model, instrument)
    assert point.shocks == ("gs1",)
    assert_allclose(point.covariance[0], theirs["sigma_on_instrument_sample"], 0, 1e-6)
    assert_allclose(var.impulse_responses(point, 48)[0, ..., 0], theirs["irf_one_sd"], 0, 1e-6)


@pytest.mark.parametrize("cumulated", [0, 1])
def test_robust_sets_match_montiel_olea_stock_and_watson(reference_data, cumulated):
    data = read_table(reference_data / "kilian_oil.csv")
    instrument = data.pop("instrument")
    model = var.least_squares(var.design(data, 24))
    cumulate = list(data) if cumulated else []
    ours = proxy.robust_sets(model, instrument, 20, coverage=0.95, cumulate=cumulate)
    theirs = answer("proxy_weak_iv.csv").query("cumulated == @cumulated")
    cells = theirs["horizon"], data.columns.get_indexer(theirs["variable"])
    arrays = [array[cells] for array in (ours.value, ours.standard_error, ours.lower, ours.upper)]
    assert_allclose(arrays, theirs[["irf", "delta_se", "robust_lower", "robust_upper"]].T, 0, 1e-6)
    assert_allclose(ours.wald, theirs["wald"], 0, 1e-6)
    assert ours.bounded


def holds(sets, values):
    """Whether each of the robust sets holds its value."""
    in_gap = (sets.gap_lower < values) & (values < sets.gap_upper)
    return (sets.lower <= values) & (values <= sets.upper) & ~in_gap


def test_every_shape_of_set_is_what_a_grid_of_tests_leaves():
    shapes, grid = set(), np.linspace(-30, 30, 601)
    for seed in range(12):
        model, instrument = instrumented(seed, strength=0.15)
        sets = proxy.robust_sets(model, instrument, 0, coverage=0.9)
        # On impact, x is rejected if the instrument is related to u_b - x u_a.
        z = (instrument - instrument.mean()).reindex(model.design.periods).to_numpy()
        observed = ~np.isnan(z)
        z = np.nan_to_num(z)
        x = model.design.x
        combined = model.residuals()[0] @ np.array([-grid, np.ones_like(grid)])
        terms = combined * (z - x @ np.linalg.lstsq(x, z)[0])[:, None]
        total = terms.sum(axis=0)
        terms[observed] -= total / observed.sum()
        kept = total**2 / (terms**2).sum(axis=0) <= stats.chi2.ppf(0.9, 1)
        assert (holds(sets, grid[:, None, None])[:, 0, 1] == kept).all()
        assert sets.lower[0, 0] == sets.upper[0, 0] == 1
        shapes.add((sets.bounded, np.isnan(sets.gap_lower[0, 1])))
    assert shapes == {(True, True), (False, True), (False, False)}


def test_robust_sets_cover_with_a_weak_instrument():
    covered = [
        holds(proxy.robust_sets(*instrumented(seed, 0.05), 2, coverage=0.68), TRUTH)
        for seed in range(400)
    ]
    # Three binomial errors are 0.07. After the impact, a set is conservative where the response
    # hardly depends on the impact, as the slopes' error then counts twice.
    rates = np.mean(covered, axis=0)
    assert rates[0, 1] == pytest.approx(0.68, abs=0.07)
    assert 0.61 < rates[1:].min() <= rates[1:].max() < 0.9
    (warning,) = proxy.first_stage(*instrumented(0, 0.05)).warnings
    assert "the instrument is weak" in warning


def test_bootstrap_bands_cover_with_a_strong_instrument():
    covered = []
    for seed in range(300):
        draws = proxy.bootstrap(*instrumented(seed), 200, seed=seed)
        band = var.bands(var.impulse_responses(draws, 2)[..., 0], 0.9)
        covered.append((band.lower <= TRUTH) & (band.upper >= TRUTH))
    # Percentile bands from long blocks run a little narrow in a sample of this size.
    assert 0.8 < np.mean(covered, axis=0).min() <= np.mean(covered, axis=0).max() < 0.95


@given(st.integers(1, 3), st.integers(0, 3), st.booleans(), st.booleans(), st.booleans())
@pytest.mark.parametrize("start", [0, 20], ids=["always observed", "observed late"])
def test_a_replication_is_the_estimate_on_its_rebuilt_sample(
    start, n, lags, constant, trend, whole
):
    data = random_data(n, 90, lags) + (1e6 if constant else 0)
    exogenous = pd.DataFrame({"trend": np.arange(90.0)}) if trend else None
    design = var.design(data, lags, constant=constant, exogenous=exogenous)
    model = var.least_squares(design)
    options = {"variable": data.columns[-1], "whole_sample": whole}
    instrument = (data.iloc[:, -1].diff().fillna(0) + random_data(1, 90, 9)["a"])[start:]
    ours = proxy.bootstrap(model, instrument, 1, seed=0, block=7, **options)

    aligned = align(model, instrument, None)
    rows, width = design.x.shape
    blocks = _Blocks(aligned, width, 7)
    periods = blocks.periods[blocks.draw(1, np.random.default_rng(0))[0]]
    assert (np.diff(periods[:7]) == 1).all()
    levels, residuals = design.levels, aligned.residuals
    for t, period in enumerate(periods):
        error = residuals[period] - residuals[t % 7 : t % 7 + rows - 6].mean(axis=0)
        x = np.append(levels[t : t + lags][::-1], design.x[t, n * lags :])
        levels[t + lags] = x @ model.coefficients[0] + error * np.sqrt(rows / (rows - width))
    rebuilt = pd.DataFrame(levels, columns=data.columns)
    again = var.least_squares(var.design(rebuilt, lags, constant=constant, exogenous=exogenous))
    drawn = instrument.reindex(design.periods[periods]).set_axis(again.design.periods)
    theirs = proxy.identify(again, drawn, **options)
    before, after = aligned.observed.sum(), drawn.count()
    scale = 1 if whole else before / (before - width) * (after - width) / after
    assert_allclose(ours.coefficients, theirs.coefficients, rtol=1e-5, atol=1e-6)
    assert_allclose(ours.impact, theirs.impact * np.sqrt(scale), rtol=1e-5)


@pytest.mark.parametrize("whole_sample", [False, True])
def test_the_shock_is_one_of_a_whole_set_whatever_the_instruments_units(whole_sample):
    model, instrument = instrumented(0)
    point = proxy.identify(model, instrument, whole_sample=whole_sample)
    flipped = proxy.identify(model, 7 - 100 * instrument, whole_sample=whole_sample)
    assert_allclose(flipped.impact, point.impact)
    draws = proxy.bootstrap(model, instrument, _MOST_SAMPLES + 3, seed=0, whole_sample=whole_sample)
    assert len(draws) == _MOST_SAMPLES + 3
    for stack in (point, draws):
        assert (stack.impact[:, 0] > 0).all()
        rest = stack.covariance - stack.impact @ stack.impact.swapaxes(1, 2)
        assert_allclose(np.linalg.eigvalsh(rest)[:, 0], 0, atol=1e-10)


def test_an_instrument_of_a_few_events_gives_finite_replications():
    model, instrument = instrumented(0)
    events = 0 * instrument
    events[[100, 170]] = 1, -1
    assert np.isfinite(proxy.bootstrap(model, events, 200, seed=0).impact).all()
    only_the_last = (instrument == instrument.iloc[-1]).astype(float)
    with pytest.raises(EstimationError, match="miss the few periods"):
        proxy.bootstrap(model, only_the_last, 200, seed=0)


def test_unusable_instruments_are_refused():
    model, instrument = instrumented(0)
    refusals = {
        "z has 0 values in the sample": instrument.rename(str),
        "z is constant": 0 * instrument,
        "z is infinite at 70": instrument.mask(instrument.index == 70, np.inf),
        "z repeats the period 60": pd.concat([instrument, instrument[:1]]),
        "must be a pandas Series": instrument.to_numpy(),
        "needs 5: use fewer lags, or the whole sample's": instrument[:4],
    }
    for message, bad in refusals.items():
        with pytest.raises(InputError, match=message):
            proxy.identify(model, bad)
    with pytest.raises(EstimationError, match="one of the VAR's regressors"):
        proxy.identify(model, pd.Series(model.design.x[:, 1], model.design.periods))
    with pytest.raises(InputError, match="not a stack of 2"):
        proxy.identify(model.select([0, 0]), instrument)
    with pytest.raises(InputError, match="there is no c; choose from a, b"):
        proxy.identify(model, instrument, variable="c")
    with pytest.raises(InputError, match="block must be a whole number from 1 to 119"):
        proxy.bootstrap(model, instrument, 10, seed=0, block=200)
