"""The options that methods share, against statsmodels or plain arithmetic."""

import inspect

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm
from statsmodels.tsa.api import VAR

from macrorep import fit, var
from macrorep._cli.arguments import parser
from macrorep._cli.file_options import READING_OPTIONS
from macrorep.errors import InputError
from macrorep.reader import read_table
from tests.core.fit_support import EXAMPLES, US_FILE, by_cell
from tests.support import planted_panel

US = read_table(US_FILE)
THREE = US[["ygr", "infl", "rate"]]
QUICK = {"draws": 200, "horizon": 6, "lags": 2}
# What each method needs besides the data.
NEEDS = {
    "blanchard_quah": {},
    "bvar": {},
    "sign": {"restrictions": EXAMPLES / "signs.csv"},
    "dsge_var": {"model": EXAMPLES / "new_keynesian.yaml", "fixed": True},
}


def method_parser(method):
    """argparse has no public way to reach the parser of a subcommand."""
    command = parser()
    for word in ("fit", method.replace("_", "-")):
        (subcommands,) = command._subparsers._group_actions
        command = subcommands.choices[word]
    return command


def quick_fit(method, data=THREE, **options):
    return getattr(fit, method)(data, **(NEEDS[method] | QUICK | options))


@pytest.mark.parametrize("method", [name for name in fit.__all__ if name != "Results"])
def test_python_has_the_command_lines_options(method):
    flags = {action.dest for action in method_parser(method)._actions} - {"help", "file", "out"}
    arguments = set(inspect.signature(getattr(fit, method)).parameters) - {"data"}
    without_effect = {"constant"} if method == "favar" else set()
    assert flags - arguments - without_effect <= set(READING_OPTIONS)
    assert arguments <= flags


@pytest.mark.parametrize("method", NEEDS)
def test_every_method_widens_its_bands_and_cumulates(method):
    plain = quick_fit(method)
    wider = quick_fit(method, coverage=0.9)
    for name in ("irf", "fevd", "forecast"):
        inner = getattr(plain, name).query("horizon > 1")
        outer = getattr(wider, name).loc[inner.index]
        assert (outer["lower"] < inner["lower"]).all()
        assert (outer["upper"] > inner["upper"]).all()

    responses = by_cell(plain.irf)
    summed = by_cell(quick_fit(method, cumulate=["ygr"]).irf)
    running_sums = responses["ygr"].groupby("shock").cumsum()
    assert_allclose(summed["ygr"], running_sums, atol=0.2)
    assert np.ptp(running_sums - responses["ygr"]) > 0.4
    assert_allclose(summed["rate"], responses["rate"])


@pytest.mark.parametrize("method", NEEDS)
def test_every_method_transforms_cuts_and_chooses_lags(method):
    levels = THREE.assign(ygr=np.exp(THREE["ygr"].cumsum() / 100))
    sample = {"first": "1970Q1", "last": 2000, "lags": "bic"}
    transformed = quick_fit(method, levels, transform={"ygr": "growth"}, **sample)
    by_hand = THREE.loc["1970Q1":"2000Q4"]
    lags = int(VAR(by_hand.reset_index(drop=True)).select_order(8).bic)
    assert transformed.summary["lags"] == lags
    assert transformed.summary["last"] == "2000Q4"
    expected = quick_fit(method, by_hand, lags=lags)
    assert_allclose(transformed.irf["value"], expected.irf["value"], atol=1e-6)
    assert_allclose(transformed.data_used[["ygr", "infl", "rate"]], by_hand, atol=1e-9)


@pytest.mark.parametrize(("ours", "theirs"), [("aic", "aic"), ("hq", "hqic")])
def test_criteria_choose_as_statsmodels_does(ours, theirs):
    chosen = VAR(THREE.reset_index(drop=True)).select_order(8, trend="ct").selected_orders[theirs]
    assert fit.bvar(THREE, lags=ours, trend=True, draws=20).summary["lags"] == chosen


def test_coverage_is_that_of_the_bands():
    results = fit.bvar(THREE, coverage=0.9, draws=4000, horizon=1)
    sigma = np.sqrt(np.diag(VAR(THREE.reset_index(drop=True)).fit(4).sigma_u))
    assert_allclose(results.forecast.eval("upper - lower"), 2 * norm.ppf(0.95) * sigma, rtol=0.08)


def test_deterministic_and_exogenous_terms_fit_and_forecast_as_in_statsmodels():
    data = US[["ygr", "infl", "government"]].iloc[1:].copy()  # from a second quarter
    outside = pd.get_dummies(data.index.quarter, drop_first=True, dtype=float)
    outside["government"] = data["government"].to_numpy()
    known = data.iloc[:-3, :2].to_numpy()
    theirs = VAR(known, outside.to_numpy()[:-3]).fit(2, trend="ct")
    data.iloc[-3:, :2] = np.nan
    results = fit.blanchard_quah(
        data, trend=True, seasonal_dummies=True, exogenous=["government"], **QUICK
    )
    ours = results.coefficients.pivot(index="regressor", columns="equation", values="mean")
    terms = ["trend", "season_2", "season_3", "season_4", "government"]
    assert_allclose(ours.loc[terms, ["ygr", "infl"]], theirs.params[1:6])
    expected = theirs.forecast(known[-2:], 3, exog_future=outside.to_numpy()[-3:])
    assert_allclose(results.forecast["value"], expected.T.ravel())
    assert not any("dropped" in text for text in results.summary["warnings"])


@pytest.mark.parametrize("method", ["bvar", "sign"])
def test_bayesian_methods_take_the_terms_too(method):
    seasonal = THREE.assign(oil=US["m1"])
    seasonal.loc[seasonal.index.quarter == 3, "ygr"] += 5
    results = quick_fit(method, seasonal, trend=True, seasonal_dummies=True, exogenous="oil")
    means = results.coefficients.set_index(["equation", "regressor"])["mean"]["ygr"]
    assert means["season_3"] == pytest.approx(5, abs=1)
    assert {"trend", "oil"} <= set(means.index)


def test_favar_takes_out_the_terms_and_cumulates():
    panel, slow, _ = planted_panel(12, 240, 0)
    panel.index = pd.period_range("1950Q1", periods=len(panel), freq="Q")
    panel["oil"] = np.random.default_rng(0).standard_normal(len(panel))
    spoilt = panel.copy()
    spoilt["x8"] += 0.1 * np.arange(len(panel)) + 4 * panel["oil"]
    spoilt.loc[panel.index.quarter == 2, "x8"] += 9
    options = {
        "factors": 3,
        "slow": slow,
        "lags": "bic",
        "draws": 2,
        "horizon": 12,
        "estimator": "two-step",
        "trend": True,
        "seasonal_dummies": True,
        "exogenous": ["oil"],
    }
    plain = fit.favar(panel, "rate", **options)
    summed = fit.favar(spoilt, "rate", cumulate=["x8", "rate"], **options)
    assert plain.summary["lags"] == 1
    assert "oil" not in plain.summary["variables"]
    assert_allclose(by_cell(summed.irf)["x8"], by_cell(plain.irf)["x8"].cumsum(), atol=1e-5)
    shares, unsummed = by_cell(summed.fevd), by_cell(plain.fevd)
    assert_allclose(shares.xs(1, level="horizon"), unsummed.xs(1, level="horizon"), atol=1e-5)
    # The rate is a factor, so its shares are those of the factors' VAR.
    factors = plain.factors.pivot(index="period", columns="factor", values="value")
    model = var.identify_cholesky(var.least_squares(var.design(factors, 1)))
    (expected,) = var.variance_decomposition(model, 12, cumulate=["rate"])
    rate = model.design.variables.index("rate")
    assert_allclose(shares["rate"], expected[:, rate, rate], atol=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"coverage": 90}, "coverage must lie between 0 and 1"),
        ({"lags": "sic"}, "lags: there is no sic"),
        ({"plot_variables": ["gdp"]}, "--plot-variables: there is no gdp"),
        ({"plot_shocks": ["oil"]}, "--plot-shocks: there is no oil"),
        ({"stationary": ["ygr"]}, "--stationary belongs to --prior hierarchical"),
        ({"exogenous": ["ygr"], "cumulate": ["ygr"]}, "cumulate: there is no ygr"),
        ({"seasonal_dummies": True}, "need quarterly or monthly periods"),
    ],
)
def test_wrong_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        fit.bvar(THREE.reset_index(drop=True), draws=20, **options)


@pytest.mark.parametrize(
    ("method", "arguments", "sampler"),
    [
        (fit.bvar, [], "macrorep.fit._bvar.sample"),
        (fit.sign, [EXAMPLES / "signs.csv"], "macrorep.fit._sign.sample"),
        (fit.blanchard_quah, [], "macrorep.var.bootstrap"),
        (fit.dsge_var, [EXAMPLES / "new_keynesian.yaml"], "macrorep.fit._dsge_var.estimate"),
    ],
)
def test_a_mistyped_shock_is_refused_before_sampling(monkeypatch, method, arguments, sampler):
    monkeypatch.setattr(sampler, lambda *_, **__: pytest.fail("the sampling started"))
    with pytest.raises(InputError, match="--plot-shocks: there is no oil"):
        method(THREE, *arguments, plot_shocks=["oil"])
