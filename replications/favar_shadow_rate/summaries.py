"""What the exhibits, claims, story and scorecard all say about the fits."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from macrorep.var import Bands
from replikit.estimates import Estimates
from replikit.labels import listing

PAPERS_SERIES = 120
_NAMES = {
    "gdp": "GDP",
    "unemployment": "unemployment",
    "consumption": "consumption",
    "quasi_money": "deposits",
    "cpi": "consumer prices",
    "stock_index": "stocks",
}


def size_note(estimates: Estimates) -> str:
    series = estimates["panel"].values.shape[1] + 1  # with the shadow rate
    return f"Our panel has {series} series, against the paper's {PAPERS_SERIES}."


def seasons_note(estimates: Estimates) -> str:
    """Empty unless the panel is left unadjusted, as it is in a quick build."""
    if estimates.settings["adjusted"]:
        return ""
    return "The panel is not seasonally adjusted in this build, unlike in a full one."


def grid_warning(fits: pd.DataFrame) -> str:
    failed = [f"{count}x{lags}" for count, lags in fits.index[fits["status"] != "converged"]]
    if not failed:
        return ""
    which = ", ".join(failed) if len(failed) < 8 else f"{len(failed)} of the {len(fits)} fits"
    return f"NOT CONVERGED (factors x lags): {which}."


def fit_warning(statuses: Mapping[str, str]) -> str:
    """A sentence for each named fit that did not converge; empty if all did."""
    return " ".join(
        f"NOT CONVERGED: the fit {name} {status}."
        for name, status in statuses.items()
        if status != "converged"
    )


def response_warning(estimates: Estimates, *names: str) -> str:
    return fit_warning({name: estimates["responses", name].status for name in names})


def clear_of_zero(band: Bands) -> np.ndarray:
    """Whether the band excludes zero, in each quarter."""
    return np.asarray((band.lower > 0) | (band.upper < 0))


def with_band(band: Bands, quarter: int) -> str:
    """One quarter's response as "0.21 (0.19 to 0.37)"."""
    value, lower, upper = band.at(quarter)
    return f"{value:.2f} ({lower:.2f} to {upper:.2f})"


def in_words(names: Iterable[str]) -> str:
    """These series as "GDP, consumption and deposits"."""
    return listing([_NAMES[name] for name in names] or ["none"])
