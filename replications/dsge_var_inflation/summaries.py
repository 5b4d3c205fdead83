"""What the exhibits, claims, scorecard and story all read from the estimates."""

from typing import Any

import pandas as pd

from macrorep.forecasting import accuracy
from replications.dsge_var_inflation import rules
from replications.dsge_var_inflation.analysis import Grid
from replikit.arrays import Array
from replikit.estimates import Estimates
from replikit.run import NotRunError

# Where the axis of the paper's Figure 4 ends, in its own units.
PRINTED_AXIS_END = 2.5
RIVALS = ("var", "bvar")


def cells(estimates: Estimates) -> Grid:
    return {lags: estimates["cells", lags] for lags in estimates.settings["lags"]}


def table_of(found: Grid) -> pd.DataFrame:
    """A row for each (lambda, lags)."""
    rows = {
        (weight, lags): {
            "log_marginal_likelihood": cell.log_marginal_likelihood,
            "monte_carlo_error": cell.monte_carlo_error,
            "laplace": cell.laplace,
            **cell.diagnostics,
        }
        for lags, column in found.items()
        for weight, cell in sorted(column.items())
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["lambda", "lags"])


def wide_grid(estimates: Estimates) -> pd.DataFrame:
    """The paper's cells, and ours at lower weights."""
    return table_of(cells(estimates))


def grid(estimates: Estimates) -> pd.DataFrame:
    """The paper's cells alone."""
    table = wide_grid(estimates)
    return table[table.index.isin(estimates.settings["weights"], level="lambda")]


def laplace(table: pd.DataFrame) -> pd.Series:
    values = table["laplace"].dropna()
    if values.empty:
        raise NotRunError("no cell has a marginal likelihood")
    return values


def evidence(estimates: Estimates) -> pd.Series:
    """The log marginal likelihoods of the paper's cells, all by one method: from the chains if
    every cell has such a value, and otherwise by Laplace's.
    """
    table = grid(estimates)
    from_chains = table["log_marginal_likelihood"]
    return from_chains if from_chains.notna().all() else laplace(table)


def lag_3_gap(estimates: Estimates) -> float:
    """Lag 3 less the best other lag, by Laplace's method, which every variant has."""
    return rules.lag_margin(laplace(grid(estimates)))


def chosen_cell(estimates: Estimates, weight: float | None = None) -> Any:
    chosen = estimates.settings["chosen"]
    return estimates["cells", chosen["lags"]][weight or chosen["weight"]]


def compared_weights(estimates: Estimates) -> tuple[float, float]:
    """Those of Figure 2."""
    return estimates.settings["chosen"]["weight"], estimates.settings["high_weight"]


def rmse(estimates: Estimates, column: str = "rmse") -> pd.DataFrame:
    """A row a horizon and a column a model."""
    scores = accuracy(estimates["forecasts"].table)[column]
    return scores.droplevel("variable").unstack("model", sort=False)


def gains(estimates: Estimates) -> pd.DataFrame:
    """100 (1 - the DSGE-VAR's RMSE / the rival's): a row a horizon and a column a rival."""
    table = rmse(estimates)
    return 100 * (1 - table.drop(columns="dsge_var").rdiv(table["dsge_var"], axis=0))


def resampled_gains(estimates: Estimates, rival: str) -> Array:
    """The gains over one rival in each block-bootstrap replication, (replication, horizon)."""
    result = estimates["forecasts"]
    errors = result.table.pivot_table("error", ["model", "origin"], "horizon")
    ours, theirs = (errors.loc[model].to_numpy() for model in ("dsge_var", rival))
    return rules.resampled_gains(ours, theirs, result.resamples)


def _warning(diagnostics: pd.DataFrame, what: str) -> str:
    failed = diagnostics.index[~diagnostics["converged"].astype(bool)]
    if failed.empty:
        return ""
    if len(failed) >= 5:
        return f"NOT CONVERGED: {len(failed)} of {len(diagnostics)} {what}."
    if failed.nlevels > 1:
        failed = [f"lambda {weight:g} at lag {lags}" for weight, lags in failed]
    return f"NOT CONVERGED: {'; '.join(failed)}."


def grid_warning(estimates: Estimates, *weights: float) -> str:
    """Of all the cells, or of those with these weights at the chosen lag length."""
    wanted = [(weight, estimates.settings["chosen"]["lags"]) for weight in weights]
    return _warning(wide_grid(estimates).loc[wanted or slice(None)], "cells")


def forecast_warning(estimates: Estimates) -> str:
    return _warning(estimates["forecasts"].diagnostics, "origins")


def forecast_note(estimates: Estimates) -> str:
    origins = estimates["forecasts"].diagnostics.index
    return (
        f"{len(origins)} origins, {origins.min()}-{origins.max()}, each estimated on the data up "
        f"to it. {forecast_warning(estimates)}"
    ).strip()


def sample_note(estimates: Estimates) -> str:
    data = estimates["observables"]
    first = data.table.index[max(estimates.settings["lags"])]
    return (
        f"{first}-{data.table.index[-1]}, adjusted by {data.adjustment}. The model's closure is "
        "ours."
    )
