"""A column of dates before each series, as the Excel add-ins of FRED and Bloomberg write them."""

from dataclasses import replace

from macrorep.reader import _headings
from macrorep.reader._labels import Label, label_text, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_missing, is_number
from macrorep.reader._request import Request
from macrorep.reader._shapes.found import (
    Found,
    body_column,
    body_dates,
    require_named,
    require_no_data,
    series_name,
)
from macrorep.reader._shapes.header import find_names_line

# A block is a layout keyed by one column of dates, and the fields of the series that follow it.
Block = tuple[Layout, list[int]]


def in_pairs(layout: Layout, request: Request) -> Found | None:
    blocks = _blocks(layout) if len(layout.keys) == 1 else []
    if len(blocks) < 2:
        return None
    names = _names(layout, blocks, request.header)
    series = {}
    for block, fields in blocks:
        require_no_data(block, range(len(block.lines)), fields)
        require_named(block, {field: names[field] for field in fields})
        dates = body_dates(block)
        series.update({names[field]: body_column(block, field, dates) for field in fields})
    require_named(layout, names)
    return Found(series, ["Each series was dated by the column of periods before it."])


def _blocks(layout: Layout) -> list[Block]:
    width = len(layout.lines[0])
    dated = [block for field in range(width) if (block := _dated_by(layout, field))]
    keys = [block.keys[0] for block in dated]
    if len(set(map(_style, dated))) != 1:
        return []
    blocks = []
    for block, end in zip(dated, [*keys[1:], width], strict=True):
        fields = [field for field in block.filled if block.keys[0] < field < end]
        if not any(is_number(cell) for field in fields for cell in block.cells(field)):
            return []
        blocks.append((block, fields))
    leading = [field for field in dated[0].filled if field < keys[0]]
    return [] if leading else blocks


def _style(block: Layout) -> str | bool:
    """The columns of pairs are alike in this, as "date" and "release date" are not. Numbers, which
    may be a series, must have the very same name.
    """
    (key,) = block.keys
    if is_number(block.cells(key)[0]):
        return str(block.heading(key)).lower()
    return block.is_headed(key, _headings.PERIOD)


def _dated_by(layout: Layout, field: int) -> Layout | None:
    """The layout keyed by the last run of periods in this column, if they are all different."""
    labels: list[Label | None] = [None] * len(layout.lines)
    found = []
    for line in reversed(range(len(layout.lines))):
        cell = layout.lines[line][field]
        labels[line] = parse_label(label_text(cell))
        if labels[line]:
            found.append(cell)
        elif (found and not is_missing(cell)) or is_number(cell):
            break
    if len(found) < 2 or len(set(found)) < len(found):
        return None
    block = replace(layout, keys=(field,), labels=labels)
    is_plain = not is_number(found[0]) or block.is_headed(field, _headings.PERIOD)
    return block if is_plain else None


def _names(layout: Layout, blocks: list[Block], header: int | None) -> dict[int, str]:
    """From the line above the values or, if that repeats "value", the first line that differs."""
    above = range(min(block.body[0] for block, _ in blocks))
    fields = [field for _, block_fields in blocks for field in block_fields]
    if header is not None or not above:
        above = range(find_names_line(layout, above, fields, header) + 1)
    nearest = {field: series_name(layout.lines[above[-1]][field]) for field in fields}
    if _are_distinct(list(nearest.values())):
        return nearest
    for line in above if header is None else above[-1:]:
        cells = layout.lines[line]
        titles = [series_name(cells[block.keys[0]]) for block, _ in blocks]
        if not _are_distinct(titles):
            titles = [series_name(cells[block_fields[0]]) for _, block_fields in blocks]
        if _are_distinct(titles):
            return {
                field: title if len(block_fields) == 1 else f"{title}, {nearest[field]}"
                for title, (_, block_fields) in zip(titles, blocks, strict=True)
                for field in block_fields
            }
    return nearest


def _are_distinct(names: list[str]) -> bool:
    return all(names) and len(set(names)) == len(names)
