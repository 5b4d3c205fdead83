"""Running one module of `workflow.steps` in this process."""

import gc
from importlib import import_module

from macrorep.errors import MacrorepError
from workflow.plan.build import Build


def collect_garbage_seldom() -> None:
    """Importing libraries and compiling kernels make a great many objects and little garbage."""
    gc.set_threshold(100_000)


def run_step(command_line: list[str]) -> int:
    """Take `MODULE BUILD [ARGUMENT ...]`, call that module's `run`, and return an exit status."""
    module_name, build_argument, *arguments = command_line
    collect_garbage_seldom()
    try:
        step = import_module(f"workflow.steps.{module_name}")
        step.run(Build.from_argument(build_argument), *arguments)
    except MacrorepError as error:
        print(error)  # Standard error is left to Snakemake.
        return 1
    gc.freeze()  # This spares a last collection on the way out.
    return 0
