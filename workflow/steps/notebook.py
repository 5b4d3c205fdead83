"""Executing a paper's jupytext notebook, and saving it with its outputs and as a page."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

import jupytext
import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbconvert import HTMLExporter

from macrorep.errors import MacrorepError
from macrorep.output.files import write_text
from workflow.plan.build import Build

# Run after the last cell, and not kept.
_PRINT_HEADLINE = "print(headline.to_csv(), end='')"


def run(build: Build, paper_name: str) -> None:
    paper, folder = build.paper(paper_name), build.folder.resolve()
    source = paper.folder / "notebook.py"
    notebook = jupytext.read(source)
    notebook.cells.append(nbformat.v4.new_code_cell(_PRINT_HEADLINE))
    os.environ["MACROREP_RESULTS"] = str(folder)
    with _private_kernel() as manager:
        client = NotebookClient(notebook, km=manager, record_timing=False, timeout=900)
        try:
            client.execute(cleanup_kc=True)
        except CellExecutionError as error:
            raise MacrorepError(f"{source}: {error}") from None
    headline = "".join(output.text for output in notebook.cells.pop().outputs)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"  # random otherwise
    # No script from the web: the page opens offline.
    exporter = HTMLExporter(
        template_name="lab", mathjax_url="", require_js_url="", mermaid_js_url=""
    )
    page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": paper.spec["title"]}})
    write_text(folder / paper.name / "notebook.csv", headline)
    write_text(folder / paper.name / "notebook.ipynb", nbformat.writes(notebook))
    write_text(folder / paper.name / "notebook.html", page)


@contextmanager
def _private_kernel() -> Iterator[AsyncKernelManager]:
    """This interpreter's kernel, whatever others are installed, with no network port.

    A socket's path may have only about 100 characters, so it is given from the working directory.
    """
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        os.environ.update(IPYTHONDIR=scratch, JUPYTER_RUNTIME_DIR=scratch)
        yield AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            transport="ipc",
            ip="kernel",
            connection_file=str(Path(scratch, "kernel.json")),
        )
