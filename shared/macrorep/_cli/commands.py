"""`macrorep read` and `macrorep fit`: load, call, save."""

import sys
from dataclasses import fields
from pathlib import Path
from typing import Any

import pandas as pd

from macrorep._cli.file_options import READER_OPTIONS
from macrorep.errors import InputError, MacrorepError
from macrorep.output._progress import showing_progress
from macrorep.output.files import sha256
from macrorep.output.tables import csv_text
from macrorep.reader import read_table
from macrorep.reader._text import tidy


def _load(options: dict[str, Any]) -> pd.DataFrame:
    reading = {name: options.pop(name) for name in READER_OPTIONS if name in options}
    return read_table(options.pop("file"), **reading)


def read(options: dict[str, Any]) -> None:
    table = _load(options)
    text = csv_text(table.reset_index(allow_duplicates=True))
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8"))


def fit(options: dict[str, Any]) -> None:
    from macrorep import dsge, sign
    from macrorep import fit as methods

    method, folder, source = options.pop("method"), options.pop("out"), options["file"]
    inputs = [options[name] for name in ("file", "restrictions", "model") if name in options]
    outputs = ["summary.json", *(f"{field.name}.csv" for field in fields(methods.Results))]
    _require_safe(folder, outputs, inputs)
    # Names are matched as the reader spells them.
    for name in {"cumulate", "exogenous", "slow"} & options.keys():
        options[name] = [tidy(each) for each in options[name]]
    if "policy" in options:
        options["policy"] = tidy(options["policy"])
        options.pop("constant", None)
    if "columns" in options:
        also = [*options.get("exogenous", []), *filter(None, [options.get("policy")])]
        chosen = [tidy(name) for name in options["columns"]]
        options["columns"] = [*chosen, *(name for name in also if name not in chosen)]
    data = _load(options)
    if "restrictions" in options:
        options["restrictions"] = sign.read_restrictions(options["restrictions"])
    if "model" in options:
        options["model"] = dsge.load_model(options["model"])
    try:
        with showing_progress():
            results = getattr(methods, method.replace("-", "_"))(data, **options)
    except MacrorepError as error:
        raise type(error)(f"{' with '.join(map(str, inputs))}: {error}") from None
    results.summary["inputs"] = {path.name: sha256(path) for path in inputs}
    results.save(folder)
    for warning in results.summary["warnings"]:
        print(f"macrorep: warning: {source}: {warning}", file=sys.stderr)
    print(f"Wrote {folder / 'summary.json'}, with tables and plots beside it.")


def _require_safe(folder: Path, outputs: list[str], inputs: list[Path]) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file, not a folder")
    written = {(folder / name).resolve() for name in outputs}
    for path in inputs:
        if path.resolve() in written:
            raise InputError(f"{path}: a result would overwrite this input: choose another --out")
