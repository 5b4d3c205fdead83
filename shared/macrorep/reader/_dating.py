"""What `--start` and `--frequency` settle about a layout's periods."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrorep._checks import listed
from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._calendar import (
    label_periods,
    parse_period,
    period_labels,
    periods_a_year,
)
from macrorep.reader._labels import Label, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number

_KINDS = {"annual": "year", "quarterly": "quarter", "monthly": "month"}


def settle_periods(layout: Layout, start: str | None, frequency: str | None) -> Layout | None:
    """The layout with its periods certain, or None if `start` shows that they were not periods."""
    if layout.spelling == "two-digit":
        return _in_full(layout, start)
    if layout.spelling == "decimal":
        return _from_decimals(layout, start)
    if start is not None:
        layout = _without_leading_numbers(layout, start)
    return _one_frequency(layout, frequency) if frequency else layout


def require_start(periods: pd.PeriodIndex, start: str) -> None:
    """In a file that has periods, `start` must be the oldest, or its year."""
    wanted = parse_period(start, "--start", periods_a_year(periods))
    if periods[:1].asfreq(wanted.freq, how="start")[0] != wanted[0]:
        raise InputError(
            f"--start {start} dates a file's first period, but this file's own periods start in "
            f"{periods[0]}. To leave out earlier rows, use --first"
        )


def _start_label(start: str) -> Label:
    label = parse_label(start)
    if label is None:
        raise InputError(f"--start {start} is not a period such as 1390, 1990Q1 or 1990-01")
    return label


def _in_full(layout: Layout, start: str | None) -> Layout | None:
    for line, label in zip(layout.body, layout.body_labels, strict=True):
        if in_full := parse_label(layout.key_text(line)):
            return _shifted(layout, in_full.year - label.year)
    first = layout.body[0]
    written = f"{layout.place(first)}: {layout.key_text(first)!r} has a two-digit year"
    oldest = min(label.year for label in layout.body_labels)
    if start is None:
        short = f"{oldest % 100:02}"
        raise InputError(
            f"{written}: give the oldest year in full, as with --start 13{short} or "
            f"--start {19 if oldest % 100 > 30 else 20}{short}"
        )
    shift = _start_label(start).year - oldest
    if shift % 100 == 0:
        return _shifted(layout, shift)
    counts_up = layout.body_labels[0].year == oldest and is_number(layout.key_text(first))
    if counts_up and not layout.across and not layout.is_headed(layout.keys[0], _headings.YEAR):
        return None
    raise InputError(f"{written}, and the oldest, {oldest % 100:02}, does not fit --start {start}")


def _shifted(layout: Layout, years: int) -> Layout:
    labels = [label._replace(year=label.year + years) for label in layout.body_labels]
    note = f"Two-digit years were read as {min(labels).year} and after."
    return _with_labels(layout, labels).noting(note)


def _from_decimals(layout: Layout, start: str | None) -> Layout:
    periods = label_periods(layout.body_labels, str, None)
    wanted = None
    if start is not None:
        wanted = parse_period(start, "--start", periods_a_year(periods))[0]
    written = layout.key_text(layout.body[int(periods.argmin())])
    plain = _plain_reading(layout)
    if plain is not None and not plain.equals(periods):
        if wanted == plain.min():
            return _with_labels(layout, period_labels(plain))
        if wanted is None:
            raise InputError(
                f"{layout.place(layout.body[0])}: {written} is {periods.min()} as a decimal year, "
                f"or {plain.min()} as a year and month: give the one meant with --start"
            )
    if wanted == periods.min() - 1:  # each number marks its period's end
        periods = periods - 1
    note = f"The periods are decimal years, and {written} was read as {periods.min()}."
    return _with_labels(layout, period_labels(periods)).noting(note)


def _plain_reading(layout: Layout) -> pd.PeriodIndex | None:
    labels = [label for line in layout.body if (label := parse_label(layout.key_text(line)))]
    if len(labels) < len(layout.body):
        return None
    try:
        periods = label_periods(labels, str, None)
    except InputError:
        return None
    return periods if (np.abs(np.diff(periods.asi8)) == 1).all() else None


def _with_labels(layout: Layout, labels: list[Label]) -> Layout:
    by_line = dict(zip(layout.body, labels, strict=True))
    return replace(layout, labels=[by_line.get(line) for line in range(len(layout.lines))])


def _without_leading_numbers(layout: Layout, start: str) -> Layout:
    """Numbers that stand before the period named as the first are not data."""
    if layout.body_labels[0].year != _start_label(start).year:
        return layout
    before = [
        line
        for line in range(layout.body[0])
        if any(is_number(layout.lines[line][field]) for field in layout.filled)
    ]
    if not before:
        return layout
    note = f"Skipped before --start {start}: {listed(map(layout.place, before))}."
    return replace(layout, ignored=frozenset(before)).noting(note)


def _one_frequency(layout: Layout, frequency: str) -> Layout:
    """Of a mixture of years, quarters and months, only the kind asked for."""
    numbered = [label.part for label in layout.body_labels if label.kind == "numbered"]
    numbered_kind = "month" if max(numbered, default=0) > 4 else "quarter"
    kinds = [numbered_kind if kind == "numbered" else kind for kind, *_ in layout.body_labels]
    wanted = _KINDS[frequency]
    if not {wanted} < set(kinds) <= set(_KINDS.values()):
        return layout
    others = {line for line, kind in zip(layout.body, kinds, strict=True) if kind != wanted}
    labels = [None if line in others else label for line, label in enumerate(layout.labels)]
    kept = replace(layout, labels=labels, ignored=layout.ignored | others)
    return kept.noting(f"Skipped {len(others)} periods that are not {frequency}.")
