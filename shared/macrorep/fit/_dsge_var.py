"""A DSGE-VAR, with its structural parameters estimated or fixed."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from macrorep import var
from macrorep._checks import listed, require_names, require_table
from macrorep.convergence import worst
from macrorep.dsge import DSGEVAR, Estimate, Model, estimate, load_model
from macrorep.errors import InputError
from macrorep.fit import _warnings
from macrorep.fit._conclude import conclude, require_plot_shocks
from macrorep.fit._request import Lags, loaded, method
from macrorep.fit._results import Results
from macrorep.fit._run import arrange, start
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform

_VAR_DRAWS = 2000


@method
def dsge_var(
    data: pd.DataFrame,
    model: Model | str | Path,
    *,
    weight: float = 1.0,
    fixed: bool = False,
    define: Mapping[str, str | float] | None = None,
    lags: Lags = 4,
    horizon: int = 20,
    draws: int = 20_000,
    seed: int = 0,
    coverage: float = 0.68,
    constant: bool = True,
    cumulate: Sequence[str] = (),
    transform: Transform | None = None,
    adjust: Sequence[str] = (),
    first: Bound | None = None,
    last: Bound | None = None,
    plot_variables: Sequence[str] = (),
    plot_shocks: Sequence[str] = (),
) -> Results:
    """A VAR whose prior comes from a DSGE model, as in Del Negro and Schorfheide (2004).

    The VAR's variables are the model's observables, which are matched to the columns by name. If
    the model names none, it observes the columns that are named like its variables. The model
    gives no prior for a trend, seasons or exogenous series, so the VAR has none.

    `macrorep.dsge.DSGEVAR` describes the method, and `macrorep.fit` the shared arguments.

    Args:
        weight: lambda, the number of the model's artificial observations for each real one.
        fixed: keep the parameters as the model gives them. The marginal likelihood is then
            conditional on those values.
        define: the macro variables of a Dynare file, if `model` is its path.
        draws: the number of Metropolis draws. The tables use at most 2,000 draws of the VAR,
            spread over them.
    """
    if define and isinstance(model, Model):
        raise InputError("define applies while a file is read: give it to load_model")
    given = loaded(model, Model, lambda path: load_model(path, define=define), "model")
    model = _with_observables(given, data)
    run = start("dsge-var", data[list(model.observables)], locals())
    if not given.observables:
        observed = listed(model.observables)
        run.notes.append(f"The model has no varobs, so these columns are observed: {observed}.")
    if model.note:
        run.notes.append(f"In the model file: {model.note}")

    var_draws = min(draws, _VAR_DRAWS)
    design = arrange(run, var_draws)
    require_plot_shocks(run, design, model.shocks)
    problem = DSGEVAR(model, run.data, design.lags, weight, constant=constant)
    run.details |= {"lambda": weight, "fixed": fixed, "define": dict(define or {})}
    if fixed:
        run.details["log_marginal_likelihood"] = problem.log_likelihood()
        return conclude(run, problem.sample(var_draws, seed=run.rng))

    posterior = estimate(problem, draws, seed=run.rng)
    run.details |= {
        "draws": len(posterior.draws),
        "log_marginal_likelihood": posterior.log_marginal_likelihood,
        "monte_carlo_error": posterior.monte_carlo_error,
        "laplace": posterior.laplace,
        "acceptance_rate": posterior.acceptance_rate,
        "converged": posterior.converged,
        **worst(posterior.diagnostics),
    }
    if not posterior.converged:
        run.warnings += _warnings.not_converged(posterior.diagnostics)
    identified = problem.sample(var_draws, seed=run.rng, parameters=posterior.draws)
    return conclude(run, identified, tables={"parameters": _parameter_table(posterior, coverage)})


def _with_observables(model: Model, data: pd.DataFrame) -> Model:
    require_table(data)
    if not model.observables:
        model = model.observing(name for name in data.columns if name in model.variables)
    model.require_observables()
    require_names(model.observables, data.columns, "the model's observables")
    return model


def _parameter_table(posterior: Estimate, coverage: float) -> pd.DataFrame:
    band = var.bands(posterior.draws.to_numpy(), coverage)
    columns = {
        "mode": pd.Series(posterior.mode),
        "mean": posterior.draws.mean(),
        "sd": posterior.draws.std(),
        "lower": band.lower,
        "upper": band.upper,
    }
    table = pd.DataFrame(columns, posterior.draws.columns).join(posterior.diagnostics)
    return table.rename_axis("parameter").reset_index()
