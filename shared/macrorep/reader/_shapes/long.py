"""A row for each observation, as in SDMX files, or for each country and period, as in a panel."""

from macrorep._checks import listed
from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_text
from macrorep.reader._shapes import roles
from macrorep.reader._shapes.checks import require_named, require_whole_rows
from macrorep.reader._shapes.contents import Contents, body_column, body_dates, series_name
from macrorep.reader._shapes.header import Header
from macrorep.reader._shapes.naming import joined_names, label_rows, telling_apart


def by_observation(layout: Layout, header: Header) -> Contents | None:
    """The series, or None if the table does not have this shape."""
    names = header.names
    is_sdmx = any(map(_headings.SDMX_VALUE.matches, names.values()))
    repeats_periods = len(set(layout.body_labels)) < len(layout.body)
    if not is_sdmx and not repeats_periods:
        return None
    fields = [
        field
        for field in layout.filled
        if not roles.repeats_period(layout, field, names[field])
        and not roles.numbers_rows(layout, field, names[field])
    ]
    value_fields = _value_fields(layout, names, fields)
    if not value_fields:
        return None
    label_fields = [field for field in fields if field not in value_fields]
    labels = {field: list(map(series_name, layout.cells(field))) for field in label_fields}
    naming_fields = _naming_fields(layout, names, labels, value_fields[0])
    if not naming_fields and not is_sdmx:
        return None
    require_whole_rows(layout, layout.body, needed=value_fields[-1] + 1)
    require_named(layout, {field: names[field] for field in [*naming_fields, *value_fields]})

    dates = body_dates(layout, omits_missing=True)
    series = {}
    for group, rows in _rows_by_group(layout, labels, naming_fields).items():
        for field in value_fields:
            if not group:
                name = names[field]
            elif len(value_fields) == 1:
                name = group
            else:
                name = f"{group}, {names[field]}"
            series[name] = body_column(layout, field, dates, rows)
    return Contents(series, _notes(names, value_fields, naming_fields, label_fields))


def _value_fields(layout: Layout, names: dict[int, str], fields: list[int]) -> list[int]:
    """The column that is named as the value or, in a panel, all those that hold numbers."""
    for field in fields:
        if _headings.SDMX_VALUE.matches(names[field]):
            return [field]
    rows = len(layout.body)
    numeric = [field for field in fields if not _is_label(layout, field, names[field])]
    varied = [field for field in numeric if len(set(layout.cells(field))) > rows / 2]
    named_as_value = [field for field in fields if _headings.VALUE.matches(names[field])]
    if named_as_value and set(varied) <= set(named_as_value):
        return named_as_value[:1]
    # A few repeats among many periods are a mistake, not a panel.
    rows_a_period = rows / len(set(layout.body_labels))
    return numeric if rows_a_period >= 1.5 else []


def _is_label(layout: Layout, field: int, name: str) -> bool:
    distinct = set(layout.cells(field))
    is_mostly_text = sum(map(is_text, distinct)) > len(distinct) / 2
    return is_mostly_text or _headings.IDENTIFIER.matches(name)


def _naming_fields(
    layout: Layout, names: dict[int, str], labels: dict[int, list[str]], value_field: int
) -> list[int]:
    """The columns that say which series a row belongs to.

    A column that may vary within a series, such as its source, counts only if it tells apart rows
    that would otherwise repeat a period.
    """
    is_sdmx = _headings.SDMX_VALUE.matches(names[value_field])
    dimensions = []
    doubtful = []
    for field in labels:
        if _headings.FLAG.matches(names[field]):
            continue
        is_label = _is_label(layout, field, names[field])
        is_before_value = field < value_field
        # SDMX puts the dimensions of a series before its value, and other attributes after.
        is_dimension = is_before_value if is_sdmx else is_label
        if is_dimension and not _headings.SOURCE.matches(names[field]):
            dimensions.append(field)
        elif is_before_value or is_label:
            doubtful.append(field)

    def distinct_observations(fields: list[int]) -> int:
        if not fields:
            return len(set(layout.body_labels))
        return len(set(zip(layout.body_labels, label_rows(labels, fields), strict=True)))

    for field in doubtful:
        if distinct_observations([*dimensions, field]) > distinct_observations(dimensions):
            dimensions.append(field)
    return telling_apart({field: labels[field] for field in sorted(dimensions)})


def _rows_by_group(
    layout: Layout, labels: dict[int, list[str]], naming_fields: list[int]
) -> dict[str, list[int]]:
    """The rows of the body under each name. With no naming fields, all are under the name ""."""
    if not naming_fields:
        return {"": list(range(len(layout.body)))}
    groups: dict[str, list[int]] = {}
    for row, group in enumerate(joined_names(labels, naming_fields)):
        if not group:
            place = layout.cell_place(layout.body[row], naming_fields[0])
            raise InputError(f"{place}: this row does not say which series it belongs to")
        groups.setdefault(group, []).append(row)
    return groups


def _notes(
    names: dict[int, str],
    value_fields: list[int],
    naming_fields: list[int],
    label_fields: list[int],
) -> list[str]:
    notes = [f"A row is an observation of {listed(names[field] for field in value_fields)}."]
    if naming_fields:
        notes.append(f"The series are named by {listed(names[field] for field in naming_fields)}.")
    if unused := [names[field] for field in label_fields if field not in naming_fields]:
        notes.append(f"Skipped as labels: {listed(unused)}.")
    return notes
