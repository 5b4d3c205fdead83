"""Running a notebook's cells in this process, with the outputs that Jupyter would record.

A Jupyter kernel is an IPython shell in another process, which would have to import every library
again. This is the same shell without that process. It takes over `__main__`, pyplot and pandas'
display options, so a process should run one notebook and nothing else.
"""

import io
import tempfile
from base64 import b64encode
from contextlib import chdir, redirect_stderr, redirect_stdout
from typing import Any

import matplotlib as mpl
import pandas as pd
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from nbformat import NotebookNode, from_dict
from traitlets.config import Config

from macrorep.errors import MacrorepError


class CellError(MacrorepError):
    """A cell raised an exception. The message has its traceback."""


def execute(notebook: NotebookNode) -> dict[str, Any]:
    """Give each code cell its outputs and its count, and return the notebook's variables."""
    # In an empty folder, the notebook can neither read nor leave a file by accident.
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        config = Config({"HistoryManager": {"enabled": False}})
        shell = _Shell.instance(
            config=config,
            ipython_dir=scratch,
            colors="nocolor",
            displayhook_class=_LastValue,
            display_pub_class=_Displays,
        )
        mpl.use("module://matplotlib_inline.backend_inline")
        pd.set_option("display.max_columns", 20)  # pandas' choice in Jupyter
        for cell in notebook.cells:
            if cell.cell_type == "code":
                shell.fill(cell)
    return shell.user_ns


class _Shell(InteractiveShell):
    """Adds all that it prints or displays to the outputs of the cell that is running."""

    cell: NotebookNode

    def fill(self, cell: NotebookNode) -> None:
        self.cell = cell
        cell.execution_count = self.execution_count
        cell.outputs = []
        with redirect_stdout(_Stream(self, "stdout")), redirect_stderr(_Stream(self, "stderr")):
            result = self.run_cell(cell.source, store_history=True)
        if not result.success:
            printed = "".join(output.get("text", "") for output in cell.outputs)
            raise CellError(f"code cell {cell.execution_count} failed:\n{printed}")

    def add_text(self, stream: str, text: str) -> None:
        outputs = self.cell.outputs
        if not outputs or outputs[-1].get("name") != stream:
            outputs.append(from_dict({"output_type": "stream", "name": stream, "text": ""}))
        outputs[-1].text += text

    def add_display(self, data: dict[str, Any], metadata: Any, **fields: Any) -> None:
        """`data` has one object in several formats, by MIME type. Pictures come as bytes."""
        as_text = {
            kind: b64encode(content).decode() if isinstance(content, bytes) else content
            for kind, content in data.items()
        }
        self.cell.outputs.append(from_dict({"data": as_text, "metadata": metadata or {}, **fields}))

    def enable_gui(self, gui: str | None = None) -> None:
        """Pyplot asks for an event loop, which pictures in a page do not need."""

    def init_virtualenv(self) -> None:
        """Use this interpreter's packages, whichever environment the user has activated."""


class _Stream(io.TextIOBase):
    """Stands in for standard output or standard error."""

    def __init__(self, shell: _Shell, name: str) -> None:
        self.shell = shell
        self.name = name

    def write(self, text: str) -> int:
        if text:
            self.shell.add_text(self.name, text)
        return len(text)


class _LastValue(DisplayHook):
    """Receives the value of a cell's last line."""

    shell: Any

    def write_output_prompt(self) -> None:
        """A notebook keeps the count in a field of its own."""

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        count = self.shell.cell.execution_count
        self.shell.add_display(
            format_dict, md_dict, output_type="execute_result", execution_count=count
        )


class _Displays(DisplayPublisher):
    """Receives what `display` and `plt.show` are given."""

    shell: Any

    def publish(self, data: Any, metadata: Any = None, *_: Any, **__: Any) -> None:
        self.shell.add_display(data, metadata, output_type="display_data")
