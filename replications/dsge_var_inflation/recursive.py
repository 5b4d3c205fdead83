"""Recursive forecasts of inflation from the DSGE-VAR and its rivals (the paper's section 4-3)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import bvar, dsge, forecasting, var
from macrorep.errors import InputError
from replications.dsge_var_inflation.estimation import (
    common_rows,
    convergence_row,
    dsge_var,
    estimate,
    scaled_model,
    var_draws,
)
from replications.dsge_var_inflation.series import (
    Adjustments,
    Observables,
    adjust_each,
    raw_levels,
    transform,
)
from replikit.arrays import Array
from replikit.monte_carlo import block_resamples
from replikit.run import Run


def _quarters_held_back(run: Run) -> range:
    """One number for each origin that leaves the whole horizon in the sample, earliest first."""
    settings = run.settings
    return range(settings["held_back"], settings["forecast_horizon"] - 1, -settings["origin_step"])


def _levels_at_origin(run: Run, held_back: int) -> pd.DataFrame:
    levels = raw_levels(run)
    if held_back >= len(levels) - 1:
        raise InputError(f"the sample is too short to hold back {held_back} quarters")
    return levels.iloc[: len(levels) - held_back]


def adjustments(run: Run) -> Adjustments:
    """Each series seasonally adjusted up to each origin.

    X-13 is slow, and the variants share most of these, so they are made once.
    """
    made: Adjustments = {}
    if run.settings["adjust"]:
        for held_back in _quarters_held_back(run):
            made |= adjust_each(_levels_at_origin(run, held_back))
    return made


def _rivals(run: Run, data: pd.DataFrame, rng: np.random.Generator) -> dict[str, var.VAR]:
    """The paper's VAR (equation 9) and Minnesota BVAR, and then our other benchmarks."""
    settings = run.settings
    lags = settings["chosen"]["lags"]
    design = var.design(common_rows(run, data, lags), lags)
    # The paper's standard deviations are 0.2 / sqrt(lag), and 0.2 times that on other variables.
    minnesota = bvar.Minnesota(
        own_lag_mean=settings["minnesota_own_lag"], own=0.04, cross=0.0016, decay=1
    )
    rivals = {
        "var": var.least_squares(design),
        "bvar": bvar.sample(design, minnesota, settings["var_draws"], seed=rng).model,
        "ar1": var.least_squares(var.design(data[["inflation"]], 1)),
        "random_walk": forecasting.random_walk(data[["inflation"]], drift=False),
    }
    if settings["hierarchical_draws"]:
        prior = bvar.Hierarchical(stationary=design.variables)
        posterior = bvar.sample(design, prior, settings["hierarchical_draws"], seed=rng)
        rivals["hierarchical"] = posterior.model
    return rivals


def _forecaster(model: var.VAR) -> forecasting.Forecaster:
    """The model is already estimated on the past that `evaluate` offers."""
    return lambda _past, horizon: forecasting.predictive(model, horizon)


def forecast(
    run: Run,
    held_back: int,
    observables: Observables,
    adjustments: Adjustments | None = None,
    near: dsge.Estimate | None = None,
) -> tuple[pd.DataFrame, dsge.Estimate]:
    """Every model's forecasts from one origin, and the DSGE-VAR's estimate there.

    The origin is `held_back` quarters before the sample's end, and `observables` supplies the
    outcomes. `near` is the estimate at an earlier origin.
    """
    settings, chosen = run.settings, run.settings["chosen"]
    rng = run.rng(held_back)
    levels = _levels_at_origin(run, held_back)
    origin = levels.index[-1]
    if settings["hp_cycles"]:  # the one variant that leaks, on purpose
        data = observables.table.loc[:origin]
    else:
        data = transform(run, levels, adjustments).table

    problem = dsge_var(run, scaled_model(run, data), data, chosen["lags"], chosen["weight"])
    fit = estimate(run, problem, rng, chains=settings["chains_everywhere"], near=near)
    models = {"dsge_var": var_draws(run, problem, fit, rng), **_rivals(run, data, rng)}
    table = forecasting.evaluate(
        data,
        {name: _forecaster(model) for name, model in models.items()},
        origins=[origin],
        horizon=settings["forecast_horizon"],
        actual=observables.table[["inflation"]],
    )
    return table, fit


@dataclass(frozen=True)
class Forecasts:
    """The forecasts from all origins.

    Attributes:
        table: a row a forecast, from `forecasting.evaluate`.
        diagnostics: the DSGE-VAR's, with a row an origin.
        resamples: the positions of the origins in each replication of a circular block bootstrap.
    """

    table: pd.DataFrame
    diagnostics: pd.DataFrame
    resamples: Array


def forecasts(run: Run, observables: Observables, adjustments: Adjustments) -> Forecasts:
    """The recursive forecasts of the paper's section 4-3."""
    settings = run.settings
    tables, diagnostics = [], {}
    fit = None
    for held_back in _quarters_held_back(run):
        table, fit = forecast(run, held_back, observables, adjustments, near=fit)
        tables.append(table)
        diagnostics[str(table["origin"].max())] = convergence_row(fit)
    resamples = block_resamples(len(tables), settings["block"], settings["resamples"], run.rng())
    return Forecasts(pd.concat(tables), pd.DataFrame.from_dict(diagnostics, "index"), resamples)
