"""The grid of DSGE-VARs (the paper's equations 1-11), and recursive forecasts of inflation."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrorep import bvar, dsge, forecasting, seasonal, var
from macrorep.convergence import worst
from macrorep.errors import InputError
from replikit.arrays import Array
from replikit.monte_carlo import batches
from replikit.paper import load_yaml
from replikit.run import Run

SHOCKS = ("monetary", "spending")
_REAL = ["government_consumption", "gdp", "oil_revenue"]
# The observable whose standard deviation scales each shock's prior.
_SCALES = {
    "productivity": "gdp",
    "oil": "oil_revenue",
    "monetary": "money",
    "spending": "government_consumption",
    "u": "inflation",
}


def raw_levels(run: Run) -> pd.DataFrame:
    names = ["government_consumption", "gdp", "cpi", run.settings["money"], "oil_revenue"]
    logs = run.sample(run.logs(*names)).rename(columns={names[3]: "money"})
    return np.exp(logs.assign(oil_revenue=logs["oil_revenue"] - logs["cpi"]))


@cache
def _adjusted(name: str, first: pd.Period, values: tuple[float, ...]) -> seasonal.Adjusted:
    """Cached, because the variants share most of their series at each origin."""
    return seasonal.adjust(
        pd.Series(values, pd.period_range(first, periods=len(values)), name=name)
    )


@dataclass(frozen=True)
class Observables:
    table: pd.DataFrame
    adjustment: str


def transform(run: Run, levels: pd.DataFrame) -> Observables:
    """Percent growth of the seasonally adjusted levels, using nothing but `levels`."""
    adjusted = {name: _adjusted(name, levels.index[0], tuple(levels[name])) for name in levels}
    logs = 100 * np.log(pd.DataFrame({name: each.series for name, each in adjusted.items()}))
    table = logs.diff().rename(columns={"cpi": "inflation"})
    if run.settings["hp_cycles"]:
        from statsmodels.tsa.filters.hp_filter import hpfilter

        table[_REAL] = logs[_REAL].apply(lambda series: hpfilter(series, 1600)[0])
    return Observables(
        table.iloc[1:], " and ".join(sorted({each.method for each in adjusted.values()}))
    )


def observables(run: Run) -> Observables:
    return transform(run, raw_levels(run))


def scaled_model(run: Run, data: pd.DataFrame) -> dsge.Model:
    definition = load_yaml(Path(__file__).with_name("model.yaml"))
    parameters = definition["parameters"]
    for shock, name in _SCALES.items():
        size, mean = parameters[f"sd_{shock}"], parameters[f"mean_{name}"]
        size.update(mean=size["mean"] * data[name].std(), sd=size["sd"] * data[name].std())
        mean.update(mean=data[name].mean(), sd=mean["sd"] * data[name].std())
    parameters.update(run.settings["parameters"])
    return dsge.parse_model(definition)


def _estimate(
    run: Run, data: pd.DataFrame, lags: int, weight: float
) -> tuple[dsge.DSGEVAR, dsge.Estimate]:
    settings = run.settings
    # Every lag length has the dependent rows that the longest leaves.
    rows = data.iloc[max(settings["lags"]) - lags :]
    model = scaled_model(run, data)
    problem = dsge.DSGEVAR(model, rows, lags, weight, count_presample=settings["count_presample"])
    for draws in (settings["draws"], settings["more_draws"]):
        fit = dsge.estimate(problem, draws, seed=run.rng(), starts=settings["starts"])
        if fit.converged or not settings["more_draws"]:
            break
    return problem, fit


def _var_draws(run: Run, problem: dsge.DSGEVAR, fit: dsge.Estimate) -> var.VAR:
    count = run.settings["var_draws"]
    structural = (
        fit.mode if fit.draws.empty else fit.draws.iloc[:: max(1, 4 * len(fit.draws) // count)]
    )
    return problem.sample(count, seed=run.rng(1), parameters=structural)


def _diagnostics(fit: dsge.Estimate) -> dict[str, Any]:
    chains = {} if fit.draws.empty else worst(fit.diagnostics)
    return {
        "draws": len(fit.draws),
        **chains,
        "acceptance_rate": fit.acceptance_rate,
        "starts_at_mode": int((fit.start_values > fit.start_values[0] - 0.1).sum()),
        "converged": fit.converged,
    }


@dataclass(frozen=True)
class Cell:
    """Responses are of inflation, (horizon, `SHOCKS`), at the chosen lag length only."""

    log_marginal_likelihood: float
    monte_carlo_error: float
    laplace: float
    diagnostics: dict[str, Any]
    parameters: pd.DataFrame
    model_responses: Array | None = None
    var_responses: list[var.Bands] | None = None


def cell(run: Run, weight: float, lags: int, observables: Observables) -> Cell:
    problem, fit = _estimate(run, observables.table, lags, weight)
    model = problem.model
    table = pd.DataFrame(
        [
            {"prior": prior.family, "prior_mean": prior.mean, "prior_sd": prior.sd}
            for prior in model.priors.values()
        ],
        list(model.priors),
    ).assign(mode=pd.Series(fit.mode))
    evidence, error = fit.laplace, 0.0
    if not fit.draws.empty:
        evidence, error = fit.log_marginal_likelihood, fit.monte_carlo_error
        table = table.assign(
            posterior_mean=fit.draws.mean(),
            lower=fit.draws.quantile(0.05),
            upper=fit.draws.quantile(0.95),
        )
    result = Cell(evidence, error, fit.laplace, _diagnostics(fit), table)
    if lags != run.settings["chosen"]["lags"]:
        return result
    horizon, row = run.settings["horizon"], model.observables.index("inflation")
    columns = [model.shocks.index(shock) for shock in SHOCKS]
    own = dsge.solve(model, fit.mode).impulse_responses(horizon)[:, row, columns]
    paths = var.impulse_responses(_var_draws(run, problem, fit), horizon)[:, :, row, columns]
    bands = [var.bands(paths[part], 0.8) for part in batches(len(paths))]
    return replace(result, model_responses=own, var_responses=bands)


@dataclass(frozen=True)
class Forecast:
    table: pd.DataFrame
    diagnostics: dict[str, Any]


def forecast(run: Run, held_back: int, observables: Observables) -> Forecast:
    """Every model's forecasts from one origin. `observables` supplies the outcomes."""
    settings, levels, diagnostics = run.settings, raw_levels(run), {}
    lags = settings["chosen"]["lags"]
    if held_back >= len(levels) - 1:
        raise InputError(f"the sample is too short to hold back {held_back} quarters")

    def known(past: pd.DataFrame) -> pd.DataFrame:
        if settings["hp_cycles"]:  # the one variant that leaks, on purpose
            return observables.table.loc[: past.index[-1]]
        return transform(run, past).table

    def dsge_var(data: pd.DataFrame) -> var.VAR:
        problem, fit = _estimate(run, data, lags, settings["chosen"]["weight"])
        diagnostics.update(_diagnostics(fit))
        return _var_draws(run, problem, fit)

    def rows(data: pd.DataFrame) -> var.Design:
        return var.design(data.iloc[max(settings["lags"]) - lags :], lags)

    # Standard deviations 0.2 x (1 own, 0.2 others) x lag^-0.5.
    minnesota = bvar.Minnesota(
        own_lag_mean=settings["minnesota_own_lag"], own=0.04, cross=0.0016, decay=1
    )
    models = {
        "dsge_var": dsge_var,
        "var": lambda data: var.least_squares(rows(data)),
        "bvar": lambda data: (
            bvar.sample(rows(data), minnesota, settings["var_draws"], seed=run.rng(2)).model
        ),
        "ar1": lambda data: var.least_squares(var.design(data[["inflation"]], 1)),
        "random_walk": lambda data: forecasting.random_walk(data[["inflation"]], drift=False),
    }

    def forecaster(name: str) -> forecasting.Forecaster:
        return lambda past, horizon: forecasting.predictive(models[name](known(past)), horizon)

    table = forecasting.evaluate(
        levels,
        {name: forecaster(name) for name in models},
        [levels.index[-1 - held_back]],
        settings["forecast_horizon"],
        actual=observables.table[["inflation"]],
    )
    return Forecast(table, diagnostics)
