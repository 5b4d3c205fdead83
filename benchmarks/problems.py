"""The data and the prior of the benchmarks."""

import numpy as np
import pandas as pd

from macrorep import bvar
from macrorep.bvar._exact import autoregressions
from macrorep.var import design

# With flat coefficients, ours and tsecon's conjugate priors differ by one degree of freedom.
FLAT = bvar.NaturalConjugate(variance=1e8)


def us_quarters() -> pd.DataFrame:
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
    """Then the peer's covariance prior, scaled by AR(4) residuals, is our identity scale."""
    return data / np.sqrt(autoregressions(design(data, 4), 4)[1])


def factor_panel(series: int, periods: int, factors: int) -> pd.DataFrame:
    """Simulated, with the last factor observed as `rate`."""
    rng = np.random.default_rng(0)
    common = rng.standard_normal((periods, factors))
    for t in range(1, periods):
        common[t] += 0.5 * common[t - 1]
    values = common @ rng.standard_normal((factors, series)) + 2 * rng.standard_normal(
        (periods, series)
    )
    panel = pd.DataFrame(values[:, 1:]).add_prefix("x").assign(rate=common[:, -1])
    return (panel - panel.mean()) / panel.std()
