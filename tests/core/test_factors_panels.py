"""The field's two standard panels, as they come."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrorep import factors, var
from macrorep.reader import read_table
from tests.core.bbe import bbe_panel
from tests.support import answer

SPREADS = ["SFYGM3", "SFYGM6", "SFYGT1", "SFYGT5", "SFYGT10", "SFYAAAC", "SFYBAAC"]


@pytest.fixture(scope="module")
def bbe(reference_data):
    """Bernanke, Boivin and Eliasz's panel, and its slow series."""
    panel = bbe_panel(reference_data)
    return panel, panel.columns[answer("bbe_codes.csv")["slow"] == 1]


@pytest.fixture(scope="module")
def quarters(bbe):
    """The last 100 quarterly means, which are fewer than the series."""
    panel, slow = bbe
    return panel[:510].groupby(np.arange(510) // 3).mean()[-100:], slow


@pytest.fixture(scope="module")
def fred_md(reference_data):
    panel = read_table(reference_data / "fred_md.csv", transform="codes")
    # Output, labour and prices: the file's first 47 series, its earnings and its price indices.
    prices = panel.columns.str.contains("PPI|CPI|CUSR|CUUR|PCEPI|RG3M|WPS|CES")
    return panel, panel.columns[prices | (np.arange(panel.shape[1]) < 47)]


def standard_responses(fit, panel, horizon=12):
    (responses,) = fit.responses(horizon)
    return pd.DataFrame(responses, columns=panel.columns) / panel.std()


@pytest.mark.parametrize(
    ("name", "policy"), [("bbe", "FYFF"), ("quarters", "FYFF"), ("fred_md", "FEDFUNDS")]
)
def test_the_penalised_fit_is_near_two_step_and_inside_its_bands(name, policy, request):
    panel, slow = request.getfixturevalue(name)
    fit = factors.fit_penalised(panel, policy, 4, 4, slow=slow)
    assert fit.converged
    ours = standard_responses(fit, panel)
    two_step = standard_responses(factors.fit_two_step(panel, policy, 4, 4, slow=slow), panel)
    assert 0.6 < ours.loc[0, policy] / two_step.loc[0, policy] < 1.25  # see docs/favar.md
    assert ours.stack().corr(two_step.stack()) > 0.7
    band = var.bands(factors.posterior(fit, 100, seed=0, burn=20, thin=2).responses(12))
    (estimate,) = fit.responses(12)
    assert ((band.lower <= estimate) & (estimate <= band.upper)).mean() > 0.98


def test_the_spreads_are_set_aside_and_respond_as_their_rates_do(quarters):
    panel, slow = quarters
    fit = factors.fit_penalised(panel, "FYFF", 4, 4, slow=slow)
    assert list(fit.set_aside) == SPREADS
    responses = pd.DataFrame(fit.responses(12)[0], columns=panel.columns)
    for spread in SPREADS:
        rate = spread.removeprefix("S")
        assert_allclose(responses[spread], responses[rate] - responses["FYFF"], atol=1e-8)


def test_plain_maximum_likelihood_collapses_on_the_quarters_and_says_so(quarters):
    panel, slow = quarters
    fit = factors.fit_em(panel, "FYFF", 4, 4, slow=slow)
    assert fit.responses(0)[0, 0, panel.columns.get_loc("FYFF")] < 0.1
    assert not fit.converged
    assert "collapsing" in fit.status[0]
    assert not factors.bootstrap(fit, 3, seed=0).converged
