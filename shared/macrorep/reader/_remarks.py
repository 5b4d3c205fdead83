"""What a table says of itself: sentences in `DataFrame.attrs`, which follow it through pandas."""

from collections.abc import Iterable

import pandas as pd


def add_remarks(table: pd.DataFrame, notes: Iterable[str], warnings: Iterable[str] = ()) -> None:
    """Notes say what was skipped or assumed, and warnings what makes a result doubtful."""
    for kind, sentences in (("notes", notes), ("warnings", warnings)):
        earlier = table.attrs.get(kind, [])
        table.attrs[kind] = list(dict.fromkeys([*earlier, *sentences]))
