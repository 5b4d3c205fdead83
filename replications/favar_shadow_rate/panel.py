"""The panel of panel.csv, made stationary, and the shadow rate."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from macrorep import seasonal
from macrorep.errors import InputError
from macrorep.factors import correlations
from macrorep.unit_roots import unit_root_test
from replikit.dataset import periods_in
from replikit.run import Run

RATE = "shadow_rate"
NEAR_COPY = 0.995
_LEAST_VALUES = 20


@dataclass(frozen=True)
class Panel:
    """`values` is without the shadow rate; `record` has a row for each of its series."""

    values: pd.DataFrame
    record: pd.DataFrame


def build_panel(run: Run) -> Panel:
    record, columns = _members(run), {}
    for name, row in record.iterrows():
        values = run.sample(_transform(run, name, row))
        if values.count() < _LEAST_VALUES:
            if row["group"] == "user":
                raise InputError(f"{name} has under {_LEAST_VALUES} usable values in the sample")
            continue
        steps = "none"
        if row["adjust"] == "yes" and run.settings["adjusted"]:
            # Adjusting the changes, after the breaks are blanked, keeps a break out of the factors.
            values, steps = seasonal.adjust(values, additive=True)
        columns[name] = values
        record.loc[name, "adjust"] = steps
        record.loc[name, "values"] = values.count()
        for test in ("adf", "pp"):
            record.loc[name, f"{test}_p"] = unit_root_test(values, test).p_value
    panel = pd.DataFrame(columns)
    near = np.triu(np.abs(correlations(panel.to_numpy())) > NEAR_COPY, 1)
    if near.any():
        first, second = panel.columns[np.argwhere(near)[0]]
        raise InputError(f"{first} and {second} are near copies (correlation above {NEAR_COPY})")
    return Panel(panel, record.loc[panel.columns].astype({"values": int}).rename_axis("series"))


def _members(run: Run) -> pd.DataFrame:
    """The rows of panel.csv that this dataset has, and the user's additions."""
    known = run.data.record
    table = pd.read_csv(
        Path(__file__).with_name("panel.csv"), index_col="series", keep_default_na=False
    )
    table = table[table.index.isin(known.index)].copy()
    if known.loc["oil_revenue", "basis"] == "stand_in":  # then it is the product of two members
        table = table.drop("oil_revenue")
    for name, row in known[known["quality"] == "user"].iterrows():
        if name in table.index:  # the breaks and faults were those of our source
            table.loc[name, ["source", "breaks", "faults"]] = [row["caveat"], "", ""]
        elif row["panel"]:
            if name == RATE:
                raise InputError(
                    f"{RATE} is computed here, so a user's series cannot have that name"
                )
            series = run.sample(run.data.table[name]).dropna()
            level = len(series) >= _LEAST_VALUES and unit_root_test(series, "adf").rejects
            form = "level" if level else "log_difference" if (series > 0).all() else "difference"
            table.loc[name] = ["user", row["caveat"], form, "yes", row["panel"], "", ""]
    return table


def _transform(run: Run, name: str, row: pd.Series) -> pd.Series:
    form = row["transformation"]
    level = 100 * run.logs(name)[name] if form == "log_difference" else run.data.table[name]
    level = level.mask(level.index.isin(periods_in(row["faults"])))
    change = level if form == "level" else level.diff()
    if form == "change_over_m2":  # for net positions, which can be negative
        change = 100 * change / run.data.table["m2"].shift()
    return change.mask(change.index.isin(periods_in(row["breaks"]))).rename(name)


def shadow_rate(run: Run) -> pd.Series:
    """Domestic inflation + (foreign rate - foreign inflation) + depreciation, percent a year."""
    settings = run.settings
    span = settings["quarters"]
    levels = run.data.series(
        "cpi" if span == 4 else "cpi_adjusted", "us_cpi", settings["exchange_rate"]
    )
    domestic, foreign, depreciation = (
        400 / span * (levels[name] / levels[name].shift(span) - 1) for name in levels
    )
    bracket = run.data.table["us_tbill_3m"] - foreign
    return run.sample(domestic + settings["bracket_sign"] * bracket + depreciation).rename(RATE)
