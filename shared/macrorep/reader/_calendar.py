"""From a column of labels to periods, whose frequency only the labels together show.

`per_year` is the number of periods in a year: 1, 4 or 12. A period's *ordinal* is the number of
periods between it and the start of the year 0.
"""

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
PANDAS_CODES = {1: "Y", 4: "Q", 12: "M"}
PANDAS_EPOCH = 1970  # pandas counts its own ordinals from this year
_PER_YEAR_OF_CODE = {code: per_year for per_year, code in PANDAS_CODES.items()}

# For an error message: where in the file the label or cell at some position stands.
Place = Callable[[int], str]


def label_periods(
    labels: Sequence[Label], place: Place = str, per_year: int | None = None
) -> pd.PeriodIndex:
    """A period for each label, in the labels' order. `per_year` is the frequency asked for."""
    labels = settle(labels)
    _refuse_daily(labels, place)
    _require_one_kind(labels, place)
    if all(label.kind == "year" for label in labels):
        _require_frequency(1, per_year, place)
        per_year = 1
        ordinals = [label.year for label in labels]
    elif _are_quarters(labels, per_year, place):
        _require_frequency(4, per_year, place)
        per_year = 4
        ordinals = _quarter_ordinals(labels, place)
    else:
        months = [12 * label.year + label.part - 1 for label in labels]
        per_year = per_year or _frequency_of_months(months, labels, place)
        ordinals = [month * per_year // 12 for month in months]
    since_epoch = [ordinal - PANDAS_EPOCH * per_year for ordinal in ordinals]
    return pd.PeriodIndex.from_ordinals(since_epoch, freq=PANDAS_CODES[per_year], name="period")


def period_labels(periods: pd.PeriodIndex) -> list[Label]:
    """The inverse of `label_periods`."""
    per_year = periods_a_year(periods)
    ordinals = periods.asi8 + PANDAS_EPOCH * per_year
    return [ordinal_label(ordinal, per_year) for ordinal in ordinals.tolist()]


def ordinal_label(ordinal: int, per_year: int) -> Label:
    year, earlier_parts = divmod(ordinal, per_year)
    if per_year == 1:
        return Label("year", year)
    return Label("quarter" if per_year == 4 else "month", year, earlier_parts + 1)


def periods_a_year(periods: pd.PeriodIndex) -> int:
    return _PER_YEAR_OF_CODE[periods.freqstr[0]]


def parse_period(text: str, option: str, per_year: int | None = None) -> pd.PeriodIndex:
    """The one period that an option names. `per_year` settles a date, or a form such as 1990:1."""
    label = parse_label(tidy(text))
    if label is None:
        raise InputError(f"{option} {text} is not a period such as 1990, 1990Q1 or 1990-01")
    has_leading_zero = re.search("0[1-4]$", tidy(text))  # 1990-01 is never a quarter
    if label.kind == "numbered" and (label.part > 4 or has_leading_zero):
        label = label._replace(kind="month")
    if label.kind in ("year", "quarter", "month") or per_year not in PANDAS_CODES:
        per_year = None
    return label_periods([label], lambda _: f"{option} {text}", per_year)


def settle(labels: Sequence[Label]) -> list[Label]:
    """The labels, with each of the kinds "either" and "tenth" decided by its neighbours."""
    return _settle_tenths(_settle_day_and_month(labels))


def _settle_day_and_month(labels: Sequence[Label]) -> list[Label]:
    """In dates such as 01/04/2020, the month is the number that tells more periods apart."""
    doubtful = [label for label in labels if label.kind == "either"]
    if_month_first = {(label.year, label.part) for label in doubtful if label.part <= 12}
    if_day_first = {(label.year, label.day) for label in doubtful if label.day <= 12}
    is_day_first = len(if_day_first) >= len(if_month_first)
    settled = []
    for label in labels:
        if label.kind != "either":
            settled.append(label)
        elif is_day_first:
            settled.append(Label("date", label.year, part=label.day, day=label.part))
        else:
            settled.append(label._replace(kind="date"))
    return settled


def _settle_tenths(labels: list[Label]) -> list[Label]:
    """A spreadsheet shortens 1370.10 to 1370.1. It is month 10 if month 9 or 11 is next to it."""
    settled = list(labels)
    for position, label in enumerate(labels):
        if label.kind == "tenth":
            near = labels[max(position - 1, 0) : position + 2]
            is_tenth = any(other.year == label.year and other.part in (9, 11) for other in near)
            settled[position] = Label("numbered", label.year, 10 if is_tenth else 1)
    return settled


def _refuse_daily(labels: Sequence[Label], place: Place) -> None:
    dates = {label for label in labels if label.kind == "date"}
    months = {(date.year, date.part) for date in dates}
    if len(dates) > 2 * len(months):
        raise InputError(
            f"{place(0)}: these dates are daily or weekly: average them to months or quarters"
        )


def _require_one_kind(labels: Sequence[Label], place: Place) -> None:
    """1370:1 may stand among quarters, but no other kinds mix. Each date must mark a period."""
    counts = Counter(label.kind for label in labels)
    usual = max(counts, key=lambda kind: counts[kind])
    for position, label in enumerate(labels):
        if label.kind != usual and {label.kind, usual} != {"numbered", "quarter"}:
            raise InputError(
                f"{place(position)}: this period is written as a different kind from the others: "
                "a table holds years, quarters or months, not a mixture. --frequency keeps one kind"
            )
        if label.kind == "date":
            _require_period_date(label, place(position))


def _require_period_date(label: Label, place: str) -> None:
    make_date = jdatetime.date if label.year < GREGORIAN_FROM else datetime.date
    try:
        make_date(label.year, label.part, label.day)
    except ValueError as error:
        raise InputError(f"{place}: there is no such date ({error})") from error
    if label.is_mid_month:
        raise InputError(
            f"{place}: day {label.day} neither starts nor ends a month, so its period is in "
            "doubt: write periods such as 1370Q1 or 1991-04"
        )


def _require_frequency(per_year: int, asked: int | None, place: Place) -> None:
    if asked not in (None, per_year):
        raise InputError(f"{place(0)}: the periods are not of the --frequency given")


def _are_quarters(labels: Sequence[Label], asked: int | None, place: Place) -> bool:
    """Whether some label says so, or all are numbered from 1 to 4, as 1370:1 is."""
    if any(label.kind == "quarter" for label in labels):
        return True
    if asked == 12 or not all(label.kind == "numbered" and label.part <= 4 for label in labels):
        return False
    if asked is None and len({label.year for label in labels}) == 1:
        raise InputError(
            f"{place(0)}: these could be quarters or months: say which with --frequency"
        )
    return True


def _quarter_ordinals(labels: Sequence[Label], place: Place) -> list[int]:
    for position, label in enumerate(labels):
        if label.part > 4:
            raise InputError(f"{place(position)}: there is no quarter {label.part}")
    return [4 * label.year + label.part - 1 for label in labels]


def _frequency_of_months(months: list[int], labels: Sequence[Label], place: Place) -> int:
    """Periods a year. Months that are mostly 3 or 12 apart stand for quarters or years."""
    steps = Counter(after - before for before, after in pairwise(sorted(set(months))))
    if not steps:
        if any(label.kind != "month" for label in labels):
            raise InputError(f"{place(0)}: one date does not show the frequency: use --frequency")
        return 12
    usual = max(steps, key=lambda step: steps[step])
    return 12 // usual if usual in (3, 12) else 12
