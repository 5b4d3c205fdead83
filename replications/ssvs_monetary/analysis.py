"""Six priors on the paper's equation 27: one posterior each, and recursive forecasts."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from macrorep import bvar, forecasting, var
from macrorep.convergence import has_converged, worst
from macrorep.errors import InputError
from replikit.arrays import Array
from replikit.monte_carlo import batches
from replikit.run import Run

PRIORS = {
    "ols" if name == "diffuse" else name.replace("-", "_"): prior
    for name, prior in bvar.PRIORS.items()
}
RESPONDING = ("ols", "ssvs_wishart", "ssvs_full")
# For each (prior, kind of quantity), the worst diagnostics.
Convergence = dict[tuple[str, str], dict[str, float | bool]]


def log_series(run: Run) -> pd.DataFrame:
    """The four variables and oil revenue, in the paper's units."""
    settings, anchor = run.settings, run.settings["anchor"]
    logs = run.logs("gdp", settings["price"], "exchange_rate", "base_money", "oil_revenue")
    logs = logs.rename(columns={settings["price"]: "price"})
    if run.data.record.loc["base_money", "quality"] != "user":
        logs["base_money"] += np.log(1000)  # to billion rials
    for name in ("gdp", "price"):
        if np.isnan(level := logs[name].get(anchor["period"], np.nan)):
            raise InputError(f"{name} has no value in {anchor['period']}, where its units are set")
        logs[name] += anchor[name] - level
    return run.sample(logs)


def arrange(run: Run, past: pd.DataFrame, horizon: int) -> tuple[var.Design, pd.DataFrame]:
    """The regression, and the exogenous series' future: oil revenue stays at its last value."""
    periods = pd.period_range(past.index[0], past.index[-1] + horizon)
    oil = past["oil_revenue"].reindex(periods, fill_value=past["oil_revenue"].iloc[-1])
    exogenous = oil.shift().to_frame("oil_revenue_lag1")
    if run.settings["seasonal_dummies"]:
        for quarter in (1, 2, 3):
            exogenous[f"quarter_{quarter}"] = 1.0 * (periods.quarter == quarter)
    if start := run.settings["break_dummy"]:
        exogenous["break"] = 1.0 * (periods >= start)
    known, future = exogenous.iloc[:-horizon], exogenous.iloc[-horizon:]
    return var.design(past[run.settings["order"]], run.settings["lags"], exogenous=known), future


def convergence_row(diagnostics: pd.DataFrame) -> dict[str, float | bool]:
    return {**worst(diagnostics), "converged": has_converged(diagnostics)}


@dataclass(frozen=True)
class Posteriors:
    """Lists hold a result for each of `monte_carlo.batches`. Responses are (horizon, variable)."""

    periods: pd.Index
    actual: pd.Series
    mean: pd.DataFrame
    sd: pd.DataFrame
    inclusion: list[pd.DataFrame]
    responses: dict[str, list[var.Bands]]
    convergence: Convergence


def posterior(run: Run) -> Posteriors:
    settings, series = run.settings, log_series(run)
    design, future = arrange(run, series.iloc[:-1], 1)
    money = design.variables.index("base_money")
    means, sds, responses = {}, {}, {}
    convergence: Convergence = {}
    for number, (name, prior) in enumerate(PRIORS.items()):
        drawn = bvar.sample(
            design, prior, settings["draws"], seed=run.rng(number), burn=5 * settings["burn"]
        )
        parts = batches(len(drawn.model))
        density = forecasting.predictive(drawn.model, 1, exogenous=future)
        means[name], sds[name] = density.mean[0], density.sd[0]
        reported = {"forecast": density.means}
        if name in RESPONDING:
            paths = unit_responses(drawn.model, money, settings["horizon"])
            responses[name] = [var.bands(paths[part], 0.8) for part in parts]
            reported["responses"] = paths[:, ::4]
        if name == "ssvs_full" and drawn.included is not None:
            shares = [drawn.included[part].mean(axis=0) for part in parts]
            inclusion = [pd.DataFrame(each, design.regressors, design.variables) for each in shares]
            reported["inclusion"] = drawn.included
        if drawn.chains:
            convergence |= {
                (name, what): convergence_row(drawn.diagnose(each))
                for what, each in reported.items()
            }
    mean, sd = (pd.DataFrame(each, design.variables).T for each in (means, sds))
    actual = series.iloc[-1][list(design.variables)]
    return Posteriors(design.periods, actual, mean, sd, inclusion, responses, convergence)


def unit_responses(model: var.VAR, shock: int, horizon: int) -> Array:
    """To the Cholesky shock, scaled in each draw to move its own variable by 1 on impact."""
    column = np.linalg.cholesky(model.covariance)[:, :, [shock]]
    unit = replace(model, impact=column / column[:, [shock]], shocks=("money",))
    return var.impulse_responses(unit, horizon)[..., 0]


@dataclass(frozen=True)
class Forecasts:
    table: pd.DataFrame
    convergence: Convergence


def forecasts(run: Run) -> Forecasts:
    settings, series = run.settings, log_series(run)
    diagnostics: dict[str, list[pd.DataFrame]] = {}

    def bayesian(name: str, past: pd.DataFrame, horizon: int) -> forecasting.Predictive:
        design, future = arrange(run, past, horizon)
        rng = run.rng(list(PRIORS).index(name), len(past))
        drawn = bvar.sample(
            design, PRIORS[name], settings["forecast_draws"], seed=rng, burn=settings["burn"]
        )
        density = forecasting.predictive(drawn.model, horizon, exogenous=future)
        if drawn.chains:
            diagnostics.setdefault(name, []).append(drawn.diagnose(density.means[:, [0, -1]]))
        return density

    def random_walk(past: pd.DataFrame, horizon: int) -> forecasting.Predictive:
        return forecasting.predictive(forecasting.random_walk(past[settings["order"]]), horizon)

    models: dict[str, forecasting.Forecaster] = {name: partial(bayesian, name) for name in PRIORS}
    models["random_walk"] = random_walk
    origins = series.loc[settings["first_origin"] :].index[:-1]
    if len(origins) < settings["forecast_horizon"]:
        raise InputError(
            f"the sample must run a year past the first origin, {settings['first_origin']}"
        )
    table = forecasting.evaluate(
        series, models, origins[:: settings["origin_step"]], settings["forecast_horizon"]
    )
    return Forecasts(
        table,
        {
            (name, "recursive_forecasts"): convergence_row(pd.concat(each))
            for name, each in diagnostics.items()
        },
    )
