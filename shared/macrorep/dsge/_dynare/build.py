"""From what a file has in force to a `Model`."""

from dataclasses import replace
from typing import NamedTuple

from macrorep._checks import listed
from macrorep.dsge._assemble import Row, assemble
from macrorep.dsge._dynare import grammar
from macrorep.dsge._dynare.calibration import Calibration, calibrate, error_shock
from macrorep.dsge._dynare.estimated import size_name
from macrorep.dsge._dynare.formulas import Evaluator, Scope, Unknown, first_cause
from macrorep.dsge._dynare.script import Script
from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import Node
from macrorep.dsge._forms import CONSTANT
from macrorep.dsge._model import Model
from macrorep.dsge._reading import at
from macrorep.dsge._tape import Tape
from macrorep.errors import InputError

# These tags make an equation hold only at some times.
_CHANGING_TAGS = {"static", "dynamic", "mcp", "bind", "relax"}


class _SteadyLine(NamedTuple):
    """A line of steady_state_model, which gives `targets` the value of `expression`."""

    place: str
    targets: list[str]
    expression: Node


def build(script: Script) -> Model:
    """A parameter is "derived" if steady_state_model sets it. It is then a formula on the tape."""
    if not script.blocks["model"] or not script.names["var"]:
        raise InputError("there is no var statement with a model block")
    steady_lines = _steady_lines(script)
    derived = _derived_parameters(script, steady_lines)
    _require_one_meaning(script, derived)
    calibration = calibrate(script)
    values = {
        name: value
        for name, value in calibration.values.items()
        if name not in derived and not isinstance(value, Unknown)
    }

    tape = Tape(len(values))
    registers = {name: position for position, name in enumerate(values)}
    scope: Scope = {
        name: value for name, value in script.values.items() if isinstance(value, Unknown)
    }
    scope |= {name: {CONSTANT: register} for name, register in registers.items()}
    scope |= _derive(tape, scope, steady_lines, derived)
    equations = _equations(script, tape, scope)
    _require_a_shock(script, calibration)

    variables = tuple(script.names["var"])
    observables = _observables(script, calibration, tape)
    shocks = calibration.on_tape(tape, registers, script.names["varobs"])
    model = assemble(
        tape, variables, shocks, equations, observables, values, calibration.priors, levels=True
    )
    script.remarks += _surprises(script, calibration, derived)
    return replace(
        model, note=script.note(), _starts=calibration.starts, _unestimable=calibration.unestimable
    )


def _steady_lines(script: Script) -> list[_SteadyLine]:
    lines = []
    for statement in script.statements_in("steady_state_model"):
        targets, expression = grammar.parse("assignment", statement).children
        names = [str(name) for name in targets.children]
        lines.append(_SteadyLine(statement.place, names, expression))
    return lines


def _derived_parameters(script: Script, steady_lines: list[_SteadyLine]) -> dict[str, str]:
    """The parameters that steady_state_model sets, each with the last place where it does."""
    places = {}
    for line in steady_lines:
        for name in line.targets:
            if name in script.values:
                places[name] = line.place
    return places


def _require_one_meaning(script: Script, derived: dict[str, str]) -> None:
    """Refuse a parameter whose value would depend on when Dynare happens to run each block."""
    for name, place in derived.items():
        if name in script.estimated.entries:
            raise InputError(f"{place}: {name} is estimated, so steady_state_model cannot set it")
        if name in script.read_after_steady:
            raise InputError(
                f"{script.read_after_steady[name]}: this reads {name} after steady_state_model has "
                "changed it, which is not supported: write its formula here"
            )
    for name, place in script.read_by_shocks.items():
        if name in script.estimated.entries:
            raise InputError(
                f"{place}: the shocks block uses {name}, which is estimated. Dynare forbids that "
                "too: estimate the shock's stderr instead"
            )


def _derive(
    tape: Tape, parameters: Scope, steady_lines: list[_SteadyLine], derived: dict[str, str]
) -> Scope:
    """The formulas of the derived parameters.

    Dynare runs steady_state_model each time that it solves, so these follow the other parameters.
    """
    evaluator = Evaluator(tape, parameters)
    scope = evaluator.scope
    for name, place in derived.items():
        scope[name] = Unknown(f"{place}: steady_state_model reads {name} before it sets it")
    for line in steady_lines:
        try:
            if len(line.targets) > 1:
                raise InputError("MATLAB gives these values, and is never run")
            (target,) = line.targets
            scope[target] = evaluator.form(line.expression)
        except InputError as error:
            unknown = first_cause(line.expression, scope, f"{line.place}: {error}")
            scope |= dict.fromkeys(line.targets, unknown)
    return {name: scope[name] for name in derived}


def _equations(script: Script, tape: Tape, parameters: Scope) -> list[Row]:
    evaluator = Evaluator(
        tape,
        parameters,
        variables=script.names["var"],
        shocks=script.names["varexo"],
        predetermined=script.names["predetermined_variables"],
    )
    equations = []
    for statement in script.statements_in("model"):
        line = grammar.parse("model_line", statement)
        if line.data == "local":
            with at(statement.place):
                _define_local(line, evaluator, script.declared)
        else:
            equations.append(_equation(statement, line, evaluator))
    return equations


def _define_local(line: Node, evaluator: Evaluator, declared: set[str]) -> None:
    """Add the name of a line `# name = expression` to the evaluator's scope."""
    name, expression = line.children
    if name in declared or name in evaluator.scope:
        raise InputError(f"declared twice: {name}")
    evaluator.scope[str(name)] = evaluator.form(expression)


def _equation(statement: Statement, line: Node, evaluator: Evaluator) -> Row:
    tags, sides = line.children
    changing_tags = sorted(_CHANGING_TAGS.intersection(grammar.option_names(tags)))
    if changing_tags:
        raise InputError(f"{statement.place}: the tag {listed(changing_tags)} is not supported")
    left, right = sides.children
    place = statement.place_of(sides.meta.line)
    with at(place):
        form = evaluator.form(left)
        if right is not None:
            form = evaluator.algebra.apply("-", form, evaluator.form(right))
    without_tags = statement.text[sides.meta.start_pos :]
    return Row(place, " ".join(without_tags.split()), form)


def _observables(script: Script, calibration: Calibration, tape: Tape) -> dict[str, Row]:
    """Each variable of varobs, plus the error in its measurement if it has one."""
    observables = {}
    for name in script.names["varobs"]:
        form = {(name, 0): tape.one}
        if name in calibration.shocks:
            form[error_shock(name), 0] = tape.one
        observables[name] = Row(place=name, text=name, form=form)
    return observables


def _idle_shocks(script: Script, calibration: Calibration) -> list[str]:
    """The declared shocks that have no variance."""
    return [name for name in script.names["varexo"] if calibration.values[size_name(name)] == 0]


def _require_a_shock(script: Script, calibration: Calibration) -> None:
    if _idle_shocks(script, calibration) != script.names["varexo"]:
        return
    command = script.solving_command
    where = f"{command.place}: at this {command.kind}, " if command else ""
    raise InputError(
        f"{where}no shock has a variance, and deterministic simulations are not supported: "
        "give one in a shocks block"
    )


def _surprises(script: Script, calibration: Calibration, derived: dict[str, str]) -> list[str]:
    """Remarks on what was read as Dynare reads it, but may not be what the user expects."""
    remarks = []
    idle = _idle_shocks(script, calibration)
    if idle:
        remarks.append(f"These shocks have no variance: {listed(idle)}")
    estimated = script.estimated.entries
    frozen = [
        name
        for name, sources in script.sources.items()
        if name not in estimated and name not in derived and not sources.isdisjoint(estimated)
    ]
    if frozen:
        remarks.append(
            "As in Dynare, these are set once and do not follow the estimated parameters that "
            f"they were worked out from: {listed(frozen)}"
        )
    if script.estimated.has_prior_weight:
        remarks.append("dsge_prior_weight is not estimated: set it with --lambda")
    return remarks
