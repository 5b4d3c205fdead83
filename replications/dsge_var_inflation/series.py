"""From the dataset's levels to the model's five observables."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from macrorep import seasonal
from replikit.run import Run

_REAL = ["government_consumption", "gdp", "oil_revenue"]


@dataclass(frozen=True)
class Observables:
    """`adjustment` names the seasonal adjustment's method, and is empty if there was none."""

    table: pd.DataFrame
    adjustment: str


def raw_levels(run: Run) -> pd.DataFrame:
    """The paper's five series over its sample, with oil revenue in real terms."""
    money, oil, deflator = run.settings["money"], run.settings["oil"], run.settings["oil_deflator"]
    names = ["government_consumption", "gdp", "cpi", money]
    run.logs(*names, oil, deflator)  # refuses a series that is missing or not positive
    real_oil = run.data.table[oil] / run.data.table[deflator]
    levels = run.data.series(*names).rename(columns={money: "money"})
    return run.sample(levels.assign(oil_revenue=real_oil))


@cache
def _adjusted(name: str, first: pd.Period, values: tuple[float, ...]) -> seasonal.Adjusted:
    """Cached, because the variants share most of their series at each origin."""
    periods = pd.period_range(first, periods=len(values))
    return seasonal.adjust(pd.Series(values, periods, name=name))


def transform(run: Run, levels: pd.DataFrame) -> Observables:
    """Percent growth, seasonally adjusted if the settings ask, using nothing but `levels`."""
    methods = set()
    if run.settings["adjust"]:
        first = levels.index.min()
        adjusted = {name: _adjusted(name, first, tuple(levels[name])) for name in levels}
        levels = pd.DataFrame({name: result.series for name, result in adjusted.items()})
        methods = {result.method for result in adjusted.values()}
    logs = 100 * np.log(levels)
    table = logs.diff().rename(columns={"cpi": "inflation"})
    if run.settings["hp_cycles"]:
        from statsmodels.tsa.filters.hp_filter import hpfilter

        for name in _REAL:
            table[name], _ = hpfilter(logs[name], 1600)
    return Observables(table.iloc[1:], " and ".join(sorted(methods)))
