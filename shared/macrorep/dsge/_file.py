"""From a model file to a `Model`, with each mistake reported where it stands."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from macrorep._checks import listed, require_names
from macrorep.dsge import _tape
from macrorep.dsge._assemble import MOST_ENTRIES, Row, Shocks, assemble
from macrorep.dsge._expression import FUNCTIONS, NAME, Parser
from macrorep.dsge._forms import CONSTANT
from macrorep.dsge._model import Model
from macrorep.dsge._priors import ParameterPrior
from macrorep.dsge._reading import at
from macrorep.dsge._yaml import read_yaml
from macrorep.errors import InputError
from macrorep.reader._text import tidy

_SECTIONS = {
    "variables": list,
    "shocks": dict,
    "parameters": dict,
    "equations": list,
    "observables": dict,
    "correlations": dict,
}
_OPTIONAL_SECTIONS = ("parameters", "observables", "correlations")


def is_dynare(path: str | Path) -> bool:
    return Path(path).suffix.lower() in (".mod", ".dyn")


def load_model(path: str | Path, *, define: Mapping[str, str | float] | None = None) -> Model:
    """Read a model from a Dynare file, named .mod or .dyn, or else from YAML.

    `define` sets Dynare's macro variables, each to a number or to the text of a macro expression.
    What a Dynare file holds besides the model is skipped, and listed in `Model.note`.
    """
    with at(str(path)):
        if is_dynare(path):
            from macrorep.dsge._dynare import read_mod

            return read_mod(Path(path), define or {})
        if define:
            raise InputError("--define sets the macro variables of a .mod file, and YAML has none")
        return parse_model(read_yaml(Path(path)))


def parse_model(definition: Mapping[str, Any]) -> Model:
    """Build a model from a mapping laid out like a model file."""
    _require_sections(definition)
    variables = tuple(definition["variables"])
    shock_names = tuple(definition["shocks"])
    parameters = definition.get("parameters", {})
    _require_valid_names([*variables, *shock_names, *parameters])
    values, priors, formulas = _read_parameters(parameters)

    tape = _tape.Tape(len(values))
    registers = {name: position for position, name in enumerate(values)}
    for name, formula in formulas.items():
        with at(f"parameter {name} ({formula})"):
            registers[name] = _register_of(formula, tape, registers)
    sizes = {}
    for name, formula in definition["shocks"].items():
        with at(f"the standard deviation of {name} ({formula})"):
            sizes[name] = _register_of(formula, tape, registers)
    correlations: dict[frozenset[str], int] = {}
    for key, formula in definition.get("correlations", {}).items():
        with at(f"the correlation of {key} ({formula})"):
            pair = _new_pair(key, shock_names, correlations)
            correlations[pair] = _register_of(formula, tape, registers)

    parser = Parser(tape, registers, variables, shock_names)
    equations = _read_equations(definition["equations"], parser)
    observables = _read_observables(definition.get("observables", {}), parser)
    shocks = Shocks(sizes, correlations)
    return assemble(tape, variables, shocks, equations, observables, values, priors)


def _register_of(formula: object, tape: _tape.Tape, parameters: Mapping[str, int]) -> int:
    """Put a formula in the parameters alone on the tape, and return the register of its value."""
    return Parser(tape, parameters).parse(_text(formula))[CONSTANT]


def _new_pair(
    key: object, shocks: tuple[str, ...], earlier_pairs: Collection[frozenset[str]]
) -> frozenset[str]:
    """The two shocks that a key of the section `correlations` names."""
    names = str(key).replace(",", " ").split()
    require_names(names, shocks, "shocks")
    pair = frozenset(names)
    if len(names) != 2 or len(pair) != 2 or pair in earlier_pairs:
        raise InputError("name two different shocks, and each pair once")
    return pair


def _read_equations(section: list[Any], parser: Parser) -> list[Row]:
    equations = []
    for number, text in enumerate(section, start=1):
        place = f"equation {number} ({text})"
        with at(place):
            form = parser.parse(_text(text), equation=True)
        equations.append(Row(place, text, form))
    return equations


def _read_observables(section: Mapping[str, Any], parser: Parser) -> dict[str, Row]:
    observables = {}
    for name, text in section.items():
        place = f"observable {name} ({text})"
        with at(place):
            form = parser.parse(_text(text))
            if any(timing > 0 for _, timing in form):
                raise InputError("an observable cannot depend on the future")
        observables[name] = Row(place, text, form)
    return observables


def _require_sections(definition: Any) -> None:
    if not isinstance(definition, Mapping):
        raise InputError(f"a model has the sections {listed(_SECTIONS)}")
    require_names(definition, [*_SECTIONS, "format"], "sections")
    if str(definition.get("format", 1)) != "1":
        raise InputError(f"format {definition['format']} needs a newer macrorep")
    for name, kind in _SECTIONS.items():
        if name in _OPTIONAL_SECTIONS and name not in definition:
            continue
        section = definition.get(name)
        if not isinstance(section, kind) or not 0 < len(section) <= MOST_ENTRIES:
            shape = "list" if kind is list else "mapping (name: value)"
            raise InputError(f"the section {name} must be a {shape} of 1 to {MOST_ENTRIES} entries")


def _require_valid_names(names: list[Any]) -> None:
    for name in names:
        if not isinstance(name, str) or not NAME.fullmatch(name) or name in FUNCTIONS:
            raise InputError(
                f"{name!r} cannot be a name: use letters, digits and _, and not {listed(FUNCTIONS)}"
            )
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise InputError(f"declared twice: {listed(repeated)}")


def _text(entry: object) -> str:
    if not isinstance(entry, str | int | float):
        raise InputError("expected a number or a formula")
    return tidy(str(entry))


def _number(entry: object) -> float | None:
    """The entry as a finite number, or None if it is not one."""
    try:
        value = float(_text(entry))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _read_parameters(
    section: Mapping[str, Any],
) -> tuple[dict[str, float], dict[str, ParameterPrior], dict[str, Any]]:
    """The values, the priors, and the formulas of the parameters that follow from others."""
    values = {}
    priors = {}
    formulas = {}
    for name, entry in section.items():
        if isinstance(entry, Mapping):
            with at(f"parameter {name}"):
                values[name], prior = _value_and_prior(entry)
            if prior:
                priors[name] = prior
            continue
        value = _number(entry)
        if value is None:
            formulas[name] = entry
        else:
            values[name] = value
    return values, priors, formulas


def _value_and_prior(entry: Mapping[str, Any]) -> tuple[float, ParameterPrior | None]:
    """Read an entry such as {value: 0.9, prior: beta, mean: 0.8, sd: 0.1}."""
    require_names(entry, ["value", "prior", "mean", "sd", "lower", "upper"], "keys")
    numbers = {key: _number_under(key, item) for key, item in entry.items() if key != "prior"}
    if set(entry) == {"value"}:
        return numbers["value"], None
    start = numbers.pop("value", None)
    # Without a family, the refusal reads "there is no prior named; choose from ...".
    family = str(entry.get("prior", "prior named"))
    prior = ParameterPrior.from_entry(family, numbers)
    if start is None:
        start = prior.mean
    lower, upper = prior.support
    if not lower < start < upper:
        raise InputError(f"the value {start} is outside what its {prior.family} prior allows")
    return start, prior


def _number_under(key: str, item: object) -> float:
    """Only a prior's standard deviation may be infinite."""
    if key == "sd" and str(item).lower() in ("inf", ".inf"):
        return math.inf
    number = _number(item)
    if number is None:
        raise InputError(f"{key} must be a number, not {item!r}")
    return number
