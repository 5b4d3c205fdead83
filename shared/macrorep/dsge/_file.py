"""From a model file to a `Model`, with each mistake reported where it stands."""

import math
from collections import Counter
from collections.abc import Mapping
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
_OPTIONAL = ("parameters", "observables", "correlations")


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
    variables, shocks = tuple(definition["variables"]), tuple(definition["shocks"])
    parameters = definition.get("parameters", {})
    _require_names([*variables, *shocks, *parameters])
    values, priors, derived = _parameters(parameters)
    tape = _tape.Tape(len(values))
    registers = {name: position for position, name in enumerate(values)}
    scalars = Parser(tape, registers)
    for name, formula in derived.items():
        with at(f"parameter {name} ({formula})"):
            registers[name] = scalars.parse(_text(formula))[CONSTANT]
    sizes = {}
    for name, formula in definition["shocks"].items():
        with at(f"the standard deviation of {name} ({formula})"):
            sizes[name] = scalars.parse(_text(formula))[CONSTANT]
    correlations = _correlations(definition.get("correlations", {}), shocks, scalars)

    parser, equations, observables = Parser(tape, registers, variables, shocks), [], {}
    for number, text in enumerate(definition["equations"], start=1):
        with at(place := f"equation {number} ({text})"):
            equations.append(Row(place, text, parser.parse(_text(text), equation=True)))
    for name, text in definition.get("observables", {}).items():
        with at(place := f"observable {name} ({text})"):
            observables[name] = Row(place, text, parser.parse(_text(text)))
            if any(timing > 0 for _, timing in observables[name].form):
                raise InputError("an observable cannot depend on the future")
    return assemble(
        tape, variables, Shocks(sizes, correlations), equations, observables, values, priors
    )


def _correlations(
    section: Mapping[str, Any], shocks: tuple[str, ...], scalars: Parser
) -> dict[frozenset[str], int]:
    correlations = {}
    for key, formula in section.items():
        with at(f"the correlation of {key} ({formula})"):
            names = str(key).replace(",", " ").split()
            require_names(names, shocks, "shocks")
            pair = frozenset(names)
            if len(names) != 2 or len(pair) != 2 or pair in correlations:
                raise InputError("name two different shocks, and each pair once")
            correlations[pair] = scalars.parse(_text(formula))[CONSTANT]
    return correlations


def _require_sections(definition: Any) -> None:
    if not isinstance(definition, Mapping):
        raise InputError(f"a model has the sections {listed(_SECTIONS)}")
    require_names(definition, [*_SECTIONS, "format"], "sections")
    if str(definition.get("format", 1)) != "1":
        raise InputError(f"format {definition['format']} needs a newer macrorep")
    for name, kind in _SECTIONS.items():
        if name in _OPTIONAL and name not in definition:
            continue
        section = definition.get(name)
        if not isinstance(section, kind) or not 0 < len(section) <= MOST_ENTRIES:
            shape = "list" if kind is list else "mapping (name: value)"
            raise InputError(f"the section {name} must be a {shape} of 1 to {MOST_ENTRIES} entries")


def _require_names(names: list[Any]) -> None:
    for name in names:
        if not isinstance(name, str) or not NAME.fullmatch(name) or name in FUNCTIONS:
            raise InputError(
                f"{name!r} cannot be a name: use letters, digits and _, and not {listed(FUNCTIONS)}"
            )
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"declared twice: {listed(repeated)}")


def _text(entry: object) -> str:
    if not isinstance(entry, str | int | float):
        raise InputError("expected a number or a formula")
    return tidy(str(entry))


def _number(entry: object) -> float | None:
    try:
        value = float(_text(entry))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def _parameters(
    section: Mapping[str, Any],
) -> tuple[dict[str, float], dict[str, ParameterPrior], dict[str, Any]]:
    """The values, the priors, and the formulas of parameters defined by others."""
    values, priors, derived = {}, {}, {}
    for name, entry in section.items():
        if isinstance(entry, Mapping):
            with at(f"parameter {name}"):
                values[name], prior = _estimated(entry)
            if prior:
                priors[name] = prior
        elif (value := _number(entry)) is not None:
            values[name] = value
        else:
            derived[name] = entry
    return values, priors, derived


def _estimated(entry: Mapping[str, Any]) -> tuple[float, ParameterPrior | None]:
    require_names(entry, ["value", "prior", "mean", "sd", "lower", "upper"], "keys")
    numbers = {}
    for key in entry.keys() - {"prior"}:
        is_infinite = key == "sd" and str(entry[key]).lower() in ("inf", ".inf")
        if (number := math.inf if is_infinite else _number(entry[key])) is None:
            raise InputError(f"{key} must be a number, not {entry[key]!r}")
        numbers[key] = number
    if set(entry) == {"value"}:
        return numbers["value"], None
    start = numbers.pop("value", None)
    prior = ParameterPrior.from_entry(str(entry.get("prior", "prior named")), numbers)
    start = prior.mean if start is None else start
    if not prior.support[0] < start < prior.support[1]:
        raise InputError(f"the value {start} is outside what its {prior.family} prior allows")
    return start, prior
