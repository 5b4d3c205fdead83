"""The table of narrative restrictions: reading it, and placing its rows in a VAR's sample."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from macrorep._checks import listed, require_names
from macrorep.errors import InputError
from macrorep.sign._restrictions import cell_text, symbol_of
from macrorep.var import Design

_COLUMNS = ("shock", "period", "sign", "variable", "contribution", "through")
_SIGN_WORDS = {"positive": "+", "negative": "-"}


class ShockSign(NamedTuple):
    """The shock has this `sign`, 1 or -1, at the row `period` of the sample."""

    shock: int
    period: int
    sign: int
    description: str


class Contribution(NamedTuple):
    """The shock adds most to the variable's forecast error over the rows `first` to `last`.

    It adds more than any other shock or, if `overwhelming`, more than all of them together.
    """

    shock: int
    variable: int
    first: int
    last: int
    overwhelming: bool
    description: str


class Narrative(NamedTuple):
    """A table's restrictions, with shocks, variables and periods given by their positions."""

    signs: Sequence[ShockSign] = ()
    contributions: Sequence[Contribution] = ()


def read_narrative(path: str | Path) -> pd.DataFrame:
    """Narrative restrictions from a CSV, TSV or xlsx file, as text indexed by the file's rows.

    The columns are `shock`, `period`, `sign`, `variable`, `contribution` and `through`. Those not
    needed may be left out, and one named `note` is ignored. A row gives the shock's `sign` in
    `period`, or its `contribution` ("largest" or "overwhelming") to the forecast error of
    `variable` from `period` to `through`, or both. Periods stay as written, since what 1979:4
    means depends on the data's frequency.
    """
    from macrorep.reader._words import read_words

    try:
        (_, header), *body = read_words(Path(path))
        numbers = pd.Index([number for number, _ in body], name="row")
        table = _checked(pd.DataFrame([row for _, row in body], numbers, header))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    table.attrs["path"] = str(path)
    return table


def _checked(table: pd.DataFrame) -> pd.DataFrame:
    """The six columns as text, with one spelling of each sign and kind of contribution."""
    table = table.map(cell_text).rename(columns=lambda name: str(name).strip().lower())
    if "" in table.columns:
        stray = table.index[table[[""]].ne("").any(axis=1)]
        if len(stray):
            raise InputError(f"row {stray[0]}: a cell has no column name above it")
        table = table.drop(columns="")
    require_names(table.columns, [*_COLUMNS, "note"], "the columns")
    if table.columns.has_duplicates:
        raise InputError(f"repeated column: {listed(table.columns[table.columns.duplicated()])}")
    if table.empty:
        raise InputError("there are no rows")
    table = table.reindex(columns=_COLUMNS, fill_value="")
    table["sign"] = [_SIGN_WORDS.get(text.lower(), symbol_of(text)) for text in table["sign"]]
    table["contribution"] = table["contribution"].str.lower()
    for number, row in table.iterrows():
        fault = _fault(row)
        if fault:
            raise InputError(f"row {number}: {fault}")
    return table


def _fault(row: pd.Series) -> str | None:
    """What is wrong with the row, if anything."""
    if not (row["shock"] and row["period"]):
        return "it needs a shock and a period"
    if row["sign"] not in ("+", "-", ""):
        return f"the sign {row['sign']!r} is not '+', '-' or empty"
    if row["contribution"] not in ("largest", "overwhelming", ""):
        return f"the contribution {row['contribution']!r} is not 'largest' or 'overwhelming'"
    if bool(row["variable"]) != bool(row["contribution"]):
        return "a variable and a contribution go together: give both or neither"
    if not (row["sign"] or row["contribution"]):
        return "it restricts nothing: give a sign, or a variable and a contribution"
    if row["through"] and not row["contribution"]:
        return "`through` goes with a contribution: for a sign in several periods, give each a row"
    return None


def narrative_of(table: pd.DataFrame, design: Design, shocks: Sequence[str]) -> Narrative:
    """The table's restrictions, with names and periods turned into positions."""
    if not isinstance(table, pd.DataFrame):
        raise InputError("the narrative must be a DataFrame: read a file with `read_narrative`")
    signs, contributions = [], []
    try:
        for number, row in _checked(table).iterrows():
            place = f"row {number}"
            require_names([row["shock"]], shocks, f"{place}, shock")
            shock = shocks.index(row["shock"])
            if row["sign"]:
                signs.append(_shock_sign(row, place, design, shock))
            if row["contribution"]:
                contributions.append(_contribution(row, place, design, shock))
    except InputError as error:
        source = table.attrs.get("path", "the narrative restrictions")
        raise InputError(f"{source}: {error}") from None
    return Narrative(signs, contributions)


def _shock_sign(row: pd.Series, place: str, design: Design, shock: int) -> ShockSign:
    period = _position(row["period"], design, place)
    words = f"the sign {row['sign']} of the shock {row['shock']} in {design.periods[period]}"
    sign = 1 if row["sign"] == "+" else -1
    return ShockSign(shock, period, sign, f"{words} (narrative {place})")


def _contribution(row: pd.Series, place: str, design: Design, shock: int) -> Contribution:
    variable, kind = row["variable"], row["contribution"]
    first = _position(row["period"], design, place)
    require_names([variable], design.variables, f"{place}, variable")
    last = _position(row["through"] or row["period"], design, place)
    start, end = design.periods[first], design.periods[last]
    if last < first:
        raise InputError(f"{place}: `through`, {end}, is before {start}")
    span = f"from {start} to {end}" if last > first else f"in {start}"
    words = f"the {kind} contribution of the shock {row['shock']} to {variable} {span}"
    return Contribution(
        shock,
        design.variables.index(variable),
        first,
        last,
        overwhelming=kind == "overwhelming",
        description=f"{words} (narrative {place})",
    )


def _position(text: str, design: Design, place: str) -> int:
    # Imported late, so that a search under signs alone does not load the reader.
    from macrorep.sign._periods import locate

    return locate(text, design.periods, place)
