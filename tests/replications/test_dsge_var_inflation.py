import math

import numpy as np
import pandas as pd
import pytest

from macrorep import dsge
from macrorep.var import Bands
from replications.dsge_var_inflation import recursive, rules, series
from replikit.paper import RECONSTRUCTION, Paper, load_yaml
from tests.replications.support import run_of, with_another_future

PAPER = Paper.named("dsge_var_inflation")
PRINTED = pd.read_csv(PAPER.folder / "published.csv")


def printed_cells():
    rows = PRINTED[(PRINTED["exhibit"] == "table_1") & (PRINTED["row"] != "best")]
    weights = rows["row"].str.removeprefix("lambda_").astype(float)
    lags = rows["column"].str.removeprefix("lags_").astype(int)
    index = pd.MultiIndex.from_arrays([weights, lags], names=["lambda", "lags"])
    return pd.Series(rows["value"].to_numpy(), index)


def test_the_legible_cells_of_table_1_pass_the_rules_on_fit():
    cells = printed_cells()
    # The paper's best cell reads -1?3.52, with 1, 4, 6 or 9 in the gap: take the lowest.
    cells[0.75, 3] = -193.52
    assert rules.low_weight_margin(cells) > 0
    assert rules.lag_margin(cells) > 0
    # Infinity is legible at four lags only.
    assert rules.model_alone_margin(cells) == pytest.approx(307.58 - 273.32)


def test_the_rules_on_fit_fail_where_the_model_alone_is_best():
    cells = printed_cells()
    cells[math.inf, 4] = -200
    for rule in (rules.low_weight_margin, rules.lag_margin, rules.model_alone_margin):
        assert rule(cells) < 0


@pytest.mark.parametrize("rival", ["var", "bvar"])
def test_the_legible_gains_pass_their_rule_and_one_loss_fails_it(rival):
    gains = PRINTED.query("exhibit == 'table_3' and row == @rival")["value"]
    assert rules.gain_margin(gains) > 0
    assert rules.gain_margin(pd.Series([*gains, -0.1])) < 0


def test_resampled_gains_are_those_of_the_origins_drawn():
    errors = np.array([[1.0, 2], [3, 2]])
    gains = rules.resampled_gains(errors, np.full((2, 2), 2.0), np.array([[0, 0], [0, 1]]))
    np.testing.assert_allclose(gains, [[50, 0], [100 * (1 - np.sqrt(5) / 2), 0]])


def test_distance_and_width_are_taken_over_horizons():
    median = np.array([[3.0, 0], [4, 0]])
    band = Bands(median, median - [1, 2], median + 1)
    distance, width = rules.distance_and_width(band, np.zeros((2, 2)))
    np.testing.assert_allclose(distance, [np.sqrt(12.5), 0])
    np.testing.assert_allclose(width, [2, 3])


def test_the_reconstruction_differs_by_the_seasons_alone(bundled):
    """Without seasons both readings agree, and planted ones stay only in the reconstruction."""
    ours, _ = run_of(bundled, PAPER.name)
    conjecture, _ = run_of(bundled, PAPER.name, **PAPER.spec[RECONSTRUCTION]["settings"])
    periods = pd.period_range("1370Q1", periods=80, freq="Q")
    steps = np.random.default_rng(0).normal(2, 1, 80)
    planted = np.tile([6.0, 2, -3, -5], 20)
    for seasons in (0 * planted, planted):
        levels = pd.DataFrame({"gdp": np.exp(np.cumsum(steps + seasons) / 100)}, periods)
        adjusted = series.transform(ours, levels).table
        unadjusted = series.transform(conjecture, levels).table
        np.testing.assert_allclose(unadjusted["gdp"], (steps + seasons)[1:])
        assert np.std(unadjusted["gdp"] - adjusted["gdp"] - seasons[1:]) < 0.5


def test_lower_weights_stop_at_the_mode_and_at_equation_39s_bound(bundled):
    run, analysis = run_of(
        bundled, PAPER.name, adjust=False, weights=[1], low_weights=[0.17, 0.18], draws=100
    )
    column = analysis.cells(run, 2, analysis.observables(run))
    assert list(column) == [1, 0.18]  # the bound is 16 / 91
    assert [cell.diagnostics["draws"] for cell in column.values()] == [100, 0]


@pytest.mark.parametrize("leaks", [False, True])
def test_dsge_var_forecasts_see_nothing_after_their_origin(bundled, leaks):
    """Seasonal adjustment and the priors' scales included. The variant that leaks is caught."""
    run, analysis = run_of(bundled, PAPER.name, hp_cycles=leaks)
    altered = with_another_future(run, "1390Q4")
    before, _ = recursive.forecast(run, 12, analysis.observables(run))
    after, _ = recursive.forecast(altered, 12, analysis.observables(altered))
    assert set(before["origin"].astype(str)) == {"1390Q4"}
    assert "hierarchical" in set(before["model"])
    assert before["forecast"].equals(after["forecast"]) != leaks
    assert not before["actual"].equals(after["actual"])


def test_adjustments_made_earlier_stand_in_only_for_the_very_same_series(bundled):
    run, _ = run_of(bundled, PAPER.name)
    levels = series.raw_levels(run)[["gdp"]]
    made = series.adjust_each(levels)
    revised = levels.copy()
    revised.iloc[-1] *= 1.1
    for given in (levels, revised, levels.iloc[:-1]):
        assert series.transform(run, given, made).table.equals(series.transform(run, given).table)
    marked = {key: result._replace(method="made earlier") for key, result in made.items()}
    assert series.transform(run, levels, marked).adjustment == "made earlier"


def test_our_closure_is_singular_without_the_added_shock():
    definition = load_yaml(PAPER.folder / "model.yaml")
    (impact,) = dsge.solve(dsge.parse_model(definition)).impulse_responses(0)
    assert np.linalg.matrix_rank(impact) == 5
    # The paper's five shocks: a tax shock in place of the cost-push one.
    equations = [
        text.replace("cost_push*u", "0").replace("rho_t*q", "rho_t*q + u")
        for text in definition["equations"]
    ]
    with pytest.raises(
        dsge.StochasticSingularityError, match="only 4 independent combinations of its 5"
    ):
        dsge.solve(dsge.parse_model(definition | {"equations": equations}))
