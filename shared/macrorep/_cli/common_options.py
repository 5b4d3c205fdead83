"""What the parsers of several commands share."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

# The `add_argument` of a parser, or of a group of its options.
AddArgument = Callable[..., Any]


def add_command(commands: Any, name: str, purpose: str, example: str) -> argparse.ArgumentParser:
    """A subcommand. An option that is not given is left out, so that Python's default applies."""
    return commands.add_parser(
        name,
        help=purpose,
        description=purpose[0].upper() + purpose[1:] + ".",
        epilog=f"example: macrorep {example}",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )


def add_out_option(add: AddArgument) -> None:
    add("--out", type=Path, required=True, metavar="DIR", help="the folder to write results to")


def add_define_option(add: AddArgument) -> None:
    add(
        "--define",
        action="append",
        type=_definition,
        metavar="NAME=VALUE",
        help="set a macro variable of a .mod file, like Dynare's -D; may be repeated",
    )


def _definition(text: str) -> tuple[str, str]:
    match = re.fullmatch(r"\s*(?P<name>[A-Za-z_]\w*)\s*=(?P<value>.+)", text)
    if not match:
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, not {text!r}")
    return match["name"], match["value"]
