import numpy as np
from pandas.testing import assert_series_equal

from tests.replications.support import run_of, with_another_future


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
