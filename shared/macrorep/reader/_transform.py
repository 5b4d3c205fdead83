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
    """y_t = `formula`(x), which uses x_t back to x_(t - `lags`). A note calls it by `words`."""

    words: str
    formula: Callable[[pd.Series], pd.Series]
    lags: int = 0
    takes_logs: bool = False


def _log(series: pd.Series) -> pd.Series:
    return pd.Series(np.log(series.where(series > 0)))


_NAMED = {
    "log": Rule("100 log", lambda x: 100 * _log(x), takes_logs=True),
    "diff": Rule("first differences", lambda x: x.diff(), lags=1),
    "growth": Rule("100 log differences", lambda x: 100 * _log(x).diff(), lags=1, takes_logs=True),
}
# McCracken and Ng (2016), "FRED-MD: a monthly database for macroeconomic research", appendix.
CODES = {
    1: Rule("code 1, levels", lambda x: x),
    2: Rule("code 2, first differences", lambda x: x.diff(), lags=1),
    3: Rule("code 3, second differences", lambda x: x.diff().diff(), lags=2),
    4: Rule("code 4, logs", _log, takes_logs=True),
    5: Rule("code 5, log differences", lambda x: _log(x).diff(), lags=1, takes_logs=True),
    6: Rule(
        "code 6, second log differences", lambda x: _log(x).diff().diff(), lags=2, takes_logs=True
    ),
    7: Rule("code 7, differences of x_t / x_(t-1) - 1", lambda x: (x / x.shift()).diff(), lags=2),
}


def match_names(wanted: Iterable[str], columns: pd.Index, role: str) -> list[str]:
    """The columns meant, whether typed as they stand or as the reader would spell them."""
    names = [name if name in columns else tidy(str(name)) for name in wanted]
    require_names(names, columns, role)
    return names


def choose_rules(transform: Transform, data: pd.DataFrame, per_year: int | None) -> dict[str, Rule]:
    """The rule of each column that changes. A column's own entry goes before `all`."""
    asked = _kinds_asked(transform)
    require_names(asked.values(), KINDS, "--transform")
    kind_of_rest = asked.pop("all", "none")
    kinds = dict.fromkeys(data.columns, kind_of_rest)
    named = match_names(asked, data.columns, "--transform")
    kinds.update(zip(named, asked.values(), strict=True))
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
            rules[name] = _year_on_year(per_year)
        elif kind != "none":
            rules[name] = _NAMED[kind]
    return rules


def _kinds_asked(transform: Transform) -> dict[str, str]:
    """The kind for each name, from any of the forms that `transform` may take."""
    if isinstance(transform, Mapping):
        return dict(transform)
    entries = [transform] if isinstance(transform, str) else transform
    asked: dict[str, str] = {}
    for entry in entries:
        text = "all=codes" if entry == "codes" else str(entry)
        name, _, kind = text.rpartition("=")
        if not name:
            raise InputError(f"--transform takes COL=KIND, all=KIND or codes, not {entry!r}")
        if name in asked and asked[name] != kind:
            raise InputError(f"--transform gives {name} both {asked[name]} and {kind}: choose one")
        asked[name] = kind
    return asked


def _year_on_year(per_year: int | None) -> Rule:
    if per_year is None:
        raise InputError(
            "--transform yoy needs years, quarters or months: date the rows, as with --start 1990Q1"
        )
    words = "100 log differences over a year"
    return Rule(words, lambda x: 100 * _log(x).diff(per_year), lags=per_year, takes_logs=True)


def apply_rule(series: pd.Series, rule: Rule, rows: slice) -> pd.Series:
    """The transformed `rows`. Values that those rows do not use may be anything."""
    start = max(rows.start - rule.lags, 0)
    used = series.iloc[start : rows.stop]
    values = numeric_values(used.to_frame(), allow_missing=True)[:, 0]
    if rule.takes_logs and (values <= 0).any():
        row = int((values <= 0).argmax())
        raise InputError(
            f"--transform: {series.name} is {values[row]:g} at {used.index[row]}, which has no "
            f"log: use {series.name}=diff or {series.name}=none, or leave that period out"
        )
    result = rule.formula(pd.Series(values, used.index))
    if np.isinf(result).any():
        raise InputError(
            f"--transform: {series.name} is divided by zero at {np.isinf(result).idxmax()}"
        )
    return result.iloc[rows.start - start :]
