"""The ways in which series lie in a table.

`seasons`, `across`, `pairs`, `long` and `down` each read one shape, and are tried in that order.
"""

from macrorep.reader._layout import Layout
from macrorep.reader._request import Request
from macrorep.reader._shapes.across import in_rows
from macrorep.reader._shapes.contents import Contents
from macrorep.reader._shapes.down import in_columns
from macrorep.reader._shapes.header import read_header
from macrorep.reader._shapes.long import by_observation
from macrorep.reader._shapes.pairs import in_pairs
from macrorep.reader._shapes.seasons import year_by_season


def find_series(layout: Layout, request: Request) -> Contents:
    if contents := year_by_season(layout, request):
        return contents
    if layout.across:
        return in_rows(layout, request)
    if contents := in_pairs(layout, request):
        return contents
    header = read_header(layout, request.header)
    return by_observation(layout, header) or in_columns(layout, header, request)
