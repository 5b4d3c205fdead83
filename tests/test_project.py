"""The repository's own consistency."""

import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement

from tests.support import ROOT
from workflow.plan.papers import find_papers
from workflow.plan.sources import source_files

PAPERS = find_papers()


def test_pyproject_environment_and_lock_agree():
    lines = re.findall(
        r"^(\S+==.*?) \\\n +--hash=sha256:", (ROOT / "requirements.lock").read_text(), re.M
    )
    linux = {"python_full_version": "3.11.7", "python_version": "3.11", "sys_platform": "linux"}
    pins = [pin for pin in map(Requirement, lines) if not pin.marker or pin.marker.evaluate(linux)]
    locked = {pin.name: str(pin.specifier)[2:] for pin in pins}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = [
        Requirement(text)
        for text in project["dependencies"] + project["optional-dependencies"]["dev"]
    ]
    assert [need.name for need in wanted if locked[need.name] not in need.specifier] == []
    *_, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    *conda, _the_project_itself = from_pip["pip"]
    stated = {pin.name: str(pin.specifier)[2:] for pin in map(Requirement, conda)}
    assert stated == {need.name: locked[need.name] for need in wanted}


def test_the_notebook_lock_only_adds_to_the_main_one():
    main, notebook = (
        set(re.findall(r"^\S+==\S+", (ROOT / name).read_text(), re.M))
        for name in ("requirements.lock", "requirements-notebook.lock")
    )
    assert main < notebook


@pytest.mark.parametrize("name", PAPERS)
def test_folders_have_one_shape_and_estimation_cannot_reach_the_printed_numbers(name):
    folder = PAPERS[name].folder
    shape = "README.md RESULTS.md spec.yaml published.csv tolerances.yaml analysis.py tables.py"
    shape += " figures.py claims.py scorecard.py story.py notebook.py"
    assert set(shape.split()) <= {path.name for path in folder.iterdir()}
    headings = re.findall("^## (.*)", (folder / "README.md").read_text(), re.M)
    conjecture = ["Reconstruction"] if PAPERS[name].has_reconstruction else []
    assert headings == ["Method", "Departures", *conjecture, "Faults in the paper"]
    modules = [f"replications.{name}.{path.stem}" for path in folder.glob("*.py")]
    assert not {path.parent.name for path in source_files(*modules)} & (PAPERS.keys() - {name})
    estimation = source_files("workflow.steps.estimate", f"replications.{name}.analysis")
    assert ROOT / "shared" / "replikit" / "published.py" not in estimation
    assert [path.name for path in estimation if "published.csv" in path.read_text()] == ["paper.py"]
    assert folder / "published.csv" not in PAPERS[name].specification_files()
