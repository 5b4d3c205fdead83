"""What a person sees of a build."""

import os
import re
import subprocess
import sys
import time
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.project import CONSOLE
from workflow.console.request import understand
from workflow.plan.papers import find_papers

PAPERS = find_papers()


def test_a_build_names_its_papers_and_ends_with_conclusions_and_the_report(built):
    lines = built.log.splitlines()
    assert len(lines) < 40
    assert lines[-1] == f"See {built.results / 'report.html'}"
    for paper in PAPERS.values():
        title = re.escape(paper.spec["title"])
        assert re.search(rf"^Done after \d+ s: {title}$", built.log, re.M)
        assert re.search(rf"^{title}: (all )?\d+ ", built.log, re.M)
    assert not (built.root / "data" / "downloads").exists()
    assert built.pending() == {}


def test_one_paper_names_only_what_it_makes(built):
    said = built.run("blanchard_quah")
    paths = re.findall("^See (.*)", said, re.M)
    assert all(os.path.lexists(path) and "blanchard_quah" in path for path in paths)
    assert (len(paths), "SSVS" in said) == (4, False)


@pytest.mark.parametrize(
    ("target", "config", "message"),
    [
        ("all", ["dataset=observed"], "run the target `download` first"),
        ("all", ["datset=observed"], "'datset' was unexpected"),
        ("all", ["own_data=absent.csv"], "there is no file"),
        ("all", ["samples={blanchard_quah: {last: 2007}}"], "last must be a Solar Hijri period"),
        ("dataset", ["own_data=examples/signs.csv"], "signs.csv: "),
        ("verify", [], "no reference numbers for a quick build"),
        ("publish", [], "only a full build"),
        ("blanchard", [], "there is no target blanchard; choose from blanchard_quah"),
    ],
)
def test_a_request_that_cannot_be_met_ends_with_the_cause(built, target, config, message):
    said = built.run(target, config=config, fails=True)
    assert message in said.splitlines()[-1]
    assert not re.search("Traceback|Exception|WorkflowError|jobid", said)


def at_terminal(built, folder, typed, mirror):
    """Everything shown by a build of the dataset, at a pseudo-terminal."""
    terminal, seen_by_program = os.openpty()
    program = subprocess.Popen(
        built.command("dataset", "--directory", folder, program=CONSOLE),
        cwd=built.root,
        env=built.environment | {"MACROREP_MIRROR": str(mirror), "TERM": "xterm"},
        stdin=seen_by_program,
        stdout=seen_by_program,
        stderr=seen_by_program,
    )
    os.close(seen_by_program)
    os.write(terminal, typed.encode())
    shown = b""
    try:
        while chunk := os.read(terminal, 4096):
            shown += chunk
    except OSError:  # how Linux reports that the other end has closed
        pass
    os.close(terminal)
    assert program.wait() == 0, shown
    return shown.decode()


def datasets(folder):
    return [path.parent.name for path in folder.glob("results/*/data")]


def test_enter_fetches_the_downloads_and_builds_observed(built, tmp_path, mirror):
    shown = at_terminal(built, tmp_path, "\n", mirror)
    assert shown.count("(1.2 MB)? [Y/n]") == 1
    assert "The dataset" in shown
    assert datasets(tmp_path) == ["observed-quick"]


def test_a_failed_download_builds_bundled_and_a_no_is_remembered(built, tmp_path, mirror):
    shown = at_terminal(built, tmp_path, "y\n", tmp_path / "nowhere")
    assert re.search("download failed: .*No such file", shown)
    assert "[Y/n]" in at_terminal(built, tmp_path, "n\n", mirror)
    assert "[Y/n]" not in at_terminal(built, tmp_path, "\n", mirror)
    assert datasets(tmp_path) == ["bundled-quick"]


def test_a_download_names_no_report_and_needs_no_home(built, tmp_path, mirror):
    home = {"HOME": str(built.root / "Snakefile"), "XDG_CACHE_HOME": ""}
    said = built.run("download", "--directory", tmp_path, MACROREP_MIRROR=str(mirror), **home)
    assert (said.count("checked"), "report" in said) == (8, False)


@pytest.mark.parametrize(
    ("arguments", "understood"),
    [
        ("", ([], "auto")),
        ("verify --cores 1 --config seed=1 dataset=bundled", (["verify"], "bundled")),
        ("--profile slurm ssvs_monetary", (["ssvs_monetary"], "auto")),
        ("--dry-run", None),
        ("--version", None),
    ],
)
def test_only_a_plain_request_to_build_gets_the_display(arguments, understood):
    request = understand(arguments.split())
    assert (request and (request.targets, request.dataset)) == understood


def test_the_slurm_profile_keeps_its_own_limits(built):
    code = (
        "from snakemake.cli import parse_args\n"
        "_, given = parse_args(['--profile', 'workflow/profiles/slurm', '--executor', 'local'])\n"
        "print(given.jobs, given.latency_wait, given.rerun_incomplete)"
    )
    said = subprocess.check_output([sys.executable, "-P", "-c", code], cwd=built.root, text=True)
    assert said.split() == ["50", "60", "True"]


def test_jupyter_is_on_loopback_behind_a_token(built):
    pytest.importorskip("jupyterlab", reason="needs JupyterLab: ./run notebook installs it")
    server = subprocess.Popen(
        built.command("notebook", "blanchard_quah", program=CONSOLE),
        cwd=built.root,
        env=built.environment | {"BROWSER": "true"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
    )
    try:
        address = server.stdout.readline().split()[-1]
        site, token = re.fullmatch(r"(http://127.0.0.1:\d+)/lab/.*\?token=(\w+)", address).groups()
        notebook = f"{site}/api/contents/replications/blanchard_quah/notebook.py?type=notebook"
        assert status_of(notebook) == 403
        assert status_of(f"{notebook}&token={token}") == 200
    finally:
        server.terminate()
        server.communicate()


def status_of(address):
    for _ in range(600):
        try:
            return build_opener(ProxyHandler({})).open(address, timeout=30).status
        except HTTPError as refusal:
            return refusal.code
        except OSError:  # not listening yet
            time.sleep(0.1)
    return None
