"""`python -m workflow.steps MODULE BUILD [ARGUMENT ...]` calls that module's `run`."""

import sys

from workflow.launch.client import hand_over

if __name__ == "__main__":
    status = hand_over(sys.argv[1:])
    if status is None:
        from workflow.launch.step import run_step

        status = run_step(sys.argv[1:])
    sys.exit(status)
