"""Checking a YAML document against its schema."""

from pathlib import Path
from typing import Any

from macrorep.errors import InputError
from replikit.paper import load_yaml


def require_valid(document: Any, schema: Path, name: str) -> None:
    # Only the Snakefile checks a schema, so the jobs are spared this import.
    from jsonschema import Draft202012Validator

    validator = Draft202012Validator(load_yaml(schema))
    error = next(validator.iter_errors(document), None)
    if error is not None:
        keys = [str(key) for key in error.absolute_path]
        raise InputError(": ".join([name, *keys, error.message]))
