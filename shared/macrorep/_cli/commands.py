"""`macrorep read`, `fit` and `solve`: load, call, save."""

import shlex
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from macrorep._cli.file_options import PREPARE_OPTIONS, READER_OPTIONS
from macrorep.errors import MacrorepError
from macrorep.output._progress import showing_progress
from macrorep.output.files import sha256
from macrorep.output.tables import csv_text
from macrorep.reader import read_table
from macrorep.reader._text import tidy

_INPUT_FILES = ("file", "restrictions", "narrative", "conditions", "model")


def read(options: dict[str, Any]) -> None:
    source = options.pop("file")
    table = read_table(source, **options)
    _print_remarks(source, table.attrs)
    text = csv_text(table.reset_index(allow_duplicates=True))
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8"))


def fit(options: dict[str, Any], words: Sequence[str]) -> None:
    """`words` are the command line as typed, which the report repeats."""
    from macrorep import fit as methods
    from macrorep.fit._save import REPORT, SUMMARY, require_safe

    inputs = [options[name] for name in _INPUT_FILES if name in options]
    method, folder, source = options.pop("method"), options.pop("out"), options.pop("file")
    require_safe(folder, inputs)
    if method == "favar":
        options.pop("constant", None)
    if "define" in options:
        options["define"] = dict(options["define"])
    data = read_table(source, **_take_reading(options))
    try:
        with showing_progress():
            results = getattr(methods, method.replace("-", "_"))(data, **options)
    except MacrorepError as error:
        # What the reader assumed may be the cause.
        _print_remarks(source, data.attrs)
        raise _with_files(error, inputs) from None
    results.summary["inputs"] = _hashes(inputs)
    _print_remarks(source, results.summary)
    replace(results, command=shlex.join(["macrorep", *words])).save(folder)
    print(f"Wrote {folder / REPORT}, with {SUMMARY}, tables and plots beside it.")


def solve(options: dict[str, Any]) -> None:
    from macrorep._cli.solve import run
    from macrorep.fit._save import listed_files, remove_stale

    folder = options["out"]
    earlier = listed_files(folder)
    run(options)
    remove_stale(folder, earlier, listed_files(folder), [sha256(options["model"])])


def _take_reading(options: dict[str, Any]) -> dict[str, Any]:
    """Take out the options of `read_table`. A column that an option gives a role is read too."""
    names = [name for name in READER_OPTIONS if name in options and name not in PREPARE_OPTIONS]
    reading = {name: options.pop(name) for name in names}
    if "columns" in reading:
        roles = [options[role] for role in ("policy", "instrument") if role in options]
        chosen = [tidy(name) for name in reading["columns"]]
        needed = dict.fromkeys(tidy(name) for name in [*options.get("exogenous", []), *roles])
        reading["columns"] = [*chosen, *(name for name in needed if name not in chosen)]
    return reading


def _with_files(error: MacrorepError, inputs: Sequence[Path]) -> MacrorepError:
    """The error with the inputs named, unless it starts by naming the one at fault."""
    if str(error).startswith(tuple(f"{path}:" for path in inputs)):
        return error
    return MacrorepError(f"{' with '.join(map(str, inputs))}: {error}")


def _hashes(inputs: Sequence[Path]) -> dict[str, str]:
    """By file name, or by path where two inputs share a name."""
    names = [path.name for path in inputs]
    return {
        path.name if names.count(path.name) == 1 else str(path): sha256(path) for path in inputs
    }


def _print_remarks(source: Path, remarks: Mapping[Any, Any]) -> None:
    for kind in ("note", "warning"):
        for remark in remarks.get(f"{kind}s", []):
            print(f"macrorep: {kind}: {source}: {remark}", file=sys.stderr)
