"""Longer leads and lags, constants, correlations, unit roots and bounded priors, in YAML."""

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, stats
from statsmodels.tsa.arima_process import arma_acovf, arma_impulse_response

from macrorep import dsge
from macrorep.dsge._priors import ParameterPrior, bound, prior_table
from macrorep.dsge._roots import solve_by_qz
from macrorep.errors import EstimationError, InputError
from tests.support import ROOT, random_data, us_data

NEW_KEYNESIAN = yaml.safe_load((ROOT / "examples" / "new_keynesian.yaml").read_text())


def model_of(*equations, seen="x", **sections):
    definition = {
        "variables": ["x", "w", "p"][: len(equations)],
        "shocks": {"e": 1},
        "equations": list(equations),
        "observables": {"seen": seen},
    }
    return dsge.parse_model(definition | sections)


def with_price_level(equation="p = p(-1) + pie", **observables):
    return dsge.parse_model(
        NEW_KEYNESIAN
        | {
            "variables": [*NEW_KEYNESIAN["variables"], "p"],
            "equations": [*NEW_KEYNESIAN["equations"], equation],
            "observables": NEW_KEYNESIAN["observables"] | observables,
        }
    )


COEFFICIENTS = st.lists(st.integers(-24, 24).map(lambda count: count / 100), min_size=1, max_size=4)


@given(COEFFICIENTS, COEFFICIENTS)
def test_an_arma_with_a_constant_has_statsmodels_moments(slopes, weights):
    terms = [f"({slope})*x(-{lag})" for lag, slope in enumerate(slopes, start=1)]
    terms += [f"({weight})*e(-{lag})" for lag, weight in enumerate(weights, start=1)]
    model = model_of(f"x = 2 + e + e(+2) + {' + '.join(terms)}", seen="x(-2) + 1")
    solution = dsge.solve(model)
    ar, ma = np.r_[1, -np.array(slopes)], np.r_[1, weights]
    responses = arma_impulse_response(ar, ma, 9)
    assert model.variables == ("x",)
    assert_allclose(solution.variable_responses(8).ravel(), responses, atol=1e-12)
    assert_allclose(solution.impulse_responses(10).ravel(), np.r_[0, 0, responses], atol=1e-12)
    assert_allclose(solution.autocovariances(5).ravel(), arma_acovf(ar, ma, 6), atol=1e-10)
    assert_allclose(solution.mean, 1 + 2 / ar.sum())


def test_a_long_lead_has_its_closed_form():
    solution = dsge.solve(model_of("x = 0.8*x(+3) + w", "w = 0.5*w(-1) + e"))
    assert solution.model.auxiliaries == ("x(+1)", "x(+2)")
    assert_allclose(solution.impact[:2, 0], [1 / (1 - 0.8 * 0.5**3), 1])


def test_correlated_shocks_load_by_the_cholesky_factor():
    sizes = np.array([2, 0.5, 3])
    correlation = [[1, 0.3, -0.4], [0.3, 1, 0.6], [-0.4, 0.6, 1]]
    model = model_of(
        "x = e",
        "w = u(-1)",
        "p = v",
        shocks=dict(zip("euv", sizes.tolist(), strict=True)),
        parameters={"r": 0.3},
        correlations={"e, u": "r", "v, e": -0.4, "u v": "2*r"},
    )
    responses = dsge.solve(model).variable_responses(1).sum(axis=0)
    assert_allclose(responses, np.linalg.cholesky(np.outer(sizes, sizes) * correlation))
    with pytest.raises(EstimationError, match="not finite"):
        dsge.solve(model, {"r": 0.49})


@pytest.mark.parametrize(
    ("equation", "inflation"),
    [
        ("p = p(-1) + pie", "piA + 4*pie"),
        ("p = p(-1) + pie + piA/4", "4*(p - p(-1))"),  # it drifts
        ("p = 2*p(-1) - p(-2) + pie", "piA + 4*(p - 2*p(-1) + p(-2))"),
        ("p = -p(-1) + pie", "piA + 4*(p + p(-1))"),
    ],
)
def test_a_unit_root_that_no_observable_sees_changes_no_likelihood(equation, inflation):
    plain = dsge.parse_model(NEW_KEYNESIAN)
    wider = with_price_level(equation, infl=inflation)
    before = dsge.DSGEVAR(plain, us_data(4), 4, 1.0)
    after = dsge.DSGEVAR(wider, us_data(4), 4, 1.0)
    assert after.log_likelihood() == pytest.approx(before.log_likelihood(), abs=1e-7)
    assert after._log_likelihood_at(wider._values()) == after.log_likelihood()
    assert_allclose(after.sample(3, seed=0).impact, before.sample(3, seed=0).impact, atol=1e-7)
    by_kalman = dsge.solve(plain).log_likelihood(us_data(0))
    assert dsge.solve(wider).log_likelihood(us_data(0)) == pytest.approx(by_kalman, abs=1e-7)


def test_a_price_level_sums_inflation_by_either_method():
    model = with_price_level()
    solution, program = dsge.solve(model), model._program
    responses = solution.variable_responses(30)
    assert_allclose(responses[:, -1], responses[:, 1].cumsum(axis=0), atol=1e-10)
    by_qz = solve_by_qz(model._matrix(model._values()), 6, program.forward, program.backward, True)
    assert_allclose(solution._system.rule, by_qz, atol=1e-10)


def test_an_observable_with_a_unit_root_is_named():
    with pytest.raises(dsge.ExplosiveError, match="unit root moves the observable infl,"):
        dsge.solve(with_price_level(infl="p"))


@pytest.mark.parametrize(
    "equation", ["p = p(-1) + pie", "p(+1) - p(-1) = pie(+1) + pie + 9*(p(-1) + pie - p)"]
)
def test_a_price_level_does_not_hide_indeterminacy_or_explosion(equation):
    model = with_price_level(equation)
    dsge.solve(model)
    with pytest.raises(dsge.IndeterminateError):
        dsge.solve(model, {"psi1": 0.8, "psi2": 0})
    for root in (1.0005, 1.05):
        with pytest.raises(dsge.ExplosiveError, match="is explosive"):
            dsge.solve(model, {"rho_g": root})


def test_a_unit_root_is_told_from_one_that_looks_forward():
    with pytest.raises(dsge.IndeterminateError):
        dsge.solve(model_of("x = 2*x(+1) + e", "w = w(-1) + x"))
    # Of its many solutions, the first release gave the one that returns to zero.
    forward = dsge.solve(model_of("x = x(+1) + w", "w = 0.5*w(-1) + e", seen="x - x(-1)"))
    assert forward.impact[0, 0] == pytest.approx(2)


def test_a_root_that_strays_to_one_has_no_density_but_can_be_solved_for():
    model = dsge.parse_model(NEW_KEYNESIAN)
    problem = dsge.DSGEVAR(model, us_data(4), 4, 1.0)
    near = problem.log_likelihood({"rho_g": 1 - 1e-5})
    assert problem.log_likelihood({"rho_g": 1}) == pytest.approx(near, abs=0.01)
    assert problem._log_likelihood_at(model._values({"rho_g": 1})) == -np.inf


def test_a_model_without_observables_solves_but_meets_no_data():
    model = model_of("x = 3 + 0.5*x(-1) + e").observing([])
    assert_allclose(dsge.solve(model).variable_responses(1).ravel(), [1, 0.5])
    assert_allclose(dsge.solve(model.observing(["x"])).mean, [6])
    with pytest.raises(InputError, match="no observables"):
        dsge.DSGEVAR(model, random_data(1, 60, 0), 1, 1.0)


def moments(prior):
    """The prior's mass, mean and mean square, by integrating over its unbounded coordinate."""
    table = prior_table({"a": prior}, ["a"])
    value = np.empty(1)

    def integrand(u):
        density = np.exp(bound(np.array([u]), table, value))
        return np.nan_to_num(density) * value[0] ** np.arange(3)

    integrals, _ = integrate.quad_vec(integrand, -25, 25, points=[-3, 0, 3])
    return integrals


@pytest.mark.parametrize("family", ["normal", "beta", "gamma", "inverse_gamma", "uniform"])
def test_each_prior_has_mass_one_and_the_stated_moments(family):
    prior = ParameterPrior(family, 0.6, 0.15)
    assert_allclose(moments(prior), [1, 0.6, 0.3825], rtol=1e-6)
    value = np.empty(1)
    bound(np.array([prior.unbounded(0.5)]), prior_table({"a": prior}, ["a"]), value)
    assert value == pytest.approx([0.5])


@pytest.mark.parametrize(
    "prior",
    [
        ParameterPrior("inverse_gamma_1", 0.6, 0.15),
        ParameterPrior("beta", 0.6, 0.15, shift=-1, scale=2),
        ParameterPrior("gamma", 0.6, 0.15, shift=0.2),
    ],
)
def test_the_wider_priors_have_mass_one_and_the_stated_moments(prior):
    assert_allclose(moments(prior), [1, 0.6, 0.3825], rtol=1e-6)


@pytest.mark.parametrize("bounds", [{"lower": 0.5}, {"upper": 0.7}, {"lower": 0.5, "upper": 0.7}])
@pytest.mark.parametrize(
    ("family", "law"),
    [
        ("normal", stats.norm(0.6, 0.15)),
        ("beta", stats.beta(5.8, 5.8 * 2 / 3)),
        ("gamma", stats.gamma(16, scale=0.0375)),
        ("inverse_gamma", stats.invgamma(18, scale=10.2)),
    ],
)
def test_bounds_cut_a_prior_off_without_rescaling_it(family, law, bounds):
    entry = {"prior": family, "mean": 0.6, "sd": 0.15, **bounds}
    prior = model_of("x = a*e", parameters={"a": entry}).priors["a"]
    mass = law.cdf(bounds.get("upper", np.inf)) - law.cdf(bounds.get("lower", -np.inf))
    our_mass, _, _ = moments(prior)
    assert our_mass == pytest.approx(mass)


def test_an_inverse_gamma_may_have_an_infinite_variance():
    entry = {"prior": "inverse_gamma_1", "mean": 0.6, "sd": "inf"}
    prior = model_of("x = a*e", parameters={"a": entry}).priors["a"]
    assert_allclose(moments(prior)[:2], [1, 0.6], rtol=1e-6)
