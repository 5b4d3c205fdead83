"""The command line's options. Defaults live in `macrorep.fit`; a test keeps the help in step."""

import argparse
from pathlib import Path
from typing import Any

from macrorep import __version__
from macrorep._cli import solve
from macrorep._cli.file_options import add_file_options

_PRIORS = (
    "hierarchical",
    "diffuse",
    "minnesota",
    "natural-conjugate",
    "independent-wishart",
    "ssvs-wishart",
    "ssvs-full",
)
_STATIONARY = "for the hierarchical prior: columns with no unit root, such as growth rates"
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


def _lags(text: str) -> int | str:
    if text.lower() in ("aic", "bic", "hq"):
        return text.lower()
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number, aic, bic or hq") from None


def _method(methods: Any, name: str, purpose: str, example: str, draws: str) -> Any:
    """Add a method with the shared options, and return the function that adds its own."""
    command = _command(methods, name, purpose, f"fit {name} data.csv {example} --out results")
    command.add_argument("--out", type=Path, required=True, metavar="DIR", help="where to write")
    add_own = command.add_argument_group(f"{name} options").add_argument
    _add_specification(command.add_argument_group("the VAR").add_argument, name, draws)
    _add_presentation(command.add_argument_group("the results").add_argument, name)
    add_file_options(command)
    return add_own


def _add_specification(add: Any, method: str, draws: str) -> None:
    lags = "a number, or aic, bic or hq to choose one (default: 4)"
    add("--lags", type=_lags, metavar="P", help=lags)
    constant = (
        "no effect: the series are centred" if method == "favar" else "leave out the constant"
    )
    add("--no-constant", dest="constant", action="store_false", help=constant)
    if method != "dsge-var":  # whose model gives no prior for these
        add("--trend", action="store_true", help="add a linear trend")
        add("--seasonal-dummies", action="store_true", help="add dummies for quarters or months")
        add("--exogenous", **_NAMES, help="columns that enter as regressors only, undelayed")
    add("--draws", type=int, metavar="N", help=draws)
    add("--seed", type=int, help="of the random draws (default: 0)")


def _add_presentation(add: Any, method: str) -> None:
    add("--horizon", type=int, metavar="H", help="periods ahead (default: 20)")
    add("--coverage", type=float, metavar="X", help="of the bands, such as 0.9 (default: 0.68)")
    add("--cumulate", **_NAMES, help="report these columns' running sums: levels, for growth rates")
    add("--plot-variables", **_NAMES, help="plot only these, in this order")
    if method not in ("favar", "proxy"):  # which have one shock
        add("--plot-shocks", nargs="+", metavar="SHOCK", help="plot only these, in this order")


def _add_methods(methods: Any) -> None:
    _method(
        methods,
        "blanchard-quah",
        "long-run restrictions: shock j has no lasting effect on the sums of earlier columns",
        "--cumulate growth",
        "bootstrap replications (default: 2000)",
    )

    add = _method(
        methods,
        "sign",
        "shocks identified by the signs of their responses",
        "--restrictions signs.csv",
        "draws to keep (default: 2000)",
    )
    table = "a row a variable, a column a shock, cells +, -, 0 (zero on impact) or empty"
    add("--restrictions", type=Path, required=True, metavar="CSV", help=table)
    add("--through", type=int, metavar="H", help="signs hold from impact to H (default: 0)")
    episodes = "rows of shock, period, sign, variable, contribution, through"
    add("--narrative", type=Path, metavar="CSV", help=episodes)
    priors = "minnesota is the dummy-observation form (default: diffuse)"
    add("--prior", choices=["hierarchical", "diffuse", "minnesota"], help=priors)
    add("--stationary", **_NAMES, help=_STATIONARY)
    weighting = "joint weights each VAR draw by its chance of passing (default: joint)"
    add("--sampling", choices=["joint", "per-draw"], help=weighting)

    add = _method(
        methods,
        "bvar",
        "a Bayesian VAR with Cholesky shocks in the order of the columns",
        "--prior hierarchical",
        "posterior draws in all chains (default: 10000)",
    )
    priors = f"{', '.join(_PRIORS)} (default: diffuse)"
    add("--prior", choices=_PRIORS, metavar="PRIOR", help=priors)
    add("--stationary", **_NAMES, help=_STATIONARY)
    scale = "data scales the covariance's prior by AR residual variances (default: identity)"
    add("--prior-scale", choices=["identity", "data"], help=scale)
    conditions = "future periods down and series across, with free cells empty"
    add("--conditions", type=Path, metavar="FILE", help=conditions)

    add = _method(
        methods,
        "proxy",
        "the first variable's shock, identified by an external instrument",
        "--instrument surprise",
        "moving-block bootstrap replications (default: 2000)",
    )
    add("--instrument", required=True, metavar="COL", help="not a variable; cells may be empty")

    add = _method(
        methods,
        "favar",
        "a factor-augmented VAR: every series' response to a policy shock",
        "--policy rate --factors 3 --slow output prices",
        "posterior draws, or bootstrap refits (default: 200)",
    )
    add("--policy", required=True, metavar="COL", help="the policy rate")
    estimators = "ml can collapse in short samples (default: penalised)"
    add("--estimator", choices=["penalised", "ml", "two-step"], help=estimators)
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
    add("--model", type=Path, required=True, metavar="FILE", help="YAML, or Dynare's .mod")
    solve.add_define_option(add)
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
        "run one method on a table whose columns are variables",
        "fit bvar --help",
    )
    _add_methods(fit.add_subparsers(dest="method", required=True, metavar="METHOD"))
    solve.register(commands)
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
