"""Each method's own options, from the command line, against outside answers where they exist."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrorep import fit
from macrorep.reader import read_table
from tests.core.fit_support import (
    EXAMPLES,
    INPUTS,
    THREE_COLUMNS,
    US_FILE,
    macrorep,
    read_results,
    without_plots,
)
from tests.support import answer, simulate_var

THREE_SERIES = [US_FILE, *THREE_COLUMNS]
WITH_INSTRUMENT = EXAMPLES / "illustrative_instrument.csv"


@pytest.fixture
def run(tmp_path):
    """`macrorep fit` into tmp_path/out, without plots. Returns the summary and the tables."""

    def fit_and_read(*words):
        with without_plots():
            assert macrorep("fit", *words, "--out", tmp_path / "out") == 0
        return read_results(tmp_path / "out")

    return fit_and_read


def wide(table, column="value"):
    """The table with a row for each horizon, and a column for each variable in its own order."""
    pivoted = table.pivot(index="horizon", columns="variable", values=column)
    return pivoted[table["variable"].unique()]


def test_the_hierarchical_mode_is_the_authors(run, reference_data):
    options = ["--columns", "gdp", "deflator", "fedfunds", "--lags", 5, "--draws", 100]
    summary, _ = run("bvar", reference_data / "glp.csv", *options, "--prior", "hierarchical")
    theirs = answer("glp.json")["small"]["mode"]
    expected = {name: theirs[name] for name in ("lambda", "mu", "theta")}
    assert summary["hyperparameters"] == pytest.approx(expected, rel=0.01)
    assert summary["log_marginal_likelihood"] == pytest.approx(theirs["log_ml"], abs=0.01)
    assert summary["warnings"] == []


def test_sign_and_bvar_share_the_hierarchical_prior(run):
    options = [*THREE_SERIES, "--prior", "hierarchical", "--draws", 100, "--lags", 1]
    in_levels, _ = run("bvar", *options)
    options += ["--stationary", "ygr"]
    recursive, _ = run("bvar", *options)
    signs, _ = run("sign", *options, "--restrictions", EXAMPLES / "signs.csv")
    assert signs["hyperparameters"] == recursive["hyperparameters"]
    assert recursive["log_marginal_likelihood"] > in_levels["log_marginal_likelihood"]


def test_conditional_forecasts_match_blake_and_mumtaz(run, reference_data, tmp_path):
    path = tmp_path / "conditions.csv"
    path.write_text("period,inflation\n2011Q1,4\n2011Q2,6\n2011Q3,8\n")
    data = reference_data / "blake_mumtaz.csv"
    options = ["--conditions", path, "--first", 2001, "--lags", 1, "--horizon", 3]
    _, tables = run("bvar", data, *options)
    theirs = answer("conditional_gibbs.csv").query("case == 'short' and feedback == 0")
    theirs = theirs.query("variable == 'growth'")[["q16", "q50", "q84"]]
    ours = tables["forecast"].query("variable == 'growth'")[["lower", "value", "upper"]]
    assert_allclose(ours, theirs, atol=0.15)  # about three Monte Carlo errors


def test_conditions_hold_and_leave_the_unconditional_forecast_alone(run, tmp_path):
    path = tmp_path / "conditions.csv"
    path.write_text("period;rate;infl\n2008:4;;۲\n2008:1;2,5;NA\n")
    summary, tables = run("bvar", *THREE_SERIES, "--conditions", path, "--draws", 100)
    fixed = tables["forecast"].query("lower == upper")[["variable", "period", "value"]]
    assert fixed.to_numpy().tolist() == [["infl", "2008Q4", 2], ["rate", "2008Q1", 2.5]]
    assert set(summary["inputs"]) == {US_FILE.name, path.name}
    _, plain = run("bvar", *THREE_SERIES, "--draws", 100)
    pd.testing.assert_frame_equal(tables["unconditional_forecast"], plain["forecast"])
    assert "unconditional_forecast" not in plain


def test_conditions_may_give_the_exogenous_future_and_both_forecasts_are_drawn():
    data = read_table(US_FILE)[["ygr", "rate", "m1"]]
    future = pd.DataFrame({"m1": [9.0, -9.0], "rate": [np.nan, 1.0]}, ["2008Q1", "2008Q2"])
    options = {"exogenous": ["m1"], "trend": True, "draws": 100}
    results = fit.bvar(data, conditions=future, **options)
    rows = future[["m1"]].set_axis(pd.PeriodIndex(future.index, freq="Q"))
    appended = fit.bvar(pd.concat([data, rows]), **options)
    pd.testing.assert_frame_equal(results.unconditional_forecast, appended.forecast)
    (panel,) = results.figures(variables=["rate"], shocks=["rate"])["forecast"].axes
    last_points = {line.get_label(): line.get_ydata()[-1] for line in panel.lines}
    assert last_points == {
        "Conditional": 1.0,
        "Unconditional": appended.forecast["value"].iloc[-1],
        "Data": data["rate"].iloc[-1],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("period,rate\n2008Q1,low\n", "row 2 (rate)"),
        ("period,gdp\n2008Q1,1\n", "conditions: there is no gdp"),
        ("period,rate\n2007Q1,1\n", "2007Q1 is not in the future"),
        ("period,rate\n2008Q1,\n", "found no table"),
    ],
)
def test_bad_conditions_are_refused_by_name(tmp_path, capsys, text, message):
    path = tmp_path / "conditions.csv"
    path.write_text(text)
    assert (
        macrorep("fit", "bvar", *THREE_SERIES, "--conditions", path, "--out", tmp_path / "out") == 1
    )
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and str(path) in line


def test_zeros_and_a_narrative_hold_and_few_effective_draws_are_a_warning(run):
    options = [*THREE_SERIES, "--restrictions", EXAMPLES / "zero_and_signs.csv", "--draws", 40]
    summary, tables = run("sign", *options, "--narrative", EXAMPLES / "narrative.csv")
    impact = tables["irf"].query("horizon == 0").set_index("variable")
    assert_allclose(impact.loc["ygr", ["lower", "upper"]].astype(float), 0, atol=1e-12)
    assert impact.loc["infl", "upper"] < 0 < impact.loc["rate", "lower"]
    assert 1 < summary["effective_draws"] < 40
    assert any("effective" in warning for warning in summary["warnings"])
    # The narrative picks shocks that explain more of the rate.
    _, without = run("sign", *options)
    share_with = wide(tables["fevd"], "lower").loc[1, "rate"]
    share_without = wide(without["fevd"], "lower").loc[1, "rate"]
    assert share_with > share_without


def test_zero_restrictions_match_arias_rubio_ramirez_and_waggoner(run, reference_data, tmp_path):
    path = tmp_path / "signs.csv"
    path.write_text("variable,optimism\nproductivity,0\nstock_prices,+\n")
    _, tables = run("sign", reference_data / "optimism.csv", "--restrictions", path, "--horizon", 1)
    theirs = answer("zero_sign.csv").query(
        "sigma_df == 'T-k' and weights == 'importance' and quantity == 'irf' and horizon == 0"
    )
    expected = theirs.set_index("variable")["q50"]["stock_prices"]
    assert wide(tables["irf"]).loc[0, "stock_prices"] == pytest.approx(expected, abs=0.25)


def test_gertler_and_karadis_first_stage_and_responses(run, reference_data, tmp_path):
    data = read_table(reference_data / "gertler_karadi.csv")
    data.loc[:"1990-12", "ff4_tc"] = np.nan  # the article's instrument starts in 1991
    data.to_csv(tmp_path / "gk.csv")
    options = ["--instrument", "ff4_tc", "--lags", 12, "--horizon", 48, "--draws", 100]
    summary, tables = run("proxy", tmp_path / "gk.csv", *options)
    assert round(summary["first_stage_f"], 2) == 21.55
    assert round(summary["first_stage_f_robust"], 2) == 17.64
    assert summary["warnings"] == []
    assert set(tables["irf"]["shock"]) == {"gs1"}
    theirs = answer("proxy_gertler_karadi.json")["paper"]["irf_one_sd"]
    assert_allclose(wide(tables["irf"]), theirs, atol=1e-6)


def test_a_weak_instrument_warns_and_has_montiel_olea_stock_and_watsons_sets(run, reference_data):
    options = ["--instrument", "instrument", "--lags", 24, "--coverage", 0.95, "--draws", 40]
    summary, tables = run("proxy", reference_data / "kilian_oil.csv", *options)
    assert summary["warnings"][0].startswith("the instrument is weak")
    theirs = answer("proxy_weak_iv.csv").query("cumulated == 0")
    for ours, column in (("value", "irf"), ("lower", "robust_lower"), ("upper", "robust_upper")):
        assert_allclose(wide(tables["robust_sets"], ours), wide(theirs, column), atol=1e-4)


def test_the_instrument_is_no_variable_and_takes_the_shared_options(run):
    options = ["--instrument", "made_up", "--columns", "rate", "ygr", "--draws", 40, "--trend"]
    summary, plain = run("proxy", WITH_INSTRUMENT, *options)
    assert (summary["variables"], summary["first"]) == (["rate", "ygr"], "1961Q1")
    assert plain["data_used"]["made_up"].count() == summary["instrument_observations"]
    _, summed = run("proxy", WITH_INSTRUMENT, *options, "--cumulate", "ygr")
    for name in ("irf", "robust_sets"):
        assert_allclose(wide(summed[name])["ygr"], wide(plain[name])["ygr"].cumsum())


def test_the_bands_of_a_small_variance_share_cover_it():
    impact = np.array([[1, 0.3], [0.05, 1]])
    # The first shock's share in the second variable, at every horizon, as the lags are diagonal.
    truth = 0.05**2 / (1 + 0.05**2)
    covered = []
    for seed in range(30):
        data = simulate_var([0.5 * np.eye(2)], impact, 200, seed)
        first_shock, _ = np.linalg.solve(impact, (data - 0.5 * data.shift()).T)
        data["z"] = first_shock + 2 * np.random.default_rng(1000 + seed).standard_normal(200)
        share = fit.proxy(data, "z", draws=80, horizon=8, seed=seed).fevd.iloc[-1]
        assert share["lower"] <= share["value"] <= share["upper"]
        covered.append(share["lower"] <= truth <= share["upper"])
    assert 0.45 < np.mean(covered) < 0.9


def test_a_short_irrelevant_instrument_gives_unbounded_sets():
    data = read_table(WITH_INSTRUMENT)
    data["made_up"] = np.nan
    data.iloc[-30:, -1] = np.random.default_rng(0).standard_normal(30)
    results = fit.proxy(data, "made_up", coverage=0.99, draws=40, plot_variables=["ygr"])
    assert "whole sample's covariance" in results.summary["notes"][-1]
    assert np.isinf(results.robust_sets["upper"].iloc[1:]).all()
    title = results.figures()["robust_sets"].get_suptitle()
    assert "the instrument is weak" in title and "the robust sets are unbounded" in title


@pytest.mark.parametrize("estimator", ["penalised", "ml", "two-step"])
def test_a_favar_respects_an_identity(run, estimator):
    options = ["--policy", "rate", "--factors", 3, "--lags", 1, "--draws", 2]
    if estimator != "penalised":  # which must be the default
        options += ["--estimator", estimator]
    summary, tables = run("favar", INPUTS / "spread.csv", *options)
    responses = wide(tables["irf"])
    assert_allclose(responses["spread"], responses["long"] - responses["rate"], atol=1e-8)
    assert summary["estimator"] == estimator
    if estimator != "two-step":
        assert "spread (long, rate)" in summary["notes"][0]


def test_a_narrow_panel_warns_of_the_factors_chosen_for_it(run):
    options = ["--policy", "rate", "--estimator", "two-step", "--lags", 1, "--draws", 2]
    summary, _ = run("favar", US_FILE, *options)
    assert summary["warnings"][0].startswith("8 factors are too many for 9 series")


def test_fred_md_goes_to_a_favar_as_downloaded(run, reference_data):
    options = [reference_data / "fred_md.csv", "--policy", "FEDFUNDS", "--slow", "INDPRO", "UNRATE"]
    options += ["--first", 1990, "--factors", 2, "--max-factors", 2, "--lags", 1, "--draws", 2]
    summary, tables = run("favar", *options, "--transform", "codes")
    assert summary["converged"] is True
    assert tables["irf"]["variable"].nunique() == 128
    assert not any("trending" in warning for warning in summary["warnings"])
    in_levels, _ = run("favar", *options, "--estimator", "two-step")
    assert any("codes, for FRED-MD" in warning for warning in in_levels["warnings"])


def test_the_bernanke_boivin_eliasz_panel_goes_to_a_favar(run, reference_data):
    slow = answer("bbe_codes.csv").query("slow == 1")["series"]
    options = ["--policy", "FYFF", "--factors", 3, "--lags", 2, "--draws", 2, "--slow", *slow]
    summary, tables = run("favar", reference_data / "bbe_data.xlsx", *options)
    assert summary["converged"] is True
    assert len(summary["set_aside"]) == 7
    assert 0.3 < wide(tables["irf"]).loc[0, "FYFF"] < 0.6


def test_a_dynare_file_gives_the_yaml_models_result_and_its_note(run, capsys):
    options = ["--fixed", "--draws", 20]
    from_yaml, _ = run("dsge-var", US_FILE, "--model", EXAMPLES / "new_keynesian.yaml", *options)
    from_mod, _ = run("dsge-var", US_FILE, "--model", EXAMPLES / "new_keynesian.mod", *options)
    key = "log_marginal_likelihood"
    assert from_mod[key] == pytest.approx(from_yaml[key], abs=1e-6)
    assert capsys.readouterr().err.count("Skipped stoch_simul") == 1
    assert "Skipped stoch_simul" in from_mod["notes"][0]


def test_a_model_without_varobs_observes_the_matching_columns_and_takes_definitions(run, tmp_path):
    path = tmp_path / "ar.mod"
    path.write_text(
        "var rate; varexo e; model(linear); rate = @{RHO}*rate(-1) + e; end;\n"
        "shocks; var e; stderr 1; end;\n"
    )
    options = ["--model", path, "--define", "RHO=0.5", "--fixed", "--lambda", "inf", "--draws", 20]
    summary, tables = run("dsge-var", US_FILE, *options)
    assert "no varobs" in summary["notes"][0]
    assert_allclose(tables["irf"]["value"], 0.5 ** np.arange(21), atol=1e-10)


def test_an_unobserved_unit_root_is_solved_and_solve_clears_the_fits_files(run, tmp_path):
    model, out = INPUTS / "unit_root.yaml", tmp_path / "out"
    summary, _ = run("dsge-var", US_FILE, "--model", model, "--fixed", "--draws", 20)
    assert summary["variables"] == ["infl"]
    assert macrorep("solve", model, "--horizon", 2, "--out", out) == 0
    assert {path.name for path in out.iterdir()} == {"irf.csv", "irf.png", "summary.json"}
    assert_allclose(wide(pd.read_csv(out / "irf.csv"))["p"], [1, 1.5, 1.75])
