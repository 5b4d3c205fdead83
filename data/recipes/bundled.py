"""The quarterly series of the `bundled` dataset. data/README.md has the recipes in words."""

from dataclasses import replace

import numpy as np
import pandas as pd

from data.recipes import packaged
from data.recipes.record import QUARTERS, Collection, Recorded, spans
from macrorep import seasonal
from macrorep.splicing import chow_lin, splice

_CREDIT_BREAK = pd.Period("1378Q1")


def quarterly(raw: Collection, pwt: pd.DataFrame) -> Collection:
    cpi = _filled(raw["cpi_urban"], raw["cpi_urban_annual"])
    exchange_rate = _filled(raw["usd_free_market"], raw["usd_free_market_annual"])
    loans = _linked(raw["private_credit"])
    oil_price = raw["oil_price_dubai"]
    early_us = packaged.early_us_cpi()
    us_cpi = raw["us_cpi"].then(
        splice(raw["us_cpi"].values, early_us.values, overlap=4),
        "spliced back over a whole year, as only the earlier series is seasonally adjusted",
        early_us,
        caveat="spliced before 1386Q4",
    )
    real_loans = seasonal.adjust((loans.values / cpi.values).rename("loans")).series
    real_oil_price = oil_price.values / us_cpi.values
    indicators = pd.DataFrame({"loans": real_loans, "oil": real_oil_price}).reindex(QUARTERS)
    return {
        "cpi": cpi,
        "exchange_rate": exchange_rate,
        "loans": loans,
        "us_cpi": us_cpi,
        "oil_revenue": oil_price.then(
            oil_price.values * exchange_rate.values,
            "times the free-market exchange rate",
            exchange_rate,
            description="Stand-in for oil revenue: the oil price in rials",
            unit="rials per barrel",
            caveat="a stand-in, the oil price in rials",
            stand_in=True,
            interpolated=exchange_rate.interpolated,
        ),
        "stock_index": replace(raw["tse_index_end"], caveat="a short sample, from 1387Q3"),
        **_national_accounts(pwt, indicators),
    }


def _filled(quarters: Recorded, years: Recorded) -> Recorded:
    """Fill the gaps with a smooth path through the yearly means, in logs to keep it positive."""
    first_year = years.values.loc["1364":].first_valid_index()
    grid = pd.period_range(first_year.asfreq("Q", "start"), QUARTERS[-1], freq="Q")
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
    """Remove the jump at the break, by rescaling all that comes before it."""
    values = credit.values.copy()
    growth = values / values.shift()
    usual_growth = (growth[_CREDIT_BREAK - 4] + growth[_CREDIT_BREAK + 4]) / 2
    values.loc[: _CREDIT_BREAK - 1] *= growth[_CREDIT_BREAK] / usual_growth
    return credit.then(
        values,
        f"rescaled before {_CREDIT_BREAK}, whose growth is set to the mean of the springs "
        "around it",
        caveat=f"linked over a break at {_CREDIT_BREAK}",
    )


def _national_accounts(pwt: pd.DataFrame, indicators: pd.DataFrame) -> Collection:
    """The Penn World Table's years, spread over quarters so as to follow the `indicators`."""
    private_share = pwt["csh_c"] / (pwt["csh_c"] + pwt["csh_g"])
    accounts = {
        "gdp": (pwt["rgdpna"], "Real GDP", "rgdpna"),
        "investment": (
            pwt["rdana"] - pwt["rconna"],
            "Real investment, public and private",
            "rdana less rconna",
        ),
        "consumption": (
            pwt["rconna"] * private_share,
            "Real private consumption",
            "rconna, split by csh_c and csh_g",
        ),
        "government_consumption": (
            pwt["rconna"] * (1 - private_share),
            "Real government consumption",
            "rconna, split by csh_c and csh_g",
        ),
    }
    return {
        name: Recorded(
            chow_lin(years.astype(float), indicators),
            description,
            "million 2021 US dollars",
            packaged.PWT,
            "packaged",
            steps=(formula, "Chow-Lin on real adjusted loans and the real oil price"),
            caveat="interpolated from annual data",
            interpolated=spans(QUARTERS),
        )
        for name, (years, description, formula) in accounts.items()
    }
