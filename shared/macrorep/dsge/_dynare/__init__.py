"""Dynare's .mod files, which are parsed and never run. docs/dynare.md says what is read.

A file passes through four modules:

1. `macros` expands the macro directives, which leaves lines of plain text.
2. `statements` cuts that text into statements.
3. `script` follows the statements up to the first one that solves the model.
4. `build` makes a `Model` of what is then in force.
"""

import re
from collections.abc import Mapping
from pathlib import Path

from macrorep.dsge._dynare.build import build
from macrorep.dsge._dynare.macros import Expander
from macrorep.dsge._dynare.script import Script
from macrorep.dsge._model import Model
from macrorep.errors import InputError

# `model;`, or `model(...);` without the option linear.
_NOT_DECLARED_LINEAR = re.compile(r"\s*model\s*(\((?![^)]*linear)[^)]*\)\s*)?;", re.IGNORECASE)


def read_mod(path: Path, define: Mapping[str, str | float]) -> Model:
    expander = Expander(path, define)
    lines = expander.expand()
    try:
        _require_no_steady_state_file(path)
        script = Script(lines, _matlab_files_beside(path))
        script.remarks += expander.remarks()
        return build(script)
    except InputError as error:
        # If the model is nonlinear, curing the first fault would not help, so say that too.
        for line in lines:
            if _NOT_DECLARED_LINEAR.match(line.text):
                raise InputError(
                    f"{error}. The block at {line.place} is not model(linear), and a nonlinear "
                    "model is not supported"
                ) from None
        raise


def _matlab_files_beside(path: Path) -> set[str]:
    """Their names without .m, as MATLAB would call them."""
    return {file.stem for file in path.parent.glob("*.m")}


def _require_no_steady_state_file(path: Path) -> None:
    if f"{path.stem}_steadystate" in _matlab_files_beside(path):
        raise InputError(
            f"Dynare would run {path.stem}_steadystate.m, which may set parameters, but MATLAB is "
            "never run: move its formulas to a steady_state_model block"
        )
