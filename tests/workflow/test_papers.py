"""What each replication must get right, whatever its results."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_series_equal

from macrorep import dsge
from macrorep.factors._panel import correlations
from pipeline.build import Build, load_yaml
from pipeline.datasets.dataset import Dataset
from pipeline.estimate import Run
from pipeline.paper import Paper


def run_of(folder, name, **changes):
    paper = Paper.named(name)
    settings = paper.settings(Build(folder.name, 0, quick=True)) | changes
    return Run(Dataset.load(folder, paper.spec["frequency"]), settings, 0), paper.module("analysis")


def with_another_future(run, origin, keep=()):
    table = run.data.table.copy()
    later = (table.index > origin) & ~table.index.astype(str).isin(keep)
    table.loc[later] *= np.random.default_rng(0).uniform(0.5, 2, table.loc[later].shape)
    return replace(run, data=replace(run.data, table=table))


def test_blanchard_quah_matches_an_independent_calculation(bundled):
    run, analysis = run_of(bundled, "blanchard_quah")
    result = analysis.shocks(run)
    assert_allclose(result.shares.value[[0, 3, 9], 0, 0], [63.8, 56.0, 50.4], atol=0.05)
    assert (result.responses.value[0, 0] > 0).all()


def test_ssvs_forecasts_see_nothing_after_their_origin_but_the_units(bundled):
    run, analysis = run_of(
        bundled, "ssvs_monetary", first_origin="1386Q1", origin_step=1, seasonal_dummies=True
    )
    before, after = (
        analysis.forecasts(each).table
        for each in (run, with_another_future(run, "1386Q1", ["1387Q2"]))
    )
    first = before["origin"] == "1386Q1"
    assert_series_equal(before["forecast"][first], after["forecast"][first], check_exact=True)
    assert not np.allclose(before["forecast"][~first], after["forecast"][~first])


@pytest.mark.parametrize("leaks", [False, True])
def test_dsge_var_forecasts_see_nothing_after_their_origin(bundled, leaks):
    """Seasonal adjustment and the priors' scales included. The variant that leaks is caught."""
    run, analysis = run_of(bundled, "dsge_var_inflation", hp_cycles=leaks)
    before, after = (
        analysis.forecast(each, 12, analysis.observables(each)).table
        for each in (run, with_another_future(run, "1390Q4"))
    )
    assert set(before["origin"].astype(str)) == {"1390Q4"}
    assert before["forecast"].equals(after["forecast"]) != leaks
    assert not before["actual"].equals(after["actual"])


def test_the_papers_model_is_singular_without_the_added_shock():
    definition = load_yaml(Paper.named("dsge_var_inflation").folder / "model.yaml")
    assert (
        np.linalg.matrix_rank(dsge.solve(dsge.parse_model(definition)).impulse_responses(0)[0]) == 5
    )
    # As printed: five shocks, but a tax shock in place of the cost-push one.
    equations = [
        text.replace("cost_push*u", "0").replace("rho_t*q", "rho_t*q + u")
        for text in definition["equations"]
    ]
    with pytest.raises(
        dsge.StochasticSingularityError, match="only 4 independent combinations of its 5"
    ):
        dsge.solve(dsge.parse_model(definition | {"equations": equations}))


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


def test_financial_variables_are_real_growth_from_the_first_complete_quarter(bundled):
    run, analysis = run_of(bundled, "financial_shocks")
    rates = analysis.growth_rates(run, ["gdp", "house_price"])
    real = run.data.table["house_price_adjusted"] / run.data.table["cpi_adjusted"]
    assert str(rates.index[0]) == "1373Q1"
    assert rates.loc["1380Q2", "house_price"] == pytest.approx(
        100 * np.log(real["1380Q2"] / real["1379Q2"])
    )
