"""From a column of labels to periods: the frequency, the order, gaps and repeats."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

import jdatetime
import pandas as pd

from macrorep.errors import InputError
from macrorep.periods import GREGORIAN_FROM
from macrorep.reader._labels import Label, parse_label
from macrorep.reader._text import tidy

FREQUENCIES = {"annual": 1, "quarterly": 4, "monthly": 12}
_CODES = {1: "Y", 4: "Q", 12: "M"}


def label_periods(
    labels: Sequence[Label], place: Callable[[int], str], frequency: str | None
) -> pd.PeriodIndex:
    """One period a label, in the labels' order."""
    labels = settle(labels)
    _refuse_daily(labels, place)
    usual = Counter(label.kind for label in labels).most_common(1)[0][0]
    for position, label in enumerate(labels):
        if label.kind != usual and {label.kind, usual} != {"numbered", "quarter"}:
            raise InputError(
                f"{place(position)}: this period is written as a different kind from the others: "
                "a table holds years, quarters or months, not a mixture. --frequency keeps one kind"
            )
        if label.kind == "date":
            _require_period_date(label, place(position))
    a_year, ordinals = _ordinals(labels, FREQUENCIES.get(frequency or ""), place)
    return pd.PeriodIndex.from_ordinals(
        [ordinal - 1970 * a_year for ordinal in ordinals], freq=_CODES[a_year], name="period"
    )


def periods_a_year(periods: pd.PeriodIndex) -> int:
    return {code: a_year for a_year, code in _CODES.items()}[periods.freqstr[0]]


def parse_period(text: str, option: str, a_year: int | None = None) -> pd.PeriodIndex:
    """The one period that an option names. `a_year` settles a date, or a form such as 1990:1."""
    label = parse_label(tidy(text))
    if label is None:
        raise InputError(f"{option} {text} is not a period such as 1990, 1990Q1 or 1990-01")
    if label.kind == "numbered" and (label.part > 4 or re.search("0[1-4]$", tidy(text))):
        label = label._replace(kind="month")
    frequency = None
    if label.kind not in ("year", "quarter", "month"):
        frequency = {count: name for name, count in FREQUENCIES.items()}.get(a_year or 0)
    return label_periods([label], lambda _: f"{option} {text}", frequency)


def period_labels(periods: pd.PeriodIndex) -> list[Label]:
    """The inverse of `label_periods`."""
    return [ordinal_label(ordinal, periods_a_year(periods), 1970) for ordinal in periods.asi8]


def ordinal_label(ordinal: int, a_year: int, from_year: int = 0) -> Label:
    """The period that comes `ordinal` periods after the start of `from_year`."""
    years, part = divmod(int(ordinal), a_year)
    if a_year == 1:
        return Label("year", from_year + years)
    return Label("quarter" if a_year == 4 else "month", from_year + years, part + 1)


def settle(labels: Sequence[Label]) -> list[Label]:
    """The labels, with those that their neighbours explain no longer in doubt."""
    return _settle_tenths(_settle_day_and_month(labels))


def _settle_day_and_month(labels: Sequence[Label]) -> list[Label]:
    """In 01/04/2020 the month is the part that tells more periods apart."""
    doubtful = [label for label in labels if label.kind == "either"]
    month_first = {(label.year, label.part) for label in doubtful if label.part <= 12}
    day_first = {(label.year, label.day) for label in doubtful if label.day <= 12}
    swap = len(day_first) >= len(month_first)
    return [
        Label("date", label.year, *((label.day, label.part) if swap else (label.part, label.day)))
        if label.kind == "either"
        else label
        for label in labels
    ]


def _settle_tenths(labels: list[Label]) -> list[Label]:
    """A spreadsheet shortens month 1370.10 to 1370.1: it is that if next to month 9 or 11."""
    settled = list(labels)
    for position, label in enumerate(labels):
        if label.kind == "tenth":
            near = {other[1:3] for other in labels[max(position - 1, 0) : position + 2]}
            tenth = near & {(label.year, 9), (label.year, 11)}
            settled[position] = Label("numbered", label.year, 10 if tenth else 1)
    return settled


def _refuse_daily(labels: Sequence[Label], place: Callable[[int], str]) -> None:
    dates = {label for label in labels if label.kind == "date"}
    if len(dates) > 2 * len({(date.year, date.part) for date in dates}):
        raise InputError(
            f"{place(0)}: these dates are daily or weekly: average them to months or quarters"
        )


def _require_period_date(label: Label, place: str) -> None:
    date = jdatetime.date if label.year < GREGORIAN_FROM else datetime.date
    try:
        date(label.year, label.part, label.day)
    except ValueError as error:
        raise InputError(f"{place}: there is no such date ({error})") from error
    # Around the 20th, a Gregorian date may stand for the start or the end of a Solar Hijri period.
    if 16 < label.day < 25:
        raise InputError(
            f"{place}: day {label.day} neither starts nor ends a month, so its period is in "
            "doubt: write periods such as 1370Q1 or 1991-04"
        )


def _ordinals(
    labels: Sequence[Label], asked: int | None, place: Callable[[int], str]
) -> tuple[int, list[int]]:
    """Periods a year, and each label's count of them from year 0."""
    kinds = {label.kind for label in labels}
    parts = {label.part for label in labels}
    one_year = len({label.year for label in labels}) == 1
    is_quarter = "quarter" in kinds
    if kinds == {"numbered"} and max(parts) <= 4 and asked != 12:
        if one_year and asked is None:
            raise InputError(
                f"{place(0)}: these could be quarters or months: say which with --frequency"
            )
        is_quarter = True
    if kinds == {"year"} or is_quarter:
        a_year = 4 if is_quarter else 1
        if asked not in (None, a_year):
            raise InputError(f"{place(0)}: the periods are not of the --frequency given")
        if max(parts) > 4:
            position = next(i for i, label in enumerate(labels) if label.part > 4)
            raise InputError(f"{place(position)}: there is no quarter {labels[position].part}")
        return a_year, [label.year * a_year + max(label.part, 1) - 1 for label in labels]
    months = [label.year * 12 + label.part - 1 for label in labels]
    steps = Counter(after - before for before, after in pairwise(sorted(set(months))))
    if asked is None and not steps and kinds != {"month"}:
        raise InputError(f"{place(0)}: one date does not show the frequency: use --frequency")
    a_year = asked or {3: 4, 12: 1}.get(steps.most_common(1)[0][0] if steps else 1, 12)
    return a_year, [month * a_year // 12 for month in months]
