"""Starting the server, from the Snakefile."""

import os
import subprocess
import sys
import tempfile

from workflow.launch.client import SERVER_FOLDER

# With fewer jobs than this, the server would cost more time than it saves.
_FEWEST_JOBS = 4
# As Snakemake sets them for a job. A library reads them once, when it is imported.
_THREAD_COUNTS = [
    "MKL_NUM_THREADS",
    "NUMEXPR_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
]
# The C library then keeps freed memory for the next array, where it would return it to the system.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
# The server lives as long as its standard input is open, so this process must keep hold of it.
_servers: list[subprocess.Popen[bytes]] = []


def start_server(job_count: int, search_path: str) -> None:
    """Start a server for the jobs of this process, if that is safe and worth the time."""
    # On macOS, system libraries that NumPy and matplotlib load do not survive a fork.
    if sys.platform != "linux" or job_count < _FEWEST_JOBS:
        return
    folder = tempfile.mkdtemp(prefix="macrorep-server-")  # Only this user may enter it.
    one_thread = dict.fromkeys(_THREAD_COUNTS, "1")
    environment = os.environ | one_thread | _KEEP_MEMORY | {"PYTHONPATH": search_path}
    # It is silent: if an import fails there, it fails again in a job, whose log then says why.
    server = subprocess.Popen(
        [sys.executable, "-P", "-m", "workflow.launch.server", folder],
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _servers.append(server)
    os.environ[SERVER_FOLDER] = folder
