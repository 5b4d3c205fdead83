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
    record = _members(run)
    columns = {}
    for name, member in record.iterrows():
        values = run.sample(_transform(run, name, member))
        if values.count() < _LEAST_VALUES:
            if member["group"] == "user":
                raise InputError(f"{name} has under {_LEAST_VALUES} usable values in the sample")
            continue
        method = "none"
        if member["adjust"] == "yes" and run.settings["adjusted"]:
            # Adjusting the changes, after the breaks are blanked, keeps a break out of the factors.
            values, method = seasonal.adjust(values, additive=True)
        columns[name] = values
        record.loc[name, "adjust"] = method
    panel = pd.DataFrame(columns)
    _refuse_near_copies(panel)
    record = record.loc[panel.columns].assign(values=panel.count())
    return Panel(panel, record.rename_axis("series"))


def _refuse_near_copies(panel: pd.DataFrame) -> None:
    near = np.triu(np.abs(correlations(panel.to_numpy())) > NEAR_COPY, 1)
    pairs = np.argwhere(near)
    if len(pairs):
        first, second = panel.columns[pairs[0]]
        raise InputError(f"{first} and {second} are near copies (correlation above {NEAR_COPY})")


def _members(run: Run) -> pd.DataFrame:
    """The rows of panel.csv that this dataset has, and the user's additions."""
    available = run.data.record
    listing = Path(__file__).with_name("panel.csv")
    members = pd.read_csv(listing, index_col="series", keep_default_na=False)
    members = members[members.index.isin(available.index)].copy()
    if available.loc["oil_revenue", "basis"] == "stand_in":  # then it is the product of two members
        members = members.drop("oil_revenue")
    for name, supplied in available[available["quality"] == "user"].iterrows():
        if name in members.index:  # the breaks and faults were those of our source
            members.loc[name, ["source", "breaks", "faults"]] = [supplied["caveat"], "", ""]
        elif supplied["panel"]:
            members.loc[name] = _new_member(run, name, supplied)
    return members


def _new_member(run: Run, name: str, supplied: pd.Series) -> dict[str, str]:
    """A row of panel.csv for a user's series. It stays a level if it has no unit root."""
    if name == RATE:
        raise InputError(f"{RATE} is computed here, so a user's series cannot have that name")
    series = run.sample(run.data.table[name]).dropna()
    if len(series) >= _LEAST_VALUES and unit_root_test(series, "adf").rejects:
        transformation = "level"
    elif (series > 0).all():
        transformation = "log_difference"
    else:
        transformation = "difference"
    return {
        "group": "user",
        "source": supplied["caveat"],
        "transformation": transformation,
        "adjust": "yes",
        "speed": supplied["panel"],
        "breaks": "",
        "faults": "",
    }


def _transform(run: Run, name: str, member: pd.Series) -> pd.Series:
    """The stationary series. A fault blanks a level, and a break blanks one change."""
    form = member["transformation"]
    level = 100 * run.logs(name)[name] if form == "log_difference" else run.data.table[name]
    level = _blanked(level, member["faults"])
    change = level if form == "level" else level.diff()
    if form == "change_over_m2":  # for net positions, which can be negative
        change = 100 * change / run.data.table["m2"].shift()
    return _blanked(change, member["breaks"]).rename(name)


def _blanked(series: pd.Series, spans: str) -> pd.Series:
    return series.mask(series.index.isin(periods_in(spans))) if spans else series


def shadow_rate(run: Run) -> pd.Series:
    """Domestic inflation + (foreign rate - foreign inflation) + depreciation, in percent a year.

    This is the unnumbered formula that opens the paper's section 4.
    """
    settings = run.settings
    span = settings["quarters"]
    prices = "cpi" if span == 4 else "cpi_adjusted"  # a change over a year has no seasons
    levels = run.data.series(prices, "us_cpi", settings["exchange_rate"])
    growth = 400 / span * (levels / levels.shift(span) - 1)
    bracket = run.data.table["us_tbill_3m"] - growth["us_cpi"]
    rate = growth[prices] + settings["bracket_sign"] * bracket + growth[settings["exchange_rate"]]
    return run.sample(rate).rename(RATE)
