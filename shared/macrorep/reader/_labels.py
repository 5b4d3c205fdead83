"""What one period label says, before its neighbours are consulted."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from macrorep.periods import GREGORIAN_FROM
from macrorep.reader._grid import Cell


class Label(NamedTuple):
    """What a label says. `part` is the number of its quarter or month, and 0 for a year.

    The kinds "year", "quarter", "month" and "date" are certain. The others are:

    - "numbered", such as 1370:1, which is a quarter or a month;
    - "tenth", such as 1370.1, whose part is 1 or 10;
    - "either", such as 01/04/1990, a date whose `part` and `day` may have to change places;
    - "row", which has no date at all. Its `year` is the number of the row.
    """

    kind: Literal["year", "quarter", "month", "numbered", "tenth", "date", "either", "row"]
    year: int
    part: int = 0
    day: int = 0

    @property
    def is_mid_month(self) -> bool:
        """Around the 20th, a Gregorian date may start a Solar Hijri period or end one."""
        return 16 < self.day < 25


def _numbered(names: str) -> dict[str, int]:
    """Number the names from 1. A slash separates the spellings of one name."""
    numbers: dict[str, int] = {}
    for number, spellings in enumerate(names.split(), start=1):
        numbers |= dict.fromkeys(spellings.split("/"), number)
    return numbers


_SEASONS = _numbered(
    "بهار/spring/bahar تابستان/summer/tabestan پاییز/پائیز/پایز/autumn/fall/paeez/paiz "
    "زمستان/winter/zemestan"
)
_ORDINALS = _numbered("اول/نخست/یکم/first/i دوم/second/ii سوم/third/iii چهارم/fourth/iv")
_SOLAR_MONTHS = _numbered(
    "فروردین/farvardin اردیبهشت/ordibehesht خرداد/khordad تیر/tir مرداد/امرداد/mordad "
    "شهریور/shahrivar مهر/mehr آبان/ابان/aban آذر/اذر/azar دی/dey/day بهمن/bahman اسفند/esfand"
)
_GREGORIAN_MONTHS = _numbered(
    "jan/january/ژانویه feb/february/فوریه mar/march/مارس apr/april/آوریل may/مه/می "
    "jun/june/ژوئن jul/july/ژوئیه/جولای aug/august/اوت/آگوست sep/sept/september/سپتامبر "
    "oct/october/اکتبر nov/november/نوامبر dec/december/دسامبر"
)
_QUARTER_WORDS = {"q", "qtr", "quarter", "فصل", "سه", "ماهه", "سهماهه"}
_MONTH_WORDS = {"m", "month", "ماه"}
_FILLER = {"year", "of", "st", "nd", "rd", "th", "سال", "پایان", "ی"}
YEARS = range(1200, 2300)
_FOUR_DIGITS = re.compile("[0-9]{4}")
_FRACTION = re.compile(r"-?[0-9]*\.[0-9]{5,}")  # most cells are such, and are turned away quickly
_TIME = re.compile(r"[t ]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]m|z|[+-]\d\d:?\d\d)?$")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})?")  # 199012 or 19901231
# A run of digits, a run of letters, or any other character that is not mere punctuation.
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+|[^\s\-/:.,()_،٫\u200c]")
# The World Bank writes 1995 [YR1995] and YR1995, and BEAR writes 1995y.
_DECORATION = re.compile(r" ?\[(yr)?[0-9]{4}\w*\]$|^yr(?=[0-9]{4})|(?<=^[0-9]{4})y1?$")


def label_text(cell: Cell) -> str:
    """The cell as text. A workbook's number 1370.0 is "1370"."""
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


@lru_cache(maxsize=65536)
def parse_label(text: str) -> Label | None:
    """What the label says, or None if it names no period. `tidy` has been applied to `text`."""
    if len(text) > 60 or not _FOUR_DIGITS.search(text) or _FRACTION.fullmatch(text):
        return None
    text = _undecorated(text)
    if text.startswith(("-", "+")) or re.search("[0-9],[0-9]", text):  # such is a value
        return None
    tokens = _TOKEN.findall(text.removesuffix(".0"))
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    years = [number for number in numbers if len(number) == 4]
    small = [int(number) for number in numbers if len(number) <= 2]
    # One number must be the year, and all the others must be small.
    if len(years) != 1 or len(small) != len(numbers) - 1:
        return None
    year = int(years[0])
    if year not in YEARS:
        return None
    if re.fullmatch(r"[0-9]{4}\.1", text):
        return Label("tenth", year, 1)
    if words := [token for token in tokens if token not in numbers and token not in _FILLER]:
        return _in_words(year, words, small)
    return _in_digits(year, small, year_first=len(numbers[0]) == 4)


def _undecorated(text: str) -> str:
    """The label in lower case, with no footnote mark or time of day, and 199012 as 1990-12."""
    text = text.lower().strip("*' ")
    text = _TIME.sub("", text)
    text = _DECORATION.sub("", text)
    if compact := _COMPACT.fullmatch(text):
        return "-".join(filter(None, compact.groups()))
    return text


def _in_digits(year: int, small: list[int], year_first: bool) -> Label | None:
    """A label with no words. `small` are its numbers other than the year."""
    match small:
        case []:
            return Label("year", year)
        case [part] if 1 <= part <= 12:
            return Label("numbered", year, part)
        case [month, day] if year_first and 1 <= month <= 12:
            return Label("date", year, month, day)
        case [first, second] if not year_first:
            return Label("either", year, first, second)
    return None


def _in_words(year: int, words: list[str], small: list[int]) -> Label | None:
    is_solar = year < GREGORIAN_FROM
    months = _SOLAR_MONTHS if is_solar else _GREGORIAN_MONTHS
    names = [word for word in words if word not in _QUARTER_WORDS | _MONTH_WORDS]
    says_quarter = not _QUARTER_WORDS.isdisjoint(words)
    says_month = not _MONTH_WORDS.isdisjoint(words) and not says_quarter
    match names, small:
        case [], [part] if says_quarter and 1 <= part <= 4:
            return Label("quarter", year, part)
        case [], [part] if says_month and 1 <= part <= 12:
            return Label("month", year, part)
        case [name], [] if name in months:
            return Label("month", year, months[name])
        case [name], [day] if name in months:
            return Label("date", year, months[name], day)
        # A Gregorian winter straddles two years, so seasons go with Solar Hijri years only.
        case [name], [] if name in _SEASONS and is_solar:
            return Label("quarter", year, _SEASONS[name])
        case [name], [] if name in _ORDINALS and not says_month:
            return Label("quarter", year, _ORDINALS[name])
    return None
