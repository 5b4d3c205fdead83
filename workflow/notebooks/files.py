"""From a script in jupytext's percent format, and to the text of an .ipynb file."""

import platform
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode


def read_script(path: Path) -> NotebookNode:
    notebook = jupytext.read(path)
    notebook.metadata.language_info = {"name": "python", "version": platform.python_version()}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"  # they would be random, and differ in every build
    return notebook


def as_ipynb(notebook: NotebookNode) -> str:
    return nbformat.writes(notebook)
