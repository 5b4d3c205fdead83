import numpy as np
import pytest

from replikit.monte_carlo import Share, block_resamples


def test_dependent_draws_have_a_larger_error():
    independent = np.random.default_rng(0).random(8000) < 0.5
    assert Share.of(independent).error == pytest.approx(0.5 / np.sqrt(8000), rel=0.5)
    assert Share.of(independent[:80].repeat(100)).error > 5 * Share.of(independent).error


def test_block_resamples_are_runs_that_wrap_around():
    resamples = block_resamples(10, 4, 2000, np.random.default_rng(0))
    steps = np.diff(resamples) % 10
    assert (np.delete(steps, [3, 7], axis=1) == 1).all()
    np.testing.assert_allclose(np.bincount(resamples.ravel()) / 2000, 1, atol=0.1)
