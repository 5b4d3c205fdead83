"""A row an observation, as in SDMX files, or a row a country and period, as in a panel."""

from macrorep._checks import listed
from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._headings import says
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_text
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.found import (
    Found,
    body_column,
    body_dates,
    require_named,
    require_whole_rows,
    series_name,
)
from macrorep.reader._shapes.header import Header


def by_observation(layout: Layout, header: Header) -> Found | None:
    names = header.names
    is_sdmx = any(says(_headings.SDMX_VALUE, name) for name in names.values())
    if not is_sdmx and len(set(layout.body_labels)) == len(layout.body):
        return None
    fields = [
        field
        for field in layout.filled
        if not roles.repeats_period(layout, field, names[field])
        and not roles.numbers_rows(layout, field, names[field])
    ]
    values = _value_fields(layout, names, fields)
    described = [field for field in fields if field not in values]
    labels = {field: list(map(series_name, layout.cells(field))) for field in described}
    naming = _naming_fields(layout, names, labels, values[0]) if values else []
    if not values or not (naming or is_sdmx):
        return None
    require_whole_rows(layout, layout.body, values[-1] + 1)
    require_named(layout, {field: names[field] for field in [*naming, *values]})
    groups: dict[str, list[int]] = {}
    for row, group in enumerate(roles.joined_names(labels, naming) or [""] * len(layout.body)):
        groups.setdefault(group, []).append(row)
    if naming and "" in groups:
        place = layout.cell_place(layout.body[groups[""][0]], naming[0])
        raise InputError(f"{place}: this row does not say which series it belongs to")
    dates = body_dates(layout, omits_missing=True)
    series = {}
    for group, rows in groups.items():
        for field in values:
            parts = [group, names[field]] if len(values) > 1 or not group else [group]
            series[", ".join(filter(None, parts))] = body_column(layout, field, dates, rows)
    return Found(series, _notes(names, values, naming, described))


def _value_fields(layout: Layout, names: dict[int, str], fields: list[int]) -> list[int]:
    """The column named as the value, or in a panel all those that hold numbers."""
    if sdmx := [field for field in fields if says(_headings.SDMX_VALUE, names[field])]:
        return sdmx[:1]
    numeric = [field for field in fields if not _is_label(layout, names[field], field)]
    named = [field for field in fields if says(_headings.VALUE, names[field])]
    varied = [field for field in numeric if 2 * len(set(layout.cells(field))) > len(layout.body)]
    if named and set(varied) <= set(named):
        return named[:1]
    # A few repeats among many periods are a mistake, not a panel.
    return numeric if 2 * len(layout.body) >= 3 * len(set(layout.body_labels)) else []


def _is_label(layout: Layout, name: str, field: int) -> bool:
    distinct = set(layout.cells(field))
    return says(_headings.IDENTIFIER, name) or 2 * sum(map(is_text, distinct)) > len(distinct)


def _naming_fields(
    layout: Layout, names: dict[int, str], labels: dict[int, list[str]], value: int
) -> list[int]:
    """The columns that vary between series. Those that may vary within one count only at need."""
    is_sdmx = says(_headings.SDMX_VALUE, names[value])
    dimensions, doubtful = [], []
    for field in labels:
        if says(_headings.FLAG, names[field]):
            continue
        is_dimension = field < value if is_sdmx else _is_label(layout, names[field], field)
        if is_dimension and not says(_headings.SOURCE, names[field]):
            dimensions.append(field)
        elif field < value or _is_label(layout, names[field], field):
            doubtful.append(field)

    def observations(fields: list[int]) -> int:
        return len(set(zip(layout.body_labels, *(labels[field] for field in fields), strict=True)))

    for field in doubtful:
        if observations([*dimensions, field]) > observations(dimensions):
            dimensions.append(field)
    return roles.telling_apart({field: labels[field] for field in sorted(dimensions)})


def _notes(
    names: dict[int, str], values: list[int], naming: list[int], described: list[int]
) -> list[str]:
    notes = [f"A row is an observation of {listed(names[field] for field in values)}."]
    if naming:
        notes.append(f"The series are named by {listed(names[field] for field in naming)}.")
    if unused := [names[field] for field in described if field not in naming]:
        notes.append(f"Skipped as labels: {listed(unused)}.")
    return notes
