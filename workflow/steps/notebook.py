"""Executing a paper's jupytext notebook, and saving it with its outputs and as a page."""

import os

from macrorep.errors import MacrorepError
from macrorep.output.files import write_text
from workflow.notebooks.files import as_ipynb, read_script
from workflow.notebooks.page import as_page
from workflow.notebooks.shell import CellError, execute
from workflow.plan.build import Build


def run(build: Build, paper_name: str) -> None:
    paper = build.paper(paper_name)
    source = paper.folder / "notebook.py"
    notebook = read_script(source)
    os.environ["MACROREP_RESULTS"] = str(build.folder.resolve())
    try:
        variables = execute(notebook)
    except CellError as error:
        raise MacrorepError(f"{source}: {error}") from None
    if "headline" not in variables:
        raise MacrorepError(f"{source}: it must leave its headline table in a DataFrame `headline`")

    folder = build.folder / paper_name
    write_text(folder / "notebook.csv", variables["headline"].to_csv())
    write_text(folder / "notebook.ipynb", as_ipynb(notebook))
    write_text(folder / "notebook.html", as_page(notebook, paper.spec["title"]))
