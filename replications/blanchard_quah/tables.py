"""The paper's five tables, and three that we add."""

import pandas as pd

from replications.blanchard_quah import summaries
from replications.blanchard_quah.analysis import DEMAND, GDP, LABOUR, SHOCKS, SUPPLY
from replications.blanchard_quah.rules import YEAR_10
from replikit.arrays import Array
from replikit.estimates import Estimates
from replikit.exhibits import Table

_YEARS = (1, 2, 3, 4, 5, 6, 7, 10)


def table_1(estimates: Estimates) -> Table:
    rows: dict[str, dict[str, float]] = {}
    for (series, test), result in estimates["tests"].unit_roots.items():
        row = rows.setdefault(series, {})
        row[test] = result.statistic
        row[f"{test}_p"] = result.p_value
    note = (
        "Each statistic is followed by its p-value. BIC chooses the ADF test's lags, and Newey and "
        "West's rule sets the bandwidth of the Phillips-Perron test."
    )
    return Table(pd.DataFrame(rows).T.rename_axis("series"), [note])


def table_2(estimates: Estimates) -> Table:
    note = (
        "Each criterion is (-2 log L + its penalty) / T, for the likelihood L and T observations. "
        "Every lag length is fitted to the same years, and the lowest value is best."
    )
    return Table(estimates["tests"].criteria, [note])


def table_3(estimates: Estimates) -> Table:
    note = (
        f"The model has {estimates['shocks'].lags} lagged differences and no deterministic term. "
        "Critical values are at 5%."
    )
    return Table(estimates["tests"].johansen.rename_axis("null"), [note])


def _shares(estimates: Estimates, variable: int) -> Table:
    shares = estimates["shocks"].shares
    columns: dict[str, Array] = {}
    for position, shock in enumerate(SHOCKS):
        band = shares.at(slice(None), variable, position)
        columns |= {shock: band.value, f"{shock}_lower": band.lower, f"{shock}_upper": band.upper}
    for position, shock in enumerate(SHOCKS):
        columns[f"{shock}_median"] = shares.bootstrap.value[:, variable, position]
    years = pd.RangeIndex(1, len(shares.least_squares) + 1, name="year")
    frame = pd.DataFrame(columns, years)
    notes = [
        "The shares are estimated by least squares.",
        summaries.sample_note(estimates),
        summaries.band_note(estimates),
    ]
    return Table(frame.loc[list(_YEARS)], notes, digits=1)


def table_4(estimates: Estimates) -> Table:
    return _shares(estimates, GDP)


def table_5(estimates: Estimates) -> Table:
    return _shares(estimates, LABOUR)


def variants(estimates: Estimates) -> Table:
    rows = {
        name: {
            "lags": result.lags,
            "observations": len(result.periods),
            "supply_share_of_gdp": result.shares.least_squares[YEAR_10, GDP, SUPPLY],
            "demand_share_of_unemployment": result.shares.least_squares[YEAR_10, LABOUR, DEMAND],
            "unemployment_residual_sd": result.residual_sd[LABOUR],
            "supply_probability": result.probabilities["supply_drives_output"].value,
            "demand_probability": result.probabilities["demand_drives_unemployment"].value,
        }
        for name, result in estimates.across_variants("shocks").items()
    }
    frame = pd.DataFrame.from_dict(rows, "index").rename_axis("variant")
    note = (
        "The variance shares, which are at 10 years, and the standard deviation are in percent. "
        "The variants with the measured rate use no stand-in."
    )
    digits = {name: 1 for name in frame if "probability" not in name}
    return Table(frame, [note], digits)


def measured(estimates: Estimates) -> Table:
    tested = estimates.across_variants("tests")
    estimated = estimates.across_variants("shocks")
    rows = {}
    for name in summaries.MEASURED:
        if name not in tested or name not in estimated:
            continue
        tests, result = tested[name], estimated[name]
        rows[name] = {
            "level_p": tests.adf("level")[LABOUR].p_value,
            "difference_p": tests.adf("difference")[LABOUR].p_value,
            **tests.johansen.loc["rank_0", ["trace", "trace_critical"]],
            "aic_lags": tests.criteria["aic"].idxmin(),
            "demand_share_of_unemployment": result.shares.least_squares[YEAR_10, LABOUR, DEMAND],
            "demand_probability": result.probabilities["demand_drives_unemployment"].value,
        }
    note = (
        "GDP and the unemployment rate are the IMF's. The ADF tests are of log unemployment, with "
        "a constant. Demand's share is of its growth at 10 years, in percent. These years are not "
        "the paper's, so they do not test its claims."
    )
    digits = {"demand_share_of_unemployment": 1}
    return Table(pd.DataFrame.from_dict(rows, "index").rename_axis("variant"), [note], digits)


def stand_ins(estimates: Estimates) -> Table:
    frame = summaries.against_measured_points(estimates).rename(index={"unemployment": "main"})
    note = (
        "The series are compared in logs, over the scattered years of 1355-86 for which a measured "
        "rate was found. A change runs from one such year to the next, and nothing is interpolated."
    )
    return Table(frame.rename_axis("series"), [note])
