"""`macrorep fit`: read a table, call a function of `macrorep.fit`, and save its results."""

import shlex
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from macrorep import fit as methods
from macrorep._cli.file_options import READING_OPTIONS
from macrorep._cli.remarks import print_remarks
from macrorep.errors import MacrorepError
from macrorep.fit._save import REPORT, possible_files
from macrorep.output._folder import SUMMARY, require_safe
from macrorep.output._progress import showing_progress
from macrorep.output.files import sha256
from macrorep.reader import read_table
from macrorep.reader._remarks import drop_note_on_skipped_codes
from macrorep.reader._text import tidy

_FILE_OPTIONS = ("file", "restrictions", "narrative", "conditions", "model")


def fit(options: dict[str, Any], words: Sequence[str]) -> None:
    """`words` are the command line as typed, which the report repeats."""
    inputs = [options[name] for name in _FILE_OPTIONS if name in options]
    method = options.pop("method")
    folder = options.pop("out")
    source = options.pop("file")
    require_safe(folder, possible_files(), inputs)
    if method == "favar":
        options.pop("constant", None)  # The flag is accepted, but the series are always centred.
    if "define" in options:
        options["define"] = dict(options["define"])

    data = read_table(source, **_pop_reading_options(options))
    function = getattr(methods, method.replace("-", "_"))
    try:
        with showing_progress():
            results = function(data, **options)
    except MacrorepError as error:
        # What the reader assumed may be the cause.
        if _asks_for_codes(options.get("transform", [])):
            drop_note_on_skipped_codes(data)
        print_remarks(source, data.attrs.get("notes", []), data.attrs.get("warnings", []))
        raise _naming_inputs(error, inputs) from None

    results.summary["inputs"] = _hashes(inputs)
    print_remarks(source, results.summary["notes"], results.summary["warnings"])
    results = replace(results, command=shlex.join(["macrorep", *words]))
    results.save(folder)
    print(f"Wrote {folder / REPORT}, with {SUMMARY}, tables and plots beside it.")


def _pop_reading_options(options: dict[str, Any]) -> dict[str, Any]:
    """Take out the options that are for `read_table`.

    A column that another option names is read even if --columns leaves it out.
    """
    reading = {name: options.pop(name) for name in READING_OPTIONS if name in options}
    if "columns" not in reading:
        return reading
    needed = list(options.get("exogenous", []))
    needed += [options[role] for role in ("policy", "instrument") if role in options]
    columns = [tidy(name) for name in reading["columns"]]
    for name in needed:
        if tidy(name) not in columns:
            columns.append(tidy(name))
    return reading | {"columns": columns}


def _asks_for_codes(transform: Sequence[str]) -> bool:
    """Whether --transform has the word "codes", alone or as the KIND of a COL=KIND."""
    kinds = [entry.split("=")[-1] for entry in transform]
    return "codes" in kinds


def _naming_inputs(error: MacrorepError, inputs: Sequence[Path]) -> MacrorepError:
    """The error with the inputs named, unless it starts by naming the one at fault."""
    if any(str(error).startswith(f"{path}:") for path in inputs):
        return error
    files = " with ".join(str(path) for path in inputs)
    return MacrorepError(f"{files}: {error}")


def _hashes(inputs: Sequence[Path]) -> dict[str, str]:
    """Each input's hash by its file name, or by its path where two inputs share a name."""
    uses = Counter(path.name for path in inputs)
    hashes = {}
    for path in inputs:
        key = path.name if uses[path.name] == 1 else str(path)
        hashes[key] = sha256(path)
    return hashes
