"""Checking a YAML document against its schema."""

from pathlib import Path
from typing import Any

from macrorep.errors import InputError
from replikit.paper import load_yaml


def require_valid(document: Any, schema: Path, name: str) -> None:
    from jsonschema import Draft202012Validator

    for error in Draft202012Validator(load_yaml(schema)).iter_errors(document):
        raise InputError(": ".join([name, *map(str, error.absolute_path), error.message]))
