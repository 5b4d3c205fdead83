"""The solver and the DSGE-VAR, against Dynare's answers and closed forms."""

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from macrorep import dsge, var
from macrorep._numerics.lanes import first_lane, in_every_lane
from macrorep.dsge._doubling import solve_by_doubling
from macrorep.dsge._roots import solve_by_qz
from macrorep.errors import EstimationError, InputError
from tests.support import ROOT, answer, us_data

FILE = ROOT / "examples" / "new_keynesian.yaml"
MODEL = dsge.load_model(FILE)
DYNARE = answer("dsge_dynare_solution_kalman.json")
NO_MEANS = {"gam": 0, "piA": 0, "rA": 0}
CLOSE = {"atol": 1e-6, "rtol": 0}


def problem(constant, lags, weight):
    data = us_data(lags)
    if not constant:
        data = data - [0.8, 4, 5.5]  # the model's means
    return dsge.DSGEVAR(MODEL, data, lags, weight, constant=bool(constant))


def small_model(*equations, observables=None, shocks=None):
    return dsge.parse_model(
        {
            "variables": ["x", "w"][: len(equations)],
            "shocks": shocks or {"e": 1},
            "parameters": {"a": 0.5},
            "equations": list(equations),
            "observables": observables or {"seen": "x"},
        }
    )


def assert_centred(draws, mean):
    error = draws.std(axis=0) / np.sqrt(len(draws))
    assert (np.abs(draws.mean(axis=0) - mean) < 4.5 * error).all()


def test_solution_moments_and_kalman_likelihood_match_dynare():
    solution = dsge.solve(MODEL)
    sizes = list(DYNARE["shock_sd"].values())
    assert_allclose(solution.transition, np.array(DYNARE["T"])[:5, :5], **CLOSE)
    assert_allclose(solution.impact / sizes, np.array(DYNARE["R"])[:5], **CLOSE)
    assert_allclose(solution.mean, DYNARE["steady_state"][5:], **CLOSE)
    covariances = solution.autocovariances(4)
    assert_allclose(covariances[0], np.array(DYNARE["unconditional_covariance"])[5:, 5:], **CLOSE)
    scale = np.sqrt(np.diag(covariances[0]))
    correlations = np.array(DYNARE["autocorrelation_lag1_to_4"])[:, 5:, 5:]
    assert_allclose(covariances[1:] / np.outer(scale, scale), correlations, **CLOSE)
    responses = solution.impulse_responses(19)
    for i, j in np.ndindex(3, 3):
        theirs = DYNARE["irf_one_sd_20"][f"{MODEL.observables[i]}_{MODEL.shocks[j]}"]
        assert_allclose(responses[:, i, j], theirs, **CLOSE)
    likelihood = DYNARE["kalman"]["loglik_riccati_tol_0"]
    assert_allclose(solution.log_likelihood(us_data(0)), likelihood, **CLOSE)


@pytest.mark.parametrize("row", answer("dsgevar_dynare_logml.csv").to_dict("records"))
def test_every_marginal_likelihood_matches_dynare(row):
    ours = problem(row["constant"], row["lags"], row["lambda"])
    value = ours.log_likelihood(None if row["constant"] else NO_MEANS)
    assert_allclose(value, row["log_marginal_likelihood"], **CLOSE)


@pytest.mark.parametrize(("constant", "lags"), [(1, 1), (1, 4), (0, 1), (0, 4)])
def test_var_draws_centre_on_dynares_matrices(constant, lags):
    theirs = answer("dsgevar_dynare_matrices.json")
    key = f"const{constant}_p{lags}"
    values = None if constant else NO_MEANS
    limit = problem(constant, lags, np.inf).sample(1, seed=0, parameters=values)
    assert_allclose(limit.coefficients[0], theirs[f"{key}_prior"]["Phi_star"], **CLOSE)
    assert_allclose(limit.covariance[0], theirs[f"{key}_prior"]["Sigma_star"], **CLOSE)

    draws = problem(constant, lags, 0.5).sample(40_000, seed=0, parameters=values)
    centre = theirs[f"{key}_lambda0.5"]
    assert_centred(draws.coefficients, centre["Phi_tilde"])
    rows = 1.5 * 188  # (1 + lambda) T
    regressors = 3 * lags + constant
    assert_centred(
        draws.covariance, np.array(centre["Sigma_tilde"]) * rows / (rows - regressors - 4)
    )


def test_rotation_gives_the_models_own_responses_when_it_is_a_var():
    model = small_model(
        "x = a*x(-1) - e + 2*u",
        "w = 0.9*w(+1) + x + 0.3*w(-1)/10 - u",
        shocks={"e": 1, "u": 0.5},
        observables={"ygr": "x", "infl": "w"},
    )
    identified = dsge.DSGEVAR(model, us_data(), 1, np.inf).sample(1, seed=0)
    assert_allclose(
        var.impulse_responses(identified, 8)[0], dsge.solve(model).impulse_responses(8), atol=1e-8
    )


def test_lambda_below_its_bound_is_refused_and_the_constant_counts():
    assert np.isfinite(problem(1, 4, 16 / 188).log_likelihood())
    with pytest.raises(InputError, match=r"below \(k \+ n\) / T = 16/188"):
        problem(1, 4, 15.5 / 188)


@pytest.mark.parametrize(
    ("model", "values", "error", "message"),
    [
        (MODEL, {"psi1": 0.8, "psi2": 0}, dsge.IndeterminateError, "indeterminate"),
        (MODEL, {"rho_g": 1.05}, dsge.ExplosiveError, "explosive"),
        (MODEL, {"rho_z": 1}, dsge.ExplosiveError, "unit root moves the observable ygr"),
        (MODEL, {"sd_z": 0}, dsge.StochasticSingularityError, "only 2 independent"),
        (MODEL, {"tau": 0}, EstimationError, "not finite"),
        (small_model("x = 2*x(+1) + e"), {}, dsge.IndeterminateError, "1 stable roots for 0"),
        (small_model("x + w = e", "2*x + 2*w = 2*e"), {}, dsge.IndeterminateError, "follows from"),
        (
            small_model("x = 2*x(-1) + e", "w = 2*w(+1)"),
            {},
            dsge.ExplosiveError,
            "no jump variable",
        ),
    ],
)
def test_models_with_no_usable_solution_are_told_apart(model, values, error, message):
    with pytest.raises(error, match=message):
        dsge.solve(model, values)


def test_closed_forms_including_models_that_only_qz_or_no_state_can_handle():
    forward = dsge.solve(small_model("x = 0.9*x(+1) + w", "w = a*w(-1) + e"))
    assert forward.impact[0, 0] == pytest.approx(1 / (1 - 0.45))
    # x appears only in expectation in the first equation, so the present cannot be solved for.
    awkward = dsge.solve(small_model("w(+1) = x(+1) + w - x + 0.5*w - 0.5*x", "w = a*w(-1) + e"))
    assert_allclose(awkward.impulse_responses(2)[:, 0, 0], [1, 0.5, 0.25])
    assert_allclose(dsge.solve(small_model("x = 2*e")).autocovariances(1).ravel(), [4, 0])


@settings(max_examples=200)
@given(st.integers(0, 10**6))
def test_doubling_succeeds_exactly_when_qz_does_and_agrees(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 6))
    forward = np.flatnonzero(rng.random(n) < 0.6)
    backward = np.flatnonzero(rng.random(n) < 0.6)
    matrix = 0.5 * rng.standard_normal((n, n + len(forward) + len(backward) + 3))
    matrix[:, :n] += np.eye(n)
    rule = first_lane(solve_by_doubling(in_every_lane(matrix), n, forward, backward))
    if np.isfinite(rule).all():
        assert_allclose(rule, solve_by_qz(matrix, n, forward, backward), rtol=1e-6, atol=1e-7)
    else:
        with pytest.raises((dsge.IndeterminateError, dsge.ExplosiveError)):
            solve_by_qz(matrix, n, forward, backward)


def test_parameters_are_recovered_from_simulated_data():
    solution = dsge.solve(MODEL)
    transition, impact = solution.transition, solution.impact
    rng = np.random.default_rng(0)
    x = np.zeros((1701, 5))
    for t in range(1, len(x)):
        x[t] = transition @ x[t - 1] + impact @ rng.standard_normal(3)
    y, pie, r, _, z = x[200:].T
    data = pd.DataFrame(
        {"ygr": 0.8 + np.diff(y) + z[1:], "infl": 4 + 4 * pie[1:], "rate": 5.5 + 4 * r[1:]}
    )
    definition = yaml.safe_load(FILE.read_text())
    for name in MODEL.priors:
        del definition["parameters"][name][
            "value"
        ]  # start from the priors' means, not from the truth
    blind = dsge.DSGEVAR(dsge.parse_model(definition), data, 4, 10)
    fit = dsge.estimate(blind, 40_000, seed=0)
    truth = pd.Series(MODEL.parameters)[fit.draws.columns]
    assert fit.converged
    assert (np.abs(fit.draws.mean() - truth) < 3.5 * fit.draws.std()).all()
    assert (fit.draws[["rho_r", "rho_g", "rho_z", "sd_r"]].std() < 0.03).all()
    assert 0.15 < fit.acceptance_rate < 0.35
    assert fit.log_marginal_likelihood == pytest.approx(fit.laplace, abs=0.7)
