"""What the exhibits, claims and scorecard all read from the estimates."""

from typing import Any

import pandas as pd

from macrorep.forecasting import accuracy
from replikit.estimates import Estimates
from replikit.run import NotRunError


def grid(estimates: Estimates) -> pd.DataFrame:
    """A row for each (lambda, lags)."""
    rows = {
        (weight, lags): {
            "log_marginal_likelihood": cell.log_marginal_likelihood,
            "monte_carlo_error": cell.monte_carlo_error,
            "laplace": cell.laplace,
            **cell.diagnostics,
        }
        for lags in estimates.settings["lags"]
        for weight in estimates.settings["weights"]
        for cell in [estimates["cell", weight, lags]]
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["lambda", "lags"])


def evidence(estimates: Estimates) -> pd.Series:
    """The cells' log marginal likelihoods; Laplace's value where a chain was too short for one."""
    table = grid(estimates)
    values = table["log_marginal_likelihood"].fillna(table["laplace"]).dropna()
    if values.empty:
        raise NotRunError("no cell has a marginal likelihood")
    return values


def chosen_cell(estimates: Estimates, weight: float | None = None) -> Any:
    chosen = estimates.settings["chosen"]
    return estimates["cell", weight or chosen["weight"], chosen["lags"]]


def origins(estimates: Estimates) -> pd.DataFrame:
    results = [estimates["forecast", each] for each in estimates.settings["held_back"]]
    return pd.DataFrame(
        {str(each.table["origin"].iloc[0]): each.diagnostics for each in results}
    ).T.infer_objects()


def forecasts(estimates: Estimates) -> pd.DataFrame:
    return pd.concat(estimates["forecast", each].table for each in estimates.settings["held_back"])


def rmse(estimates: Estimates, column: str = "rmse") -> pd.DataFrame:
    """A row a horizon and a column a model."""
    return accuracy(forecasts(estimates))[column].droplevel("variable").unstack("model", sort=False)


def gains(estimates: Estimates) -> pd.DataFrame:
    table = rmse(estimates)
    return 100 * (1 - table.drop(columns="dsge_var").rdiv(table["dsge_var"], axis=0))


def warning(diagnostics: pd.DataFrame, what: str) -> str:
    failed = diagnostics.index[~diagnostics["converged"].astype(bool)]
    names = [
        f"lambda {each[0]:g} at lag {each[1]}" if isinstance(each, tuple) else each
        for each in failed
    ]
    which = "; ".join(names) if len(names) < 5 else f"{len(names)} of {len(diagnostics)} {what}"
    return f"NOT CONVERGED: {which}." if names else ""


def grid_warning(estimates: Estimates, *weights: float) -> str:
    """Of all the cells, or of those with these weights at the chosen lag length."""
    cells = [(weight, estimates.settings["chosen"]["lags"]) for weight in weights]
    return warning(grid(estimates).loc[cells or slice(None)], "cells")


def forecast_note(estimates: Estimates) -> str:
    table = origins(estimates)
    return (
        f"{len(table)} origins, {table.index[0]}-{table.index[-1]}, each adjusted and estimated "
        f"on the data up to it. {warning(table, 'origins')}"
    ).strip()


def sample_note(estimates: Estimates) -> str:
    data = estimates["observables"]
    first = data.table.index[max(estimates.settings["lags"])]
    return (
        f"{first}-{data.table.index[-1]}, adjusted by {data.adjustment}. The model's closure is "
        "ours."
    )
