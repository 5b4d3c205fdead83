"""`python -m workflow.launch.server FOLDER`: import the libraries once, then fork for each job.

The server itself never runs a step, so no job can leave anything behind for a later one.
"""

import gc
import json
import os
import select
import shutil
import signal
import socket
import socketserver
import sys
import tempfile
import threading
import traceback
from contextlib import chdir
from importlib import import_module
from typing import Any

from workflow.launch.client import SOCKET_NAME
from workflow.launch.step import collect_garbage_seldom, run_step

# What most jobs would import. A module that is missing here only costs its jobs some time.
_COMMON_MODULES = [
    "macrorep.bvar",
    "macrorep.dsge",
    "macrorep.factors",
    "macrorep.forecasting",
    "macrorep.sign",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "scipy.linalg",
    "scipy.special",
    "workflow.steps.estimate",
    "workflow.steps.figures",
    "workflow.steps.notebook",
    "workflow.steps.report",
    "workflow.steps.tables",
]


class _ForkingServer(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    # Snakemake decides how many jobs run at once, so the server sets no limit of its own.
    max_children = 100_000
    request_queue_size = socket.SOMAXCONN


class _Job(socketserver.BaseRequestHandler):
    """This runs in the forked copy of the server."""

    def handle(self) -> None:
        connection: socket.socket = self.request
        _, (output, errors), _, _ = socket.recv_fds(connection, 1, 2)
        with connection.makefile("rw", encoding="utf-8") as stream:
            request = json.loads(stream.readline())
            _take_clients_place(request, output, errors)
            _end_with_client(connection)
            status = _run(request["command_line"])
            print(status, file=stream, flush=True)


def _take_clients_place(request: dict[str, Any], output: int, errors: int) -> None:
    os.dup2(output, sys.stdout.fileno())
    os.dup2(errors, sys.stderr.fileno())
    os.chdir(request["directory"])
    os.environ.clear()
    os.environ.update(request["environment"])
    tempfile.tempdir = None  # It is then looked up again in the new environment.
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _run(command_line: list[str]) -> int:
    try:
        return run_step(command_line)
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()


def _end_with_client(connection: socket.socket) -> None:
    """Snakemake stops a job by killing its client, and that closes the connection."""

    def watch() -> None:
        try:
            connection.recv(1)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _prepare() -> None:
    collect_garbage_seldom()
    for name in _COMMON_MODULES:
        import_module(name)
    # Numba would otherwise load its implementations when each job first calls a kernel.
    numba_target = import_module("numba.core.registry").cpu_target
    numba_target.target_context.refresh()
    gc.freeze()


def serve(folder: str) -> None:
    """Serve until standard input closes, which it does when Snakemake ends, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        _prepare()
        with chdir(folder):
            server = _ForkingServer(SOCKET_NAME, _Job)
        while True:
            ready, _, _ = select.select([sys.stdin, server], [], [])
            if sys.stdin in ready:
                return
            server.handle_request()
            server.collect_children()
    finally:
        shutil.rmtree(folder)


if __name__ == "__main__":
    serve(sys.argv[1])
