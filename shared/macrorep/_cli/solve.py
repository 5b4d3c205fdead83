"""`macrorep solve`: a model's impulse responses, with no data."""

from pathlib import Path
from typing import Any

from macrorep import dsge
from macrorep._cli.remarks import print_remarks
from macrorep.dsge._file import is_dynare
from macrorep.dsge._responses import FILES, save_responses
from macrorep.errors import EstimationError, MacrorepError
from macrorep.output._folder import listed_files, remove_stale, require_safe
from macrorep.output.files import sha256


def solve(options: dict[str, Any]) -> None:
    path, folder = options["model"], options["out"]
    definitions = dict(options.get("define", []))
    require_safe(folder, FILES, [path])
    model = dsge.load_model(path, define=definitions)
    if model.note:
        print_remarks(path, notes=[model.note])
    try:
        solution, warnings = _solution_and_warnings(model, path)
    except MacrorepError as error:
        raise type(error)(f"{path}: {error}") from None

    model_hash = sha256(path)
    details = {"define": definitions, "warnings": warnings, "inputs": {path.name: model_hash}}
    earlier_files = listed_files(folder)
    save_responses(solution, options["horizon"], folder, details)
    remove_stale(folder, earlier_files, list(FILES), [model_hash])
    print_remarks(path, warnings=warnings)
    print(f"Wrote {folder / 'irf.csv'}, with a plot and summary.json beside it.")


def _solution_and_warnings(model: dsge.Model, path: Path) -> tuple[dsge.Solution, list[str]]:
    """In Dynare, varobs is not part of the model, so a fault in it only earns a warning."""
    try:
        return dsge.solve(model), []
    except EstimationError as error:
        if not is_dynare(path):
            raise
        solution = dsge.solve(model.observing([]))
        return solution, [f"a DSGE-VAR could not use this varobs: {error}"]
