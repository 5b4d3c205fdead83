"""`prepare`, which turns a table as it was read into the table that a model uses."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep import seasonal
from macrorep._checks import listed, require_table
from macrorep.errors import InputError
from macrorep.reader._calendar import periods_a_year
from macrorep.reader._index import index_periods, require_time_order, timeline
from macrorep.reader._remarks import add_remarks, drop_note_on_skipped_codes
from macrorep.reader._sample import Bound, choose_rows
from macrorep.reader._transform import CODES, Rule, Transform, apply_rule, choose_rules, match_names


def prepare(
    data: pd.DataFrame,
    *,
    transform: Transform | None = None,
    adjust: Sequence[str] = (),
    first: Bound | None = None,
    last: Bound | None = None,
) -> pd.DataFrame:
    """A copy of `data`, oldest first, adjusted, transformed and cut to a sample, in that order.

    An index of periods, dates, years or text such as "1990Q1" is sorted, and a gap or a repeat
    in it is an error. It keeps its labels. Any other index is taken to be in order.

    `attrs["notes"]` says what was done, and `attrs["warnings"]` what is doubtful. Rows that
    differencing empties stay, and `attrs["lost_rows"]` counts those at the start of the result.

    Args:
        transform: a mapping from column to kind, strings "COL=KIND", or "codes". The kinds are
            `log`, 100 log x_t; `diff`, x_t - x_(t-1); `growth`, 100 log(x_t / x_(t-1)); `yoy`, the
            same over a year; `none`; and `codes`, by FRED-MD's code in `attrs["codes"]`. The
            column `all` stands for those not named.
        adjust: columns to adjust for seasons with `seasonal.adjust`, or "all".
        first, last: the first and last period kept. A year covers its quarters or months.
    """
    require_table(data)
    table = _oldest_first(data)
    periods = index_periods(table.index)
    if adjust is not None and len(adjust):
        _adjust(table, periods, adjust)
    rows, notes = choose_rows(table.index, periods, first, last)
    per_year = None if periods is None else periods_a_year(periods)
    rules = choose_rules(transform or {}, table, per_year)
    result = _transformed(table, rules, rows)
    add_remarks(result, notes)
    return result


def _oldest_first(data: pd.DataFrame) -> pd.DataFrame:
    table = data.copy()
    time = timeline(table.index)
    if time is not None and (np.diff(time.times) < 0).any():
        table = table.iloc[np.argsort(time.times, kind="stable")]
        add_remarks(table, ["The rows were put in order of time, oldest first."])
    require_time_order(table.index)
    return table


def _adjust(table: pd.DataFrame, periods: pd.PeriodIndex | None, adjust: Sequence[str]) -> None:
    """Replace the columns named in `adjust` by their seasonally adjusted values."""
    if periods is None:
        raise InputError("--adjust needs quarters or months: date the rows, as with --start 1990Q1")
    wanted = [adjust] if isinstance(adjust, str) else list(adjust)
    if wanted == ["all"]:
        wanted = list(table.columns)
    by_method: dict[str, list[str]] = {}
    for name in dict.fromkeys(match_names(wanted, table.columns, "--adjust")):
        adjusted = seasonal.adjust(table[name].set_axis(periods))
        table[name] = adjusted.series.to_numpy()
        by_method.setdefault(adjusted.method, []).append(name)
    for method, names in by_method.items():
        sentence = f"Seasonally adjusted by {method}: {listed(names)}."
        if method == "X-13":
            add_remarks(table, notes=[sentence])
        else:
            add_remarks(table, warnings=[sentence])


def _transformed(table: pd.DataFrame, rules: dict[str, Rule], rows: slice) -> pd.DataFrame:
    result = table.iloc[rows].copy()
    names_by_rule: dict[str, list[str]] = {}
    for name, rule in rules.items():
        result[name] = apply_rule(table[name], rule, rows).to_numpy()
        names_by_rule.setdefault(rule.words, []).append(name)
    result = result.copy()  # one block again, after the columns were replaced one by one
    notes = [f"Transformed ({words}): {listed(names)}." for words, names in names_by_rule.items()]
    add_remarks(result, notes)
    if any(rule in CODES.values() for rule in rules.values()):
        drop_note_on_skipped_codes(result)
    if "codes" in result.attrs:
        # A code describes the series as published, so it cannot be applied a second time.
        codes = result.attrs["codes"]
        result.attrs["codes"] = {name: code for name, code in codes.items() if name not in rules}
    lags = max((rule.lags for rule in rules.values()), default=0)
    lost_rows = table.attrs.get("lost_rows", 0) + lags
    if lost_rows:
        result.attrs["lost_rows"] = max(lost_rows - rows.start, 0)
    return result
