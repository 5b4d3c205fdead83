import pandas as pd

from replications.blanchard_quah.analysis import SHOCKS, band_note
from replikit.arrays import Array
from replikit.estimates import Estimates
from replikit.exhibits import Table

_YEARS = (1, 2, 3, 4, 5, 6, 7, 10)


def table_1(estimates: Estimates) -> Table:
    rows: dict[str, dict[str, float]] = {}
    for (series, test), result in estimates["tests"].unit_roots.items():
        rows.setdefault(series, {}).update({test: result.statistic, f"{test}_p": result.p_value})
    note = "Statistics and p-values. ADF lags by BIC; Phillips-Perron by Newey and West's rule."
    return Table(pd.DataFrame(rows).T.rename_axis("series"), [note])


def table_2(estimates: Estimates) -> Table:
    note = "-2 log L / T plus the penalty over T, on a common sample."
    return Table(estimates["tests"].criteria, [note])


def table_3(estimates: Estimates) -> Table:
    note = (
        f"No deterministic term, {estimates['shocks'].lags} lagged differences, 5% critical values."
    )
    return Table(estimates["tests"].johansen.rename_axis("null"), [note])


def _shares(estimates: Estimates, variable: int) -> Table:
    result = estimates["shocks"]
    columns: dict[str, Array] = {}
    for position, shock in enumerate(SHOCKS):
        band = result.shares.at(slice(None), variable, position)
        columns |= {shock: band.value, f"{shock}_lower": band.lower, f"{shock}_upper": band.upper}
    frame = pd.DataFrame(columns).rename(index=lambda step: step + 1).rename_axis("year")
    return Table(
        frame.loc[list(_YEARS)], [band_note(result, estimates.settings["replications"])], 1
    )


def table_4(estimates: Estimates) -> Table:
    return _shares(estimates, 0)


def table_5(estimates: Estimates) -> Table:
    return _shares(estimates, 1)


def variants(estimates: Estimates) -> Table:
    rows = {
        name: {
            "lags": result.lags,
            "observations": len(result.periods),
            "supply_share_of_gdp": result.shares.value[9, 0, 0],
            "demand_share_of_unemployment": result.shares.value[9, 1, 1],
            "unemployment_residual_sd": result.residual_sd[1],
        }
        for name, result in estimates.across_variants("shocks").items()
    }
    note = "Percent; shares at 10 years. The measured variants use no stand-in."
    return Table(pd.DataFrame.from_dict(rows, "index").rename_axis("variant"), [note], 1)
