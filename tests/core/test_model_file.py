"""What the reader of YAML models computes, and how it reports mistakes."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macrorep import dsge
from macrorep.errors import InputError, MacrorepError
from tests.support import ROOT

TEXT = (ROOT / "examples" / "new_keynesian.yaml").read_text()


def load(folder, text):
    (folder / "model.yaml").write_text(text, encoding="utf-8")
    return dsge.load_model(folder / "model.yaml")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("kappa*(y", "kapa*(y", r"equation 2 \(pie = .*'kapa' is not a declared"),
        ("kappa*(y - g)", "kappa*y*g", "equation 2 .*must be linear"),
        ("kappa*(y - g)", "kappa/y", "equation 2 .*y is a divisor"),
        ("kappa*(y - g)", "exp(y)", r"equation 2 .*y is inside exp\(\)"),
        ("kappa*(y - g)", "kappa*(y - g", r"equation 2 .*expected '\)' but found the end"),
        ("kappa*(y - g)", "kappa (y - g)", "equation 2 .*is an operator missing"),
        ("kappa*(y - g)", "y/(tau - 3)", "equation 2 .*not finite"),
        ("kappa*(y - g)", "(" * 500 + "y" + ")" * 500, "nested more than 60 deep"),
        ("kappa*(y - g)", "print('x')", "'print' is not a declared"),
        ("g(-1)", "g(-1.5)", "equation 4 .*timing of g must be a whole number"),
        ("g(-1)", "g(-101)", "equation 4 .*over the limit of 100 periods"),
        ("equations:", "correlations: {e_r e_x: 0.5}\nequations:", "there is no e_x"),
        ("equations:", "correlations: {e_r e_r: 0.5}\nequations:", "two different shocks"),
        ("equations:", "correlations: {e_r e_g: 1.5}\nequations:", "not form a positive definite"),
        (
            "mean: 0.8, sd: 0.1",
            "mean: 0.8, sd: 0.1, upper: 0.9",
            "rho_g: the value 0.97 is outside",
        ),
        ("mean: 0.8, sd: 0.1", "mean: 0.8, sd: 0.1, lower: 2", "rho_g: the bounds leave nothing"),
        ("mean: 0.8, sd: 0.1", "mean: 0.8, sd: inf", "rho_g: the prior's spread"),
        ("  - z = rho_z*z(-1) + e_z\n", "", "4 equations for 5 variables"),
        ("piA + 4*pie", "pie(+1)", "observable infl .*future"),
        ("beta: 0.995", "beta: 0.995\n  beta: 0.9", "line 12: .*'beta' is given twice"),
        ("beta: 0.995", "beta: 0,995", r"parameter beta \(0,995\)"),
        ("beta: 0.995", "beta: 0.995\n  y: 1", "declared twice: y"),
        ("mean: 0.8, sd: 0.1", "mean: 0.8, sd: 0.6", "parameter rho_g: a beta prior needs"),
        ("value: 0.97", "value: 1.2", "parameter rho_g: the value 1.2 is outside"),
        ("observables:", "observable:", "there is no observable"),
        ("variables:", "format: 2\nvariables:", "format 2 needs a newer macrorep"),
    ],
)
def test_a_mistake_is_reported_where_it_stands(tmp_path, old, new, message):
    assert old in TEXT
    with pytest.raises(InputError, match=f"model.yaml: .*{message}"):
        load(tmp_path, TEXT.replace(old, new))


def test_no_break_spaces_may_lay_out_a_file(tmp_path):
    text = TEXT
    for layout in (": ", "\n  - ", "\n  "):
        text = text.replace(layout, layout.replace(" ", "\N{NO-BREAK SPACE}"))
    pasted = load(tmp_path, text)
    typed = load(tmp_path, TEXT)
    assert pasted.parameters == typed.parameters
    assert pasted.priors == typed.priors
    assert np.array_equal(dsge.solve(pasted).impact, dsge.solve(typed).impact)


def larger_formulas(formulas):
    """Two formulas joined by an operator, or one put into a template."""
    operators = st.sampled_from([" + ", "-", "*", " / "])
    templates = st.sampled_from(["({})", "-{}", "exp(({})/99)", "({})^2", "-b^-2*{}"])
    joined = st.tuples(formulas, operators, formulas).map("".join)
    return joined | st.builds(str.format, templates, formulas)


ATOMS = st.sampled_from(["a", "b", "2", "0.5", "1e-1", "0"])
FORMULAS = st.recursive(ATOMS, larger_formulas, max_leaves=8)


@settings(max_examples=150)
@given(FORMULAS)
def test_arithmetic_agrees_with_python(formula):
    try:
        expected = eval(formula.replace("^", "**"), {"a": 0.7, "b": 1.3, "exp": np.exp})
    except ZeroDivisionError:
        return
    definition = {
        "variables": ["x"],
        "shocks": {"e": 1},
        "parameters": {"a": 0.7, "lambda": 1.3, "b": "lambda"},
        "equations": ["x = e"],
        "observables": {"seen": f"x + ({formula})"},
    }
    (mean,) = dsge.solve(dsge.parse_model(definition)).mean
    assert mean == pytest.approx(expected)


PIECES = st.sampled_from(
    [*"()+-*/^=:,[]{}&*!|#'\"\n 019.e", "x(+1)", "tau", "y", "1e999", "nan", "- "]
)
# Where an edit starts, how many characters it removes, and what it puts in their place.
EDITS = st.tuples(st.integers(0, len(TEXT)), st.integers(0, 8), PIECES | st.text(max_size=3))


@settings(max_examples=400)
@given(st.lists(EDITS, max_size=3))
def test_fuzzed_files_are_solved_or_refused_but_never_crash(tmp_path_factory, edits):
    text = TEXT
    for start, length, piece in edits:
        text = text[:start] + piece + text[start + length :]
    with suppress(MacrorepError):
        model = load(tmp_path_factory.getbasetemp(), text)
        assert np.isfinite(dsge.solve(model).impact).all()
