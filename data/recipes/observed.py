"""The quarterly series of the `observed` dataset. data/README.md has the recipes in words."""

from dataclasses import replace

import numpy as np
import pandas as pd

from data.recipes import common, files, packaged
from data.recipes.record import QUARTERS, Collection, Recorded
from macrorep.splicing import chain, splice

# For each series: its column in davoudi_quarterly.xlsx, its description and its unit.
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
# Columns of tavakolian_growth.txt, which holds the ratios x(t) / x(t-4).
_GDP_RATIOS = 1
_CPI_RATIOS = 5
_SPENDING_RATIOS = {
    "consumption": (4, "Real private consumption"),
    "investment": (7, "Real private investment"),
    "government_investment": (8, "Real government investment"),
    "government_consumption": (9, "Real government consumption"),
}
# The columns of world prices in davoudi_monthly.xlsx, and our names for them.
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
# The other series of banking_aggregates.csv repeat data/raw/money.csv, or are sums and differences
# of these.
_BANKING = (
    "bank_claims_on_public_corps_institutions",
    "banks_claims_on_government",
    "central_bank_claims_on_commercial_banks",
    "central_bank_claims_on_government",
    "commercial_bank_claims_on_private_sector",
    "government_deposits_with_banking_system",
    "public_corps_deposits_with_banking_system",
)
_OIL_VOLUMES = {"oil_exports": "oil_export_kbd", "oil_production": "oil_production_kbd"}
_OIL_DIPS = (pd.Period("1383Q4"), pd.Period("1384Q3"))
_INFERRED = "The workbook has no codebook: meanings and units are inferred."


def _downloaded(
    values: pd.Series, description: str, unit: str, source: str, notes: str = ""
) -> Recorded:
    return Recorded(values, description, unit, source, "downloaded", notes=notes)


def quarterly(raw: Collection) -> Collection:
    files.require_pinned()
    ratios = files.tavakolian()
    series = _workbook() | _spending(ratios)
    series["gdp"] = _chained_gdp(series["gdp"], ratios)
    series["cpi"] = _chained_cpi(series["cpi"], ratios)
    series["exchange_rate"] = _with_parallel_rate(series["exchange_rate"])
    recorded_oil = _with_oil_price(series["oil_revenue"], raw["oil_price_dubai"])
    series["oil_revenue"] = _without_dips(recorded_oil)
    series["oil_revenue_recorded"] = recorded_oil
    stocks = series["stock_index"]
    series["stock_index"] = stocks.then(stocks.values.loc["1370Q1":], "1369 dropped as filler")
    series["us_cpi"] = _with_early_us_cpi(series["us_cpi"])
    series["deflator"] = _deflator(series["gdp"])
    series["non_oil_gdp"] = _non_oil_gdp()
    return series | _monthly_prices() | _banking_and_oil_volumes()


def _workbook() -> Collection:
    table = files.davoudi("davoudi_quarterly.xlsx", "Sheet1")
    notes = f"{_INFERRED} Its 1395Q4 is an estimate."
    series = {}
    for name, (column, description, unit) in _WORKBOOK.items():
        source = f"davoudi_quarterly.xlsx, {column} (Pedram Davoudi)"
        series[name] = _downloaded(table[column], description, unit, source, notes)
    return series


def _ratio_column(ratios: pd.DataFrame, column: int, description: str = "") -> Recorded:
    """A column of Tavakolian's file, with the unit of the level that is chained from it."""
    return _downloaded(
        ratios[column],
        description,
        "index, each quarter of 1383=100",
        f"tavakolian_growth.txt, column {column} (Hossein Tavakolian)",
        "The file has no dates: they were found by cross-correlation.",
    )


def _spending(ratios: pd.DataFrame) -> Collection:
    base_year = pd.Series(100.0, pd.period_range("1383Q1", "1383Q4", freq="Q"))
    series = {}
    for name, (column, description) in _SPENDING_RATIOS.items():
        growth = _ratio_column(ratios, column, description)
        series[name] = growth.then(
            chain(base_year, growth.values, lag=4),
            "year-on-year ratios chained from 1383, which fixes the level only up to a constant "
            "a season",
            caveat="chained from year-on-year growth",
        )
    return series


def _chained_gdp(gdp: Recorded, ratios: pd.DataFrame) -> Recorded:
    growth = _ratio_column(ratios, _GDP_RATIOS)
    return gdp.then(
        chain(gdp.values.loc[:"1393Q4"], growth.values, lag=4).reindex(QUARTERS),
        "kept for 1369Q1-1393Q4, as it is badly spliced after; chained outside with year-on-year "
        "ratios",
        growth,
        caveat="chained before 1369 and after 1393",
    )


def _chained_cpi(cpi: Recorded, ratios: pd.DataFrame) -> Recorded:
    growth = _ratio_column(ratios, _CPI_RATIOS)
    return cpi.then(
        chain(cpi.values, growth.values, lag=4),
        "chained back over 1367-68",
        growth,
        caveat="chained before 1369",
    )


def _with_parallel_rate(rate: Recorded) -> Recorded:
    source = "parallel_rate.csv (Bahmani-Oskooee 2005)"
    parallel = _downloaded(files.parallel_rate(), description="", unit="", source=source)
    return rate.then(
        rate.values.combine_first(parallel.values),
        "1367-68 from means of end-of-month parallel rates, without rescaling",
        parallel,
        caveat="another source before 1369",
    )


def _with_oil_price(revenue: Recorded, price: Recorded) -> Recorded:
    return revenue.then(
        splice(revenue.values, price.values, overlap=4),
        "spliced back over 1367-68 with the Dubai oil price",
        price,
        caveat="follows the oil price before 1369",
        notes=f"{revenue.notes} The source has deep one-quarter dips in 1383Q4 and 1384Q3.",
    )


def _with_early_us_cpi(us_cpi: Recorded) -> Recorded:
    early = packaged.early_us_cpi()
    return us_cpi.then(
        splice(us_cpi.values, early.values, overlap=4),
        "spliced back over 1367-68",
        early,
        caveat="spliced before 1369",
    )


def _without_dips(oil: Recorded) -> Recorded:
    """Fill the faulty quarters. Two of 116 do not make the series count as interpolated."""
    values = oil.values.copy()
    for quarter in _OIL_DIPS:
        values[quarter] = np.sqrt(values[quarter - 1] * values[quarter + 1])
    quarters = " and ".join(map(str, _OIL_DIPS))
    return oil.then(
        values,
        f"{quarters}, taken as faulty, filled with the geometric mean of their neighbours",
        caveat=f"{oil.caveat}, and {quarters} are filled",
    )


def _deflator(real_gdp: Recorded) -> Recorded:
    nominal = _downloaded(
        files.nominal_gdp(),
        "GDP deflator",
        "index, 1383=100",
        "gem_nominal_gdp.xlsx (World Bank)",
        "Nominal GDP has three significant digits from 1381 at the latest, which is up to 0.5% of "
        "noise. It is about 1.115 times the World Bank's annual series to 1381 and drifts after, "
        "so it looks spliced.",
    )
    deflator = nominal.values / common.adjusted(real_gdp).values
    return nominal.then(
        100 * deflator / deflator.loc["1383"].mean(),
        "adjusted nominal GDP over adjusted real GDP",
        real_gdp,
        caveat="a ratio of two sources, with a possible splice at 1383Q1",
    )


def _non_oil_gdp() -> Recorded:
    growth = _downloaded(
        files.non_oil_growth(),
        "Real non-oil GDP, seasonally adjusted",
        "index, 1367Q1=100",
        "non_oil_gdp_growth.rda (Majid Einian's BCDating; Central Bank of Iran)",
    )
    # The growth rates start in 1367Q2, so the base quarter is put before them.
    quarters = QUARTERS[growth.values.index[-1] >= QUARTERS]
    factors = (1 + growth.values / 100).reindex(quarters, fill_value=1.0)
    return growth.then(100 * np.cumprod(factors), "quarterly growth cumulated")


def _monthly_prices() -> Collection:
    groups = files.davoudi("davoudi_monthly.xlsx", "mainGroup")
    world = files.davoudi("davoudi_monthly.xlsx", "WEdn")
    series = {}
    for number in range(1, 13):
        description = f"Consumer prices, group {number} of 12"
        series[f"cpi_group_{number}"] = _monthly_price(groups[f"G{number}"], description)
    for column, name in _COMMODITIES.items():
        description = f"World price of {name.replace('_', ' ')}"
        series[f"world_{name}"] = _monthly_price(world[column], description)
    return series


def _monthly_price(values: pd.Series, description: str) -> Recorded:
    source = f"davoudi_monthly.xlsx, {values.name} (Pedram Davoudi)"
    price = _downloaded(values, description, "index or US dollars", source, _INFERRED)
    return replace(price, steps=("mean of three months",))


def _banking_and_oil_volumes() -> Collection:
    banking, volumes = files.banking(), files.oil_volumes()
    credit = "(Central Bank of Iran, machine-extracted by iran-in-data)"
    series = {}
    for name in _BANKING:
        series[name] = _downloaded(
            banking[name], _in_words(name), "billion rials", f"banking_aggregates.csv {credit}"
        )
    for name, column in _OIL_VOLUMES.items():
        series[name] = _downloaded(
            volumes[column],
            _in_words(name),
            "thousand barrels a day",
            f"oil_volumes.csv {credit}",
            "1391 is left empty: the source has only its yearly mean.",
        )
    return series


def _in_words(name: str) -> str:
    return name.replace("_", " ").capitalize()
