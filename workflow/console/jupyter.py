"""`./run notebook [PAPER]`: JupyterLab on this machine alone, with the papers' notebooks."""

import json
import os
import secrets
import socket
import sys
from pathlib import Path
from typing import NoReturn

from macrorep.errors import InputError
from macrorep.output.files import write_text
from replikit import ROOT
from workflow.plan.build import Build
from workflow.plan.papers import find_papers

_SETTINGS = {
    # A notebook.py would otherwise open as a script.
    "docmanager-extension/plugin": {"defaultViewers": {"python": "Jupytext Notebook"}},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def page_of(papers: list[str]) -> str:
    """The address, within JupyterLab, of the named paper's notebook or of the list of papers."""
    known = find_papers()
    if len(papers) > 1 or not set(papers) <= set(known):
        raise InputError(f"notebook: name one of {', '.join(known)}, not {' '.join(papers)}")
    return "/".join(["/lab/tree/replications", *(f"{name}/notebook.py" for name in papers)])


def serve(build: Build, page: str) -> NoReturn:
    """Become the server. It has a configuration of its own, so that no other can open it up."""
    home = Path(sys.prefix, "macrorep-jupyter")
    for name, values in _SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        if not path.exists():
            write_text(path, json.dumps(values))
    os.environ.update(
        JUPYTER_CONFIG_DIR=str(home / "config"),
        JUPYTERLAB_SETTINGS_DIR=str(home / "settings"),
        JUPYTERLAB_WORKSPACES_DIR=str(home / "workspaces"),
        JUPYTER_PREFER_ENV_PATH="1",
        MACROREP_RESULTS=str(build.folder.resolve()),
        OPENBLAS_NUM_THREADS="1",
    )
    os.environ.pop("JUPYTER_TOKEN_FILE", None)
    # The token is not passed as an argument, which other users could read.
    token = secrets.token_hex(24)
    os.environ["JUPYTER_TOKEN"] = token
    port = _free_port()
    options = [
        "--ServerApp.ip=127.0.0.1",
        f"--ServerApp.root_dir={ROOT}",
        f"--ServerApp.port={port}",
        "--ServerApp.port_retries=0",
        f"--ServerApp.allow_root={os.geteuid() == 0}",
        "--ServerApp.log_level=WARN",
        f"--LabApp.default_url={page}",
        "--LabApp.log_level=WARN",
        "--LabApp.extension_manager=readonly",
    ]
    print(f"JupyterLab is starting at http://127.0.0.1:{port}{page}?token={token}")
    print("Press Ctrl-C twice to stop it.", flush=True)
    os.execv(sys.executable, [sys.executable, "-P", "-m", "jupyterlab", *options])


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        _host, port = probe.getsockname()
        return port
