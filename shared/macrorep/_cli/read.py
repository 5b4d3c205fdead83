"""`macrorep read`: print a table as it is understood."""

import sys
from typing import Any

from macrorep._cli.remarks import print_remarks
from macrorep.output.tables import csv_text
from macrorep.reader import read_table


def read(options: dict[str, Any]) -> None:
    source = options.pop("file")
    table = read_table(source, **options)
    print_remarks(source, table.attrs.get("notes", []), table.attrs.get("warnings", []))
    text = csv_text(table.reset_index(allow_duplicates=True))
    # As bytes, the output is UTF-8 whatever the terminal's encoding is.
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8"))
