"""The commands and examples in the docs are run."""

import importlib
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys

import pytest

import macrorep
from macrorep._cli import main
from tests.core.fit_support import with_blank_plots
from tests.forked import run_snakemake
from tests.support import ROOT
from workflow.console.jupyter import page_of

PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# The Slurm plugin is optional, so only its profile's other settings are tried.
DRY_RUN = ["--dry-run", "--executor", "local", "--cores", "1"]


def blocks(language):
    """The code of every fenced block in this language."""
    code_blocks = []
    for page in PAGES:
        code_blocks += re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)
    return code_blocks


def commands(program, chosen=lambda words: True):
    """Run a test once for each distinct shell command of `program`, with its other `words`."""
    arguments = {}
    for code in blocks("sh"):
        for line in code.replace("\\\n", "").splitlines():
            command = shlex.split(line, comments=True)
            if command[:1] == [program] and chosen(command[1:]):
                arguments[" ".join(command)] = command[1:]
    return pytest.mark.parametrize("words", arguments.values(), ids=arguments.keys())


def starts_a_tool(words):
    """Whether `./run` keeps these words for itself. It passes all others to Snakemake."""
    return words[:1] in (["test"], ["benchmark"], ["notebook"])


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@commands("macrorep")
def test_macrorep_commands(beside_examples, words):
    if words[:1] == ["build"]:
        # Other tests and CI run whole builds. Here it is enough that each is understood.
        words = [*words, *DRY_RUN]
    with with_blank_plots():
        assert main(words) == 0


@commands("./run", lambda words: not starts_a_tool(words))
def test_run_commands_that_build_are_understood(built, words):
    status, printed = run_snakemake([*words, *DRY_RUN], built.root, built.environment)
    assert status == 0, printed


@commands("./run", starts_a_tool)
def test_run_commands_that_start_a_tool_are_understood(words):
    tool, *arguments = words
    if tool == "notebook":
        assert page_of(arguments).startswith("/lab/")
        return
    command = {
        "test": ["pytest", "--collect-only", "-q", *arguments],
        "benchmark": ["benchmarks", *arguments, "--help"],
    }[tool]
    done = subprocess.run(
        [sys.executable, "-m", *command], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.splitlines()[0])
def test_python_examples(beside_examples, capsys, code):
    with with_blank_plots():
        exec(code, {})
    assert capsys.readouterr().out


def test_links_lead_somewhere():
    for page in [*PAGES, *ROOT.glob("replications/**/*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_public_names_are_those_documented():
    page = (ROOT / "docs" / "python.md").read_text()
    rows = re.findall(r"^\| `(macrorep\.[\w.]+)` \| (.*?) \|", page, re.MULTILINE)
    modules = [module.name for module in pkgutil.walk_packages(macrorep.__path__, "macrorep.")]
    public = {name for name in modules if "._" not in name}
    assert {module for module, _ in rows} == public - {"macrorep.output"}
    for module, names in rows:
        assert set(re.findall(r"`(\w+)`", names)) == set(importlib.import_module(module).__all__)
