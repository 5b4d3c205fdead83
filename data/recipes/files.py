"""Parsers for the downloaded files. Each is pinned by its hash, so its layout is known."""

import numpy as np
import pandas as pd

from data.pinned import DOWNLOADS, download_list
from macrorep.errors import InputError
from macrorep.output.files import sha256
from macrorep.periods import to_solar_hijri


def require_pinned() -> None:
    for entry in download_list():
        if sha256(DOWNLOADS / entry["file"]) != entry["sha256"]:
            raise InputError(
                f"{DOWNLOADS / entry['file']} is not the pinned file: run the target `download` "
                "to replace it. To use other data, see own_data in the configuration"
            )


def davoudi(file: str, sheet: str) -> pd.DataFrame:
    """A sheet of one of Pedram Davoudi's workbooks, by quarter. Months are averaged.

    Its dates are numbers such as 1369.03. Rows without one hold codes, weights or scratch work.
    """
    table = pd.read_excel(DOWNLOADS / file, sheet_name=sheet)
    dates = pd.to_numeric(table.pop("Date"), errors="coerce")
    dated = dates.between(1369, 1396)
    year, month = np.divmod((100 * dates[dated]).round().astype(int), 100)
    quarters = pd.PeriodIndex.from_fields(year=year, quarter=(month + 2) // 3, freq="Q")
    return table[dated].astype(float).groupby(quarters).mean()


def tavakolian() -> pd.DataFrame:
    """Hossein Tavakolian's ratios x(t) / x(t-4), in ten columns numbered from 1.

    The file is MATLAB code that defines one matrix. It is read as text, and never run.
    """
    text = (DOWNLOADS / "tavakolian_growth.txt").read_text(encoding="ascii")
    matrix = text[text.index("[") + 1 : text.index("]")]
    values = np.array(matrix.split(), float).reshape(-1, 10)
    quarters = pd.period_range("1368Q1", "1399Q1", freq="Q")
    return pd.DataFrame(values, index=quarters, columns=range(1, 11))


def non_oil_growth() -> pd.Series:
    """The growth of real non-oil GDP, in percent a quarter."""
    import rdata

    (values,) = rdata.read_rda(DOWNLOADS / "non_oil_gdp_growth.rda").values()
    return pd.Series(values.to_numpy(), pd.period_range("1367Q2", "1393Q4", freq="Q"))


def nominal_gdp() -> pd.Series:
    table = pd.read_excel(DOWNLOADS / "gem_nominal_gdp.xlsx", sheet_name="quarterly", index_col=0)
    values = table["Iran, Islamic Rep."].dropna()
    return values.set_axis(to_solar_hijri(pd.PeriodIndex(values.index, freq="Q")))


def parallel_rate() -> pd.Series:
    """Rials per US dollar in the parallel market, as means of each quarter's months."""
    rows = pd.read_csv(DOWNLOADS / "parallel_rate.csv").query("frequency == 'monthly'")
    quarters = pd.PeriodIndex(rows["date_if_more_precise"], freq="M").asfreq("Q")
    return rows["rial_per_usd_parallel"].groupby(to_solar_hijri(quarters)).mean()


def banking() -> pd.DataFrame:
    rows = pd.read_csv(DOWNLOADS / "banking_aggregates.csv")
    table = rows.pivot(index="year", columns="indicator_id", values="value")
    table = table.rename(columns=lambda name: name.removeprefix("jhu_iae_haver__"))
    return table.set_axis(to_solar_hijri(pd.PeriodIndex(table.index, freq="Q")))


def oil_volumes() -> pd.DataFrame:
    """Exports and production. 1391 is left out: its starred quarters repeat the yearly mean."""
    rows = pd.read_csv(DOWNLOADS / "oil_volumes.csv", index_col=0)
    rows = rows[rows.index.str.fullmatch(r"\d{4}q\d")]
    return rows.set_axis(pd.PeriodIndex(rows.index.str.upper(), freq="Q"))
