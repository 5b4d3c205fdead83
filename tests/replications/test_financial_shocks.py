import numpy as np
import pytest

from tests.replications.support import run_of


def test_financial_variables_are_real_growth_from_the_first_complete_quarter(bundled):
    run, analysis = run_of(bundled, "financial_shocks")
    rates = analysis.growth_rates(run, ["gdp", "house_price"])
    real = run.data.table["house_price_adjusted"] / run.data.table["cpi_adjusted"]
    assert str(rates.index[0]) == "1373Q1"
    assert rates.loc["1380Q2", "house_price"] == pytest.approx(
        100 * np.log(real["1380Q2"] / real["1379Q2"])
    )
