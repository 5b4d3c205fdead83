"""The `macrorep` command."""

import os
import sys
from collections.abc import Sequence

from macrorep._cli.arguments import parser
from macrorep._limits import OUT_OF_MEMORY
from macrorep.errors import MacrorepError


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 after a refusal. Wrong usage exits with 2."""
    # The matrices are small: one thread is faster, and gives the same numbers on any core count.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if words[:1] == ["build"] and words[1:] not in (["-h"], ["--help"]):
            from macrorep._cli.build import build

            return build(words[1:])
        options = vars(parser().parse_args(words))
        from macrorep._cli import commands

        command = options.pop("command")
        if command == "fit":
            commands.fit(options, words)
        else:
            getattr(commands, command)(options)
    except BrokenPipeError:  # as in `macrorep read FILE | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (MacrorepError, OSError) as error:
        print(f"macrorep: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print(f"macrorep: {OUT_OF_MEMORY}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
