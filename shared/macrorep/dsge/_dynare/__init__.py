"""Dynare's .mod files, which are parsed and never run. docs/dynare.md says what is read.

`macros` expands the text, `statements` cuts it up, `script` follows the statements to the first
that solves the model, and `build` makes a `Model` of what is then in force.
"""

from collections.abc import Mapping
from pathlib import Path

from macrorep.dsge._dynare.build import build
from macrorep.dsge._dynare.macros import Expander
from macrorep.dsge._dynare.script import Script
from macrorep.dsge._model import Model
from macrorep.errors import InputError


def read_mod(path: Path, define: Mapping[str, str | float]) -> Model:
    neighbours = {file.stem for file in path.parent.glob("*.m")}
    if f"{path.stem}_steadystate" in neighbours:
        raise InputError(
            f"Dynare would run {path.stem}_steadystate.m, which may set parameters, but MATLAB is "
            "never run: move its formulas to a steady_state_model block"
        )
    expander = Expander(path, define)
    script = Script(expander.expand(), neighbours)
    script.remarks += expander.remarks()
    return build(script)
