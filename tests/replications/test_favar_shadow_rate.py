from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR

from macrorep.factors import correlations, fit_penalised
from replications.favar_shadow_rate import claims, rules, simulation
from replications.favar_shadow_rate.model import DELAYED
from replications.favar_shadow_rate.panel import RATE, shadow_rate
from replikit.paper import Paper
from tests.replications.support import run_of
from tests.support import planted_panel, random_data


def test_the_favar_panel_is_wide_and_honest(either):
    run, analysis = run_of(either, "favar_shadow_rate", adjusted=True)
    panel = analysis.panel(run)
    not_interpolated = (run.data.record.loc[panel.record.index, "interpolated"] == "").sum()
    assert not_interpolated >= {"observed": 90, "bundled": 45}[either.name]
    assert np.abs(np.triu(correlations(panel.values.to_numpy()), 1)).max() < 0.995
    assert np.isnan(panel.values.loc["1387Q2", "currency_with_public"])
    assert panel.values.loc["1377Q1":"1377Q2", "bank_excess_reserves"].isna().all()


def test_the_shadow_rate_is_the_papers_formula(bundled):
    run, _ = run_of(bundled, "favar_shadow_rate")
    now, then = run.data.table.loc["1391Q3"], run.data.table.loc["1390Q3"]
    change = 100 * (now / then - 1)
    expected = change["cpi"] + now["us_tbill_3m"] - change["us_cpi"] + change["exchange_rate"]
    assert shadow_rate(run)["1391Q3"] == pytest.approx(expected)


@pytest.fixture(scope="module")
def printed():
    table = pd.read_csv(Paper.named("favar_shadow_rate").folder / "published.csv")
    return table.set_index(["exhibit", "row", "column"])["value"].sort_index()


def test_the_printed_aic_passes_the_rules_on_lags(printed):
    aic = printed["table_1"].unstack("column")
    aic.index = aic.index.str.removeprefix("lags_").astype(int)
    aic.columns = aic.columns.str.removeprefix("factors_").astype(int)
    best = aic.idxmin()
    assert best[[4, 5, 6]].tolist() == [7, 6, 3]  # as the paper's text has them
    assert rules.tradeoff(best) < 0


def test_the_printed_p_value_contradicts_the_papers_own_claim_of_white_residuals(printed):
    assert printed["table_2_p_value", "lags_3", "factors_6"] < rules.LEVEL


def test_the_printed_factor_count_and_share_pass_their_rules(printed):
    criteria = pd.DataFrame({"share": printed["text", "variance_share", "factors_6"]}, range(10))
    criteria["ic1"] = criteria["ic2"] = abs(criteria.index - printed["text", "bai_ng", "factors"])
    estimates = {
        "choice": SimpleNamespace(bai_ng=criteria),
        "panel": SimpleNamespace(values=np.empty((100, 119))),
    }
    assert claims.six_factors(estimates).holds
    assert claims.half_the_variance(estimates).holds


def test_no_trade_off_is_found_in_equal_or_rising_lags():
    assert rules.tradeoff(pd.Series([3, 3, 3], [3, 4, 5])) == 0
    assert rules.tradeoff(pd.Series([3, 3, 4], [3, 4, 5])) > 0


def test_aicc_is_statsmodels_aic_plus_the_small_sample_term():
    path = random_data(3, 60, 0).to_numpy()
    rows, n, k = 56, 3, 6
    aic = VAR(path[2:]).fit(2, trend="n").aic
    correction = n + 2 * n * k * (k + n + 1) / (rows * (rows - k - n - 1))
    correction += n * (n + 1) / (rows - k - n - 1)
    assert rules.corrected_aic(path, [2, 4])[2] == pytest.approx(aic + correction)


@pytest.mark.parametrize(("loading", "least", "most"), [(0.0, 0.9, 0.98), (0.3, 0.0, 0.02)])
def test_the_delay_test_has_its_size_and_rejects_a_prompt_response(loading, least, most):
    rng = np.random.default_rng(0)
    passes = []
    for _ in range(200):
        path = rng.standard_normal((100, 3))
        values = (path @ [1, -1, loading])[:, None] + rng.standard_normal((100, 4))
        values[:40, 1] = np.nan
        passes.append(rules.delay_test(pd.DataFrame(values, columns=DELAYED), path).passes)
    assert least <= np.mean(passes) <= most


def test_the_bootstrap_p_value_counts_the_data_as_one_of_the_samples():
    assert rules.bootstrap_p_value(5.0, [1.0, 5.0, 9.0]) == 0.75
    assert rules.bootstrap_p_value(10.0, [1.0] * 19) == 0.05


def test_prices_respond_on_impact_and_the_delayed_series_only_when_freed(bundled):
    run, analysis = run_of(bundled, "favar_shadow_rate", adjusted=False)
    panel = analysis.panel(run)
    held = analysis.responses(run, "6x3", panel).scaled
    freed = analysis.responses(run, "delayed", panel).scaled
    assert held[RATE].value[0] == pytest.approx(run.settings["shock"])
    assert held["cpi"].value[0] != 0
    for name in DELAYED:
        assert held[name].value[0] == 0
        assert freed[name].value[0] != 0


def test_the_false_truth_of_the_power_study_brings_the_first_quarter_forward():
    panel, slow, _ = planted_panel(16, 80, 0)
    names = dict(zip(slow, DELAYED, strict=False))
    slow = [names.get(name, name) for name in slow]
    fit = fit_penalised(panel.rename(columns=names), "rate", 3, 2, slow=slow)
    (before,) = fit.responses(1)
    (after,) = simulation._without_delay(fit).responses(1)
    np.testing.assert_allclose(after[0, :4], before[1, :4])
    np.testing.assert_array_equal(after[:, 4:], before[:, 4:])
