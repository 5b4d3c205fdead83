import numpy as np
import pytest

from macrorep.factors import correlations
from tests.replications.support import run_of


def test_the_favar_panel_is_wide_and_honest(either):
    run, analysis = run_of(either, "favar_shadow_rate")
    panel = analysis.panel(run)
    real = (run.data.record.loc[panel.record.index, "interpolated"] == "").sum()
    assert real >= {"observed": 90, "bundled": 45}[either.name]
    assert np.abs(np.triu(correlations(panel.values.to_numpy()), 1)).max() < 0.995
    assert np.isnan(panel.values.loc["1387Q2", "currency_with_public"])
    assert panel.values.loc["1377Q1":"1377Q2", "bank_excess_reserves"].isna().all()


def test_the_shadow_rate_is_the_papers_formula(bundled):
    run, analysis = run_of(bundled, "favar_shadow_rate")
    now, then = run.data.table.loc["1391Q3"], run.data.table.loc["1390Q3"]
    change = 100 * (now / then - 1)
    expected = change["cpi"] + now["us_tbill_3m"] - change["us_cpi"] + change["exchange_rate"]
    assert analysis.shadow_rate(run)["1391Q3"] == pytest.approx(expected)
