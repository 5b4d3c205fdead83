"""Logs, differences and growth rates, by name or by FRED-MD's codes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep._checks import listed, numeric_values, require_names
from macrorep.errors import InputError
from macrorep.reader._text import tidy

Transform = str | Sequence[str] | Mapping[str, str]
KINDS = ("log", "diff", "growth", "yoy", "none", "codes")


class Rule(NamedTuple):
    """y_t = `formula`(x), which uses x_t back to x_(t - `lags`)."""

    words: str
    formula: Callable[[pd.Series], pd.Series]
    lags: int = 0
    takes_logs: bool = False


def _log(series: pd.Series) -> pd.Series:
    return pd.Series(np.log(series.where(series > 0)))


_NAMED = {
    "log": Rule("100 log", lambda x: 100 * _log(x), 0, True),
    "diff": Rule("first differences", lambda x: x.diff(), 1),
    "growth": Rule("100 log differences", lambda x: 100 * _log(x).diff(), 1, True),
}
# McCracken and Ng (2016), "FRED-MD: a monthly database for macroeconomic research", appendix.
CODES = {
    1: Rule("code 1, levels", lambda x: x),
    2: Rule("code 2, first differences", lambda x: x.diff(), 1),
    3: Rule("code 3, second differences", lambda x: x.diff().diff(), 2),
    4: Rule("code 4, logs", _log, 0, True),
    5: Rule("code 5, log differences", lambda x: _log(x).diff(), 1, True),
    6: Rule("code 6, second log differences", lambda x: _log(x).diff().diff(), 2, True),
    7: Rule("code 7, differences of x_t / x_(t-1) - 1", lambda x: (x / x.shift()).diff(), 2),
}


def match_names(wanted: Iterable[str], columns: pd.Index, role: str) -> list[str]:
    """The columns meant, whether typed as they stand or as the reader would spell them."""
    names = [name if name in columns else tidy(str(name)) for name in wanted]
    require_names(names, columns, role)
    return names


def choose_rules(transform: Transform, data: pd.DataFrame, a_year: int | None) -> dict[str, Rule]:
    """The rule of each column that changes. A column's own entry goes before `all`."""
    asked = _requests(transform)
    require_names(asked.values(), KINDS, "--transform")
    kinds = dict.fromkeys(data.columns, asked.pop("all", "none"))
    kinds.update(zip(match_names(asked, data.columns, "--transform"), asked.values(), strict=True))
    codes = data.attrs.get("codes", {})
    if uncoded := [name for name, kind in kinds.items() if kind == "codes" and name not in codes]:
        raise InputError(
            f"--transform codes: there is no code for {listed(uncoded)}. Codes come from a row "
            "named 'transform' under the names, as in FRED-MD, and are applied once"
        )
    rules = {}
    for name, kind in kinds.items():
        if kind == "codes":
            rules[name] = CODES[codes[name]]
        elif kind == "yoy":
            rules[name] = _year_on_year(a_year)
        elif kind != "none":
            rules[name] = _NAMED[kind]
    return rules


def _requests(transform: Transform) -> dict[str, str]:
    if isinstance(transform, Mapping):
        return dict(transform)
    asked: dict[str, str] = {}
    for entry in [transform] if isinstance(transform, str) else transform:
        name, _, kind = ("all=codes" if entry == "codes" else str(entry)).rpartition("=")
        if not name:
            raise InputError(f"--transform takes COL=KIND, all=KIND or codes, not {entry!r}")
        if asked.setdefault(name, kind) != kind:
            raise InputError(f"--transform gives {name} both {asked[name]} and {kind}: choose one")
    return asked


def _year_on_year(a_year: int | None) -> Rule:
    if a_year is None:
        raise InputError(
            "--transform yoy needs years, quarters or months: date the rows, as with --start 1990Q1"
        )
    words = "100 log differences over a year"
    return Rule(words, lambda x: 100 * _log(x).diff(a_year), a_year, True)


def apply_rule(series: pd.Series, rule: Rule, rows: slice) -> pd.Series:
    """The transformed `rows`. Values that those rows do not use may be anything."""
    start = max(rows.start - rule.lags, 0)
    used = series.iloc[start : rows.stop]
    values = numeric_values(used.to_frame(), allow_missing=True)[:, 0]
    if rule.takes_logs and (values <= 0).any():
        at = int((values <= 0).argmax())
        raise InputError(
            f"--transform: {series.name} is {values[at]:g} at {used.index[at]}, which has no log: "
            f"use {series.name}=diff or {series.name}=none, or leave that period out"
        )
    result = rule.formula(pd.Series(values, used.index))
    if np.isinf(result).any():
        raise InputError(
            f"--transform: {series.name} is divided by zero at {np.isinf(result).idxmax()}"
        )
    return result.iloc[rows.start - start :]
