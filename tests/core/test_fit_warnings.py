"""A result that should not be trusted says so, and a sound one says nothing."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import het_arch
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa.api import VAR

from macrorep import fit
from macrorep.errors import EstimationError, InputError
from macrorep.reader import read_table
from tests.core.fit_support import EXAMPLES, INPUTS, US_FILE, by_cell
from tests.support import random_data, us_data

US = read_table(US_FILE)
THREE = US[["ygr", "infl", "rate"]]
QUICK = {"draws": 400, "horizon": 4}


def warnings(results):
    """All but the warning on convergence, which these short chains always earn."""
    return [text for text in results.summary["warnings"] if not text.startswith("not converged")]


def impact(results, name):
    """A variable's response on impact to its own shock."""
    return by_cell(results.irf)[name, name, 0]


@pytest.mark.parametrize(
    "prior", ["natural-conjugate", "independent-wishart", "ssvs-wishart", "ssvs-full"]
)
def test_a_prior_that_inflates_the_shocks_says_by_how_much_and_names_the_cure(prior):
    data = read_table(INPUTS / "fractions.csv")
    inflated = fit.bvar(data, prior=prior, **QUICK)
    cured = fit.bvar(data, prior=prior, prior_scale="data", **QUICK)
    first_warning = warnings(inflated)[0]
    stated = float(re.search(r"up to ([\d.]+) times", first_warning).group(1))
    actual = max(impact(inflated, name) / impact(cured, name) for name in data)
    assert stated == pytest.approx(actual, rel=0.1)
    assert "--prior-scale data" in first_warning
    assert impact(cured, "growth") == pytest.approx(0.005, rel=0.1)
    assert cured.summary["prior_scale"] == "data"
    assert warnings(cured) == []


def test_explosive_draws_are_counted_and_the_outliers_named():
    data = read_table(INPUTS / "outlier.csv")
    results = fit.bvar(data, **QUICK)
    (warning,) = warnings(results)
    assert re.match(r"9\d% of the draws are explosive", warning)
    assert re.findall(r"\d{4}Q\d", warning) == ["2009Q3", "2009Q4"]
    for figure in results.figures().values():
        assert "of the draws are explosive" in figure.get_suptitle()
    assert warnings(fit.bvar(data, last="2009Q2", **QUICK)) == []


def test_a_gross_outlier_is_named_though_the_var_is_stable():
    data = THREE.copy()
    data.loc["1985Q1", "ygr"] = 60
    (warning,) = warnings(fit.bvar(data, **QUICK))
    assert warning.startswith("outliers") and "1985Q1 (ygr)" in warning


def test_blanchard_quah_names_trending_levels_and_the_cure_works():
    levels = US[["ygr", "unemp"]].assign(ygr=np.exp(US["ygr"].cumsum() / 100))
    for trend in (False, True):
        results = fit.blanchard_quah(levels, transform="ygr=log", trend=trend, **QUICK)
        assert warnings(results)[0].startswith("trending levels (ygr)")
    assert warnings(fit.blanchard_quah(levels, transform="ygr=growth", **QUICK)) == []


def test_minnesota_warns_of_its_zero_cross_impacts():
    results = fit.bvar(THREE, prior="minnesota", **QUICK)
    assert results.irf.query("horizon == 0 and variable != shock")["upper"].eq(0).all()
    assert "every cross impact zero" in warnings(results)[0]


def test_few_observations_are_a_warning_unless_the_prior_is_made_for_them():
    short = THREE.iloc[-34:]
    assert "few observations (30 for 13 regressors" in warnings(fit.bvar(short, **QUICK))[0]
    shrunk = fit.bvar(short, prior="hierarchical", stationary=["ygr", "infl"], **QUICK)
    assert not any("few observations" in text for text in warnings(shrunk))


@pytest.mark.parametrize(
    "data",
    [THREE, US, us_data(), *(random_data(n, 40 * n, seed=n) for n in (2, 3, 4))],
    ids=["three", "nine", "to 2009", "two simulated", "three simulated", "four simulated"],
)
def test_healthy_data_are_quiet(data):
    for prior in ("diffuse", "natural-conjugate", "ssvs-wishart"):
        results = fit.bvar(data, prior=prior, lags=2, **QUICK)
        assert warnings(results) == []
        assert results.summary["notes"] == []
    assert warnings(fit.blanchard_quah(data.iloc[:, :2], **QUICK)) == []


def test_the_other_methods_are_quiet_on_healthy_data():
    for prior in ("diffuse", "minnesota", "hierarchical"):
        assert warnings(fit.sign(THREE, EXAMPLES / "signs.csv", prior=prior, **QUICK)) == []
    assert warnings(fit.blanchard_quah(US[["ygr", "unemp", "rate"]], **QUICK)) == []


@pytest.mark.parametrize(
    ("name", "columns", "lags"),
    [("gertler_karadi", 4, 12), ("glp", 7, 5), ("optimism", 5, 4), ("blake_mumtaz", 2, 2)],
)
def test_published_vars_in_levels_are_quiet(reference_data, name, columns, lags):
    data = read_table(reference_data / f"{name}.csv").iloc[:, :columns]
    results = fit.bvar(data, lags=lags, **QUICK)
    assert warnings(results) == []
    # The few explosive draws do not swamp the decomposition.
    parts = results.historical.query("shock != 'baseline'").groupby("variable")["value"]
    assert (parts.std() < data.std()[list(parts.groups)]).all()


def test_overflow_is_reported_in_words():
    results = fit.bvar(read_table(INPUTS / "outlier.csv"), draws=100, horizon=1000)
    assert "overflow" in warnings(results)[-1]


def test_the_readers_remarks_reach_the_summary():
    data = THREE.copy()
    data.attrs = {"notes": ["A title was skipped."], "warnings": ["999 looks like a code."]}
    summary = fit.bvar(data, **QUICK).summary
    assert summary["notes"] == data.attrs["notes"]
    assert summary["warnings"] == data.attrs["warnings"]


def test_diagnostics_match_statsmodels():
    results = fit.blanchard_quah(THREE, lags=2, **QUICK)
    theirs = VAR(THREE.reset_index(drop=True)).fit(2)
    diagnostics = results.summary["diagnostics"]
    assert diagnostics["largest_root"] == pytest.approx(1 / np.abs(theirs.roots).min())
    whiteness = theirs.test_whiteness(diagnostics["portmanteau"]["lags"], adjusted=True)
    assert diagnostics["portmanteau"]["statistic"] == pytest.approx(whiteness.test_statistic)
    for row in results.residual_tests.itertuples():
        residuals = theirs.resid[row.equation]
        _, normality_p, skewness, kurtosis = jarque_bera(residuals)
        _, arch_p, *_ = het_arch(residuals, nlags=4, result_object=False)
        assert_allclose(row.normality_p, normality_p)
        assert_allclose([row.skewness, row.kurtosis], [skewness, kurtosis])
        assert_allclose(row.arch_p, arch_p)


@pytest.mark.parametrize(
    ("failure", "message"),
    [(MemoryError, "not enough memory"), (np.linalg.LinAlgError, "could not be factorised")],
)
def test_numerical_failures_are_refusals(monkeypatch, failure, message):
    def fail(model):
        raise failure

    monkeypatch.setattr("macrorep.var.identify_cholesky", fail)
    with pytest.raises(EstimationError, match=message):
        fit.bvar(THREE, **QUICK)


@pytest.mark.parametrize("scale", [1e200, 1e-200])
def test_numbers_too_extreme_to_square_are_named(scale):
    with pytest.raises(InputError, match="rate reaches"):
        fit.bvar(THREE.assign(rate=scale * THREE["rate"]))


def test_a_wrong_object_for_a_file_is_a_refusal():
    with pytest.raises(InputError, match="restrictions must be a DataFrame or a file's path"):
        fit.sign(THREE, {"monetary": {"rate": "+"}})
    with pytest.raises(InputError, match=r"absent\.yaml"):
        fit.dsge_var(THREE, "absent.yaml")


def test_an_index_is_put_in_order_or_refused():
    as_text = THREE.set_axis(THREE.index.astype(str))
    backwards = fit.bvar(as_text[::-1], **QUICK)
    pd.testing.assert_frame_equal(backwards.forecast, fit.bvar(THREE, **QUICK).forecast)
    with_hole = THREE.to_timestamp().drop(pd.Timestamp("1980-01-01"))
    with pytest.raises(InputError, match="no gap"):
        fit.bvar(with_hole)
