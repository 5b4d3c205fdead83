"""The build runs notebooks without Jupyter, and must record what Jupyter would."""

import multiprocessing

import pytest

from tests.support import ROOT
from workflow.notebooks.files import as_ipynb, read_script
from workflow.notebooks.page import as_page
from workflow.notebooks.shell import CellError, execute

# isort: split
# These come second, as `workflow.notebooks` makes them quick to import.
import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient


def _executed(path):
    notebook = read_script(path)
    execute(notebook)
    return as_ipynb(notebook)


def executed(folder, script):
    """The notebook is run in a copy of this process, as running one takes a process over."""
    path = folder / "notebook.py"
    path.write_text(script)
    context = multiprocessing.get_context("fork")
    with context.Pool(1) as pool:
        return nbformat.reads(pool.apply(_executed, [path]), as_version=4)


SCRIPT = """\
# %% [markdown]
# # A heading

# %%
import sys
import pandas as pd
print("one <b>")
print("two")
print("a warning", file=sys.stderr)
pd.DataFrame({"share": [0.25]})

# %%
1 + 1;
"""


def test_outputs_are_kept_in_order_and_shown_on_the_page(tmp_path):
    notebook = executed(tmp_path, SCRIPT)
    nbformat.validate(notebook)
    _heading, printing, silenced = notebook.cells
    printed, warning, table = printing.outputs
    assert (printed.name, printed.text) == ("stdout", "one <b>\ntwo\n")
    assert (warning.name, warning.text) == ("stderr", "a warning\n")
    assert table.execution_count == printing.execution_count == 1
    assert (silenced.execution_count, silenced.outputs) == (2, [])

    page = as_page(notebook, "A title")
    assert "<h1>A heading</h1>" in page
    assert "one &lt;b&gt;" in page
    assert "<td>0.25</td>" in page
    assert 'data-mime-type="application/vnd.jupyter.stderr"' in page


@pytest.mark.parametrize(("line", "error"), [("1 / 0", "ZeroDivision"), ("1 +", "SyntaxError")])
def test_a_failing_cell_is_named_with_its_error(tmp_path, line, error):
    with pytest.raises(CellError, match=f"(?s)code cell 2 failed.*{error}"):
        executed(tmp_path, f"# %%\nx = 1\n\n# %%\n{line}\n")


def outputs_of(notebook):
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def test_a_real_jupyter_kernel_gives_a_papers_notebook_the_same_outputs(
    built, tmp_path, monkeypatch
):
    saved = nbformat.read(built.results / "blanchard_quah" / "notebook.ipynb", as_version=4)
    nbformat.validate(saved)
    # The kernel listens on a socket in this folder, and on no network port.
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("MACROREP_RESULTS", str(built.results))
    monkeypatch.setenv("PYTHONPATH", f"{ROOT}:{ROOT / 'shared'}")
    monkeypatch.delenv("MPLBACKEND", raising=False)
    kernel = AsyncKernelManager(
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),  # this interpreter's own kernel
        transport="ipc",
        ip="kernel",
        connection_file=str(tmp_path / "kernel.json"),
    )
    notebook = read_script(ROOT / "replications" / "blanchard_quah" / "notebook.py")
    NotebookClient(notebook, km=kernel, coalesce_streams=True).execute(cleanup_kc=True)
    assert outputs_of(saved) == outputs_of(notebook)
