"""Series that are exact combinations of others."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from macrorep import factors
from macrorep.errors import InputError
from tests.support import planted_panel


@pytest.mark.parametrize(
    ("series", "spoil", "expected"),
    [
        (12, lambda p: p, {}),
        (90, lambda p: p, {}),
        (12, lambda p: p.assign(x1=(1 - 2 * p.x3)[5:]), {"x1": ("x3",)}),
        (12, lambda p: p.assign(x7=p.x1 + p.x2 - p.x4), {"x7": ("x1", "x2", "x4")}),
        (12, lambda p: p.assign(x7=(p.x8 - p.rate)[9:]), {"x7": ("x8", "rate")}),
        (12, lambda p: p.assign(x0=p.rate), {"x0": ("rate",)}),
        (
            12,
            lambda p: p.assign(x7=p.x1 + p.x2, x8=p.x1 + p.x2),
            {"x7": ("x1", "x2"), "x8": ("x7",)},
        ),
        (90, lambda p: p.assign(x80=-p.x70), {"x80": ("x70",)}),
        (90, lambda p: p.assign(x70=p.x1 + p.x40), {"x70": ("x1", "x40")}),
    ],
)
def test_exact_combinations_are_named_and_keep_their_identity(series, spoil, expected):
    planted, _, _ = planted_panel(series, 50, 0)
    panel = spoil(planted)
    fit = factors.fit_penalised(panel, "rate", 3, 1)
    assert fit.set_aside == expected
    responses = factors.posterior(fit, 3, seed=0, burn=0).responses(4)
    common = fit.common_component()
    for name, parts in expected.items():
        rows = panel[[name, *parts]].dropna().assign(constant=1.0)
        solution, *_ = np.linalg.lstsq(rows.drop(columns=name), rows[name])
        *weights, constant = solution
        whole, among = panel.columns.get_loc(name), panel.columns.get_indexer(parts)
        assert_allclose(responses[..., whole], responses[..., among] @ weights, atol=1e-9)
        assert_allclose(common[:, whole], common[:, among] @ weights + constant, atol=1e-9)


def test_the_search_can_be_skipped():
    panel, _, _ = planted_panel(12, 50, 0)
    searched = factors.fit_penalised(panel, "rate", 3, 1)
    skipped = factors.fit_penalised(panel, "rate", 3, 1, find_identities=False)
    assert_allclose(skipped.responses(4), searched.responses(4), rtol=0)
    with_sum = panel.assign(sum=panel.x0 + panel.x1)
    assert not factors.fit_penalised(with_sum, "rate", 3, 1, find_identities=False).set_aside


@settings(max_examples=8)
@given(st.sampled_from([factors.fit_penalised, factors.fit_em]), st.integers(0, 999))
def test_adding_a_spread_changes_no_other_response(estimator, seed):
    panel, slow, _ = planted_panel(14, 80, seed, missing=0.05)
    plain = estimator(panel, "rate", 3, 1, slow=slow)
    wider = estimator(panel.assign(spread=panel.x9 - panel.rate), "rate", 3, 1, slow=slow)
    assert wider.set_aside == {"spread": ("x9", "rate")}
    assert_allclose(wider.responses(6)[..., :-1], plain.responses(6), atol=1e-4)
    assert factors.bootstrap(wider, 2, seed=0).variance_shares(3).shape == (2, 3, 15)


def test_a_panel_left_too_small_says_what_was_set_aside():
    panel, _, _ = planted_panel(3, 50, 0)
    with pytest.raises(InputError, match=r"factors must .* without the exact combinations sum"):
        factors.fit_penalised(panel.assign(sum=panel.x0 + panel.x1), "rate", 3, 1)
