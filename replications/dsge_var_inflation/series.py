"""From the dataset's levels to the model's five observables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import seasonal
from replikit.run import Run

_REAL = ["government_consumption", "gdp", "oil_revenue"]
# Seasonal adjustments that are already made, by their series' name, first period and values.
Adjustments = dict[tuple[str, pd.Period, bytes], seasonal.Adjusted]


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


def _key(series: pd.Series) -> tuple[str, pd.Period, bytes]:
    return series.name, series.index.min(), series.to_numpy().tobytes()


def adjust_each(levels: pd.DataFrame) -> Adjustments:
    return {_key(series): seasonal.adjust(series) for _, series in levels.items()}


def transform(run: Run, levels: pd.DataFrame, made: Adjustments | None = None) -> Observables:
    """Percent growth, seasonally adjusted if the settings ask, using nothing but `levels`.

    A series that is among those already `made` is not adjusted again.
    """
    methods = set()
    if run.settings["adjust"]:
        made = made or {}
        adjusted = {
            name: made.get(_key(series)) or seasonal.adjust(series)
            for name, series in levels.items()
        }
        levels = pd.DataFrame({name: result.series for name, result in adjusted.items()})
        methods = {result.method for result in adjusted.values()}
    logs = 100 * np.log(levels)
    table = logs.diff().rename(columns={"cpi": "inflation"})
    if run.settings["hp_cycles"]:
        from statsmodels.tsa.filters.hp_filter import hpfilter

        for name in _REAL:
            table[name], _ = hpfilter(logs[name], 1600)
    return Observables(table.iloc[1:], " and ".join(sorted(methods)))
