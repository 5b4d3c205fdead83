"""The posterior density of many points at once, and searches that start from a neighbour."""

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from macrorep import dsge
from macrorep._numerics import lane_algebra
from macrorep._numerics.lanes import LANES
from macrorep.dsge._estimate import _has_unit_roots, log_posterior
from macrorep.dsge._likelihood import log_likelihoods
from macrorep.dsge._priors import bound_rows, prior_table
from macrorep.errors import InputError
from tests.support import ROOT, us_data

DEFINITION = yaml.safe_load((ROOT / "examples" / "new_keynesian.yaml").read_text())
MODEL = dsge.parse_model(DEFINITION)
OWN_VALUES = np.array(
    [prior.unbounded(MODEL.parameters[name]) for name, prior in MODEL.priors.items()]
)


def problem(weight, model=MODEL):
    return dsge.DSGEVAR(model, us_data(2), 2, weight)


def with_variable(name, equation, inflation):
    """The same observables, with inflation read from one more variable."""
    changes = {
        "variables": [*DEFINITION["variables"], name],
        "equations": [*DEFINITION["equations"], equation],
        "observables": DEFINITION["observables"] | {"infl": inflation},
    }
    return dsge.parse_model(DEFINITION | changes)


def scattered(count):
    """So widely that the model is indeterminate at some of the points."""
    return OWN_VALUES + 0.5 * np.random.default_rng(0).standard_normal((count, len(OWN_VALUES)))


def by_lane(matrix):
    return matrix.transpose(2, 0, 1)


@given(st.integers(0, 10**6))
def test_lane_algebra_agrees_with_numpy_in_each_lane(seed):
    rng = np.random.default_rng(seed)
    n, extra = rng.integers(1, 6, 2).tolist()
    matrix = 0.1 * rng.standard_normal((n + extra, n + extra, LANES))
    matrix[rng.random(matrix.shape[:2]) < 0.4] = 0
    matrix[rng.permutation(n), np.arange(n)] += 1  # so that rows must be swapped
    stack = by_lane(matrix)

    square = np.ones_like(matrix)
    lane_algebra.multiply(matrix, matrix, square)
    assert_allclose(by_lane(square), stack @ stack, atol=1e-12)

    eliminated = matrix.copy()
    lane_algebra.eliminate(eliminated, n)
    solved = np.linalg.solve(stack[:, :n, :n], stack[:, :n, n:])
    rest = stack[:, n:, n:] - stack[:, n:, :n] @ solved
    assert_allclose(by_lane(eliminated)[:, :, n:], np.hstack([solved, rest]), atol=1e-10)

    definite = stack @ stack.swapaxes(1, 2) + np.eye(n + extra)
    factor = definite.transpose(1, 2, 0).copy()
    factor[0, 0, 3] = -1
    lane_algebra.cholesky(factor)
    expected = np.linalg.cholesky(definite)
    others = np.arange(LANES) != 3
    assert_allclose(np.tril(by_lane(factor))[others], expected[others], atol=1e-12)
    assert np.isnan(factor[-1, -1, 3])


@pytest.mark.parametrize("weight", [0.5, np.inf])
def test_points_taken_together_have_the_densities_that_they_have_alone(weight):
    ours, points = problem(weight), scattered(61)
    values = np.tile(MODEL._values(), (len(points), 1))
    log_priors = bound_rows(points, prior_table(MODEL.priors, list(MODEL.parameters)), values)
    alone = np.array([ours._log_likelihood_at(row) for row in values])
    assert 5 < np.isinf(alone).sum() < 30
    assert_allclose(log_posterior(ours)(points), log_priors + alone, rtol=1e-9)
    # A point without a solution does not push those beside it off the fast path.
    fast = log_likelihoods(values, MODEL._program, ours._sample)
    assert (np.isnan(fast) == np.isinf(alone)).all()


@pytest.mark.parametrize(
    "model",
    [
        with_variable("seen", "seen = piA + 4*pie", "seen"),
        with_variable("p", "p = p(-1) + pie + piA/4", "4*(p - p(-1))"),
    ],
    ids=["a steady state", "a drifting level"],
)
def test_another_way_to_write_the_model_has_the_same_posterior(model):
    points = scattered(11)
    expected = log_posterior(problem(1))(points)
    assert_allclose(log_posterior(problem(1, model))(points), expected, rtol=1e-8)


def test_only_a_model_with_unit_roots_is_kept_off_the_fast_path():
    with_level = with_variable("p", "p = p(-1) + pie + piA/4", "4*(p - p(-1))")
    from_dynare = dsge.load_model(ROOT / "examples" / "new_keynesian.mod")
    assert _has_unit_roots(problem(1, with_level))
    assert not _has_unit_roots(problem(1, from_dynare))


def test_the_mode_is_scipys_from_the_models_own_values_and_from_a_neighbour():
    ours = problem(2)
    density = log_posterior(ours)
    with np.errstate(invalid="ignore"):  # SciPy steps to where the density is zero
        theirs = minimize(lambda point: -density(point[None]).item(), OWN_VALUES, method="BFGS")
    cold = dsge.estimate(ours, 0, seed=0, starts=1)
    neighbour = dsge.estimate(problem(1), 0, seed=0, starts=1)
    warm = dsge.estimate(ours, 0, seed=0, starts=1, near=neighbour)
    for fit in (cold, warm):
        assert fit.start_values == pytest.approx([-theirs.fun], abs=1e-5)
    assert warm.mode == pytest.approx(cold.mode, abs=2e-3)
    assert warm.laplace == pytest.approx(cold.laplace, abs=0.01)


def with_parameter(name, entry):
    return dsge.parse_model(DEFINITION | {"parameters": DEFINITION["parameters"] | {name: entry}})


def test_a_neighbour_whose_mode_has_no_density_here_is_passed_over():
    # Under this prior, the neighbour's coordinate for psi1 stands for an indeterminate value.
    entry = {"value": 1.5, "prior": "normal", "mean": 0, "sd": 0.5}
    ours = problem(1, with_parameter("psi1", entry))
    neighbour = dsge.estimate(problem(1), 0, seed=0, starts=1)
    assert np.isinf(log_posterior(ours)(neighbour._unbounded_mode.point[None])).all()
    warm = dsge.estimate(ours, 0, seed=0, starts=1, near=neighbour)
    assert warm.mode == dsge.estimate(ours, 0, seed=0, starts=1).mode


def test_a_neighbour_with_other_parameters_is_refused():
    neighbour = dsge.estimate(problem(1), 0, seed=0, starts=1)
    with pytest.raises(InputError, match="not of the same parameters"):
        dsge.estimate(problem(1, with_parameter("tau", 3)), 0, seed=0, near=neighbour)
