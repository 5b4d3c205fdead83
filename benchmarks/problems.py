"""The data and the prior of the benchmarks."""

from typing import Any

import numpy as np
import pandas as pd

from macrorep import bvar
from macrorep.bvar._exact import autoregressions
from macrorep.var import design
from replikit.dataset import load_data
from replikit.paper import Paper
from replikit.run import Run

# With flat coefficients, ours and tsecon's conjugate priors differ by one degree of freedom.
FLAT = bvar.NaturalConjugate(variance=1e8)
# The same prior in the peers' terms: the overall tightness, which is a standard deviation.
FLAT_TIGHTNESS = 1e4


def paper_run(name: str) -> Run:
    """A paper's main reading, on the dataset that was last built."""
    return Run(load_data(), Paper.named(name).settings(), seed=0)


def us_quarters() -> pd.DataFrame:
    """US output growth, inflation, the bill rate and unemployment, 1959Q2-2009Q3."""
    from statsmodels.datasets import macrodata

    raw = macrodata.load_pandas().data
    raw.index = pd.period_range("1959Q1", periods=len(raw), freq="Q")
    growth = 100 * np.log(raw[["realgdp", "cpi"]]).diff()
    columns = {
        "ygr": growth["realgdp"],
        "infl": 4 * growth["cpi"],
        "rate": raw["tbilrate"],
        "unemp": raw["unemp"],
    }
    return pd.DataFrame(columns).dropna()


def in_residual_units(data: pd.DataFrame) -> pd.DataFrame:
    """Each series over the standard deviation of its AR(4) residuals.

    The peers scale their prior for the covariance by those, and it then equals our identity scale.
    """
    _, variances = autoregressions(design(data, 4), 4)
    return data / np.sqrt(variances)


def factor_panel(series: int, periods: int, factors: int) -> pd.DataFrame:
    """A simulated and standardised panel, whose last series, `rate`, is its last factor."""
    rng = np.random.default_rng(0)
    common = rng.standard_normal((periods, factors))
    for t in range(1, periods):
        common[t] += 0.5 * common[t - 1]
    loadings = rng.standard_normal((factors, series))
    noise = 2 * rng.standard_normal((periods, series))
    values = common @ loadings + noise
    panel = pd.DataFrame(values[:, 1:]).add_prefix("x").assign(rate=common[:, -1])
    return (panel - panel.mean()) / panel.std()


def statsmodels_factor_model(panel: pd.DataFrame, factors: int, lags: int) -> Any:
    """The peer's nearest model to our FAVAR, with one VAR for all factors and white noise."""
    from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

    return DynamicFactorMQ(
        panel,
        factors=1,
        factor_multiplicities=factors,
        factor_orders=lags,
        idiosyncratic_ar1=False,
        standardize=False,
    )
