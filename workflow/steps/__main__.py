"""`python -m workflow.steps MODULE BUILD [ARGUMENT ...]` calls that module's `run`."""

import gc
import sys
from importlib import import_module

from macrorep.errors import MacrorepError
from workflow.plan.build import Build

if __name__ == "__main__":
    module, build, *arguments = sys.argv[1:]
    # Importing the numerical libraries makes a great many objects and no garbage.
    gc.set_threshold(100_000)
    try:
        import_module(f"workflow.steps.{module}").run(Build.from_argument(build), *arguments)
    except MacrorepError as error:
        print(error)  # standard error is left to Snakemake
        sys.exit(1)
    gc.freeze()  # spares a last sweep of them all on the way out
