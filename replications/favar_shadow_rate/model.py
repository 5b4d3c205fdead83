"""The paper's FAVAR (its equations 4-15) on a panel, under one choice of settings."""

from dataclasses import dataclass, replace

import pandas as pd

from macrorep import factors
from replications.favar_shadow_rate.panel import RATE, Panel, shadow_rate
from replikit.arrays import Array
from replikit.paper import Settings
from replikit.run import Run

PREFERRED = (6, 3)
DELAYED = ("gdp", "unemployment", "consumption", "quasi_money")
IMMEDIATE = ("cpi", "stock_index")


@dataclass(frozen=True)
class Model:
    """`data` has the shadow rate last. `differenced` marks the series that enter as changes."""

    data: pd.DataFrame
    slow: pd.Index
    differenced: Array
    settings: Settings

    @classmethod
    def of(cls, run: Run, panel: Panel) -> "Model":
        record, settings = panel.record, run.settings
        is_slow = (record["speed"] == "slow") | record["group"].isin(settings["slow_groups"])
        data = panel.values.join(shadow_rate(run))
        differenced = data.columns.isin(record.index[record["transformation"] != "level"])
        return cls(data, record.index[is_slow].difference(settings["free"]), differenced, settings)

    def freed(self) -> "Model":
        """With the series that the paper finds delayed allowed to load on the rate."""
        return replace(self, slow=self.slow.difference(DELAYED))

    def fit(self, count: int = PREFERRED[0], lags: int = PREFERRED[1]) -> factors.FAVAR:
        settings, arguments = self.settings, (self.data, RATE, count, lags)
        stopping = {name: settings[name] for name in ("tolerance", "max_iterations")}
        if settings["estimator"] == "two_step":
            return factors.fit_two_step(*arguments, slow=self.slow)
        if settings["estimator"] == "em":
            return factors.fit_em(*arguments, slow=self.slow, **stopping)
        tightness = settings["tightness"]
        return factors.fit_penalised(*arguments, slow=self.slow, tightness=tightness, **stopping)

    def levels(self, fit: factors.FAVAR) -> Array:
        """Responses to one standard deviation, cumulated to levels, (D, horizon + 1, N)."""
        paths = fit.responses(self.settings["horizon"])
        paths[..., self.differenced] = paths[..., self.differenced].cumsum(axis=1)
        return paths
