"""The options of each method of `macrorep fit`.

Their defaults are those of the functions in `macrorep.fit`. A test keeps the help in step.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from macrorep._cli.common_options import (
    AddArgument,
    add_command,
    add_define_option,
    add_out_option,
)
from macrorep._cli.file_options import add_file_options

_BVAR_PRIORS = (
    "hierarchical",
    "diffuse",
    "minnesota",
    "natural-conjugate",
    "independent-wishart",
    "ssvs-wishart",
    "ssvs-full",
)
_METHODS_WITH_ONE_SHOCK = ("favar", "proxy")


def add_methods(methods: Any) -> None:
    _add_blanchard_quah(methods)
    _add_sign(methods)
    _add_bvar(methods)
    _add_proxy(methods)
    _add_favar(methods)
    _add_dsge_var(methods)


def _add_blanchard_quah(methods: Any) -> None:
    _add_method(
        methods,
        "blanchard-quah",
        purpose="a VAR with long-run restrictions: each column's shock has no lasting effect on "
        "the running sums of the columns before it",
        example="--cumulate growth",
        draws_help="the number of bootstrap replications (default: 2000)",
    )


def _add_sign(methods: Any) -> None:
    add = _add_method(
        methods,
        "sign",
        purpose="a Bayesian VAR whose shocks are identified by the signs of their responses",
        required=["--restrictions CSV"],
        example="--restrictions signs.csv",
        draws_help="the number of draws to keep (default: 2000)",
    )
    add(
        "--restrictions",
        type=Path,
        required=True,
        metavar="CSV",
        help="a table with a row for each variable and a column for each shock. A cell is +, -, "
        "0 (no response on impact) or empty",
    )
    add(
        "--through",
        type=int,
        metavar="H",
        help="the signs hold from the impact through this horizon (default: 0)",
    )
    add(
        "--narrative",
        type=Path,
        metavar="CSV",
        help="restrictions on the shocks of given periods: a table with the columns shock, "
        "period, sign, variable, contribution and through",
    )
    add(
        "--prior",
        choices=["hierarchical", "diffuse", "minnesota"],
        help="the prior of the VAR; minnesota is in its dummy-observation form (default: diffuse)",
    )
    _add_stationary(add)
    add(
        "--sampling",
        choices=["joint", "per-draw"],
        help="joint weights each draw of the VAR by its chance of meeting the signs, and per-draw "
        "searches until every draw meets them (default: joint)",
    )


def _add_bvar(methods: Any) -> None:
    add = _add_method(
        methods,
        "bvar",
        purpose="a Bayesian VAR with Cholesky shocks in the order of the columns",
        example="--prior hierarchical",
        draws_help="the number of posterior draws, in all chains together (default: 10000)",
    )
    add(
        "--prior",
        choices=_BVAR_PRIORS,
        metavar="PRIOR",
        help=f"one of {', '.join(_BVAR_PRIORS)} (default: diffuse)",
    )
    _add_stationary(add)
    add(
        "--prior-scale",
        choices=["identity", "data"],
        help="identity expects shocks of about 1, and data takes their size from an "
        "autoregression of each series (default: identity)",
    )
    add(
        "--conditions",
        type=Path,
        metavar="FILE",
        help="values that the forecast must meet: a table with a row for each future period and a "
        "column for each series. Empty cells are free",
    )


def _add_proxy(methods: Any) -> None:
    add = _add_method(
        methods,
        "proxy",
        purpose="a VAR in which an external instrument identifies the first variable's shock",
        required=["--instrument COL"],
        example="--instrument surprise",
        draws_help="the number of moving-block bootstrap replications (default: 2000)",
    )
    add(
        "--instrument",
        required=True,
        metavar="COL",
        help="the instrument's column. It is not a variable of the VAR, and may have empty cells",
    )


def _add_favar(methods: Any) -> None:
    add = _add_method(
        methods,
        "favar",
        purpose="a factor-augmented VAR, which gives every series' response to a policy shock",
        required=["--policy COL"],
        example="--policy rate --factors 3 --slow output prices",
        draws_help="the number of posterior draws, or of bootstrap refits for ml and two-step "
        "(default: 200)",
    )
    add("--policy", required=True, metavar="COL", help="the column that holds the policy rate")
    add(
        "--estimator",
        choices=["penalised", "ml", "two-step"],
        help="penalised or plain maximum likelihood, or principal components and then a VAR; ml "
        "can collapse in short samples (default: penalised)",
    )
    add(
        "--factors",
        type=int,
        metavar="N",
        help="the number of factors, including the policy rate. If it is not given, Bai and Ng's "
        "criterion IC2 chooses",
    )
    _add_columns(add, "--slow", "the series that do not respond to the rate within the period")
    add(
        "--max-factors",
        type=int,
        metavar="N",
        help="the most factors that Bai and Ng's criteria may choose (default: 8)",
    )


def _add_dsge_var(methods: Any) -> None:
    add = _add_method(
        methods,
        "dsge-var",
        purpose="a VAR with a DSGE model as its prior",
        required=["--model FILE"],
        example="--model model.yaml --lambda 0.75",
        draws_help="the number of Metropolis draws, in all chains together (default: 20000)",
    )
    add("--model", type=Path, required=True, metavar="FILE", help="a YAML or Dynare .mod file")
    add_define_option(add)
    add(
        "--lambda",
        dest="weight",
        type=float,
        metavar="X",
        help="the weight of the model, as artificial observations for each real one; may be inf "
        "(default: 1.0)",
    )
    add("--fixed", action="store_true", help="keep the parameters as the model gives them")


def _add_method(
    methods: Any,
    name: str,
    purpose: str,
    example: str,
    draws_help: str,
    required: Sequence[str] = (),
) -> AddArgument:
    """Add a method with the shared options, and return the function that adds its own."""
    command = add_command(methods, name, purpose, f"fit {name} data.csv {example} --out results")
    add_out_option(command.add_argument)
    method_options = command.add_argument_group(f"{name} options")
    _add_specification(command.add_argument_group("the VAR").add_argument, name, draws_help)
    _add_presentation(command.add_argument_group("the results").add_argument, name)
    add_file_options(command, required_options=[*required, "--out DIR"])
    return method_options.add_argument


def _add_specification(add: AddArgument, method: str, draws_help: str) -> None:
    add(
        "--lags",
        type=_lags,
        metavar="P",
        help="the number of lags, or aic, bic or hq to let that criterion choose (default: 4)",
    )
    constant_help = "leave out the constant"
    if method == "favar":
        constant_help = "has no effect, as the series are centred"
    add("--no-constant", dest="constant", action="store_false", help=constant_help)
    if method != "dsge-var":  # A DSGE model gives no prior for these.
        add("--trend", action="store_true", help="add a linear trend")
        add("--seasonal-dummies", action="store_true", help="add dummies for quarters or months")
        _add_columns(add, "--exogenous", "columns that are regressors only, and enter without lags")
    add("--draws", type=int, metavar="N", help=draws_help)
    add("--seed", type=int, help="the seed of the random draws (default: 0)")


def _add_presentation(add: AddArgument, method: str) -> None:
    add("--horizon", type=int, metavar="H", help="how many periods ahead to report (default: 20)")
    add(
        "--coverage",
        type=float,
        metavar="X",
        help="the probability inside the bands, such as 0.9 (default: 0.68)",
    )
    _add_columns(
        add,
        "--cumulate",
        "report the responses of these columns' running sums, which turns growth rates into levels",
    )
    _add_columns(add, "--plot-variables", "plot only these variables, in this order")
    if method not in _METHODS_WITH_ONE_SHOCK:
        add("--plot-shocks", nargs="+", metavar="SHOCK", help="plot only these, in this order")


def _add_stationary(add: AddArgument) -> None:
    purpose = "for the hierarchical prior: the columns with no unit root, such as growth rates"
    _add_columns(add, "--stationary", purpose)


def _add_columns(add: AddArgument, flag: str, purpose: str) -> None:
    add(flag, nargs="+", metavar="COL", help=purpose)


def _lags(text: str) -> int | str:
    if text.lower() in ("aic", "bic", "hq"):
        return text.lower()
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number, aic, bic or hq") from None
