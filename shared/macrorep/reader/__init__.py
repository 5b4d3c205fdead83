"""One reader for time-series tables as people save them.

A file either gives the table that its author meant or an `InputError` naming the file, the
place, the cause and, where one exists, the option that settles it.
"""

from macrorep.reader._prepare import prepare
from macrorep.reader._table import read_table

__all__ = ["prepare", "read_table"]
