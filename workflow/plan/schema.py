"""Checking a YAML document against its schema."""

import sys
from pathlib import Path
from typing import Any, cast

from macrorep.errors import InputError
from replikit.paper import load_yaml


def require_valid(document: Any, schema: Path, name: str) -> None:
    # JupyterLab brings this checker of web addresses, which jsonschema would spend seconds loading.
    sys.modules.setdefault("rfc3987_syntax", cast(Any, None))
    from jsonschema import Draft202012Validator

    for error in Draft202012Validator(load_yaml(schema)).iter_errors(document):
        raise InputError(": ".join([name, *map(str, error.absolute_path), error.message]))
