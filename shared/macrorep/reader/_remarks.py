"""Notes and warnings for the user. They travel with a table, in `DataFrame.attrs`."""

from collections.abc import Iterable

import pandas as pd

# The end of the note on a file's row of transformation codes, until they are applied.
CODES_HINT = ", which --transform codes applies."


def add_remarks(
    table: pd.DataFrame, notes: Iterable[str] = (), warnings: Iterable[str] = ()
) -> None:
    """Notes say what was skipped or assumed. Warnings say what makes a result doubtful.

    The table's earlier remarks are kept, and none is repeated.
    """
    for kind, sentences in (("notes", notes), ("warnings", warnings)):
        earlier = table.attrs.get(kind, [])
        table.attrs[kind] = list(dict.fromkeys([*earlier, *sentences]))


def drop_note_on_skipped_codes(table: pd.DataFrame) -> None:
    notes = table.attrs.get("notes", [])
    table.attrs["notes"] = [note for note in notes if not note.endswith(CODES_HINT)]
