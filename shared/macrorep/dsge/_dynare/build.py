"""From what a file has in force to a `Model`."""

from dataclasses import replace

from macrorep._checks import listed
from macrorep.dsge import _tape
from macrorep.dsge._assemble import Row, assemble
from macrorep.dsge._dynare import formulas
from macrorep.dsge._dynare.calibration import Calibration, calibrate, error_shock
from macrorep.dsge._dynare.estimated import label
from macrorep.dsge._dynare.formulas import Evaluator, Unknown
from macrorep.dsge._dynare.script import Script
from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import Node
from macrorep.dsge._forms import CONSTANT, Linear
from macrorep.dsge._model import Model
from macrorep.dsge._reading import at
from macrorep.errors import InputError

# These tags make an equation hold only at some times.
_CHANGING_TAGS = {"static", "dynamic", "mcp", "bind", "relax"}

_Formula = tuple[str, list[str], Node]  # a line of steady_state_model: place, targets, expression


def build(script: Script) -> Model:
    if not script.blocks["model"] or not script.names["var"]:
        raise InputError("there is no var statement with a model block")
    steady = _steady_formulas(script)
    derived = {name: place for place, names, _ in steady for name in names if name in script.values}
    _require_one_meaning(script, derived)
    calibration = calibrate(script)
    values = {
        name: value
        for name, value in calibration.values.items()
        if name not in derived and not isinstance(value, Unknown)
    }
    tape = _tape.Tape(len(values))
    registers = {name: position for position, name in enumerate(values)}
    scope: dict[str, Linear | Unknown] = {
        name: value for name, value in script.values.items() if isinstance(value, Unknown)
    }
    scope |= {name: {CONSTANT: register} for name, register in registers.items()}
    scope |= _derive(tape, scope, steady, derived)
    equations = _equations(script, tape, scope)
    _require_a_shock(script, calibration)

    varobs, observables = script.names["varobs"], {}
    for name in varobs:
        measured = [name, error_shock(name)] if name in calibration.shocks else [name]
        observables[name] = Row(name, name, {(term, 0): tape.one for term in measured})
    shocks, variables = calibration.on_tape(tape, registers, varobs), tuple(script.names["var"])
    model = assemble(
        tape, variables, shocks, equations, observables, values, calibration.priors, levels=True
    )
    _remark(script, calibration, derived)
    return replace(
        model, note=script.note(), _starts=calibration.starts, _unestimable=calibration.unestimable
    )


def _steady_formulas(script: Script) -> list[_Formula]:
    found = []
    for block in script.blocks["steady_state_model"]:
        for statement in block.body:
            targets, node = formulas.parse("assignment", statement).children
            found.append((statement.place, [str(name) for name in targets.children], node))
    return found


def _require_one_meaning(script: Script, derived: dict[str, str]) -> None:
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
    tape: _tape.Tape,
    parameters: dict[str, Linear | Unknown],
    steady: list[_Formula],
    derived: dict[str, str],
) -> dict[str, Linear | Unknown]:
    """The parameters that steady_state_model sets. They follow the others, as it runs each time."""
    evaluator = Evaluator(tape)
    scope = evaluator.scope
    scope |= parameters
    for name, place in derived.items():
        scope[name] = Unknown(f"{place}: steady_state_model reads {name} before it sets it")
    for place, names, node in steady:
        try:
            if len(names) > 1:
                raise InputError("MATLAB gives these values, and is never run")
            scope |= dict.fromkeys(names, evaluator.form(node))
        except InputError as error:
            scope |= dict.fromkeys(names, formulas.blame(node, scope, f"{place}: {error}"))
    return {name: scope[name] for name in derived}


def _equations(script: Script, tape: _tape.Tape, scope: dict[str, Linear | Unknown]) -> list[Row]:
    evaluator, early = Evaluator(tape), script.names["predetermined_variables"]
    evaluator.scope |= scope
    evaluator.shifts |= {name: -1 if name in early else 0 for name in script.names["var"]}
    evaluator.shocks |= set(script.names["varexo"])
    rows = []
    for block in script.blocks["model"]:
        for statement in block.body:
            rows += _model_line(statement, evaluator, script.declared)
    return rows


def _model_line(statement: Statement, evaluator: Evaluator, declared: set[str]) -> list[Row]:
    """The equation, or nothing for a local name, which joins the evaluator's scope."""
    line = formulas.parse("model_line", statement)
    if line.data == "local":
        name, node = line.children
        with at(statement.place):
            if name in declared or name in evaluator.scope:
                raise InputError(f"declared twice: {name}")
            evaluator.scope[str(name)] = evaluator.form(node)
        return []
    tags, sides = line.children
    if changing := sorted(_CHANGING_TAGS.intersection(formulas.option_names(tags))):
        raise InputError(f"{statement.place}: the tag {listed(changing)} is not supported")
    left, right = sides.children
    with at(place := statement.place_of(sides.meta.line)):
        form = evaluator.form(left)
        if right is not None:
            form = evaluator.algebra.apply("-", form, evaluator.form(right))
    return [Row(place, " ".join(statement.text[sides.meta.start_pos :].split()), form)]


def _require_a_shock(script: Script, calibration: Calibration) -> None:
    if not any(calibration.values[label(name)] for name in script.names["varexo"]):
        command = script.command
        where = f"{command.place}: at this {command.kind}, " if command else ""
        raise InputError(
            f"{where}no shock has a variance, and deterministic simulations are not supported: "
            "give one in a shocks block"
        )


def _remark(script: Script, calibration: Calibration, derived: dict[str, str]) -> None:
    """What is as Dynare has it, but may not be what the user expects."""
    entries, remarks = script.estimated.entries, script.remarks
    if idle := [name for name in script.names["varexo"] if not calibration.values[label(name)]]:
        remarks.append(f"These shocks have no variance: {listed(idle)}")
    frozen = [
        name
        for name, sources in script.sources.items()
        if name not in entries and name not in derived and not sources.isdisjoint(entries)
    ]
    if frozen:
        remarks.append(
            "As in Dynare, these are set once and do not follow the estimated parameters that "
            f"they were worked out from: {listed(frozen)}"
        )
    if script.estimated.has_prior_weight:
        remarks.append("dsge_prior_weight is not estimated: set it with --lambda")
