"""What the tables, claims and scorecard all read from the estimates."""

import pandas as pd

from macrorep.forecasting import accuracy
from macrorep.var import Bands
from replikit.estimates import Estimates


def summed_rmse(estimates: Estimates, column: str = "rmse") -> pd.DataFrame:
    """A row a model and a column a horizon. Summing Monte Carlo errors overstates them."""
    table = accuracy(estimates["forecasts"].table)[column]
    return table.groupby(["model", "horizon"], sort=False).sum().unstack(sort=False)


def responses(estimates: Estimates, variable: str, prior: str = "ssvs_wishart") -> list[Bands]:
    position = estimates.settings["order"].index(variable)
    return [band.at(slice(None), position) for band in estimates["posterior"].responses[prior]]


def response_summary(band: Bands) -> dict[str, float]:
    median = band.value
    return {
        "impact": median[0],
        "peak": median.max(),
        "peak_quarter": int(median.argmax()),
        "mean_first_12": median[:12].mean(),
    }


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
