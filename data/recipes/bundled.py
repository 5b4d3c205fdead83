"""The quarterly series of the `bundled` dataset. data/README.md has the recipes in words."""

from dataclasses import replace

import numpy as np
import pandas as pd

from data.recipes import common
from data.recipes.record import QUARTERS, Collection, Recorded, spans
from macrorep.splicing import chow_lin, splice

_BREAK = pd.Period("1378Q1")


def quarterly(raw: Collection, pwt: pd.DataFrame) -> Collection:
    cpi = _filled(raw["cpi_urban"], raw["cpi_urban_annual"])
    rate = _filled(raw["usd_free_market"], raw["usd_free_market_annual"])
    loans, oil, early_us = (
        _linked(raw["private_credit"]),
        raw["oil_price_dubai"],
        common.early_us_cpi(),
    )
    us_cpi = raw["us_cpi"].then(
        splice(raw["us_cpi"].values, early_us.values, overlap=4),
        "spliced back over a whole year, as only the earlier series is seasonally adjusted",
        early_us,
        caveat="spliced before 1386Q4",
    )
    real_loans = common.adjusted(
        loans.then((loans.values / cpi.values).rename("loans"), "deflated")
    ).values
    indicators = pd.DataFrame({"loans": real_loans, "oil": oil.values / us_cpi.values}).reindex(
        QUARTERS
    )
    return {
        "cpi": cpi,
        "exchange_rate": rate,
        "loans": loans,
        "us_cpi": us_cpi,
        "oil_revenue": oil.then(
            oil.values * rate.values,
            "times the free-market exchange rate",
            rate,
            description="Stand-in for oil revenue: the oil price in rials",
            unit="rials per barrel",
            caveat="a stand-in, the oil price in rials",
            stand_in=True,
            interpolated=rate.interpolated,
        ),
        "stock_index": replace(raw["tse_index_end"], caveat="a short sample, from 1387Q3"),
        **_national_accounts(pwt, indicators),
    }


def _filled(quarters: Recorded, years: Recorded) -> Recorded:
    """Gaps take a smooth path through the yearly means, in logs so that it stays positive."""
    span = years.values.dropna().loc["1364":].index
    grid = pd.period_range(span[0].asfreq("Q", "start"), QUARTERS[-1], freq="Q")
    trend = pd.DataFrame({"trend": np.arange(len(grid))}, grid)
    smooth = np.exp(chow_lin(np.log(years.values), trend, total=False))
    values = quarters.values.reindex(QUARTERS)
    gaps = spans(QUARTERS[values.isna()])
    return quarters.then(
        values.fillna(smooth),
        "gaps filled from the log of the yearly mean, by Chow-Lin on a trend",
        years,
        interpolated=gaps,
        caveat=f"interpolated from yearly means in {gaps.replace(' ', ', ')}",
    )


def _linked(credit: Recorded) -> Recorded:
    values = credit.values.copy()
    growth = values / values.shift()
    usual = (growth[_BREAK - 4] + growth[_BREAK + 4]) / 2
    values.loc[: _BREAK - 1] *= growth[_BREAK] / usual
    step = f"rescaled before {_BREAK}, whose growth is set to the mean of the springs around it"
    return credit.then(values, step, caveat=f"linked over a break at {_BREAK}")


def _national_accounts(pwt: pd.DataFrame, indicators: pd.DataFrame) -> Collection:
    private = pwt["csh_c"] / (pwt["csh_c"] + pwt["csh_g"])
    accounts = {
        "gdp": (pwt["rgdpna"], "Real GDP", "rgdpna"),
        "investment": (
            pwt["rdana"] - pwt["rconna"],
            "Real investment, public and private",
            "rdana less rconna",
        ),
        "consumption": (
            pwt["rconna"] * private,
            "Real private consumption",
            "rconna, split by csh_c and csh_g",
        ),
        "government_consumption": (
            pwt["rconna"] * (1 - private),
            "Real government consumption",
            "rconna, split by csh_c and csh_g",
        ),
    }
    return {
        name: Recorded(
            chow_lin(years.astype(float), indicators),
            description,
            "million 2021 US dollars",
            common.PWT,
            "packaged",
            steps=(formula, "Chow-Lin on real adjusted loans and the real oil price"),
            caveat="interpolated from annual data",
            interpolated=spans(QUARTERS),
        )
        for name, (years, description, formula) in accounts.items()
    }
