"""Dynare's .mod files, which are parsed and never run. docs/dynare.md says what is read.

`macros` expands the text, `statements` cuts it up, `script` follows the statements to the first
that solves the model, and `build` makes a `Model` of what is then in force.
"""

import re
from collections.abc import Mapping
from pathlib import Path

from macrorep.dsge._dynare.build import build
from macrorep.dsge._dynare.macros import Expander
from macrorep.dsge._dynare.script import Script
from macrorep.dsge._model import Model
from macrorep.errors import InputError

_PLAIN_MODEL = re.compile(r"\s*model\s*(\((?![^)]*linear)[^)]*\)\s*)?;", re.IGNORECASE)


def read_mod(path: Path, define: Mapping[str, str | float]) -> Model:
    expander = Expander(path, define)
    lines = expander.expand()
    try:
        script = Script(lines, _neighbours(path))
        script.remarks += expander.remarks()
        return build(script)
    except InputError as error:
        # Whatever stopped a nonlinear file first, curing that alone would not help.
        plain = next((line for line in lines if _PLAIN_MODEL.match(line.text)), None)
        if plain is None:
            raise
        raise InputError(
            f"{error}. The block at {plain.place} is not model(linear), and a nonlinear model is "
            "not supported"
        ) from None


def _neighbours(path: Path) -> set[str]:
    """The MATLAB files beside the model, by name."""
    names = {file.stem for file in path.parent.glob("*.m")}
    if f"{path.stem}_steadystate" in names:
        raise InputError(
            f"Dynare would run {path.stem}_steadystate.m, which may set parameters, but MATLAB is "
            "never run: move its formulas to a steady_state_model block"
        )
    return names
