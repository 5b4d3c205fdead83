"""Executing a paper's jupytext notebook, and saving it as a page."""

import os
import tempfile
from pathlib import Path

import jupytext
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from macrorep.output.files import write_text
from replikit.paper import Paper
from workflow.plan.build import Build


def run(build: Build, paper_name: str) -> None:
    paper = Paper.named(paper_name)
    notebook = jupytext.read(paper.folder / "notebook.py")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(MACROREP_RESULTS=str(build.folder.resolve()), IPYTHONDIR=scratch)
        # This interpreter's kernel, whatever others are installed, and no network port.
        manager = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            transport="ipc",
            ip=str(Path(scratch, "kernel")),
        )
        client = NotebookClient(notebook, km=manager, record_timing=False, timeout=900)
        client.execute(cleanup_kc=True)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"  # random otherwise
    # No script from the web: the page opens offline.
    exporter = HTMLExporter(
        template_name="lab", mathjax_url="", require_js_url="", mermaid_js_url=""
    )
    page = exporter.from_notebook_node(notebook, {"metadata": {"name": paper.spec["title"]}})[0]
    write_text(build.folder / paper.name / "notebook.html", page)
