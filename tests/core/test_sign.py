import numpy as np
import pandas as pd
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from macrorep import bvar, sign, var
from macrorep.errors import EstimationError, InputError
from tests.support import ROOT, answer, random_data

# Any `narrow` shock is also a `wide` one, and the most restricted column is not the first.
OVERLAPPING = pd.DataFrame(
    {"wide": ["+", "+", ""], "narrow": ["+", "+", "+"], "other": ["-", "", ""]}, list("abc")
)


def as_numbers(table):
    return (table == "+").to_numpy(int) - (table == "-").to_numpy(int)


def plain_rejection(model, table, through, seed):
    """One whole Haar matrix for each draw, with no flips and no early exit."""
    rng = np.random.default_rng(seed)
    q, r = np.linalg.qr(rng.standard_normal(model.covariance.shape))
    q = q * np.sign(np.diagonal(r, axis1=1, axis2=2))[:, None]
    responses = var.impulse_responses(var.identify_cholesky(model), through) @ q[:, None]
    passed = (responses[..., : table.shape[1]] * as_numbers(table) >= 0).all(axis=(1, 2, 3))
    return responses[passed, 0, :, : table.shape[1]], passed


def smallest_p_value(ours, theirs):
    return stats.ks_2samp(ours.reshape(len(ours), -1), theirs.reshape(len(theirs), -1)).pvalue.min()


@pytest.mark.parametrize("through", [0, 1])
def test_search_has_the_law_of_plain_rejection(through):
    model = var.least_squares(var.design(random_data(3, 100, 4), 1))
    theirs, passed = plain_rejection(model.select([0] * 1_500_000), OVERLAPPING, through, 0)
    ours = sign.rotate(model.select([0] * 20_000), OVERLAPPING, seed=1, through=through)
    assert len(theirs) > 3000
    assert smallest_p_value(ours.model.impact, theirs) > 1e-3
    assert ours.acceptance_rate == pytest.approx(2**3 * passed.mean(), rel=0.05)


def test_the_comparison_catches_a_search_that_redraws_only_the_failed_column():
    model = var.least_squares(var.design(random_data(3, 100, 4), 1))
    theirs = plain_rejection(model.select([0] * 500_000), OVERLAPPING, 0, 0)[0]
    # Such a search leaves the first column as if no other shock were restricted.
    alone = sign.rotate(model.select([0] * 20_000), OVERLAPPING[["narrow"]], seed=1)
    assert smallest_p_value(alone.model.impact[..., 0], theirs[..., 1]) < 1e-8


def test_joint_sampling_reweights_the_reduced_form_and_per_draw_does_not():
    design = var.design(random_data(3, 14, 4), 1)
    reduced = bvar.sample(design, bvar.Diffuse(), 1_000_000, seed=0).model
    impact, passed = plain_rejection(reduced, OVERLAPPING, 0, 0)
    joint, each = (
        sign.sample(design, bvar.Diffuse(), OVERLAPPING, 4000, seed=2, sampling=how).model
        for how in ("joint", "per-draw")
    )
    assert smallest_p_value(joint.impact, impact) > 1e-4
    assert smallest_p_value(joint.covariance, reduced.covariance[passed]) > 1e-4
    assert smallest_p_value(each.covariance, reduced.covariance[:20_000]) > 1e-3
    assert smallest_p_value(joint.covariance, reduced.covariance[:20_000]) < 1e-8


def test_trying_a_column_several_times_keeps_the_law_and_the_rate(monkeypatch):
    monkeypatch.setattr(sign._sample, "_plan", lambda *_: [1, 3, 2])
    design = var.design(random_data(3, 14, 4), 1)
    reduced = bvar.sample(design, bvar.Diffuse(), 1_000_000, seed=0).model
    impact, passed = plain_rejection(reduced, OVERLAPPING, 0, 0)
    ours = sign.sample(design, bvar.Diffuse(), OVERLAPPING, 40_000, seed=2, sampling="joint")
    # Neighbours may share columns, and the test wants independent draws.
    assert smallest_p_value(ours.model.impact[::5], impact) > 1e-3
    assert ours.acceptance_rate == pytest.approx(2**3 * passed.mean(), rel=0.05)


@pytest.mark.filterwarnings("ignore:Missing constructor")
def test_uhligs_responses_match_varsignr(reference_data):
    raw = rdata.read_rda(reference_data / "uhligdata.rda", constructor_dict={})["uhligdata"]
    data = pd.DataFrame(np.asarray(raw), columns=["y", "yd", "p", "i", "rnb", "rt"])
    table = pd.DataFrame({"policy": {"i": "+", "yd": "-", "p": "-", "rnb": "-"}})
    design = var.design(data, 12, constant=False)
    ours = sign.sample(design, bvar.Diffuse(), table, 8000, seed=0, through=5, sampling="joint")
    assert ours.acceptance_rate == pytest.approx(2 * 0.0275, rel=0.06)
    theirs = answer("uhlig_varsignr_irf.csv")
    responses = var.impulse_responses(ours.model, int(theirs["horizon"].max()))[..., 0]
    at = theirs["horizon"], data.columns.get_indexer(theirs["variable"])
    for level in (16, 50, 84):
        gaps = np.percentile(responses, level, axis=0)[at] - theirs[f"q{level}"]
        scores = np.abs(gaps) / (np.sqrt(2) * theirs[f"mcse{level}"])
        assert scores.max() < 5
        assert scores.mean() < 1.5


@given(
    st.integers(2, 4),
    st.integers(0, 2),
    st.sampled_from(["per-draw", "joint"]),
    st.integers(0, 999),
)
def test_every_kept_draw_meets_its_signs_and_its_covariance(n, through, sampling, seed):
    rng = np.random.default_rng(seed)
    design = var.design(random_data(n, 150, seed), 1)
    # Signs that some rotation is known to meet.
    truth = var.impulse_responses(var.identify_cholesky(var.least_squares(design)), through)[0]
    truth = np.sign(truth @ stats.ortho_group.rvs(n, random_state=rng))
    keep = (np.abs(truth.sum(axis=0)) == through + 1) & (rng.random((n, n)) < 0.6)
    if not keep.any():
        return
    cells = np.where(keep, np.where(truth[0] > 0, "+", "-"), "")
    table = pd.DataFrame(cells, design.variables).add_prefix("s")
    model = sign.sample(
        design,
        bvar.Diffuse(),
        table[::-1],
        20,
        seed=seed,
        through=through,
        sampling=sampling,
        max_tries=10**5,
    ).model
    assert len(model) == 20
    assert (var.impulse_responses(model, through) * as_numbers(table) >= 0).all()
    assert_allclose(model.impact @ model.impact.swapaxes(1, 2), model.covariance, atol=1e-8)


@pytest.mark.parametrize("sampling", ["per-draw", "joint"])
def test_impossible_restrictions_stop_and_name_the_culprit(sampling):
    rng = np.random.default_rng(0)
    data = pd.DataFrame(rng.standard_normal((2000, 2)), columns=["steady", "flips"])
    for t in range(1, 2000):
        data.iloc[t] += [0.8, -0.8] * data.iloc[t - 1]
    design = var.design(data, 1)
    slopes = np.array([[[0.8, 0], [0, -0.8], [0, 0]]])
    table = pd.DataFrame({"good": ["+", ""], "bad": ["", "+"]}, data.columns)
    message = r"only 0 of [\d,]+ rotations.*flips \+ for the shock bad at horizon 1"
    with pytest.raises(EstimationError, match=message):
        sign.rotate(
            var.VAR(design, slopes, np.eye(2)[None]), table, seed=0, through=2, max_tries=10**4
        )
    # Two shocks that both move the variables together cannot give a negative covariance.
    opposed = var.design(data.assign(flips=data["flips"] - 5 * data["steady"]), 1)
    together = pd.DataFrame("+", data.columns, ["one", "two"])
    with pytest.raises(EstimationError, match="The one that fails most"):
        sign.sample(
            opposed, bvar.Diffuse(), together, 10, seed=0, sampling=sampling, max_tries=10**4
        )


def test_median_target_is_the_brute_force_nearest_draw():
    design = var.design(random_data(3, 80, 4) * [1, 100, 0.01], 1)
    model = sign.sample(design, bvar.Diffuse(), OVERLAPPING, 300, seed=0).model
    responses = var.impulse_responses(model, 8)
    centre, spread = np.median(responses, axis=0), responses.std(axis=0)
    distances = [(((draw - centre) / spread) ** 2).sum() for draw in responses]
    assert sign.median_target(model, 8) == np.argmin(distances)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("variable,s,d\ngdp,+,+\nprices,-,\n", "utf-8"),
        ("Table 1\n;s;d\ngdp; + ;'+\n\nprices;\u2212\n", "utf-16"),
        ("variable,s,d\ngdp,1,+1\nprices,-1.0,\n", "utf-8"),
    ],
)
def test_restriction_files(tmp_path, text, encoding):
    (tmp_path / "signs.csv").write_text(text, encoding)
    table = sign.read_restrictions(tmp_path / "signs.csv")
    assert table.to_dict() == {"s": {"gdp": "+", "prices": "-"}, "d": {"gdp": "+", "prices": ""}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",s\ngdp,+\nprices,2\n", r"signs.csv: row 3 \(prices\), shock s: '2' is not"),
        (",s\ngdp,1\nprices,0\n", r"row 3 \(prices\), shock s: 0 is ambiguous.*row 2 \(gdp\)"),
        (",s\ngdp,+\ngdp,-\n", "repeat the variable gdp"),
        (",s\ngdp,+,-\n", "row 2: there are more cells than shocks"),
        ("", "found no table"),
    ],
)
def test_bad_restriction_files(tmp_path, text, message):
    (tmp_path / "signs.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        sign.read_restrictions(tmp_path / "signs.csv")


def test_numbers_in_a_dataframe_mean_what_they_do_in_a_file():
    design = var.design(random_data(3, 80, 4), 1)
    numbers = OVERLAPPING.map({"+": 1, "-": -1, "": np.nan}.get)
    first, second = (
        sign.sample(design, bvar.Diffuse(), table, 20, seed=0) for table in (OVERLAPPING, numbers)
    )
    assert_allclose(first.model.impact, second.model.impact)
    with pytest.raises(InputError, match="variable b, shock other: 0 is ambiguous"):
        sign.sample(design, bvar.Diffuse(), numbers.fillna(0), 20, seed=0)


@pytest.mark.parametrize(
    ("sampling", "tries", "last"),
    [({}, 1675, 1.017524131), ({"sampling": "joint"}, 1567, 0.215550939)],
)
def test_signs_alone_draw_what_the_first_release_drew(sampling, tries, last):
    design = var.design(random_data(3, 80, 4), 1)
    found = sign.sample(design, bvar.Diffuse(), OVERLAPPING, 300, seed=0, **sampling)
    assert found.tries == tries
    assert found.model.impact[-1, 0, 0] == pytest.approx(last)


def test_draws_that_share_a_reduced_form_count_as_one(monkeypatch):
    monkeypatch.setattr(sign._sample, "_plan", lambda *_: [5, 1, 1])
    design = var.design(random_data(3, 80, 4), 1)
    found = sign.sample(design, bvar.Diffuse(), OVERLAPPING, 500, seed=0, sampling="joint")
    counts = np.unique(found.model.covariance[:, 0, 0], return_counts=True)[1]
    assert counts.max() > 1
    assert found.effective_draws == pytest.approx(500**2 / (counts**2).sum())


def test_shocks_that_the_signs_do_not_separate_bring_a_warning():
    paper = sign.read_restrictions(ROOT / "replications" / "financial_shocks" / "model_1.csv")
    assert sign.unseparated(paper) == [
        ("supply", "investment"),
        ("supply", "financial"),
        ("demand", "monetary"),
        ("demand", "investment"),
        ("demand", "financial"),
        ("monetary", "financial"),
    ]
    design = var.design(random_data(3, 80, 4), 1)
    (warning,) = sign.sample(design, bvar.Diffuse(), OVERLAPPING, 5, seed=0).warnings
    assert "do not separate wide from narrow, wide from other" in warning
    textbook = sign.read_restrictions(ROOT / "examples" / "signs.csv").set_axis(list("abc"))
    assert sign.sample(design, bvar.Diffuse(), textbook, 5, seed=0).warnings == ()
    (warning,) = sign.sample(design, bvar.Diffuse(), textbook.assign(demand=""), 5, seed=0).warnings
    assert "no sign gives a direction to demand" in warning
    assert sign.unseparated(pd.DataFrame({"one": ["+", "0"], "two": ["+", ""]})) == []
