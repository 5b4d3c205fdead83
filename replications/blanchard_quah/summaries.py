"""What the tables, figures, claims and story all read from the estimates."""

import numpy as np
import pandas as pd

from replications.blanchard_quah.analysis import GDP, LABOUR
from replikit.estimates import Estimates
from replikit.published import read_published

MEASURED = ("measured_1_lag", "measured_2_lags", "measured_4_lags")


def is_stand_in(estimates: Estimates, series: str = "unemployment") -> bool:
    return bool(estimates.data.record.loc[series, "basis"] == "stand_in")


def labour_name(estimates: Estimates) -> str:
    return "population over employment" if is_stand_in(estimates) else "unemployment"


def sample_note(estimates: Estimates) -> str:
    result = estimates["shocks"]
    years = f"{result.periods[0]}-{result.periods[-1]}"
    return f"The VAR has {result.lags} lags and {len(result.periods)} observations ({years})."


def band_note(estimates: Estimates) -> str:
    stable, asked = estimates["shocks"].stable_replications, estimates.settings["replications"]
    return (
        f"The median and 68% band are those of a bias-corrected bootstrap, from the {stable:,} of "
        f"{asked:,} replications that are stable."
    )


def printed_shares(estimates: Estimates) -> dict[int, pd.Series]:
    """The paper's shares by year: supply's of GDP, and demand's of unemployment."""
    published = pd.Series(read_published(estimates)).sort_index()
    return {
        GDP: published["table_4", "gdp", "supply"],
        LABOUR: published["table_5", "unemployment", "demand"],
    }


def against_measured_points(estimates: Estimates) -> pd.DataFrame:
    """Compare each labour variable with the measured rate, in logs, in the years that have one."""
    rows = {}
    for name in ("unemployment", "unemployment_pwt"):
        both = estimates.data.series(name, "unemployment_points").dropna()
        logs = np.log(both[both[name] > 0])
        changes = logs.diff()
        rows[name] = {
            "years": len(logs),
            "level_correlation": logs.corr(min_periods=3).loc[name, "unemployment_points"],
            "change_correlation": changes.corr(min_periods=3).loc[name, "unemployment_points"],
            "relative_sd": changes[name].std() / changes["unemployment_points"].std(),
        }
    return pd.DataFrame.from_dict(rows, "index")
