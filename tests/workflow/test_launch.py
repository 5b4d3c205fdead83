"""A job does the same whether the server forks it or it runs by itself."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support import ROOT
from workflow.launch.client import SERVER_FOLDER, SOCKET_NAME
from workflow.plan.build import Build

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the server runs only on Linux")

ENVIRONMENT = os.environ | {"PYTHONPATH": f"{ROOT}:{ROOT / 'shared'}"}
# A stand-in for a step. The server is given it in place of the slow imports.
STEP = """
import os, sys, time
from macrorep.errors import InputError

def run(build, action):
    if action == "report":
        print(build.seed, os.getcwd(), os.environ["COLOUR"])
        print("to standard error", file=sys.stderr)
    elif action == "refuse":
        raise InputError("no good")
    elif action == "crash":
        raise KeyError("a bug")
    elif action == "wait":
        print(os.getpid(), flush=True)
        time.sleep(60)
"""
WITH_THE_STEP = """
import runpy, sys
import workflow.steps
workflow.steps.__path__.append(sys.argv.pop(1))
"""
SERVER = """
from workflow.launch import server
server._prepare = lambda: None
server.serve(sys.argv[1])
"""
CLIENT = 'runpy.run_module("workflow.steps", run_name="__main__")'


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Launcher:
    def __init__(self, folder):
        self.folder = folder
        self.server_folder = folder / ("too-long-for-a-socket" * 5)
        self.server_folder.mkdir()
        (folder / "trial.py").write_text(STEP)
        command = [sys.executable, "-c", WITH_THE_STEP + SERVER, folder, self.server_folder]
        self.server = subprocess.Popen(command, env=ENVIRONMENT, stdin=subprocess.PIPE)
        wait_until((self.server_folder / SOCKET_NAME).exists)

    def job(self, action):
        arguments = [self.folder, "trial", Build("bundled", 7).argument(), action]
        return subprocess.Popen(
            [sys.executable, "-c", WITH_THE_STEP + CLIENT, *arguments],
            cwd=self.folder,
            env=ENVIRONMENT | {SERVER_FOLDER: str(self.server_folder), "COLOUR": "red"},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def outcome(self, action):
        """The exit status, the standard output, and the last line of standard error."""
        job = self.job(action)
        output, errors = job.communicate()
        return job.returncode, output, errors.splitlines()[-1:]

    def stop_server(self):
        self.server.stdin.close()
        assert self.server.wait() == 0


@pytest.fixture
def launcher(tmp_path):
    launcher = Launcher(tmp_path)
    yield launcher
    launcher.stop_server()


def test_a_job_ends_the_same_way_with_the_server_and_after_it_has_gone(launcher):
    expected = {
        "report": (0, f"7 {launcher.folder} red\n", ["to standard error"]),
        "refuse": (1, "no good\n", []),
        "crash": (1, "", ["KeyError: 'a bug'"]),
    }
    assert {action: launcher.outcome(action) for action in expected} == expected
    launcher.stop_server()
    assert not launcher.server_folder.exists()
    assert {action: launcher.outcome(action) for action in expected} == expected


def test_killing_a_job_ends_its_fork(launcher):
    job = launcher.job("wait")
    fork = int(job.stdout.readline())
    assert fork != job.pid
    job.kill()
    job.communicate(timeout=30)  # The pipes close only when the fork has ended too.
    status = Path(f"/proc/{fork}/status")
    wait_until(lambda: not status.exists() or "zombie" in status.read_text())


def test_a_killed_fork_fails_its_job(launcher):
    job = launcher.job("wait")
    os.kill(int(job.stdout.readline()), signal.SIGKILL)
    output, _ = job.communicate()
    assert job.returncode == 1
    assert "may have been killed" in output
