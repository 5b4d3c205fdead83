import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from data.pinned import DownloadError, fetch

CONTENT = b"period,x\n" * 10_000
BODIES = {"whole": CONTENT, "cut": CONTENT[:500], "wrong": CONTENT.upper()}


@pytest.fixture
def server(monkeypatch):
    """A server on loopback, which answers each request by the next entry of its `script`.

    An entry is an HTTP status, "stall", or a key of `BODIES`.
    """
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    released = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            behaviour = self.server.script.pop(0)
            if isinstance(behaviour, int):
                self.send_error(behaviour)
                return
            self.send_response(200)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            if behaviour == "stall":
                released.wait(10)
                return
            self.wfile.write(BODIES[behaviour])

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        running.entry = {
            "file": "x.csv",
            "url": f"http://127.0.0.1:{running.server_port}/x.csv",
            "bytes": str(len(CONTENT)),
            "sha256": hashlib.sha256(CONTENT).hexdigest(),
        }
        yield running
        released.set()
        running.shutdown()


def test_passing_faults_are_retried(server, tmp_path):
    server.script = [503, "cut", "whole"]
    fetch(server.entry, tmp_path / "x.csv", pause=0)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("x.csv", CONTENT)]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ([404], "try 1.*404"),
        (["wrong"], "wrong SHA-256"),
        (["cut", "cut"], "try 2.*cut after 500 of 90000 bytes"),
        (["stall", "stall"], "try 2.*timed out"),
    ],
)
def test_a_failure_is_named_and_leaves_no_file(server, tmp_path, script, message):
    server.script = list(script)
    with pytest.raises(DownloadError, match=f"x.csv: .*{message}"):
        fetch(
            server.entry,
            tmp_path / "x.csv",
            tries=2,
            timeout=0.5 if "stall" in script else 30,
            pause=0,
        )
    assert (list(tmp_path.iterdir()), server.script) == ([], [])


def test_a_mirror_is_checked_like_any_source(server, tmp_path):
    target = tmp_path / "out" / "x.csv"
    with pytest.raises(DownloadError, match="No such file"):
        fetch(server.entry, target, tmp_path)
    (tmp_path / "x.csv").write_bytes(CONTENT[1:])
    with pytest.raises(DownloadError, match="wrong SHA-256"):
        fetch(server.entry, target, tmp_path)
    assert not target.exists()
    (tmp_path / "x.csv").write_bytes(CONTENT)
    fetch(server.entry, target, tmp_path)
    assert target.read_bytes() == CONTENT
