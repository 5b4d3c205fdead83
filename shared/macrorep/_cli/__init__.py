"""The `macrorep` command."""

import os
import sys
from collections.abc import Sequence

from macrorep._cli.arguments import parser
from macrorep._limits import OUT_OF_MEMORY
from macrorep.errors import MacrorepError

_INTERRUPTED = 130  # the shell's status for a program stopped by Ctrl-C


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 0, or 1 after a refusal.

    Wrong usage does not return, but exits with status 2.
    """
    # The matrices are small: one thread is faster, and gives the same numbers on any core count.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        return _dispatch(words)
    except BrokenPipeError:
        # The reader has had enough, as in `macrorep read FILE | head`. Discard the rest.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (MacrorepError, OSError) as error:
        print(f"macrorep: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print(f"macrorep: {OUT_OF_MEMORY}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _dispatch(words: list[str]) -> int:
    """Each command's code is imported only when it runs, so that --help answers at once."""
    # Snakemake parses the options of `build`. Our parser only gives its help.
    if words[:1] == ["build"] and words[1:] not in (["-h"], ["--help"]):
        from macrorep._cli.build import build

        return build(words[1:])

    options = vars(parser().parse_args(words))
    command = options.pop("command")
    if command == "solve":
        from macrorep._cli.solve import solve

        solve(options)
    elif command == "fit":
        from macrorep._cli.fit import fit

        fit(options, words)
    else:
        from macrorep._cli.read import read

        read(options)
    return 0
