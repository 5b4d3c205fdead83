"""A job's side of the hand-over. Every job imports this, so it needs only the standard library."""

import json
import os
import socket
import sys
from contextlib import chdir

# The environment variable that names the server's private folder.
SERVER_FOLDER = "MACROREP_SERVER"
# A socket's path may have only about 100 characters, so both sides give it from that folder.
SOCKET_NAME = "socket"


def hand_over(command_line: list[str]) -> int | None:
    """Have the server run the step, and return its exit status. None means there is no server."""
    connection = _connect()
    if connection is None:
        return None
    request = {
        "command_line": command_line,
        "directory": os.getcwd(),  # noqa: PTH109 (pathlib is slow to import)
        "environment": dict(os.environ),
    }
    with connection, connection.makefile("rw", encoding="utf-8") as stream:
        socket.send_fds(connection, [b"\0"], [sys.stdout.fileno(), sys.stderr.fileno()])
        print(json.dumps(request), file=stream, flush=True)
        reply = stream.readline()
    if not reply:
        print("It stopped without a word: it may have been killed, or out of memory.")
        return 1
    return int(reply)


def _connect() -> socket.socket | None:
    folder = os.environ.get(SERVER_FOLDER)
    if not folder:
        return None
    connection = socket.socket(socket.AF_UNIX)
    try:
        with chdir(folder):
            connection.connect(SOCKET_NAME)
    except OSError:  # The server is still importing, or has gone.
        connection.close()
        return None
    return connection
