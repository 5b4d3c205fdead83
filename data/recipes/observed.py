"""The quarterly series of the `observed` dataset. data/README.md has the recipes in words."""

from dataclasses import replace

import numpy as np
import pandas as pd

from data.recipes import common, files
from data.recipes.record import QUARTERS, Collection, Recorded
from macrorep.splicing import chain, splice

_WORKBOOK = {
    "gdp": ("GDP", "Real GDP", "billion 1383 rials"),
    "cpi": ("CPI", "Consumer prices", "index, 1390=100"),
    "loans": ("CREDIT", "Bank credit to the non-public sector", "billion rials"),
    "exchange_rate": ("USD_Market", "Free-market exchange rate", "rials per US dollar"),
    "oil_revenue": ("OilRev", "Oil revenue in the budget", "billion rials"),
    "stock_index": ("SI", "Tehran Stock Exchange index, quarterly mean", "index points"),
    "us_cpi": ("US_CPI", "US consumer prices", "index"),
    "us_gdp": ("US_GDP", "US real GDP", "billion dollars"),
    "official_exchange_rate": ("OEX", "Official exchange rate", "rials per US dollar"),
    "producer_prices": ("PPI", "Producer prices, rebased without a link at 1393Q1", "index"),
    "export_prices": ("PX", "Export prices", "index"),
    "government_spending": ("G", "Budget spending", "billion rials"),
    "exports": ("X", "Exports", "million US dollars"),
    "imports": ("M", "Imports", "million US dollars"),
    "gold_price": ("Gold", "World gold price", "US dollars per ounce"),
}
_RATIOS = {
    "consumption": (4, "Real private consumption"),
    "investment": (7, "Real private investment"),
    "government_investment": (8, "Real government investment"),
    "government_consumption": (9, "Real government consumption"),
}
_COMMODITIES = {
    "Naturalgas": "natural_gas",
    "Agriculture": "agriculture",
    "food": "food",
    "energy": "energy",
    "nonenergy": "non_energy",
    "BaseMetals": "base_metals",
    "Coal": "coal",
    "Copper": "copper",
}
# The file's other series repeat data/raw/money.csv, or are sums and differences of these.
_BANKING = (
    "bank_claims_on_public_corps_institutions",
    "banks_claims_on_government",
    "central_bank_claims_on_commercial_banks",
    "central_bank_claims_on_government",
    "commercial_bank_claims_on_private_sector",
    "government_deposits_with_banking_system",
    "public_corps_deposits_with_banking_system",
)
_OIL_DIPS = (pd.Period("1383Q4"), pd.Period("1384Q3"))
_INFERRED = "The workbook has no codebook: meanings and units are inferred."


def _downloaded(
    values: pd.Series, description: str, unit: str, source: str, notes: str = ""
) -> Recorded:
    return Recorded(values, description, unit, source, "downloaded", notes=notes)


def quarterly(raw: Collection) -> Collection:
    files.require_pinned()
    workbook, ratios = files.davoudi("davoudi_quarterly.xlsx", "Sheet1"), files.tavakolian()
    series = {
        name: _downloaded(
            workbook[column],
            description,
            unit,
            f"davoudi_quarterly.xlsx, {column} (Pedram Davoudi)",
            f"{_INFERRED} Its 1395Q4 is an estimate.",
        )
        for name, (column, description, unit) in _WORKBOOK.items()
    }

    def growth(column: int, description: str = "") -> Recorded:
        source = f"tavakolian_growth.txt, column {column} (Hossein Tavakolian)"
        notes = "The file has no dates: they were found by cross-correlation."
        return _downloaded(
            ratios[column], description, "index, each quarter of 1383=100", source, notes
        )

    base_year = pd.Series(100.0, pd.period_range("1383Q1", "1383Q4", freq="Q"))
    for name, (column, description) in _RATIOS.items():
        series[name] = growth(column, description).then(
            chain(base_year, ratios[column], 4),
            "year-on-year ratios chained from 1383, which fixes the level only up to a constant "
            "a season",
            caveat="chained from year-on-year growth",
        )
    gdp, cpi = series["gdp"], series["cpi"]
    series["gdp"] = gdp.then(
        chain(gdp.values.loc[:"1393Q4"], ratios[1], 4).reindex(QUARTERS),
        "kept for 1369Q1-1393Q4, as it is badly spliced after; chained outside with year-on-year "
        "ratios",
        growth(1),
        caveat="chained before 1369 and after 1393",
    )
    series["cpi"] = cpi.then(
        chain(cpi.values, ratios[5], 4),
        "chained back over 1367-68",
        growth(5),
        caveat="chained before 1369",
    )
    return series | _mended(series, raw) | _from_other_files(series["gdp"])


def _mended(series: Collection, raw: Collection) -> Collection:
    rate, oil, stocks, us = (
        series[name] for name in ("exchange_rate", "oil_revenue", "stock_index", "us_cpi")
    )
    parallel = _downloaded(
        files.parallel_rate(), "", "", "parallel_rate.csv (Bahmani-Oskooee 2005)"
    )
    price, early_us = raw["oil_price_dubai"], common.early_us_cpi()
    recorded_oil = oil.then(
        splice(oil.values, price.values, overlap=4),
        "spliced back over 1367-68 with the Dubai oil price",
        price,
        caveat="follows the oil price before 1369",
        notes=f"{oil.notes} The source has deep one-quarter dips in 1383Q4 and 1384Q3.",
    )
    return {
        "exchange_rate": rate.then(
            rate.values.combine_first(parallel.values),
            "1367-68 from means of end-of-month parallel rates, without rescaling",
            parallel,
            caveat="another source before 1369",
        ),
        "oil_revenue": _without_dips(recorded_oil),
        "oil_revenue_recorded": recorded_oil,
        "stock_index": stocks.then(stocks.values.loc["1370Q1":], "1369 dropped as filler"),
        "us_cpi": us.then(
            splice(us.values, early_us.values, overlap=4),
            "spliced back over 1367-68",
            early_us,
            caveat="spliced before 1369",
        ),
    }


def _without_dips(oil: Recorded) -> Recorded:
    """Two quarters of 116 are too few to make the series count as interpolated."""
    values = oil.values.copy()
    for quarter in _OIL_DIPS:
        values[quarter] = np.sqrt(values[quarter - 1] * values[quarter + 1])
    quarters = " and ".join(map(str, _OIL_DIPS))
    return oil.then(
        values,
        f"{quarters}, taken as faulty, filled with the geometric mean of their neighbours",
        caveat=f"{oil.caveat}, and {quarters} are filled",
    )


def _from_other_files(gdp: Recorded) -> Collection:
    nominal = _downloaded(
        files.nominal_gdp(),
        "GDP deflator",
        "index, 1383=100",
        "gem_nominal_gdp.xlsx (World Bank)",
        "Nominal GDP has three significant digits from 1381 at the latest, which is up to 0.5% of "
        "noise. It is about 1.115 times the World Bank's annual series to 1381 and drifts after, "
        "so it looks spliced.",
    )
    deflator = nominal.values / common.adjusted(gdp).values
    non_oil = _downloaded(
        files.non_oil_growth(),
        "Real non-oil GDP, seasonally adjusted",
        "index, 1367Q1=100",
        "non_oil_gdp_growth.rda (Majid Einian's BCDating; Central Bank of Iran)",
    )
    factors = (1 + non_oil.values / 100).reindex(QUARTERS[:108], fill_value=1.0)
    series = {
        "deflator": nominal.then(
            100 * deflator / deflator.loc["1383"].mean(),
            "adjusted nominal GDP over adjusted real GDP",
            gdp,
            caveat="a ratio of two sources, with a possible splice at 1383Q1",
        ),
        "non_oil_gdp": non_oil.then(100 * np.cumprod(factors), "quarterly growth cumulated"),
    }
    groups, world = (
        files.davoudi("davoudi_monthly.xlsx", sheet) for sheet in ("mainGroup", "WEdn")
    )
    monthly = [
        (f"cpi_group_{i}", groups[f"G{i}"], f"Consumer prices, group {i} of 12")
        for i in range(1, 13)
    ]
    monthly += [
        (f"world_{name}", world[column], f"World price of {name.replace('_', ' ')}")
        for column, name in _COMMODITIES.items()
    ]
    for name, values, description in monthly:
        source = f"davoudi_monthly.xlsx, {values.name} (Pedram Davoudi)"
        series[name] = replace(
            _downloaded(values, description, "index or US dollars", source, _INFERRED),
            steps=("mean of three months",),
        )
    banking, oil = files.banking(), files.oil_volumes()
    compiled = "(Central Bank of Iran, machine-extracted by iran-in-data)"
    for name in _BANKING:
        description = name.replace("_", " ").capitalize()
        series[name] = _downloaded(
            banking[name], description, "billion rials", f"banking_aggregates.csv {compiled}"
        )
    for name, column in (
        ("oil_exports", "oil_export_kbd"),
        ("oil_production", "oil_production_kbd"),
    ):
        series[name] = _downloaded(
            oil[column],
            name.replace("_", " ").capitalize(),
            "thousand barrels a day",
            f"oil_volumes.csv {compiled}",
            "1391 is left empty: the source has only its yearly mean.",
        )
    return series
