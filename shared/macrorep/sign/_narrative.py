"""The table of narrative restrictions: reading it, and placing its rows in a VAR's sample."""

from collections.abc import Iterator, Sequence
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
    """The shock adds most to the variable's forecast error over the rows `first` to `last`:
    more than any other shock or, if `overwhelming`, than all of them together.
    """

    shock: int
    variable: int
    first: int
    last: int
    overwhelming: bool
    description: str


class Narrative(NamedTuple):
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
        if fault := _fault(row):
            raise InputError(f"row {number}: {fault}")
    return table


def _fault(row: pd.Series) -> str | None:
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
    try:
        found = [
            restriction
            for number, row in _checked(table).iterrows()
            for restriction in _restrictions_in(row, f"row {number}", design, shocks)
        ]
    except InputError as error:
        source = table.attrs.get("path", "the narrative restrictions")
        raise InputError(f"{source}: {error}") from None
    return Narrative(
        [restriction for restriction in found if isinstance(restriction, ShockSign)],
        [restriction for restriction in found if isinstance(restriction, Contribution)],
    )


def _restrictions_in(
    row: pd.Series, place: str, design: Design, shocks: Sequence[str]
) -> Iterator[ShockSign | Contribution]:
    from macrorep.sign._periods import locate

    name, variable, kind, periods = (
        row["shock"],
        row["variable"],
        row["contribution"],
        design.periods,
    )
    require_names([name], shocks, f"{place}, shock")
    shock, first = shocks.index(name), locate(row["period"], periods, place)
    if row["sign"]:
        words = f"the sign {row['sign']} of the shock {name} in {periods[first]}"
        sign = 1 if row["sign"] == "+" else -1
        yield ShockSign(shock, first, sign, f"{words} (narrative {place})")
    if kind:
        require_names([variable], design.variables, f"{place}, variable")
        last = locate(row["through"], periods, place) if row["through"] else first
        if last < first:
            raise InputError(f"{place}: `through`, {periods[last]}, is before {periods[first]}")
        span = (
            f"from {periods[first]} to {periods[last]}" if last > first else f"in {periods[last]}"
        )
        words = f"the {kind} contribution of the shock {name} to {variable} {span}"
        yield Contribution(
            shock,
            design.variables.index(variable),
            first,
            last,
            overwhelming=kind == "overwhelming",
            description=f"{words} (narrative {place})",
        )
