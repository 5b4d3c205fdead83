"""The paper's equation 27, its six priors, and draws from their posteriors."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macrorep import bvar, var
from macrorep.convergence import has_converged, worst
from macrorep.errors import InputError
from replications.ssvs_monetary import reconstruction
from replikit.arrays import Array
from replikit.run import Run

VARIABLES = ["gdp", "price", "exchange_rate", "base_money"]
PRIORS: dict[str, Any] = {
    "ols" if name == "diffuse" else name.replace("-", "_"): prior
    for name, prior in bvar.PRIORS.items()
}
IDENTITY_SCALED = ["natural_conjugate", "independent_wishart", "ssvs_wishart"]
# For each kind of quantity, its R-hat and effective sample size, a row a number.
Diagnostics = dict[str, pd.DataFrame]


def priors(run: Run) -> dict[str, bvar.Prior]:
    chosen = dict(PRIORS)
    for name in IDENTITY_SCALED:
        chosen[name] = replace(chosen[name], scale_by_data=run.settings["scale_by_data"])
    if run.settings["variance_as_precision"]:
        independent = chosen["independent_wishart"]
        chosen["independent_wishart"] = reconstruction.variance_as_precision(independent)
    return chosen


def log_series(run: Run) -> pd.DataFrame:
    """The four variables and oil revenue, in the paper's units."""
    price, oil, anchor = (run.settings[key] for key in ("price", "oil", "anchor"))
    logs = run.logs("gdp", price, "exchange_rate", "base_money", oil)
    logs = logs.rename(columns={price: "price", oil: "oil_revenue"})
    if run.data.record.loc["base_money", "quality"] != "user":
        logs["base_money"] += np.log(1000)  # to billion rials
    for name in ("gdp", "price"):
        if np.isnan(level := logs[name].get(anchor["period"], np.nan)):
            raise InputError(f"{name} has no value in {anchor['period']}, where its units are set")
        logs[name] += anchor[name] - level
    return run.sample(logs)


def arrange(
    run: Run, past: pd.DataFrame, horizon: int, order: list[str] | None = None
) -> tuple[var.Design, pd.DataFrame]:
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
    variables = past[order or run.settings["order"]]
    return var.design(variables, run.settings["lags"], exogenous=known), future


def sample_until_converged(
    run: Run,
    sample: Callable[[int], bvar.Posterior],
    draws: int,
    reported: Callable[[bvar.Posterior], dict[str, Array]],
) -> tuple[bvar.Posterior, Diagnostics]:
    """Call `sample` again with twice the draws, up to the settings' `reruns` times, until the
    `reported` quantities have converged. Independent draws have no diagnostics.
    """
    for attempt in range(1 + run.settings["reruns"]):
        drawn = sample(draws * 2**attempt)
        quantities = reported(drawn) if drawn.chains else {}
        diagnostics = {kind: drawn.diagnose(values) for kind, values in quantities.items()}
        if all(map(has_converged, diagnostics.values())):
            break
    return drawn, diagnostics


def convergence_row(diagnostics: pd.DataFrame) -> dict[str, float | bool]:
    return {**worst(diagnostics), "converged": has_converged(diagnostics)}


def unit_responses(model: var.VAR, shock: int, horizon: int) -> Array:
    """To the Cholesky shock, scaled in each draw to move its own variable by 1 on impact."""
    column = np.linalg.cholesky(model.covariance)[:, :, [shock]]
    unit = replace(model, impact=column / column[:, [shock]], shocks=("money",))
    return var.impulse_responses(unit, horizon).squeeze(axis=3)
