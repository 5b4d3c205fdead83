from numpy.testing import assert_allclose

from tests.replications.support import run_of


def test_blanchard_quah_matches_an_independent_calculation(bundled):
    run, analysis = run_of(bundled, "blanchard_quah")
    result = analysis.shocks(run)
    assert_allclose(result.shares.value[[0, 3, 9], 0, 0], [63.8, 56.0, 50.4], atol=0.05)
    assert (result.responses.value[0, 0] > 0).all()
