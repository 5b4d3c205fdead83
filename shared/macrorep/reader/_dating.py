"""What `--start` and `--frequency` settle about a layout's periods."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrorep._checks import listed
from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._calendar import label_periods, parse_period, period_labels, periods_a_year
from macrorep.reader._labels import Label, parse_label
from macrorep.reader._layout import Layout
from macrorep.reader._numbers import is_number

_KINDS = {"annual": "year", "quarterly": "quarter", "monthly": "month"}


def settle_periods(layout: Layout, start: str | None, frequency: str | None) -> Layout | None:
    """The layout with its periods certain, or None if `start` shows that they were not periods."""
    if layout.spelling == "two-digit":
        return _in_their_century(layout, start)
    if layout.spelling == "decimal":
        return _from_decimals(layout, start)
    if start is not None:
        layout = _without_leading_numbers(layout, start)
    return _one_frequency(layout, frequency) if frequency else layout


def require_start(periods: pd.PeriodIndex, start: str) -> None:
    """In a file that has periods, `start` must be the oldest of them, or its year."""
    wanted = _start_period(start, periods)
    oldest = periods[0]
    if oldest.asfreq(wanted.freq, how="start") != wanted:
        raise InputError(
            f"--start {start} dates a file's first period, but this file's own periods start in "
            f"{oldest}. To leave out earlier rows, use --first"
        )


def _start_period(start: str, periods: pd.PeriodIndex) -> pd.Period:
    (period,) = parse_period(start, "--start", periods_a_year(periods))
    return period


def _start_year(start: str) -> int:
    label = parse_label(start)
    if label is None:
        raise InputError(f"--start {start} is not a period such as 1390, 1990Q1 or 1990-01")
    return label.year


def _in_their_century(layout: Layout, start: str | None) -> Layout | None:
    """Two-digit years take their century from a year written in full, or else from `start`."""
    for line, label in zip(layout.body, layout.body_labels, strict=True):
        if in_full := parse_label(layout.key_text(line)):
            return _shifted(layout, in_full.year - label.year)
    first_line = layout.body[0]
    first_text = layout.key_text(first_line)
    fault = f"{layout.place(first_line)}: {first_text!r} has a two-digit year"
    oldest = min(label.year for label in layout.body_labels)
    two_digits = f"{oldest % 100:02}"
    if start is None:
        likely_century = 19 if oldest % 100 > 30 else 20
        raise InputError(
            f"{fault}: give the oldest year in full, as with --start 13{two_digits} or "
            f"--start {likely_century}{two_digits}"
        )
    shift = _start_year(start) - oldest
    if shift % 100 == 0:
        return _shifted(layout, shift)
    # Rising numbers that are not called years, and do not fit `start`, only count the rows.
    counts_up = layout.body_labels[0].year == oldest and is_number(first_text)
    if counts_up and not layout.across and not layout.is_headed(layout.keys[0], _headings.YEAR):
        return None
    raise InputError(f"{fault}, and the oldest, {two_digits}, does not fit --start {start}")


def _shifted(layout: Layout, years: int) -> Layout:
    labels = [label._replace(year=label.year + years) for label in layout.body_labels]
    note = f"Two-digit years were read as {min(labels).year} and after."
    return _with_body_labels(layout, labels).with_note(note)


def _from_decimals(layout: Layout, start: str | None) -> Layout:
    """Settle whether 1990.5 is half a year or May, and whether it starts or ends its period."""
    periods = label_periods(layout.body_labels)
    wanted = None if start is None else _start_period(start, periods)
    oldest_text = layout.key_text(layout.body[int(periods.argmin())])
    plain = _plain_reading(layout)
    if plain is not None and not plain.equals(periods):
        if wanted == plain.min():
            return _with_body_labels(layout, period_labels(plain))
        if wanted is None:
            raise InputError(
                f"{layout.place(layout.body[0])}: {oldest_text} is {periods.min()} as a decimal "
                f"year, or {plain.min()} as a year and month: give the one meant with --start"
            )
    if wanted == periods.min() - 1:  # each number marks its period's end
        periods = periods - 1
    note = f"The periods are decimal years, and {oldest_text} was read as {periods.min()}."
    return _with_body_labels(layout, period_labels(periods)).with_note(note)


def _plain_reading(layout: Layout) -> pd.PeriodIndex | None:
    """The periods if the digits after the point number a month or quarter, and leave no gap."""
    labels = []
    for line in layout.body:
        label = parse_label(layout.key_text(line))
        if label is None:
            return None
        labels.append(label)
    try:
        periods = label_periods(labels)
    except InputError:
        return None
    steps = np.abs(np.diff(periods.asi8))
    return periods if (steps == 1).all() else None


def _with_body_labels(layout: Layout, labels: list[Label]) -> Layout:
    return layout.with_labels(dict(zip(layout.body, labels, strict=True)))


def _without_leading_numbers(layout: Layout, start: str) -> Layout:
    """Numbers that stand before the period named as the first are not data."""
    if layout.body_labels[0].year != _start_year(start):
        return layout
    skipped = [line for line in range(layout.body[0]) if layout.has_numbers(line, layout.filled)]
    if not skipped:
        return layout
    note = f"Skipped before --start {start}: {listed(map(layout.place, skipped))}."
    return replace(layout, ignored=frozenset(skipped)).with_note(note)


def _one_frequency(layout: Layout, frequency: str) -> Layout:
    """Of a mixture of years, quarters and months, keep only the kind asked for."""
    labels = layout.body_labels
    numbers_months = any(label.kind == "numbered" and label.part > 4 for label in labels)
    numbered_kind = "month" if numbers_months else "quarter"
    kinds = [numbered_kind if label.kind == "numbered" else label.kind for label in labels]
    wanted = _KINDS[frequency]
    is_mixture = len(set(kinds)) > 1 and set(kinds) <= set(_KINDS.values())
    if not is_mixture or wanted not in kinds:
        return layout
    skipped = {line for line, kind in zip(layout.body, kinds, strict=True) if kind != wanted}
    kept = [None if line in skipped else label for line, label in enumerate(layout.labels)]
    note = f"Skipped {len(skipped)} periods that are not {frequency}."
    return replace(layout, labels=kept, ignored=layout.ignored | skipped).with_note(note)
