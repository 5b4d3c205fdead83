"""The annual series, the same in both datasets. data/README.md has the recipes in words."""

import pandas as pd

from data.recipes import packaged
from data.recipes.record import Collection, Recorded
from macrorep.splicing import splice

_STAND_IN = "Stand-in for the unemployment rate: its log is minus log(employment / population)"
_PER_WORKER = "persons for each one employed"


def collect(raw: Collection, pwt: pd.DataFrame) -> Collection:
    transcribed = {name: series for name, series in raw.items() if series.frequency == "Y"}
    penn = _penn(pwt)
    return _official(raw, penn) | penn | _imf() | transcribed


def _official(raw: Collection, penn: Collection) -> Collection:
    """Iran's own series, which follow the Penn World Table's growth outside their years."""
    gdp, employment = raw["gdp_basic_1376"], raw["employment"]
    per_worker = 1e6 * penn["population"].values / employment.values  # population is in millions
    return {
        "gdp": gdp.then(
            splice(gdp.values, penn["gdp_pwt"].values),
            "spliced at both ends with the Penn World Table's GDP",
            penn["gdp_pwt"],
            description="Real GDP at basic prices",
            caveat="1376 prices, spliced outside 1344-86",
        ),
        "unemployment": employment.then(
            splice(per_worker, penn["unemployment_pwt"].values),
            "the Penn World Table's population over it; spliced at both ends with pop / emp",
            penn["population"],
            description=_STAND_IN,
            unit=_PER_WORKER,
            caveat="a stand-in, population over official employment, spliced outside 1345-90",
            stand_in=True,
        ),
    }


def _penn(pwt: pd.DataFrame) -> Collection:
    return {
        "gdp_pwt": Recorded(
            pwt["rgdpna"], "Real GDP", "million 2021 US dollars", packaged.PWT, "packaged"
        ),
        "unemployment_pwt": Recorded(
            pwt["pop"] / pwt["emp"],
            _STAND_IN,
            _PER_WORKER,
            packaged.PWT,
            "packaged",
            steps=("pop / emp",),
            caveat="a stand-in, the Penn World Table's population over employment",
            notes="It jumps in 1365, where the official employment series does not.",
            stand_in=True,
        ),
        "population": Recorded(pwt["pop"], "Population", "millions", packaged.PWT, "packaged"),
    }


def _imf() -> Collection:
    weo = packaged.world_economic_outlook()
    return {
        "gdp_weo": Recorded(
            weo["NGDP_R"], "Real GDP", "billion rials, constant prices", packaged.WEO, "packaged"
        ),
        "unemployment_weo": Recorded(
            weo["LUR"].loc["1375":],
            "Unemployment rate",
            "percent",
            packaged.WEO,
            "packaged",
            steps=("kept from 1375, as the earlier values are filler",),
            notes="It is 16.6% in 1380, where the Statistical Centre of Iran gives 14.2%.",
        ),
    }
