"""`macrorep solve`: a model's impulse responses, with no data."""

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from macrorep.errors import EstimationError, InputError, MacrorepError

if TYPE_CHECKING:
    from macrorep.dsge import Model, Solution

_HORIZON = 20


def register(commands: Any) -> None:
    purpose = "solve a linear model, in YAML or Dynare's .mod, and write its impulse responses"
    command = commands.add_parser(
        "solve",
        help=purpose,
        description=f"S{purpose[1:]}.",
        epilog="example: macrorep solve model.mod --out results",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    add = command.add_argument
    add("model", type=Path, metavar="MODEL", help="see docs/model-files.md and docs/dynare.md")
    add("--out", type=Path, required=True, metavar="DIR", help="where to write")
    add("--horizon", type=int, metavar="H", help=f"periods ahead (default: {_HORIZON})")
    add_define_option(add)


def add_define_option(add: Callable[..., Any]) -> None:
    purpose = "set a macro variable of a .mod file, like Dynare's -D; may be repeated"
    add("--define", action="append", type=_definition, metavar="NAME=VALUE", help=purpose)


def _definition(text: str) -> tuple[str, str]:
    found = re.fullmatch(r"\s*([A-Za-z_]\w*)\s*=(.+)", text)
    if not found:
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, not {text!r}")
    return found.group(1), found.group(2)


def load(path: Path, definitions: Sequence[tuple[str, str]]) -> "Model":
    """Read a model, and tell the user what was skipped."""
    from macrorep.dsge import load_model

    model = load_model(path, define=dict(definitions))
    if model.note:
        print(f"macrorep: note: {path}: {model.note}", file=sys.stderr)
    return model


def run(options: dict[str, Any]) -> None:
    from macrorep.dsge._responses import FILES, save_responses
    from macrorep.output.files import sha256

    path, folder, definitions = options["model"], options["out"], options.get("define", [])
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file, not a folder")
    if path.resolve() in {(folder / name).resolve() for name in FILES}:
        raise InputError(f"{path}: a result would overwrite this input: choose another --out")
    model = load(path, definitions)
    try:
        solution, warnings = _solve(model, path)
    except MacrorepError as error:
        raise type(error)(f"{path}: {error}") from None
    details = {
        "define": dict(definitions),
        "warnings": warnings,
        "inputs": {path.name: sha256(path)},
    }
    save_responses(solution, options.get("horizon", _HORIZON), folder, details)
    for warning in warnings:
        print(f"macrorep: warning: {path}: {warning}", file=sys.stderr)
    print(f"Wrote {folder / 'irf.csv'}, with a plot and summary.json beside it.")


def _solve(model: "Model", path: Path) -> tuple["Solution", list[str]]:
    """To Dynare, varobs is no part of the model, so a fault in it only earns a warning."""
    from macrorep.dsge import solve
    from macrorep.dsge._file import is_dynare

    try:
        return solve(model), []
    except EstimationError as error:
        if not is_dynare(path):
            raise
        return solve(model.observing([])), [f"a DSGE-VAR could not use this varobs: {error}"]
