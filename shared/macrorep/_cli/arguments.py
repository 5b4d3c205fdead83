"""The command line's options. Defaults live in `macrorep.fit`; a test keeps the help in step."""

import argparse
from pathlib import Path
from typing import Any

from macrorep import __version__
from macrorep._cli.file_options import add_file_options

_PRIORS = "diffuse minnesota natural-conjugate independent-wishart ssvs-wishart ssvs-full"
_NAMES: dict[str, Any] = {"nargs": "+", "metavar": "COL"}


def _command(group: Any, name: str, purpose: str, example: str) -> argparse.ArgumentParser:
    return group.add_parser(
        name,
        help=purpose,
        description=purpose[0].upper() + purpose[1:] + ".",
        epilog=f"example: macrorep {example}",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )


def _method(methods: Any, name: str, purpose: str, example: str, draws: str) -> Any:
    command = _command(methods, name, purpose, f"fit {name} data.csv {example} --out results")
    add_file_options(command)
    command.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to write")
    command.add_argument("--lags", type=int, metavar="P", help="lags of the VAR (default: 4)")
    command.add_argument("--horizon", type=int, metavar="H", help="periods ahead (default: 20)")
    command.add_argument("--draws", type=int, metavar="N", help=draws)
    command.add_argument("--seed", type=int, help="of the random draws (default: 0)")
    command.add_argument(
        "--no-constant",
        dest="constant",
        action="store_false",
        help="no effect: the series are centred" if name == "favar" else "leave out the constant",
    )
    return command.add_argument_group(f"{name} options").add_argument


def _add_methods(methods: Any) -> None:
    add = _method(
        methods,
        "blanchard-quah",
        "long-run restrictions: shock j has no lasting effect on the sums of earlier columns",
        "--cumulate growth",
        "bootstrap replications (default: 2000)",
    )
    add("--cumulate", **_NAMES, help="report these columns' running sums: levels, for growth rates")

    add = _method(
        methods,
        "sign",
        "shocks identified by the signs of their responses",
        "--restrictions signs.csv",
        "draws to keep (default: 2000)",
    )
    table = "a row a variable, a column a shock, cells +, - or empty"
    add("--restrictions", type=Path, required=True, metavar="CSV", help=table)
    add("--through", type=int, metavar="H", help="signs hold from impact to H (default: 0)")
    priors = "minnesota is the dummy-observation form (default: diffuse)"
    add("--prior", choices=["diffuse", "minnesota"], help=priors)
    weighting = "joint weights each VAR draw by its chance of passing (default: joint)"
    add("--sampling", choices=["joint", "per-draw"], help=weighting)

    add = _method(
        methods,
        "bvar",
        "a Bayesian VAR with Cholesky shocks in the order of the columns",
        "--prior ssvs-full",
        "posterior draws in all chains (default: 10000)",
    )
    priors = f"{_PRIORS.replace(' ', ', ')} (default: diffuse)"
    add("--prior", choices=_PRIORS.split(), metavar="PRIOR", help=priors)
    add("--exogenous", **_NAMES, help="columns that enter as regressors only, undelayed")

    add = _method(
        methods,
        "favar",
        "a factor-augmented VAR: every series' response to a policy shock",
        "--policy rate --factors 3 --slow output prices",
        "bootstrap refits (default: 200)",
    )
    add("--policy", required=True, metavar="COL", help="the policy rate")
    add("--factors", type=int, metavar="N", help="counting the rate; if left out, Bai and Ng's IC2")
    add("--slow", **_NAMES, help="series that do not respond to the rate within the period")
    add("--max-factors", type=int, metavar="N", help="the most that Bai-Ng may pick (default: 8)")

    add = _method(
        methods,
        "dsge-var",
        "a VAR with a DSGE model as its prior",
        "--model model.yaml --lambda 0.75",
        "Metropolis draws in all chains (default: 20000)",
    )
    add("--model", type=Path, required=True, metavar="YAML", help="see docs/model-files.md")
    weight = "artificial observations for each real one; may be inf (default: 1.0)"
    add("--lambda", dest="weight", type=float, metavar="X", help=weight)
    add("--fixed", action="store_true", help="keep the parameters as the model gives them")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="macrorep",
        description="Structural and Bayesian VARs on your data, and five replicated papers.",
    )
    top.add_argument("--version", action="version", version=f"macrorep {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    add_file_options(
        _command(commands, "read", "print a table as it is understood, as CSV", "read data.xlsx")
    )
    fit = _command(
        commands,
        "fit",
        "run one method on a table whose columns are variables, already transformed",
        "fit bvar --help",
    )
    _add_methods(fit.add_subparsers(dest="method", required=True, metavar="METHOD"))
    build = _command(
        commands, "build", "rebuild the five papers under DIR", "build work --config quick=true"
    )
    build.add_argument("folder", nargs="?", metavar="DIR", help="by default, the current folder")
    build.add_argument(
        "rest",
        nargs="*",
        metavar="ARGUMENT",
        help="for Snakemake: a target (download, a paper, verify), --config ..., --profile slurm",
    )
    return top
