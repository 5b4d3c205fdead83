"""What the reader of Dynare files follows, skips and refuses."""

import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from macrorep import dsge
from macrorep.dsge._dynare.macros import Expander
from macrorep.errors import EstimationError, InputError, MacrorepError
from tests.support import ROOT, random_data

MODELS = ROOT / "tests" / "inputs" / "models"
TEXT = """\
var a w;
varexo e u;
parameters rho slope;
rho = 0.5;
slope = 2;
model(linear);
a = rho*a(-1) + e;
w = slope*a + u;
end;
shocks; var e = 1; end;
// more
stoch_simul(order=1);
// last
"""


def load(folder, text, **define):
    (folder / "model.mod").write_text(text, encoding="utf-8")
    return dsge.load_model(folder / "model.mod", define=define)


def edited(old, new):
    """The model with one change. "// more" stands before the model is solved, "// last" after."""
    assert old in TEXT
    return TEXT.replace(old, new)


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        # Not linear
        ("slope*a", "a*a(-1)", 8, "must be linear"),
        ("slope*a", "max(a, 0)", 8, r"a is inside max\(\)"),
        ("slope*a", "steady_state(a)*a", 8, r"steady_state\(a\) multiplies"),
        ("(linear);\na = rho*a(-1)", ";\na = a(-1)^rho", 7, "line 6 is not model.linear"),
        ("model(linear);", "load x\nmodel;", 6, "calls load.* a nonlinear model is not"),
        # Optimal policy
        ("// more", "planner_objective a^2;", 11, "optimal policy"),
        ("// last", "ramsey_model(planner_discount=0.9);", 13, "optimal policy"),
        ("// more", "osr;", 11, "optimal policy"),
        # MATLAB that the model depends on
        ("rho = 0.5;", "half = 0.5;\nrho = half;", 8, "line 5: 'half' is not a parameter"),
        ("rho = 0.5;", "rho = fzero(1);", 7, "line 4: fzero is not .* never run"),
        ("slope = 2;", "rho = f(1); slope = rho; rho = 0.5;", 8, "line 5: f is not"),
        ("rho = 0.5;", "rho = saved.rho;", 4, "unexpected '.'"),
        ("// more", "set_param_value('rho', 0.9)", 11, "calls set_param_value"),
        ("// more", "M_.params(1) = 0.9;", 11, "changes M_"),
        ("// more", "[x, M_] = deal(1, ...\n 2);", 11, "changes M_"),
        ("// more", "x = [1 2\n 3 4]; M_.Sigma_e(1, 1) = 4;", 12, "changes M_"),
        ("// more", "options_.loglinear = 1;", 11, "changes options_"),
        ("// more", "x = 1; rho = 0.9;", 11, "sets the parameter rho"),
        ("// more", "load calibration", 11, "calls load"),
        ("// more", "my_script", 11, "calls my_script"),
        ("// more", "if true my_script; end", 11, "calls my_script"),
        ("// more", "x = 2'; eval(y); z = 3';", 11, "calls eval"),
        ("// more", "error('no case is set')", 11, "calls error"),
        ("// more", "verbatim;\nM_.params(1) = 0;\nend;", 12, "changes M_"),
        ("// more", "if x(end) > 1\nrho = 0.9;\nend", 12, "MATLAB branch or loop"),
        ("// more", "for k = 1:3", 12, "MATLAB branch or loop"),
        ("// last", "steady_state_model; [rho, k] = f(1); end;", 7, "line 13: MATLAB gives"),
        # Dynare that is not supported
        ("// more", "varexo_det d;", 11, "varexo_det would change"),
        ("// more", "Sigma_e = [1 0; 0 1];", 11, "sigma_e would change"),
        ("// more", "load_params_and_steady_state('f.txt');", 11, "would change"),
        ("// last", "observation_trends; a (1); end;", 13, "would change"),
        ("// more", "initval; a = 1; e = 0.1; end;", 11, "mean is not zero"),
        ("var a", "var(deflator=z) a", 1, r"var\(deflator\) is not supported"),
        ("order=1", "order=1, loglinear", 12, "option loglinear"),
        ("w = slope", "[mcp='w > 0'] w = slope", 8, "tag mcp"),
        ("slope*a", "EXPECTATION(-1)(a)", 8, "unexpected '.'"),
        ("slope*a", "diff(a)", 8, "diff is not a variable or a supported function"),
        ("shocks;", "shocks(surprise);", 10, "only overwrite"),
        ("var e = 1;", "var e; periods 1; values 1;", 12, "no shock has a variance"),
        ("// last", "steady_state_model; rho = rho/2; end;", 7, "reads rho before it sets it"),
        ("// more", "steady_state_model; rho = 0.1; end; steady; slope = rho;", 11, "reads rho"),
        # Mistakes
        ("rho = 0.5;", "", 7, "rho has no value"),
        ("rho = 0.5;", "rho = 0.5", 5, "semicolon missing"),
        ("rho = 0.5;", "rho = 2^3^2;", 4, r"unexpected '\^'"),
        ("rho = 0.5;", "rho = 5d-1;", 4, "unexpected 'd'"),  # Dynare reads it as 5 or as 0.5
        ("rho = 0.5;", "rho = 1/0;", 7, "not finite"),
        ("var a w;", "var a w", 2, "semicolon is missing before varexo"),
        ("e u;", "e u a;", 2, "declared twice: a"),
        ("slope*a", "slop*a", 8, "'slop' is not a declared"),
        ("slope*a", "(slope\n*a", 9, "ends too soon"),
        ("slope*a", "-" * 500 + "a", 8, "nested more than 60"),
        ("a(-1)", "a(rho)", 7, "timing of a must be a whole number"),
        ("w = slope*a", "#k = a; w = k(-1)", 8, "local name k cannot take"),
        ("// more", "check\nrho = 0.9;", 11, "check lacks a bracket or its semicolon"),
        ("(order=1);", "(order=1)\nvarobs a;", 12, "lacks a bracket or its semicolon"),
        ("// more", "histval; a(0) = 1;\nshocks; var u = 1; end;", 11, "histval block has no end"),
        ("// more", "initval; rho = 0.9; end;", 11, "a parameter cannot be set"),
        ("// more", "a = 1;", 11, "a is not a parameter"),
        ("// more", "/* more", 11, "never closed"),
        ("// last", "varobs e;", 13, "'e' is not a declared variable"),
        ("var e = 1;", "var e = -1;", 10, "cannot be negative"),
        ("var e = 1;", "var e;", 10, "and then stderr"),
        ("var e = 1;", "var e = 1; var e, u = 0.1;", 10, "no variance cannot have a covariance"),
        ("var e = 1;", "var e = 1; var w = 1;", 10, "variables in varobs"),
        ("// last", "estimated_params; rho, 1, 2; end;", 13, "too many or too few"),
        ("e = 1; end;", "e = rho; end; estimated_params; rho; end;", 10, "Dynare forbids"),
        # Macros
        ("// more", "@#if 1", 11, "never closed"),
        ("// more", "@#endif", 11, "belongs to nothing"),
        ("// more", "@#if 0\n@#else if 1\n@#endif", 12, "unexpected text"),
        ("// more", "@#if nothing\n@#endif", 11, "nothing is not defined"),
        ("// more", '@#error "choose a rule"', 11, "choose a rule"),
        ("// more", '@#include "../model.mod"', 11, "in the model's folder"),
        ("// more", "@#define f(x) = x", 11, "unexpected"),
        ("// more", "@#for k in 1:1e12\n@#endfor", 11, "limit of 1,000,000 steps"),
        ("// more", "@#for k in 1:2000\n" + "%" * 999 + "\n@#endfor", 12, "limit of 1 MB"),
        ("// more", '@#define s="s"\n@#for k in 1:99\n@#define s=s+s\n@#endfor', 13, "limit"),
        ("// more", "@#for j in 1:9999\n@#for k in 1:9999\n@#endfor\n@#endfor", 12, "limit"),
        ("// more", "@#if 1\n" * 50 + "@#endif\n" * 50, 52, "nested more than 40"),
    ],
)
def test_a_refusal_gives_its_line(tmp_path, old, new, line, message):
    with pytest.raises(InputError, match=f"model.mod: line {line}: .*{message}"):
        load(tmp_path, edited(old, new))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("// more", "close all; clc\ntic, disp('rho = 0.9; M_.params(1) = 0 % load')"),
        ("// more", "x = helper(rho); [n, m] = size(M_.params');\noptions_.nograph = 1;"),
        ("// more", "if rho > 1\n error('too high')\nelse\n x = y(end);\nend"),
        ("// more", "verbatim; x = 1; end;"),
        ("// more", "parameters spare; spare = helper(1);"),
        ("// more", "initval; a = 1; e = 0; end; histval; a(0) = 1; end; steady; check;"),
        ("// more", "/* rho = 0.9;\n */ % rho = 0.9;\n;"),
        ("// last", "rho = 0.9; shocks; var u = x(1); end;\nw = oo_.irfs'\nload x\nosr;"),
        ("model(linear)", "MODEL (use_dll, LINEAR)"),
        ("model(linear)", "model"),
        ("w = slope", "end; model(linear); w = slope"),
        ("\n", "\r\n"),
        ("\n", "\r"),
    ],
)
def test_what_leaves_the_model_alone_is_skipped(tmp_path, old, new):
    responses = dsge.solve(load(tmp_path, edited(old, new))).variable_responses(1)
    assert_allclose(responses, [[[1, 0], [2, 0]], [[0.5, 0], [1, 0]]])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "cp1256", "mac-roman"])
def test_comments_may_be_in_any_encoding(tmp_path, encoding):
    text = edited("more", "Galí … مدل\x85 rho = 0.9;")
    (tmp_path / "model.mod").write_bytes(text.encode(encoding, errors="replace"))
    assert dsge.load_model(tmp_path / "model.mod").parameters["rho"] == 0.5


def test_nothing_is_run_and_one_note_says_what_was_skipped(tmp_path):
    marker = tmp_path / "marker"
    text = edited("// more", f"steady;\nsystem('touch {marker}')") + "rho = 0.9;\nplot(x)"
    assert load(tmp_path, text).note == (
        "Skipped steady, stoch_simul, later assignments, 2 lines of MATLAB. The model is the one "
        "in force at line 13 (stoch_simul). These shocks have no variance: u."
    )
    assert not marker.exists()


def test_matlab_files_beside_the_model_could_change_it(tmp_path):
    (tmp_path / "helper.m").touch()
    with pytest.raises(InputError, match="line 11: MATLAB calls helper"):
        load(tmp_path, edited("// more", "x = helper(1);"))
    (tmp_path / "model_steadystate.m").touch()
    with pytest.raises(InputError, match=r"would run model_steadystate\.m"):
        load(tmp_path, TEXT)


def test_an_included_file_keeps_its_own_line_numbers(tmp_path):
    text = edited("// more", '@#include "values.inc"')
    (tmp_path / "values.inc").write_text("rho = 0.9;")
    assert load(tmp_path, text).parameters["rho"] == 0.9
    (tmp_path / "values.inc").write_text("\nrho = ;")
    with pytest.raises(InputError, match=r"line 2 of values\.inc"):
        load(tmp_path, text)
    (tmp_path / "values.inc").write_text('@#include "values.inc"')
    with pytest.raises(InputError, match="nested more than 40"):
        load(tmp_path, text)


def test_define_comes_first_and_says_when_it_has_no_effect(tmp_path):
    text = "@#define fixed = 3\n" + edited("slope = 2", "slope = @{fixed*free}")
    model = load(tmp_path, text, fixed=5, free="1 + 1", typo=True)
    assert model.parameters["slope"] == 6
    assert re.search("overrides --define fixed.*never uses --define typo", model.note)
    with pytest.raises(InputError, match="YAML has none"):
        dsge.load_model(ROOT / "examples" / "new_keynesian.yaml", define={"beta": 1})


def test_the_first_line_may_hold_dynares_options(tmp_path):
    text = "// --+ options: nolog, -Dsize=3 +--\n@#ifndef size\n@#define size = 1\n@#endif\n"
    text += edited("slope = 2", "slope = @{size}")
    assert load(tmp_path, text).parameters["slope"] == 3
    assert load(tmp_path, text, size=4).parameters["slope"] == 4


# As Dynare 5.3's preprocessor expands them.
MACROS = {
    "1 + 2*3^2 - -4/8": "19.5",
    "-2^2": "-4",
    "1/3": "0.333333333333333",
    "1e6*1e10": "1e+16",
    "true == 1": "false",
    "[true] == [1]": "false",
    "1 < 2 && !0 || false": "true",
    '"a" + "b" != "ab"': "false",
    '"a" < "b"': "true",
    "2 in 1:3": "true",
    "5:-2:1": "[5, 3, 1]",
    "0:0.1:0.3": "[0, 0.1, 0.2]",
    "3:1": "[]",
    '[1, 2] + ["x"] - [2]': "[1, x]",
    "length([1, 2]) + mod(7, 4) + floor(1.5) + max(1, 2)": "8",
    "defined(nothing) || isempty([])": "true",
}


@pytest.mark.parametrize(("expression", "text"), MACROS.items())
def test_macro_expressions_are_dynares(tmp_path, expression, text):
    (tmp_path / "model.mod").write_text(f"@#define x = \\\\\n{expression} // why\n@{{x}}")
    assert Expander(tmp_path / "model.mod", {}).expand() == [("line 3", text)]


def estimating(folder, entries, command="estimation(datafile=x);"):
    """The model with these lines of estimated_params, and `command` in place of stoch_simul."""
    block = f"varobs a; estimated_params; {entries} end;"
    return load(folder, edited("// more\nstoch_simul(order=1);", f"{block}\n{command}"))


def dsge_var_of(model):
    return dsge.DSGEVAR(model, random_data(1, 60, 0), 1, 1.0)


@pytest.mark.parametrize(
    ("command", "rho", "size"),
    [("estimation(datafile=x);", 0.7, 0.2), ("stoch_simul;", 0.5, 0), ("", 0.5, 0.2)],
)
def test_the_first_solving_command_decides_the_values(tmp_path, command, rho, size):
    model = estimating(tmp_path, "rho, beta_pdf, 0.7, 0.1; stderr u, gamma_pdf, 0.2, 0.1;", command)
    assert (model.parameters["rho"], model.parameters["stderr u"]) == (rho, size)
    assert model._starts == {"rho": 0.7, "stderr u": 0.2}


def test_estimation_may_start_on_a_bound_and_away_from_the_calibration(tmp_path):
    model = estimating(tmp_path, "rho, 0.6, 0.6, 0.9, normal_pdf, 0.5, 0.2;", "stoch_simul;")
    assert 0.6 < dsge.estimate(dsge_var_of(model), 0, seed=0).mode["rho"] < 0.9


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ("rho, 0.4, 0, 1;", "no prior"),
        ("rho, weibull_pdf, 0.5, 0.1;", "weibull_pdf is not supported"),
        ("rho, inv_gamma_pdf, 0.5, 0.1, 0.2;", "third or fourth parameter"),
        ("rho, uniform_pdf, 0.5, 0.1, 0, 1;", "not both"),
        ("rho, beta_pdf, 0.5, 0.9;", "a beta prior needs"),
        ("rho, 0.1, 0.2, 0.9, beta_pdf, 0.5, 0.1;", "initial value 0.1 is outside"),
    ],
)
def test_a_prior_that_cannot_be_used_stops_only_estimation(tmp_path, entries, message):
    fixed = dsge_var_of(estimating(tmp_path, entries))
    assert np.isfinite(fixed.log_likelihood())
    with pytest.raises(InputError, match=f"line 11: rho cannot be estimated: .*{message}"):
        dsge.estimate(fixed, 0, seed=0)


def test_a_calibration_that_will_not_follow_its_estimated_source_is_noted(tmp_path):
    text = edited("slope = 2", "slope = 4*rho") + "estimated_params; rho, beta_pdf, .5, .1; end;"
    assert load(tmp_path, text).note.endswith("worked out from: slope.")


def test_a_mean_that_only_the_steady_state_block_gives_is_not_guessed(tmp_path):
    text = edited("a = rho*a(-1)", "a = steady_state(a) + rho*(a(-1) - steady_state(a))")
    model = load(tmp_path, text + "steady_state_model; a = 1; w = 2; end; varobs w;")
    with pytest.raises(EstimationError, match="leave the mean of the observable w open"):
        dsge.solve(model)


def test_in_a_dynare_file_every_unit_root_counts_as_stable(tmp_path):
    with pytest.raises(dsge.IndeterminateError):
        dsge.solve(load(tmp_path, edited("w = slope*a", "w = w(+1) + a")))


SAMPLES = [TEXT, *(path.read_text("latin-1") for path in sorted(MODELS.glob("*.mod")))]
WORDS = """end; var model; shocks; stderr corr beta_pdf inf nan 1e999 0 (+1) (-2) steady_state(
    /* */ // ... @{ @#if @#else @#endif @#for @#endfor @#define in verbatim; varobs e_g rho pi"""
PIECES = st.sampled_from([*"()+-*/^=:,;[]{}!|#%$'\"\n .", *WORDS.split()]) | st.text(max_size=3)


@settings(max_examples=200)
@given(st.sampled_from(SAMPLES), st.randoms(use_true_random=True), st.lists(PIECES, max_size=3))
def test_fuzzed_files_are_solved_or_refused_but_never_crash(tmp_path_factory, text, rng, pieces):
    tokens = re.findall(r"\w+|.", text, re.DOTALL)
    for piece in pieces:
        position = rng.randrange(len(tokens))
        tokens[position : position + rng.randrange(3)] = [piece]
    with suppress(MacrorepError):
        model = load(tmp_path_factory.getbasetemp(), "".join(tokens))
        assert np.isfinite(dsge.solve(model).impact).all()


def larger_macros(macros):
    """Two expressions joined by an operator, or one put into a template."""
    operators = st.sampled_from([*"+-*/^:<,", "==", "&&", " in "])
    templates = st.sampled_from(["({})", "[{}]", "-{}", "!{}", "x[{}]", "floor({})", "defined({})"])
    joined = st.tuples(macros, operators, macros).map("".join)
    return joined | st.builds(str.format, templates, macros)


MACRO_ATOMS = st.sampled_from(["0", "2", "0.5", "1e308", '"s"', "true", "[]", "x", "y"])
MACRO_FORMULAS = st.recursive(MACRO_ATOMS, larger_macros, max_leaves=5)


@settings(max_examples=150)
@given(MACRO_FORMULAS)
def test_fuzzed_macros_are_expanded_or_refused_but_never_crash(tmp_path_factory, formula):
    path = tmp_path_factory.getbasetemp() / "macro.mod"
    path.write_text(f"@{{{formula}}}")
    with suppress(InputError):
        (line,) = Expander(path, {"x": "[1, 2]"}).expand()
        assert "@" not in line.text
