"""Imports point downwards only, and nothing outside the core reaches into it."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT


def test_the_layers_of_pyproject_hold():
    done = subprocess.run(
        [Path(sys.executable).with_name("lint-imports"), "--no-cache"],
        cwd=ROOT,
        env={**os.environ, "PYTHONPATH": f"{ROOT}:{ROOT / 'shared'}"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def private_imports(source):
    """The names that `source` imports from the core, and that no `__all__` offers."""
    found = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found += [alias.name for alias in node.names if alias.name.startswith("macrorep._")]
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("macrorep"):
            found += [alias.name for alias in node.names if not is_public(node.module, alias.name)]
    return found


def is_public(module_name, name):
    if "._" in f"{module_name}.{name}":
        return False
    module = __import__(module_name, fromlist=[name])
    return name in getattr(module, "__all__", []) or hasattr(getattr(module, name), "__all__")


@pytest.mark.parametrize("folder", ["workflow", "replications", "data", "shared/replikit"])
def test_only_the_cores_public_names_are_imported(folder):
    found = {path: private_imports(path.read_text()) for path in (ROOT / folder).rglob("*.py")}
    assert {path: names for path, names in found.items() if names} == {}


def test_a_private_import_is_noticed():
    source = "from macrorep.var._model import VAR\nfrom macrorep.output.tables import csv_text"
    assert private_imports(source) == ["VAR", "csv_text"]
