from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import rdata
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from scipy.spatial.transform import Rotation

from macrorep import bvar, sign, var
from macrorep.errors import EstimationError, InputError
from macrorep.sign import _openings, _sample, _search, _search_loops
from macrorep.sign._restrictions import pattern_of
from tests.support import ROOT, answer, random_data

# Any `narrow` shock is also a `wide` one, and the most restricted column is not the first.
OVERLAPPING = pd.DataFrame(
    {"wide": ["+", "+", ""], "narrow": ["+", "+", "+"], "other": ["-", "", ""]}, list("abc")
)


def as_numbers(table):
    return (table == "+").to_numpy(int) - (table == "-").to_numpy(int)


def plain_rejection(model, rotations, through=0):
    """The impact matrices that meet `OVERLAPPING` as they stand, and which rotations gave them.

    `model` has one draw for each whole rotation, or one for them all.
    """
    recursive = var.impulse_responses(var.identify_cholesky(model), through)
    passed = np.ones(len(rotations), bool)
    for (variable, shock), wanted in np.ndenumerate(as_numbers(OVERLAPPING)):
        if wanted:
            responses = np.einsum(
                "...hk,...k->h...", recursive[:, :, variable], rotations[..., shock]
            )
            passed &= (wanted * responses > 0).all(axis=0)
    factors = np.broadcast_to(recursive[:, 0], rotations.shape)
    return factors[passed] @ rotations[passed], passed


def smallest_p_value(ours, theirs):
    flat = (draws.reshape(len(draws), -1) for draws in (ours, theirs))
    return stats.ks_2samp(*flat, method="asymp").pvalue.min()


@pytest.fixture(scope="module")
def rotations():
    """Haar matrices, 3 by 3: SciPy's uniform rotations, half of them negated into reflections."""
    rng, count = np.random.default_rng(0), 1_500_000
    return Rotation.random(count, rng).as_matrix() * rng.choice([-1, 1], (count, 1, 1))


@pytest.fixture(scope="module")
def easy():
    return var.least_squares(var.design(random_data(3, 100, 4), 1))


@pytest.fixture(scope="module")
def hard(easy):
    """So opposed are a and b that most draws need more than their own tries, and share openings."""
    covariance = np.array([[1, -0.9, 0.2], [-0.9, 1, 0], [0.2, 0, 1]])
    return replace(easy, covariance=covariance[None])


@pytest.fixture(scope="module")
def short_sample(rotations):
    """A wide posterior, and what plain rejection keeps when each draw has one rotation."""
    design = var.design(random_data(3, 14, 4), 1)
    reduced = bvar.sample(design, bvar.Diffuse(), 1_000_000, seed=0).model
    impact, passed = plain_rejection(reduced, rotations[: len(reduced)])
    return SimpleNamespace(
        design=design,
        impact=impact,
        share_passed=passed.mean(),
        covariance=reduced.covariance[passed],
        unrestricted_covariance=reduced.covariance[:20_000].copy(),
    )


@pytest.mark.parametrize("through", [0, 1])
def test_search_has_the_law_of_plain_rejection(easy, rotations, through):
    theirs, passed = plain_rejection(easy, rotations, through)
    ours = sign.rotate(easy.select([0] * 20_000), OVERLAPPING, seed=1, through=through)
    assert len(theirs) > 3000
    assert smallest_p_value(ours.model.impact, theirs) > 1e-3
    assert ours.acceptance_rate == pytest.approx(2**3 * passed.mean(), rel=0.05)


def test_the_comparison_catches_a_search_that_redraws_only_the_failed_column(easy, rotations):
    theirs, _ = plain_rejection(easy, rotations[:500_000])
    # Such a search leaves the first column as if no other shock were restricted.
    alone = sign.rotate(easy.select([0] * 20_000), OVERLAPPING[["narrow"]], seed=1)
    assert smallest_p_value(alone.model.impact[..., 0], theirs[..., 1]) < 1e-8


@pytest.fixture(scope="module")
def hard_answer(hard, rotations):
    """Plain rejection, with each column negated if need be to meet its sign on a."""
    # The factor is lower triangular, so a's response has the sign of the rotation's first row.
    turned = rotations * np.sign(rotations[:, :1]) * as_numbers(OVERLAPPING)[0]
    impact, passed = plain_rejection(hard, turned)
    return impact, passed.mean()


@pytest.mark.parametrize("columns", [1, 2])
def test_shared_openings_keep_the_law_and_the_rate(hard, hard_answer, monkeypatch, columns):
    monkeypatch.setattr(_search, "_OPENING_COLUMNS", columns)
    theirs, rate = hard_answer
    ours = sign.rotate(hard.select([0] * 6000), OVERLAPPING, seed=1)
    assert len(theirs) > 3000
    assert (1 - rate) ** _search._OWN_TRIES > 0.5
    assert smallest_p_value(ours.model.impact, theirs) > 1e-3
    assert ours.acceptance_rate == pytest.approx(rate, rel=0.06)


def test_draws_that_share_openings_are_as_precise_as_independent_ones(hard, monkeypatch):
    def variance_of_means_over_that_of_independent_draws():
        stack = hard.select([0] * 500)
        runs = np.array([sign.rotate(stack, OVERLAPPING, seed=s).model.impact for s in range(40)])
        return (len(stack) * runs.mean(axis=1).var(axis=0, ddof=1) / runs.var(axis=(0, 1))).mean()

    assert variance_of_means_over_that_of_independent_draws() < 1.4
    monkeypatch.setattr(_search.SignSearch, "_turned_at_random", lambda self, batch: batch)
    assert variance_of_means_over_that_of_independent_draws() > 20


def test_max_tries_is_exact_and_the_draws_keep_their_order(hard, hard_answer):
    _, rate = hard_answer
    scales = np.arange(1.0, 4001)[:, None, None]
    stack = replace(hard.select([0] * 4000), covariance=scales * hard.covariance)
    found = sign.rotate(stack, OVERLAPPING, seed=0, max_tries=300)
    assert found.skipped / 4000 == pytest.approx((1 - rate) ** 300, abs=0.03)
    assert len(found.model) + found.skipped == 4000
    assert (np.diff(found.model.covariance[:, 0, 0]) > 0).all()
    impact = found.model.impact
    assert_allclose(impact @ impact.swapaxes(1, 2), found.model.covariance, atol=1e-8)


def test_the_screen_lets_by_all_that_pass_and_little_else():
    rng = np.random.default_rng(0)
    rows = rng.standard_normal((50, 2, _search_loops.SCREENED, 3))
    rows /= np.linalg.norm(rows, axis=-1, keepdims=True)
    rows[:, 1, 2:] = 0
    openings = _openings.haar_columns(2, 3, 1001, rng)
    products = np.einsum("djrk,jkb->djrb", rows, openings)
    passes = ((products >= 0).all(axis=2) | (products <= 0).all(axis=2)).all(axis=1)
    promising = np.ones(passes.shape, bool)
    _search_loops.screen(np.float32(rows), np.float32(openings), (0, 1, 2), promising)
    assert promising[passes].all()
    assert 1000 < promising.sum() < 1.01 * passes.sum()


def test_joint_sampling_reweights_the_reduced_form_and_per_draw_does_not(short_sample):
    joint, per_draw = (
        sign.sample(short_sample.design, bvar.Diffuse(), OVERLAPPING, 4000, seed=2, sampling=how)
        for how in ("joint", "per-draw")
    )
    unrestricted = short_sample.unrestricted_covariance
    assert smallest_p_value(joint.model.impact, short_sample.impact) > 1e-4
    assert smallest_p_value(joint.model.covariance, short_sample.covariance) > 1e-4
    assert smallest_p_value(per_draw.model.covariance, unrestricted) > 1e-3
    assert smallest_p_value(joint.model.covariance, unrestricted) < 1e-8


def test_trying_a_column_several_times_keeps_the_law_and_the_rate(short_sample, monkeypatch):
    monkeypatch.setattr(_sample, "_plan", lambda *_: [1, 3, 2])
    design = short_sample.design
    ours = sign.sample(design, bvar.Diffuse(), OVERLAPPING, 40_000, seed=2, sampling="joint")
    # Neighbours may share columns, and the test wants independent draws.
    assert smallest_p_value(ours.model.impact[::5], short_sample.impact) > 1e-3
    assert ours.acceptance_rate == pytest.approx(2**3 * short_sample.share_passed, rel=0.05)


def test_joint_sampling_on_shared_openings_keeps_the_law_and_the_rate(hard, hard_answer):
    theirs, rate = hard_answer
    pattern = pattern_of(OVERLAPPING, hard.design.variables)
    search = _search.SignSearch(hard.design, pattern, through=0, seed=0)
    # More than one block, and room that runs out in the middle of the second.
    search.keep_all(hard.select([0] * 500), [4000, 2, 1], room=12_000)
    ours, sources = search.result()
    assert len(ours) == 12_000
    assert (np.diff(sources) >= 0).all()
    assert smallest_p_value(ours.impact[::3], theirs) > 1e-3
    assert len(ours) / search.tries == pytest.approx(rate, rel=0.06)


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
    cells = responses[:, theirs["horizon"], data.columns.get_indexer(theirs["variable"])]
    for level in (16, 50, 84):
        gaps = np.percentile(cells, level, axis=0) - theirs[f"q{level}"]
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
    same_at_all_horizons = np.abs(truth.sum(axis=0)) == through + 1
    keep = same_at_all_horizons & (rng.random((n, n)) < 0.6)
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
    values = rng.standard_normal((2000, 2))
    for t in range(1, 2000):
        values[t] += values[t - 1] * [0.8, -0.8]
    data = pd.DataFrame(values, columns=["steady", "flips"])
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
    monkeypatch.setattr(_sample, "_plan", lambda *_: [5, 1, 1])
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
