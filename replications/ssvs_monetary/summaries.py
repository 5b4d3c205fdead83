"""What the exhibits, claims, scorecard and story all read from the estimates."""

import pandas as pd

from macrorep.forecasting import accuracy
from macrorep.var import Bands
from replications.ssvs_monetary import rules
from replications.ssvs_monetary.regression import PRIORS
from replikit.arrays import Array
from replikit.estimates import Estimates
from replikit.published import read_published

OUTPUT_AND_PRICES = ("gdp", "price")


def summed_rmse(estimates: Estimates, column: str = "rmse") -> pd.DataFrame:
    """A row a model and a column a horizon. Summing Monte Carlo errors overstates them."""
    table = accuracy(estimates["forecasts"].table)[column]
    return table.groupby(["model", "horizon"], sort=False).sum().unstack(sort=False)


def mean_rmse(estimates: Estimates, column: str = "rmse") -> pd.Series:
    """Of the paper's six priors alone."""
    return summed_rmse(estimates, column).loc[list(PRIORS)].mean(axis=1)


def position(estimates: Estimates, variable: str) -> int:
    return int(estimates.settings["order"].index(variable))


def response(estimates: Estimates, variable: str, prior: str = "ssvs_wishart") -> Bands:
    """From all the draws."""
    whole, *_ = estimates["posterior"].responses[prior]
    return whole.at(slice(None), position(estimates, variable))


def response_summary(estimates: Estimates, variable: str) -> rules.Summary:
    return rules.summary(response(estimates, variable).value)


def width_ratios(estimates: Estimates, band: Bands, ols: Bands) -> Array:
    """For output and for prices."""
    columns = [position(estimates, name) for name in OUTPUT_AND_PRICES]
    return rules.width_ratios(band, ols)[columns]


def inclusion(estimates: Estimates) -> pd.DataFrame:
    """From all the draws."""
    whole, *_ = estimates["posterior"].inclusion
    return whole


def printed(estimates: Estimates, exhibit: str) -> pd.DataFrame:
    """The paper's numbers for one of its tables that has no horizons, in our rows' names."""
    cells = {
        (cell.row.replace("intercept", "const"), cell.column): value
        for cell, value in read_published(estimates).items()
        if cell.exhibit == exhibit
    }
    return pd.Series(cells).unstack()


def convergence(estimates: Estimates) -> pd.DataFrame:
    rows = estimates["posterior"].convergence | estimates["forecasts"].convergence
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["prior", "quantity"])


def warning(estimates: Estimates, quantity: str, prior: str | None = None) -> str:
    """Empty if every chain behind this quantity has converged."""
    rows = convergence(estimates).xs(quantity, level="quantity")
    failed = rows[~rows["converged"] & ((rows.index == prior) | (prior is None))]
    return "".join(
        f"NOT CONVERGED: {name} (R-hat {row['r_hat']:.3f}, effective sample {row['ess']:.0f}). "
        for name, row in failed.iterrows()
    ).strip()
