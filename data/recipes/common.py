"""The transcribed tables of data/raw/, and the quarterly series that both datasets share."""

from dataclasses import replace

import pandas as pd

from data.recipes.record import QUARTERS, Collection, Recorded
from macrorep import seasonal
from macrorep.reader import read_table
from replikit import ROOT

RAW = ROOT / "data" / "raw"
# The recipes turn these into series with the papers' names, so the datasets leave them out.
_INGREDIENTS = (
    "cpi_urban",
    "private_credit",
    "tehran_house_price_early",
    "tehran_house_price_late",
    "tse_index_end",
    "urban_unemployment",
    "usd_free_market",
)


def transcribed() -> Collection:
    """Every series in data/raw/, quarterly and annual."""
    catalogue = pd.read_csv(RAW / "series.csv", keep_default_na=False)
    tables = {
        file: read_table(RAW / file, columns=list(names), separator=",")
        for file, names in catalogue.groupby("file")["name"]
    }
    return {
        row.name: Recorded(
            tables[row.file][row.name],
            row.description,
            row.unit,
            row.source,
            "model-transcribed",
            notes=row.notes,
        )
        for row in catalogue.itertuples(index=False)
    }


def adjusted(series: Recorded) -> Recorded:
    """The seasonally adjusted series. If STL had to replace X-13, its caveat says so."""
    values, method = seasonal.adjust(series.values)
    step = f"seasonally adjusted by {method}"
    caveats = [series.caveat] if series.caveat else []
    if method != "X-13":
        caveats.append(step)
    return series.then(values, step, caveat="; ".join(caveats))


def quarterly(raw: Collection) -> Collection:
    unchanged = {
        name: series
        for name, series in raw.items()
        if series.frequency == "Q" and name not in _INGREDIENTS
    }
    early, late = raw["tehran_house_price_early"], raw["tehran_house_price_late"]
    yearly_rate = raw["deposit_rate_max"]
    return unchanged | {
        "house_price": early.then(
            pd.concat([early.values.loc[:"1389Q4"], late.values.loc["1390Q1":]]),
            "joined to the later series at 1390Q1, without rescaling",
            late,
            caveat="Tehran only, two sources joined at 1390Q1",
        ),
        "deposit_rate": yearly_rate.then(
            yearly_rate.values.reindex(QUARTERS.asfreq("Y")).set_axis(QUARTERS),
            "the year's rate held through its quarters",
            caveat="the annual administered rate, held through the year",
            stand_in=True,
        ),
        "unemployment": replace(
            raw["urban_unemployment"], caveat="urban only, from 1380", stand_in=True
        ),
    }
