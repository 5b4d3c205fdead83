import pandas as pd

from replications.favar_shadow_rate.summaries import (
    best_lags,
    grid_warning,
    response_warning,
    size_note,
)
from replikit.estimates import Estimates
from replikit.exhibits import Table


def _grid_notes(estimates: Estimates, note: str) -> list[str]:
    return [note, size_note(estimates), grid_warning(estimates["grid"].fits)]


def table_1(estimates: Estimates) -> Table:
    frame = estimates["grid"].fits["aic"].unstack("factors").rename(index=str)
    frame.loc["best"] = best_lags(estimates)
    note = (
        "Least squares on each fit's smoothed factors, made orthonormal, over a common sample. "
        "Levels depend on that scale, so compare down a column only. The last row is the best "
        "lag."
    )
    return Table(frame.add_prefix("factors_"), _grid_notes(estimates, note))


def table_2(estimates: Estimates) -> Table:
    fits = estimates["grid"].fits
    frame = fits[["statistic", "p_value"]].rename_axis(columns="value").stack().unstack("factors")
    note = (
        f"{estimates.settings['portmanteau_lags']} autocorrelations, on the regressions of Table 1."
    )
    return Table(frame.add_prefix("factors_"), _grid_notes(estimates, note), 3)


def factor_choice(estimates: Estimates) -> Table:
    return Table(estimates["grid"].criteria, [size_note(estimates)], 3)


def panel(estimates: Estimates) -> Table:
    record = estimates["panel"].record
    doubtful = ((record["adf_p"] > 0.05) & (record["pp_p"] > 0.05)).sum()
    note = (
        "The shadow rate is the last series. Breaks blank one change, and faults blank the "
        f"levels. The p-values are for a unit root after transformation; {doubtful} series reject "
        "it in neither test."
    )
    return Table(record, [note, size_note(estimates)], 3)


def responses(estimates: Estimates) -> Table:
    result = estimates["responses", "6x3"]
    band = result.bands[0]
    columns = {f"quarter_{quarter}": band.value[quarter] for quarter in (0, 1, 4, 8, 20)}
    frame = pd.DataFrame(
        columns | {"lower_20": band.lower[20], "upper_20": band.upper[20]}, result.series
    )
    note = (
        "To one standard deviation, in percent (points for rates), with the 68% band at 20 "
        "quarters."
    )
    return Table(
        frame.rename_axis("series"),
        [note, size_note(estimates), response_warning(estimates, "6x3")],
    )


def convergence(estimates: Estimates) -> Table:
    note = (
        "Converged means that three accelerated iterations gained under "
        f"{estimates.settings['tolerance']:g} log points an observed cell: a plateau, not always a "
        "maximum. The policy shock's standard deviation is in points."
    )
    notes = [note, size_note(estimates), response_warning(estimates, *estimates.settings["fits"])]
    return Table(
        estimates["grid"].fits[["log_likelihood", "iterations", "policy_shock", "status"]], notes, 1
    )
