"""The paper's regression (equation 27), its six priors, and draws from their posteriors."""

from collections.abc import Iterator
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
    "ols": bvar.Diffuse(),
    "minnesota": bvar.Minnesota(),  # equations 5-9
    "natural_conjugate": bvar.NaturalConjugate(),  # equations 10-19
    "independent_wishart": bvar.IndependentWishart(),  # equations 20 and 21
    "ssvs_wishart": bvar.SSVSWishart(),  # equations 22-25
    "ssvs_full": bvar.SSVSFull(),  # those, and equations 4 and 26
}
# The priors under which Sigma is inverse Wishart, with the identity matrix as its scale.
IDENTITY_SCALED = ["natural_conjugate", "independent_wishart", "ssvs_wishart"]
# The worst `r_hat` and `ess` of some quantities, and whether they have `converged`.
ConvergenceRow = dict[str, float | bool]


def priors(run: Run) -> dict[str, bvar.Prior]:
    """The six priors, with the changes that a variant or the reconstruction asks for."""
    chosen = dict(PRIORS)
    for name in IDENTITY_SCALED:
        chosen[name] = replace(chosen[name], scale_by_data=run.settings["scale_by_data"])
    if run.settings["variance_as_precision"]:
        independent = chosen["independent_wishart"]
        chosen["independent_wishart"] = reconstruction.variance_as_precision(independent)
    return chosen


def log_series(run: Run) -> pd.DataFrame:
    """The logs of the four variables and of oil revenue, in the paper's units."""
    price, oil = run.settings["price"], run.settings["oil"]
    logs = run.logs("gdp", price, "exchange_rate", "base_money", oil)
    logs = logs.rename(columns={price: "price", oil: "oil_revenue"})
    if run.data.record.loc["base_money", "quality"] != "user":
        logs["base_money"] += np.log(1000)  # to billion rials
    anchor = run.settings["anchor"]
    for name in ("gdp", "price"):
        level = logs[name].get(anchor["period"], np.nan)
        if np.isnan(level):
            raise InputError(f"{name} has no value in {anchor['period']}, where its units are set")
        logs[name] += anchor[name] - level
    return run.sample(logs)


def arrange(
    run: Run, past: pd.DataFrame, horizon: int, order: list[str] | None = None
) -> tuple[var.Design, pd.DataFrame]:
    """Equation 27: y_t' = z_t' c + sum_j y_{t-j}' A_j + e_t', with z_t = (1, oil_{t-1}, dummies).

    Returns the regression on `past`, and the next `horizon` rows of the exogenous series. In those
    rows, oil revenue stays at its last value.
    """
    periods = pd.period_range(past.index[0], past.index[-1] + horizon)
    oil = past["oil_revenue"].to_numpy()
    columns = {"oil_revenue_lag1": np.concatenate([[np.nan], oil, np.full(horizon - 1, oil[-1])])}
    if run.settings["seasonal_dummies"]:
        for quarter in (1, 2, 3):
            columns[f"quarter_{quarter}"] = periods.quarter == quarter
    if run.settings["break_dummy"]:
        columns["break"] = periods >= run.settings["break_dummy"]
    exogenous = pd.DataFrame(columns, periods, dtype=float)
    known, future = exogenous.iloc[:-horizon], exogenous.iloc[-horizon:]
    variables = past[order or run.settings["order"]]
    return var.design(variables, run.settings["lags"], exogenous=known), future


def ever_longer(
    run: Run, posterior: bvar.Posterior, rng: np.random.Generator
) -> Iterator[bvar.Posterior]:
    """The posterior, and then the same chains run on to twice their length, `doublings` times.

    The caller stops as soon as what it reports has converged.
    """
    yield posterior
    for _ in range(run.settings["doublings"]):
        posterior = posterior.extend(len(posterior.model), seed=rng)
        yield posterior


def convergence_row(diagnostics: pd.DataFrame) -> ConvergenceRow:
    return {**worst(diagnostics), "converged": has_converged(diagnostics)}


def unit_responses(model: var.VAR, shock: int, horizon: int) -> Array:
    """Responses to the Cholesky shock of the variable at position `shock`, (D, horizon + 1, n).

    In each draw, the shock is scaled to move its own variable by 1 on impact.
    """
    column = np.linalg.cholesky(model.covariance)[:, :, [shock]]
    unit = replace(model, impact=column / column[:, [shock]], shocks=("money",))
    return var.impulse_responses(unit, horizon).squeeze(axis=3)
