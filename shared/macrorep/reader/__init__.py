"""One reader for time-series tables as people save them.

A file either gives the table that its author meant, or an `InputError` that names the file, the
place, the cause and, where there is one, the option that settles it.

`read_table` works in five steps:

1. `_formats` turns the file into a `Grid` of cells.
2. `_search` finds the column or row of periods, which gives a `Layout`. `_dating` settles what is
   in doubt about them, and `_undated` serves a file that has none.
3. `_shapes` finds which cells belong to which series, which gives the `Contents`.
4. `_assemble` reads those cells as numbers, and lines the series up by period.
5. `prepare` adjusts and transforms the series, and cuts them to a sample.
"""

from macrorep.reader._prepare import prepare
from macrorep.reader._table import read_table

__all__ = ["prepare", "read_table"]
