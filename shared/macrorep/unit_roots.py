"""Unit-root tests with one set of choices, for every paper that reports them."""

from typing import Literal, NamedTuple

import pandas as pd

__all__ = ["UnitRootTest", "unit_root_test"]


class UnitRootTest(NamedTuple):
    statistic: float
    p_value: float
    critical: float  # at 5%

    @property
    def rejects(self) -> bool:
        return self.statistic < self.critical


def unit_root_test(
    series: pd.Series, test: Literal["adf", "pp"], trend: bool = False
) -> UnitRootTest:
    """Augmented Dickey-Fuller with lags by BIC, or Phillips-Perron with Newey and West's rule
    4 (T / 100)^(2/9) for the bandwidth. Empty periods are left out.
    """
    from arch.unitroot import ADF, PhillipsPerron

    values = series.dropna().to_numpy()
    terms: Literal["c", "ct"] = "ct" if trend else "c"
    result = (
        ADF(values, trend=terms, method="bic", max_lags=int(4 * (len(values) / 100) ** 0.25) + 1)
        if test == "adf"
        else PhillipsPerron(values, trend=terms, lags=int(4 * (len(values) / 100) ** (2 / 9)))
    )
    return UnitRootTest(result.stat, result.pvalue, result.critical_values["5%"])
