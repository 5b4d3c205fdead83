"""From a model file to a `Model`, with each mistake reported where it stands."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from macrorep._checks import listed, require_names
from macrorep.dsge import _tape
from macrorep.dsge._expression import CONSTANT, FUNCTIONS, NAME, Linear, Parser
from macrorep.dsge._model import Model, Program
from macrorep.dsge._priors import ParameterPrior
from macrorep.dsge._yaml import read_yaml
from macrorep.errors import InputError
from macrorep.reader._text import tidy

_SECTIONS = {
    "variables": list,
    "shocks": dict,
    "parameters": dict,
    "equations": list,
    "observables": dict,
}
_MOST_ENTRIES = 500


def load_model(path: str | Path) -> Model:
    """Read a model from a YAML file."""
    with _at(str(path)):
        return parse_model(read_yaml(Path(path)))


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def parse_model(definition: Mapping[str, Any]) -> Model:
    """Build a model from a mapping laid out like a model file."""
    _require_sections(definition)
    variables, shocks = tuple(definition["variables"]), tuple(definition["shocks"])
    _require_names([*variables, *shocks, *definition["parameters"]])
    values, priors, derived = _parameters(definition["parameters"])
    tape = _tape.Tape(len(values))
    registers = {name: position for position, name in enumerate(values)}
    scalars = Parser(tape, registers)
    for name, formula in derived.items():
        with _at(f"parameter {name} ({formula})"):
            registers[name] = scalars.parse(_text(formula))[CONSTANT]
    sizes = {}
    for name, formula in definition["shocks"].items():
        with _at(f"the standard deviation of {name} ({formula})"):
            sizes[name] = scalars.parse(_text(formula))[CONSTANT]

    parser, rows = Parser(tape, registers, variables, shocks), {}
    for number, text in enumerate(definition["equations"], start=1):
        with _at(place := f"equation {number} ({text})"):
            rows[place] = parser.parse(_text(text), equation=True)
            if rows[place].pop(CONSTANT, tape.zero) != tape.zero:
                raise InputError(
                    "it has a constant term: variables are deviations from the steady state, "
                    "and means belong in the observables"
                )
            if not any(name in variables for name, _ in rows[place]):
                raise InputError("it holds no variable")
    _require_square(variables, list(rows.values()))
    for name, text in definition["observables"].items():
        with _at(place := f"observable {name} ({text})"):
            rows[place] = parser.parse(_text(text))
            if any(timing > 0 for _, timing in rows[place]):
                raise InputError("an observable cannot depend on the future")

    program = _assemble(tape, variables, sizes, list(rows.values()))
    observables, equations = tuple(definition["observables"]), tuple(definition["equations"])
    model = Model(variables, shocks, observables, equations, values, priors, program)
    for place, row in zip(rows, model._matrix(model._values()), strict=True):
        if not np.isfinite(row).all():
            raise InputError(f"{place}: a coefficient is not finite at the parameters' values")
    return model


def _require_sections(definition: Any) -> None:
    if not isinstance(definition, Mapping):
        raise InputError(f"a model has the sections {listed(_SECTIONS)}")
    require_names(definition, [*_SECTIONS, "format"], "sections")
    if str(definition.get("format", 1)) != "1":
        raise InputError(f"format {definition['format']} needs a newer macrorep")
    for name, kind in _SECTIONS.items():
        section = definition.get(name)
        if not isinstance(section, kind) or not 0 < len(section) <= _MOST_ENTRIES:
            shape = "list" if kind is list else "mapping (name: value)"
            raise InputError(
                f"the section {name} must be a {shape} of 1 to {_MOST_ENTRIES} entries"
            )


def _require_names(names: list[Any]) -> None:
    for name in names:
        if not isinstance(name, str) or not NAME.fullmatch(name) or name in FUNCTIONS:
            raise InputError(
                f"{name!r} cannot be a name: use letters, digits and _, and not {listed(FUNCTIONS)}"
            )
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"declared twice: {listed(repeated)}")


def _require_square(variables: tuple[str, ...], equations: list[Linear]) -> None:
    used = {name for equation in equations for name, _ in equation}
    if unused := [name for name in variables if name not in used]:
        raise InputError(f"no equation holds {listed(unused)}")
    if len(equations) != len(variables):
        raise InputError(f"there are {len(equations)} equations for {len(variables)} variables")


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
            with _at(f"parameter {name}"):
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
        if (number := _number(entry[key])) is None:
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


def _assemble(
    tape: _tape.Tape, variables: tuple[str, ...], sizes: Mapping[str, int], rows: list[Linear]
) -> Program:
    terms = {term for row in rows for term in row}
    forward, backward = ([name for name in variables if (name, at) in terms] for at in (1, -1))
    columns = [
        *((name, 0) for name in variables),
        *((name, 1) for name in forward),
        *((name, -1) for name in backward),
        *((name, 0) for name in sizes),
        CONSTANT,
    ]
    position = {term: column for column, term in enumerate(columns)}
    entries = [
        (number, position[term], tape.step(_tape.MULTIPLY, register, sizes.get(term[0], tape.one)))
        for number, row in enumerate(rows)
        for term, register in row.items()
    ]
    return Program(
        np.array(tape.registers),
        np.array(tape.steps, np.int64).reshape(-1, 4),
        np.array(entries, np.int64),
        np.array([len(rows), len(columns)]),
        np.array([variables.index(name) for name in forward], np.int64),
        np.array([variables.index(name) for name in backward], np.int64),
    )
