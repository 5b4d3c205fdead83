"""The paper's FAVAR on a panel, under one choice of settings.

    X_t = Lambda F_t + noise,    F_t = Phi(L) F_{t-1} + shock    (equation 4)

The paper estimates it by EM. Equations 5-8 are the M-step, 9-13 the moments that it needs, and
14-15 the factors' smoothed autocovariances. `macrorep.factors` computes all of them.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import pandas as pd

from macrorep import factors
from replications.favar_shadow_rate.panel import RATE, Panel, shadow_rate
from replikit.arrays import Array
from replikit.paper import Settings
from replikit.run import Run


class Size(NamedTuple):
    """The number of factors, counting the rate, and of lags."""

    factors: int
    lags: int

    @classmethod
    def named(cls, name: str) -> "Size":
        """From a name such as "6x3"."""
        count, lags = name.split("x")
        return cls(int(count), int(lags))


PREFERRED = Size(factors=6, lags=3)
# The series that the paper finds to respond a quarter late, and at once.
DELAYED = ("gdp", "unemployment", "consumption", "quasi_money")
IMMEDIATE = ("cpi", "stock_index")


@dataclass(frozen=True)
class Model:
    """A panel, and how to estimate from it.

    Attributes:
        data: the panel, with the shadow rate last, (T, N).
        slow: the series that may not load on the rate.
        differenced: whether each series enters as changes, (N,).
        is_simulated: if so, every series has noise of its own, and none can combine others exactly.
    """

    data: pd.DataFrame
    slow: pd.Index
    differenced: Array
    settings: Settings
    is_simulated: bool = False

    @classmethod
    def of(cls, run: Run, panel: Panel) -> "Model":
        record, settings = panel.record, run.settings
        data = panel.values.join(shadow_rate(run))
        is_slow = (record["speed"] == "slow") | record["group"].isin(settings["slow_groups"])
        slow = record.index[is_slow].difference(settings["free"])
        differenced = data.columns.isin(record.index[record["transformation"] != "level"])
        return cls(data, slow, differenced, settings)

    def freed(self) -> "Model":
        """With the series that the paper finds delayed allowed to load on the rate."""
        return replace(self, slow=self.slow.difference(DELAYED))

    def with_settings(self, **changes: object) -> "Model":
        return replace(self, settings=self.settings | changes)

    def fit(self, size: Size = PREFERRED) -> factors.FAVAR:
        settings = self.settings
        if settings["estimator"] == "two_step":
            return factors.fit_two_step(self.data, RATE, size.factors, size.lags, slow=self.slow)
        if settings["estimator"] == "em":
            estimator = partial(factors.fit_em)
        else:
            estimator = partial(
                factors.fit_penalised,
                tightness=settings["tightness"],
                find_identities=not self.is_simulated,
            )
        return estimator(
            self.data,
            RATE,
            size.factors,
            size.lags,
            slow=self.slow,
            tolerance=settings["tolerance"],
            max_iterations=settings["max_iterations"],
        )

    def levels(self, fit: factors.FAVAR) -> Array:
        """Responses to one standard deviation, cumulated to levels, (D, horizon + 1, N)."""
        paths = fit.responses(self.settings["horizon"])
        for quarter in range(1, paths.shape[1]):
            paths[:, quarter] += self.differenced * paths[:, quarter - 1]
        return paths
