import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from macrorep import bvar, sign, var
from macrorep.errors import EstimationError, InputError
from macrorep.reader import read_table
from macrorep.sign import _weights
from macrorep.sign._narrative import narrative_of
from tests.support import answer, random_data

DIFFUSE = bvar.Diffuse()
COLUMNS = ["shock", "period", "sign", "variable", "contribution", "through"]


def story(*rows):
    """A table of narrative restrictions, from the leading cells of each row."""
    return pd.DataFrame([dict(zip(COLUMNS, row, strict=False)) for row in rows])


def small_design(periods=40, frequency="Q"):
    data = random_data(3, periods, 4)
    return var.design(data.set_axis(pd.period_range("1990", periods=periods, freq=frequency)), 1)


def errors_from(theirs, draws, variables):
    """Our percentiles' gaps from theirs, in Monte Carlo errors of the difference."""
    cells = draws[:, theirs["horizon"], variables.get_indexer(theirs["variable"])]
    free = cells.std(axis=0) > 0
    scores = []
    for level in (16, 50, 84):
        batches = np.percentile(cells.reshape(20, -1, len(theirs)), level, axis=1)
        error = np.hypot(batches.std(axis=0, ddof=1) / np.sqrt(20), theirs[f"mcse{level}"])
        gaps = np.percentile(cells, level, axis=0) - theirs[f"q{level}"]
        scores.append(np.abs(gaps[free] / error[free]))
    return np.array(scores)


def test_zero_weights_are_the_authors_volume_elements():
    fixed = answer("zero_sign.json")["weights_of_fixed_draws"]
    impact = np.array(fixed["impact"])
    zeros = (np.abs(impact) < 1e-12).all(axis=0)
    ours = _weights.zero_log_weights(impact @ impact.swapaxes(1, 2), impact, zeros)
    assert_allclose(ours - ours[0], fixed["log_weight_minus_first"], atol=1e-6)


def test_weights_of_several_zeros_hold_the_numerical_volume_element():
    zeros = np.array([[1, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 0], [0, 1, 0, 0]], bool)
    impact = np.where(zeros, 0, np.random.default_rng(0).standard_normal((4, 4)))
    # How fast the zeros move as the structural matrix does, by central differences.
    structural = np.linalg.inv(impact)
    steps = 1e-6 * np.eye(16).reshape(16, 4, 4)
    moves = (np.linalg.inv(structural + steps) - np.linalg.inv(structural - steps))[:, zeros] / 2e-6
    blocks = [impact[zeros[:, shock], shock:] for shock in range(3)]
    square = np.linalg.det(moves.T @ moves) / np.prod([np.linalg.det(b @ b.T) for b in blocks])
    ours = _weights.zero_log_weights((impact @ impact.T)[None], impact[None], zeros)
    assert_allclose(ours, np.log(square) / 2, atol=1e-6)


def test_the_optimism_shock_matches_the_weighted_answer_only(reference_data):
    data = read_table(reference_data / "optimism.csv")
    table = pd.DataFrame({"optimism": {"productivity": "0", "stock_prices": "+"}})
    found = sign.sample(var.design(data, 4), DIFFUSE, table, 20_000, seed=0)
    share = answer("zero_sign.json")["port_T-k"]["ess_share"]
    assert found.effective_draws / 20_000 == pytest.approx(share, abs=0.01)
    assert found.warnings == ()
    responses = var.impulse_responses(found.model, 40)[..., 0]
    theirs = answer("zero_sign.csv").query("quantity == 'irf'")
    weighted = theirs.query("sigma_df == 'T-k' and weights == 'importance'")
    scores = errors_from(weighted, responses, data.columns)
    assert scores.max() < 4.5
    assert scores.mean() < 1.3
    unweighted = theirs.query("sigma_df == 'T-k' and weights == 'none'")
    assert errors_from(unweighted, responses, data.columns).max() > 10


def test_volckers_shock_matches_the_weighted_answer_only(reference_data):
    data = read_table(reference_data / "monetary.csv")
    cells = {"fedfunds": "+", "gdpdef": "-", "cprindex": "-", "bognonbr": "-"}
    found = sign.sample(
        var.design(data, 12, constant=False),
        DIFFUSE,
        pd.DataFrame({"policy": cells}),
        10_000,
        seed=0,
        through=5,
        narrative=story(("policy", "October 1979", "+", "fedfunds", "overwhelming")),
    )
    counts = answer("narrative.json")["T-k"]
    rate = counts["sign_acceptance_with_flips"] * counts["narrative_share"]
    assert found.acceptance_rate == pytest.approx(rate, rel=0.05)
    responses = var.impulse_responses(found.model, 60)[..., 0]
    theirs = answer("narrative.csv").query("sigma_df == 'T-k'")
    scores = errors_from(theirs.query("weights == 'importance'"), responses, data.columns)
    assert scores.max() < 4.5
    assert scores.mean() < 1.3
    assert errors_from(theirs.query("weights == 'none'"), responses, data.columns).max() > 6


def test_the_order_of_the_shocks_matters_only_without_the_weights(monkeypatch):
    # With as many zeros and signs on each, the shocks are drawn in the table's order.
    table = pd.DataFrame({"one": ["0", "+", ""], "two": ["+", "0", ""]}, list("abc"))

    def largest_gap():
        forward, backward = (
            sign.sample(small_design(), DIFFUSE, shocks, 40_000, seed=0).model.impact
            for shocks in (table, table[["two", "one"]])
        )
        return stats.ks_2samp(forward[:, 2], backward[:, 2, ::-1]).statistic.max()

    assert largest_gap() < 0.02
    monkeypatch.setattr(_weights, "zero_log_weights", lambda draws, *_: np.zeros(len(draws)))
    assert largest_gap() > 0.05


def test_recursive_zeros_in_any_order_give_the_cholesky_factor():
    table = pd.DataFrame(
        {"b": ["0", "+", ""], "a": ["+", "", ""], "c": ["0", "0", "+"]}, list("abc")
    )
    model = sign.sample(small_design(), DIFFUSE, table, 50, seed=0).model
    assert_allclose(model.impact[..., [1, 0, 2]], np.linalg.cholesky(model.covariance), atol=1e-10)


def test_a_shock_that_zeros_pin_down_is_not_drawn_twice_from_one_reduced_form():
    noise = np.random.default_rng(0).standard_normal((400, 2))
    design = var.design(pd.DataFrame(np.linalg.qr(noise).Q @ [[1, 0.09], [0, 1]]), 1)
    table = pd.DataFrame({"first": ["+", "-"], "second": ["0", "+"]}, ["0", "1"])
    found = sign.sample(design, DIFFUSE, table, 300, seed=0)
    assert found.acceptance_rate < 0.1
    assert found.effective_draws > 270


def contributions(responses, shocks, variable, first, last):
    """Each shock's absolute part in a forecast error. Shocks are (..., periods, n)."""
    terms = [
        responses[..., last - t, variable, :] * shocks[..., t, :] for t in range(first, last + 1)
    ]
    return np.abs(sum(terms))


def test_narrative_weights_are_inverse_probabilities():
    design = small_design()
    rng = np.random.default_rng(0)
    model = var.identify_cholesky(var.least_squares(design)).select([0] * 2000)
    rows = story(
        ("a", "1990Q2", "+", "a", "largest", "1990Q3"),
        ("b", "1990Q3", "-", "c", "overwhelming", "1990Q4"),
        ("a", "1990Q3", "-"),
        ("c", "1991Q1", "", "c", "largest"),
    )
    layout = _weights.Contributions(narrative_of(rows, design, "abc"), np.arange(3), 3)
    responses = var.impulse_responses(model, 1)
    ours = np.exp(layout.log_weights(layout.paths(model, responses), rng)).mean()

    shocks = rng.standard_normal((2_000_000, 4, 3))
    shocks = shocks[(shocks[:, 0, 0] > 0) & (shocks[:, 1, 1] < 0) & (shocks[:, 1, 0] < 0)]
    middle = contributions(responses[0], shocks, 2, 1, 2)
    passed = contributions(responses[0], shocks, 0, 0, 1).argmax(axis=1) == 0
    passed &= 2 * middle[:, 1] > middle.sum(axis=1)
    passed &= contributions(responses[0], shocks, 2, 3, 3).argmax(axis=1) == 2
    assert ours == pytest.approx(1 / passed.mean(), rel=4 / np.sqrt(passed.sum()))


def test_zeros_and_a_narrative_together_have_the_law_of_weighted_rejection():
    design = var.design(random_data(3, 40, 4) * [1, 3, 1], 1)
    rng = np.random.default_rng(0)
    reduced = bvar.sample(design, DIFFUSE, 30_000, seed=1).model
    # The first recursive shock alone moves `a`, so a zero on it leaves the other two to mix.
    normals = rng.standard_normal((len(reduced), 3, 3))
    normals[:, 0, 0] = 0
    impact = np.linalg.cholesky(reduced.covariance) @ np.linalg.qr(normals).Q
    impact *= np.sign(impact[:, [2]])
    residuals = design.y[13] - design.x[13] @ reduced.coefficients
    shocks = np.linalg.solve(impact, residuals[..., None])[..., 0]
    is_largest = np.abs(impact[:, 2] * shocks).argmax(axis=1) == 0
    impact = impact[(shocks[:, 0] > 0) & is_largest]
    trials = np.abs(impact[:, [2]] * rng.standard_normal((500, 3)))
    by_narrative = 1 / np.maximum((trials.argmax(axis=2) == 0).mean(axis=1), 1 / 500)
    by_zero = np.linalg.norm(impact[..., 0], axis=1)

    table = pd.DataFrame({"s": {"a": "0", "c": "+"}})
    rows = story(("s", design.periods[13], "+", "c", "largest"))
    ours = sign.sample(design, DIFFUSE, table, 20_000, seed=2, narrative=rows).model.impact

    def gap(weights):
        drawn = rng.choice(impact[:, 1:, 0], 100_000, p=weights / weights.sum())
        return stats.ks_2samp(ours[:, 1:, 0], drawn).statistic.max()

    assert gap(by_zero * by_narrative) < 0.03
    assert min(gap(by_zero), gap(by_narrative)) > 0.06


@settings(max_examples=20)
@given(st.integers(2, 4), st.integers(0, 2), st.integers(0, 999))
def test_every_draw_meets_its_zeros_signs_and_narrative(n, span, seed):
    rng = np.random.default_rng(seed)
    design = var.design(random_data(n, 100, seed), 1)
    # Restrictions that a recursive model with shuffled shocks is known to meet.
    point = var.identify_cholesky(var.least_squares(design))
    order = rng.permutation(n)
    responses = var.impulse_responses(point, span)[0][..., order]
    shocks = var.historical_decomposition(point).shocks[0][:, order]
    cells = np.array(["-", "0", "+"])[np.sign(responses[0]).astype(int) + 1]
    table = pd.DataFrame(np.where(rng.random((n, n)) < 0.5, cells, ""), design.variables)
    chosen = contributions(responses, shocks, 1, 9, 9 + span).argmax()
    direction = np.sign(shocks[9, chosen])
    rows = story((chosen, 10, direction, "b", "largest", 10 + span))

    model = sign.sample(design, DIFFUSE, table, 20, seed=seed, narrative=rows).model
    for symbol, value in (("+", 1), ("-", -1), ("0", 0)):
        assert (np.sign(model.impact[:, table == symbol]) == value).all()
    assert_allclose(model.impact @ model.impact.swapaxes(1, 2), model.covariance, atol=1e-8)
    drawn = var.historical_decomposition(model).shocks
    assert (np.sign(drawn[:, 9, chosen]) == direction).all()
    parts = contributions(var.impulse_responses(model, span), drawn, 1, 9, 9 + span)
    assert (parts.argmax(axis=1) == chosen).all()


@pytest.mark.parametrize("first", ["+", "0"])
def test_the_hierarchical_prior_is_taken(first):
    design = small_design()
    table = pd.DataFrame({"s": {"a": first, "b": "+"}})
    # Rotations leave the lag coefficients much as the prior has them.
    prior = bvar.Hierarchical()
    ours = sign.sample(design, prior, table, 500, seed=0).model.coefficients
    reduced = bvar.sample(design, prior, 500, seed=1).model.coefficients
    diffuse = bvar.sample(design, DIFFUSE, 500, seed=1).model.coefficients
    assert stats.ks_2samp(ours[:, 0, 0], reduced[:, 0, 0]).statistic < 0.15
    assert stats.ks_2samp(ours[:, 0, 0], diffuse[:, 0, 0]).statistic > 0.15


def test_few_effective_draws_bring_a_warning():
    table = pd.DataFrame({"s": {"a": "0", "b": "+"}})
    found = sign.sample(small_design(), DIFFUSE, table, 100, seed=0)
    (warning,) = found.warnings
    assert f"only {found.effective_draws:.0f} effective draws of 100" in warning


TWO = pd.DataFrame({"s": ["+", "+", ""], "d": ["+", "-", ""]}, list("abc"))


@pytest.mark.parametrize(
    ("table", "rows", "culprit"),
    [
        (
            TWO,
            story(("s", "1995Q1", "", "a", "largest"), ("d", "1995Q1", "", "a", "largest")),
            r"largest contribution of the shock d to a in 1995Q1 \(narrative row 1\).* held in 0",
        ),
        (TWO, story(("d", "1995Q1", "+"), ("d", "1995Q1", "-")), "sign - of the shock d in 1995Q1"),
        (TWO.assign(d="0").head(1), story(("d", "1995Q1", "", "a", "largest")), "shock d to a"),
    ],
)
def test_an_impossible_narrative_stops_and_is_named(table, rows, culprit):
    with pytest.raises(EstimationError, match=f"only 0 of .*{culprit}"):
        sign.sample(small_design(), DIFFUSE, table, 10, seed=0, narrative=rows, max_tries=10**4)


def test_a_sign_that_the_zeros_rule_out_is_named():
    design = var.design(random_data(2, 200, 0).assign(b=lambda data: data.b + 5 * data.a), 1)
    table = pd.DataFrame({"first": ["+", "-"], "second": ["0", "+"]}, list("ab"))
    with pytest.raises(EstimationError, match="b - for the shock first at horizon 0"):
        sign.sample(design, DIFFUSE, table, 10, seed=0, max_tries=10**4)


def test_zeros_are_refused_where_they_are_not_defined():
    design = small_design()
    table = pd.DataFrame({"s": ["0", "0", "+"]}, list("abc"))
    with pytest.raises(InputError, match=r"too many zeros on s, t: .* t room for 1, not 2"):
        sign.sample(design, DIFFUSE, table.assign(t=["+", "0", "0"]), 10, seed=0)
    with pytest.raises(InputError, match="hold no sign"):
        sign.sample(design, DIFFUSE, table.head(2), 10, seed=0)
    with pytest.raises(InputError, match="joint, not per-draw"):
        sign.sample(design, DIFFUSE, table, 10, seed=0, sampling="per-draw")
    with pytest.raises(InputError, match="Minnesota fixes it"):
        sign.sample(design, bvar.Minnesota(), table, 10, seed=0)
    with pytest.raises(InputError, match="not `rotate`"):
        sign.rotate(var.least_squares(design), table, seed=0)


def period_found(text, design):
    (dated,) = narrative_of(story(("s", text, "+")), design, ["s"]).signs
    return str(design.periods[dated.period])


@pytest.mark.parametrize(
    ("frequency", "spellings", "period"),
    [
        ("Q", ["1991Q4", "1991:4", "Q4 1991", "1991-10", "1991-12-31", "۱۹۹۱q۴", 1991.4], "1991Q4"),
        ("Q", ["1991.1", "1991-01", "01/02/1991"], "1991Q1"),
        ("M", ["1991:4", "1991M04", "Apr 1991", "30/04/1991", pd.Timestamp("1991-04")], "1991-04"),
        ("Y", [1995, 1995.0, "1995-12-31", pd.Period("1995")], "1995"),
    ],
)
def test_periods_are_spelled_as_in_tables(frequency, spellings, period):
    design = small_design(frequency=frequency)
    assert {period_found(text, design) for text in spellings} == {period}


def test_periods_are_found_among_timestamps_and_solar_hijri_quarters():
    data = random_data(3, 40, 4)
    stamped = var.design(data.set_axis(pd.date_range("1990", periods=40, freq="QS")), 1)
    assert period_found("1991Q3", stamped) == "1991-07-01 00:00:00"
    solar = var.design(data.set_axis(pd.period_range("1385Q1", periods=40, freq="Q")), 1)
    assert period_found("پاییز ۱۳۹۱", solar) == "1391Q3"


@pytest.mark.parametrize(
    ("frequency", "text", "message"),
    [
        ("Q", "1991-04", "either of two of the data's quarters"),
        ("M", "01/04/1991", "either of two"),
        ("M", "1991.1", "either of two"),
        ("M", "1991Q1", "not one of the data's months"),
        ("Q", "1991", "not one of the data's quarters"),
        ("Q", "1990Q1", "outside the sample, which after the lags runs from 1990Q2 to 1999Q4"),
        ("M", "Oct-91", "four-digit year"),
    ],
)
def test_periods_in_doubt_are_refused(frequency, text, message):
    with pytest.raises(InputError, match=message):
        period_found(text, small_design(frequency=frequency))


def test_narrative_files(tmp_path):
    text = "Events\nPeriod;Shock;Sign;Note;\n\n1991Q1;s;'+;a war\n1992Q1;d;-1\n1993Q1;d;Positive\n"
    (tmp_path / "events.csv").write_text(text, "utf-16")
    table = sign.read_narrative(tmp_path / "events.csv")
    assert list(table.columns) == COLUMNS
    assert table["sign"].to_dict() == {4: "+", 5: "-", 6: "+"}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("s,1991Q1,0", "the sign '0' is not"),
        ("s,,+", "needs a shock and a period"),
        ("s,1991Q1", "restricts nothing"),
        ("s,1991Q1,+,a", "give both or neither"),
        ("s,1991Q1,,a,most", "'most' is not"),
        ("s,1991Q1,+,,,1991Q2", "`through` goes with a contribution"),
        ("s,1991Q1,+,,,,why", "no column name"),
        ("s,1991Q2,,a,largest,1991Q1", "is before 1991Q2"),
        ("oil,1991Q1,+", "there is no oil; choose from s, d"),
        ("s,1991Q1,,gdp,largest", "there is no gdp"),
    ],
)
def test_bad_narrative_rows_are_named(tmp_path, row, message):
    (tmp_path / "events.csv").write_text(f"{','.join(COLUMNS)}\n{row}\n")
    with pytest.raises(InputError, match=f"events.csv: row 2.*{message}"):
        rows = sign.read_narrative(tmp_path / "events.csv")
        sign.sample(small_design(), DIFFUSE, TWO, 10, seed=0, narrative=rows)
