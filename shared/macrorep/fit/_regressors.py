"""What a VAR is regressed on: deterministic terms, exogenous series, and how many lags."""

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._checks import listed, numeric_values, require_independent
from macrorep.errors import InputError
from macrorep.fit._request import Options
from macrorep.reader._calendar import periods_a_year
from macrorep.reader._index import index_periods

# With fewer observations than this for each regressor, a VAR mostly fits noise.
OBSERVATIONS_PER_REGRESSOR = 3
# The most lags that a criterion may choose, by periods in a year. None is for undated rows.
_MOST_LAGS = {1: 4, 4: 8, 12: 13, None: 8}


def deterministic_terms(data: pd.DataFrame, options: Options, extra: int = 0) -> pd.DataFrame:
    """`trend` and `season_2`, `season_3`, ..., for the rows of `data` and `extra` more.

    The trend counts the rows from 1. The dummies are centred: they sum to zero over a year, so
    they add no constant of their own.
    """
    steps = np.arange(len(data) + extra)
    terms = pd.DataFrame(index=steps)
    if options.trend:
        terms["trend"] = steps + 1.0
    if options.seasonal_dummies:
        periods = index_periods(data.index)
        if periods is None or periods_a_year(periods) == 1:
            raise InputError(
                "seasonal dummies need quarterly or monthly periods: --start dates rows that "
                "have none"
            )
        seasons = periods_a_year(periods)
        season_of_row = (periods[0].ordinal + steps) % seasons + 1
        for season in range(2, seasons + 1):
            dummy = np.where(season_of_row == season, 1.0, 0.0)
            terms[f"season_{season}"] = dummy - 1 / seasons
    taken = [name for name in options.exogenous if name in terms]
    if taken:
        raise InputError(f"the exogenous column {listed(taken)} has a built-in term's name")
    return terms


def outside_regressors(data: pd.DataFrame, options: Options) -> pd.DataFrame:
    """The deterministic terms and then the exogenous columns, on the periods of `data`."""
    terms = deterministic_terms(data, options).set_axis(data.index)
    return pd.concat([terms, data[list(options.exogenous)]], axis=1)


def future_regressors(
    data: pd.DataFrame, exogenous_future: pd.DataFrame, options: Options, steps: int
) -> pd.DataFrame:
    """The outside regressors for `steps` periods after `data`.

    The table ends sooner, at the first period for which an exogenous series has no value.
    """
    all_terms = deterministic_terms(data, options, extra=steps)
    terms = all_terms.iloc[len(data) :].reset_index(drop=True)
    if not options.exogenous:
        return terms
    is_complete = exogenous_future.notna().all(axis=1)
    before_first_gap = exogenous_future[is_complete.cummin()]
    return pd.concat([terms, before_first_gap.rename(columns=str)], axis=1, join="inner")


def partial_out(data: pd.DataFrame, options: Options) -> pd.DataFrame:
    """Each series that is not exogenous, less its least-squares fit on the outside regressors.

    Each regression has a constant, and uses the periods in which its series has a value.
    """
    panel = data.drop(columns=list(options.exogenous))
    outside = outside_regressors(data, options)
    if outside.columns.empty:
        return panel
    x = np.column_stack([np.ones(len(data)), numeric_values(outside)])
    rows, regressors = x.shape
    if rows <= regressors:
        raise InputError(f"too few observations: {rows} for {regressors} regressors")
    require_independent(x, ["const", *map(str, outside.columns)], "the regressors")
    values = numeric_values(panel, allow_missing=True).copy()
    for name, series in zip(panel.columns, values.T, strict=True):
        seen = ~np.isnan(series)
        if not seen.any():
            continue
        spread = np.ptp(series[seen])
        slopes, *_ = np.linalg.lstsq(x[seen], series[seen])
        series -= x @ slopes  # in place, so that `values` changes
        if spread == 0 or np.ptp(series[seen]) < 1e-9 * spread:
            raise InputError(f"nothing is left of {name} after {listed(outside.columns)}")
    return pd.DataFrame(values, panel.index, panel.columns)


def choose_lags(
    variables: pd.DataFrame, options: Options, outside: pd.DataFrame | None = None
) -> tuple[int, list[str]]:
    """The lags asked for, or those that minimise the criterion, with a note that says so."""
    if not isinstance(options.lags, str):
        return int(options.lags), []
    criterion = options.lags
    other_regressors = 1 if options.constant else 0
    if outside is not None:
        other_regressors += len(outside.columns)
    most = _longest_lag_to_try(variables, other_regressors)
    table = var.information_criteria(
        variables, most, constant=options.constant, exogenous=outside, criteria=[criterion]
    )
    lags = int(table.loc[1:, criterion].idxmin())
    note = f"{criterion.upper()} chose a lag length of {lags}, from 1 to {most}."
    if lags == most:
        note += " That is the longest tried, so check the residual tests."
    return lags, [note]


def _longest_lag_to_try(variables: pd.DataFrame, other_regressors: int) -> int:
    """The largest p with T - p >= 3 (n p + other regressors), up to a limit for the frequency.

    With fewer observations, the criteria fall without end as the residuals vanish.
    """
    rows, n = variables.shape
    spare_rows = rows - OBSERVATIONS_PER_REGRESSOR * other_regressors
    affordable = spare_rows // (OBSERVATIONS_PER_REGRESSOR * n + 1)
    periods = index_periods(variables.index)
    frequency = None if periods is None else periods_a_year(periods)
    return max(1, min(_MOST_LAGS[frequency], affordable))
