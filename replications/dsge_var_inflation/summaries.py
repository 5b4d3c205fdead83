"""What the exhibits, claims, scorecard and story all read from the estimates."""

from typing import cast

import pandas as pd

from macrorep.forecasting import accuracy
from replications.dsge_var_inflation import rules
from replications.dsge_var_inflation.grid import Grid, Responses
from replikit.arrays import Array
from replikit.estimates import Estimates
from replikit.run import NotRunError

# Where the axis of the paper's Figure 4 ends, in its own units.
PRINTED_AXIS_END = 2.5
# The paper's two rivals of the DSGE-VAR.
RIVALS = ("var", "bvar")
# A warning names the fits that have not converged, unless there are more than this.
_MOST_NAMED = 4


def cells(estimates: Estimates) -> Grid:
    return {lags: estimates["cells", lags] for lags in estimates.settings["lags"]}


def table_of(columns: Grid) -> pd.DataFrame:
    """A row for each (lambda, lags)."""
    rows = {
        (weight, lags): {
            "log_marginal_likelihood": cell.log_marginal_likelihood,
            "monte_carlo_error": cell.monte_carlo_error,
            "laplace": cell.laplace,
            **cell.diagnostics,
        }
        for lags, column in columns.items()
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
    """The log marginal likelihoods by Laplace's method, of the cells whose mode is a peak."""
    values = table["laplace"].dropna()
    if values.empty:
        raise NotRunError("no cell has a marginal likelihood")
    return values


def evidence(estimates: Estimates) -> pd.Series:
    """The log marginal likelihoods of the paper's cells, all by one method.

    They are from the chains if every cell has such a value, and otherwise by Laplace's method.
    """
    table = grid(estimates)
    from_chains = table["log_marginal_likelihood"]
    return from_chains if from_chains.notna().all() else laplace(table)


def lag_3_gap(estimates: Estimates) -> float:
    """Lag 3 less the best other lag, by Laplace's method, which every variant has."""
    return rules.lag_margin(laplace(grid(estimates)))


def chosen_parameters(estimates: Estimates) -> pd.DataFrame:
    """Table 2: the structural parameters at the paper's weight and lag length."""
    chosen = estimates.settings["chosen"]
    return estimates["cells", chosen["lags"]][chosen["weight"]].parameters


def oil_elasticity(estimates: Estimates) -> float:
    """The mode of nu, the elasticity of spending to oil revenue in equation 31."""
    return chosen_parameters(estimates).loc["nu", "mode"]


def compared_weights(estimates: Estimates) -> tuple[float, float]:
    """The two weights of Figure 2, the lower first."""
    return estimates.settings["chosen"]["weight"], estimates.settings["high_weight"]


def compared_responses(estimates: Estimates, columns: Grid) -> list[Responses]:
    """The responses at the two weights of Figure 2, in the data's grid or a simulated one."""
    column = columns[estimates.settings["chosen"]["lags"]]
    return [cast(Responses, column[weight].responses) for weight in compared_weights(estimates)]


def rmse(estimates: Estimates, column: str = "rmse") -> pd.DataFrame:
    """The RMSE (equation 44), or its `monte_carlo_error`: a row a horizon and a column a model."""
    scores = accuracy(estimates["forecasts"].table)[column]
    return scores.droplevel("variable").unstack("model", sort=False)


def gains(estimates: Estimates) -> pd.DataFrame:
    """100 (1 - the DSGE-VAR's RMSE / the rival's): a row a horizon and a column a rival."""
    table = rmse(estimates)
    rivals = table.drop(columns="dsge_var")
    return rivals.apply(lambda rival: 100 * (1 - table["dsge_var"] / rival))


def resampled_gains(estimates: Estimates, rival: str) -> Array:
    """The gains over one rival in each block-bootstrap replication, (replication, horizon)."""
    result = estimates["forecasts"]
    errors = result.table.pivot_table("error", ["model", "origin"], "horizon")
    ours, theirs = errors.loc["dsge_var"].to_numpy(), errors.loc[rival].to_numpy()
    return rules.resampled_gains(ours, theirs, result.resamples)


def _warning(diagnostics: pd.DataFrame, what: str) -> str:
    """A sentence on the rows that have not converged, or nothing. `what` is what the rows are."""
    failed = diagnostics.index[~diagnostics["converged"].astype(bool)]
    if failed.empty:
        return ""
    if len(failed) > _MOST_NAMED:
        return f"NOT CONVERGED: {len(failed)} of {len(diagnostics)} {what}."
    if failed.nlevels > 1:
        failed = [f"lambda {weight:g} at lag {lags}" for weight, lags in failed]
    return f"NOT CONVERGED: {'; '.join(failed)}."


def grid_warning(estimates: Estimates, *weights: float) -> str:
    """The warning for all the cells, or for those with these weights at the chosen lag length."""
    table = wide_grid(estimates)
    if weights:
        lags = estimates.settings["chosen"]["lags"]
        table = table.loc[[(weight, lags) for weight in weights]]
    return _warning(table, "cells")


def forecast_warning(estimates: Estimates) -> str:
    return _warning(estimates["forecasts"].diagnostics, "origins")


def forecast_note(estimates: Estimates) -> str:
    origins = estimates["forecasts"].diagnostics.index
    return (
        f"Forecasts start from {len(origins)} origins, {origins.min()}-{origins.max()}, and each "
        f"uses only the data up to its origin. {forecast_warning(estimates)}"
    ).strip()


def sample_note(estimates: Estimates) -> str:
    data = estimates["observables"]
    first = data.table.index[max(estimates.settings["lags"])]
    return (
        f"The sample is {first}-{data.table.index[-1]} (seasonal adjustment: {data.adjustment}). "
        "Two equations that close the model are ours."
    )
