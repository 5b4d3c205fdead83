"""A column of dates before each series, as the Excel add-ins of FRED and Bloomberg write them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from macrorep.reader import _headings
from macrorep.reader._grid import Cell
from macrorep.reader._labels import label_text, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_missing, is_number
from macrorep.reader._request import Request
from macrorep.reader._shapes.checks import require_named, require_no_data
from macrorep.reader._shapes.contents import Contents, body_column, body_dates, series_name
from macrorep.reader._shapes.header import find_names_line


class _Block(NamedTuple):
    """A layout whose key is one column of dates, and the fields of the series that follow it."""

    layout: Layout
    fields: list[int]


def in_pairs(layout: Layout, request: Request) -> Contents | None:
    """The series, or None if the table does not have this shape."""
    blocks = _blocks(layout) if len(layout.keys) == 1 else []
    if len(blocks) < 2:
        return None
    names = _names(layout, blocks, request.header)
    series = {}
    for block in blocks:
        require_no_data(block.layout, range(len(layout.lines)), block.fields)
        require_named(block.layout, {field: names[field] for field in block.fields})
        dates = body_dates(block.layout)
        for field in block.fields:
            series[names[field]] = body_column(block.layout, field, dates)
    require_named(layout, names)
    return Contents(series, ["Each series was dated by the column of periods before it."])


def _blocks(layout: Layout) -> list[_Block]:
    """A block for each column of dates.

    There are none unless those columns are alike, the first starts the table, and numbers follow
    each of them.
    """
    width = len(layout.lines[0])
    dated_by_key = {}
    for field in range(width):
        if dated := _dated_by(layout, field):
            dated_by_key[field] = dated
    if len({_style(dated) for dated in dated_by_key.values()}) != 1:
        return []
    keys = list(dated_by_key)
    first_key = keys[0]
    if any(field < first_key for field in dated_by_key[first_key].filled):
        return []
    blocks = []
    for key, next_key in pairwise([*keys, width]):
        dated = dated_by_key[key]
        fields = [field for field in dated.filled if key < field < next_key]
        if not any(dated.has_numbers(line, fields) for line in dated.body):
            return []
        blocks.append(_Block(dated, fields))
    return blocks


def _style(dated: Layout) -> str:
    """What the columns of dates must share, and "date" and "release date" do not.

    Periods that are bare numbers may be a series, so their columns must have the very same name.
    """
    (key,) = dated.keys
    if is_number(dated.cells(key)[0]):
        return f"numbers under {dated.heading(key)}".lower()
    return "named as periods" if dated.is_headed(key, _headings.PERIOD) else "named otherwise"


def _dated_by(layout: Layout, field: int) -> Layout | None:
    """The layout keyed by the last run of periods in this column, if they are all different."""
    labels = {}
    cells_from_last: list[Cell] = []
    for line in reversed(range(len(layout.lines))):
        cell = layout.lines[line][field]
        if label := parse_label(label_text(cell)):
            labels[line] = label
            cells_from_last.append(cell)
        elif is_number(cell) or (labels and not is_missing(cell)):
            break
    if len(labels) < 2 or not _are_all_different(cells_from_last):
        return None
    dated = replace(layout.with_labels(labels), keys=(field,))
    may_be_series = is_number(cells_from_last[0]) and not dated.is_headed(field, _headings.PERIOD)
    return None if may_be_series else dated


def _names(layout: Layout, blocks: list[_Block], header: int | None) -> dict[int, str]:
    """Each series' name, from the line above the values.

    If that line repeats a word such as "value", the blocks' titles are used.
    """
    above = range(min(block.layout.body[0] for block in blocks))
    fields = [field for block in blocks for field in block.fields]
    if header is None and above:
        names_line = above[-1]
        title_lines = list(above)
    else:
        names_line = find_names_line(layout, above, fields, header)
        title_lines = [names_line]
    names = {field: series_name(layout.lines[names_line][field]) for field in fields}
    if _can_name(list(names.values())):
        return names
    for line in title_lines:
        if titles := _titles(layout.lines[line], blocks):
            return _under_titles(names, titles, blocks)
    return names


def _titles(cells: list[Cell], blocks: list[_Block]) -> list[str]:
    """A title for each block, if this line has them above the dates or above the first series."""
    above_dates = [series_name(cells[block.layout.keys[0]]) for block in blocks]
    if _can_name(above_dates):
        return above_dates
    above_series = [series_name(cells[block.fields[0]]) for block in blocks]
    return above_series if _can_name(above_series) else []


def _under_titles(names: dict[int, str], titles: list[str], blocks: list[_Block]) -> dict[int, str]:
    titled = {}
    for title, block in zip(titles, blocks, strict=True):
        for field in block.fields:
            titled[field] = title if len(block.fields) == 1 else f"{title}, {names[field]}"
    return titled


def _can_name(texts: list[str]) -> bool:
    return all(texts) and _are_all_different(texts)


def _are_all_different(cells: Sequence[Cell]) -> bool:
    return len(set(cells)) == len(cells)
