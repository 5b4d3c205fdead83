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
    """Equation 28's RMSE, summed over the variables, with a row a model and a column a horizon.

    With `column="monte_carlo_error"` it is the sum of their errors, which overstates its own.
    """
    table = accuracy(estimates["forecasts"].table)[column]
    return table.groupby(["model", "horizon"], sort=False).sum().unstack(sort=False)


def mean_rmse(estimates: Estimates, column: str = "rmse") -> pd.Series:
    """The mean of `summed_rmse` over the horizons, for the paper's six priors alone."""
    return summed_rmse(estimates, column).loc[list(PRIORS)].mean(axis=1)


def position(estimates: Estimates, variable: str) -> int:
    """The variable's column in an array of responses."""
    return int(estimates.settings["order"].index(variable))


def response(estimates: Estimates, variable: str, prior: str = "ssvs_wishart") -> Bands:
    """One variable's response to money, from all the draws."""
    bands = estimates["posterior"].responses[prior].whole
    return bands.at(slice(None), position(estimates, variable))


def response_summary(estimates: Estimates, variable: str) -> rules.Summary:
    """The variable's row of Table 4."""
    return rules.summary(response(estimates, variable).value)


def output_and_prices(estimates: Estimates, medians: Array) -> tuple[rules.Summary, rules.Summary]:
    """The summaries of those two responses, from an array of (horizon, variable)."""
    output = rules.summary(medians[:, position(estimates, "gdp")])
    prices = rules.summary(medians[:, position(estimates, "price")])
    return output, prices


def width_ratios(estimates: Estimates, band: Bands, ols: Bands) -> Array:
    """The band's mean width over that of OLS, for output and for prices."""
    columns = [position(estimates, name) for name in OUTPUT_AND_PRICES]
    return rules.width_ratios(band, ols)[columns]


def inclusion(estimates: Estimates) -> pd.DataFrame:
    """Table 3, from all the draws."""
    return estimates["posterior"].inclusion.whole


def our_name(printed_row: str) -> str:
    """published.csv calls the constant `intercept`."""
    return "const" if printed_row == "intercept" else printed_row


def printed(estimates: Estimates, exhibit: str) -> pd.DataFrame:
    """The paper's numbers for one of its tables that has no horizons."""
    cells = {
        (our_name(cell.row), cell.column): value
        for cell, value in read_published(estimates).items()
        if cell.exhibit == exhibit
    }
    return pd.Series(cells).unstack()


def convergence(estimates: Estimates) -> pd.DataFrame:
    rows = estimates["posterior"].convergence | estimates["forecasts"].convergence
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["prior", "quantity"])


def warning(estimates: Estimates, quantity: str, prior: str | None = None) -> str:
    """Names each prior whose chains have not converged on this quantity, or only `prior`."""
    rows = estimates["posterior"].convergence | estimates["forecasts"].convergence
    sentences = [
        f"NOT CONVERGED: {name} (R-hat {row['r_hat']:.3f}, effective sample {row['ess']:.0f})."
        for (name, kind), row in rows.items()
        if kind == quantity and prior in (None, name) and not row["converged"]
    ]
    return " ".join(sentences)
