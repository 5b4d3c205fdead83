"""Dynare files against Dynare's own answers, and against the same models in YAML."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrorep import dsge
from macrorep.dsge._priors import bound, prior_table
from tests.support import ROOT, answer, us_data

MODELS = ROOT / "tests" / "inputs" / "models"
PAPER = ROOT / "replications" / "dsge_var_inflation"
DYNARE = answer("dynare_mod_files.json")
CLOSE = {"atol": 1e-8, "rtol": 0}


def at_coordinate(prior, coordinate):
    """A parameter's value at one of the sampler's unbounded coordinates, and the log density."""
    value = np.empty(1)
    log_density = bound(np.array([coordinate]), prior_table({"x": prior}, ["x"]), value)
    return value.item(), log_density


def log_prior(model, values):
    """The density of the parameters themselves: the sampler's, less a numerical Jacobian."""
    step = 1e-5
    total = 0.0
    for name, prior in model.priors.items():
        coordinate = prior.unbounded(values[name])
        value, log_density = at_coordinate(prior, coordinate)
        assert value == pytest.approx(values[name])
        below, _ = at_coordinate(prior, coordinate - step)
        above, _ = at_coordinate(prior, coordinate + step)
        total += log_density - np.log(abs(above - below) / (2 * step))
    return total


def assert_same_responses(model, theirs):
    assert list(model.variables) == theirs["variables"]
    assert list(model.shocks) == theirs["shocks"]
    responses = np.transpose(theirs["responses"], (1, 2, 0))
    assert_allclose(dsge.solve(model).variable_responses(len(responses) - 1), responses, **CLOSE)


@pytest.mark.parametrize(
    ("case", "define"), [("features.mod", {}), ("features.mod smoothing=2", {"smoothing": 2})]
)
def test_a_file_with_one_of_everything_has_dynares_responses_and_means(case, define):
    model = dsge.load_model(MODELS / "features.mod", define=define)
    theirs = DYNARE[case]
    assert_same_responses(model, theirs)
    for name in ("i", "stock", "average"):
        steady = theirs["steady_state"][model.variables.index(name)]
        assert_allclose(dsge.solve(model.observing([name])).mean, [steady], **CLOSE)
    with pytest.raises(dsge.ExplosiveError, match="unit root moves the observable p, wedge,"):
        dsge.solve(model.observing(["pi", "p", "wedge"]))


def test_parameters_set_in_the_steady_state_block_follow_the_others(tmp_path):
    text = (MODELS / "features.mod").read_bytes()
    (tmp_path / "changed.mod").write_bytes(text.replace(b"beta = .99", b"beta = .9"))
    changed = dsge.solve(dsge.load_model(tmp_path / "changed.mod"))
    model = dsge.load_model(MODELS / "features.mod")
    assert "kappa" not in model.parameters
    assert_allclose(dsge.solve(model, {"beta": 0.9}).impact, changed.impact, atol=1e-12)


@pytest.mark.parametrize("noise", [False, True])
def test_starts_priors_and_likelihoods_are_dynares(noise):
    model = dsge.load_model(MODELS / "priors.mod", define={"noise": noise})
    theirs = DYNARE["priors.mod noise=true" if noise else "priors.mod"]
    assert list(model.priors) == theirs["names"]
    their_start = theirs["points"][0]
    assert_allclose([model.parameters[name] for name in model.priors], their_start)
    problem = dsge.DSGEVAR(model, us_data(4), 4, 1.0, count_presample=True)
    cases = zip(theirs["points"], theirs["log_prior"], theirs["log_likelihood"], strict=True)
    for point, prior, likelihood in cases:
        values = dict(zip(model.priors, point, strict=True))
        assert_allclose(log_prior(model, values), prior, **CLOSE)
        if noise:  # Dynare estimated this case with the Kalman filter, and the other as a DSGE-VAR.
            ours = dsge.solve(model, values).log_likelihood(us_data(0))
        else:
            ours = problem.log_likelihood(values)
        assert_allclose(ours, likelihood, **CLOSE)


def test_estimation_keeps_within_the_files_bounds():
    model = dsge.load_model(MODELS / "priors.mod")
    bounds = {
        "stderr e_g": (0.01, 3),
        "tau": (0.5, 6),
        "kappa": (0.05, np.inf),
        "psi": (1, np.inf),
        "rho_g": (0.2, 0.99),
        "drift": (-np.inf, 2),
        "pi_bar": (0.2, 3),
    }
    draws = dsge.estimate(dsge.DSGEVAR(model, us_data(4), 4, 1.0), 1000, seed=0, starts=1).draws
    for name, (lower, upper) in bounds.items():
        assert model.priors[name].support == (lower, upper)
        assert draws[name].between(lower, upper).all()
        assert draws[name].nunique() > 50


@pytest.mark.parametrize(
    ("stem", "renamed"),
    [
        (
            ROOT / "examples" / "new_keynesian",
            {f"sd_{letter}": f"stderr e_{letter}" for letter in "rgz"},
        ),
        (
            PAPER / "model",
            {"growth": "differenced"}
            | {f"sd_{name}": f"stderr {name}" for name in DYNARE["dsge_var_inflation"]["shocks"]},
        ),
    ],
)
def test_each_shipped_file_is_the_same_model_as_its_yaml(stem, renamed):
    yaml = dsge.load_model(stem.with_suffix(".yaml"))
    mod = dsge.load_model(stem.with_suffix(".mod"))

    def in_dynare(mapping):
        return {renamed.get(name, name): value for name, value in mapping.items()}

    assert mod.variables == yaml.variables + yaml.observables
    assert (mod.shocks, mod.observables) == (yaml.shocks, yaml.observables)
    assert mod.parameters == in_dynare(yaml.parameters)
    assert mod.priors == in_dynare(yaml.priors)
    assert mod._starts == in_dynare({name: yaml.parameters[name] for name in yaml.priors})
    # Moving every parameter shows that each stands in the same places.
    rng = np.random.default_rng(0)
    moved = {name: value - rng.uniform(0.001, 0.02) for name, value in yaml.parameters.items()}
    from_yaml = dsge.solve(yaml, moved)
    from_mod = dsge.solve(mod, in_dynare(moved))
    assert_allclose(from_mod.mean, from_yaml.mean, **CLOSE)
    assert_allclose(from_mod.impulse_responses(20), from_yaml.impulse_responses(20), **CLOSE)
    shared = from_mod.variable_responses(20)[:, : len(yaml.variables)]
    assert_allclose(shared, from_yaml.variable_responses(20), **CLOSE)


def test_the_papers_file_has_these_responses_and_priors_in_dynare():
    model = dsge.load_model(PAPER / "model.mod")
    theirs = DYNARE["dsge_var_inflation"]
    assert_same_responses(model, theirs)
    (point,) = theirs["points"]
    values = dict(zip(theirs["names"], point, strict=True))
    assert_allclose([log_prior(model, values)], theirs["log_prior"], **CLOSE)
