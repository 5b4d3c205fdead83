"""What the exhibits, claims and scorecard all say about the fits."""

import pandas as pd

from replikit.estimates import Estimates

PAPERS_SERIES = 120


def size_note(estimates: Estimates) -> str:
    return f"N = {estimates['grid'].data.shape[1]}, against the paper's {PAPERS_SERIES}."


def grid_warning(fits: pd.DataFrame) -> str:
    failed = [f"{count}x{lags}" for count, lags in fits.index[fits["status"] != "converged"]]
    if not failed:
        return ""
    which = ", ".join(failed) if len(failed) < 8 else f"{len(failed)} of the {len(fits)} fits"
    return f"NOT CONVERGED (factors x lags): {which}."


def response_warning(estimates: Estimates, *names: str) -> str:
    notes = []
    for name in names:
        result = estimates["responses", name]
        if result.status != "converged":
            notes.append(f"NOT CONVERGED: the fit {name} {result.status}.")
        if result.failed_replications:
            notes.append(
                f"{result.failed_replications} bootstrap refits of {name} did not converge."
            )
    return " ".join(notes)


def best_lags(estimates: Estimates) -> pd.Series:
    return estimates["grid"].fits["aic"].unstack("factors").idxmin()
