"""The parser of the command line. It imports nothing slow, so that --help answers at once."""

import argparse
from pathlib import Path
from typing import Any

from macrorep import __version__
from macrorep._cli.common_options import add_command, add_define_option, add_out_option
from macrorep._cli.file_options import add_file_options
from macrorep._cli.method_options import add_methods


def parser() -> argparse.ArgumentParser:
    program = argparse.ArgumentParser(
        prog="macrorep",
        description="Estimate structural and Bayesian VARs on your own data, or rebuild the "
        "replications of five papers on Iran's economy.",
        epilog="Each command has its own help, as in: macrorep fit --help",
    )
    program.add_argument("--version", action="version", version=f"macrorep {__version__}")
    commands = program.add_subparsers(dest="command", required=True, metavar="COMMAND")
    _add_read(commands)
    _add_fit(commands)
    _add_solve(commands)
    _add_build(commands)
    return program


def _add_read(commands: Any) -> None:
    purpose = "print a data file as CSV, to show how macrorep understands it"
    add_file_options(add_command(commands, "read", purpose, example="read data.xlsx"))


def _add_fit(commands: Any) -> None:
    purpose = "estimate a VAR on a data file, and write a report, tables and plots"
    command = add_command(commands, "fit", purpose, example="fit bvar --help")
    add_methods(command.add_subparsers(dest="method", required=True, metavar="METHOD"))


def _add_solve(commands: Any) -> None:
    purpose = "solve a linear DSGE model, and write its impulse responses"
    add = add_command(commands, "solve", purpose, "solve model.mod --out results").add_argument
    add(
        "model",
        type=Path,
        metavar="MODEL",
        help="a YAML file (see docs/model-files.md) or a Dynare .mod file (see docs/dynare.md)",
    )
    add_out_option(add)
    add(
        "--horizon",
        type=int,
        default=20,
        metavar="H",
        help="how many periods ahead the responses reach (default: %(default)s)",
    )
    add_define_option(add)


def _add_build(commands: Any) -> None:
    purpose = "rebuild the replications of the five papers"
    add = add_command(commands, "build", purpose, "build work --config quick=true").add_argument
    add("folder", nargs="?", metavar="DIR", help="the folder to build in; by default, this one")
    add(
        "rest",
        nargs="*",
        metavar="ARGUMENT",
        help="passed on to Snakemake: a target (download, verify or a paper's name), or options "
        "such as --config quick=true and --profile slurm. A target needs DIR before it",
    )
