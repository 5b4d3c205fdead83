"""What one period label says, before its neighbours are consulted."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from macrorep.periods import GREGORIAN_FROM
from macrorep.reader._grid import Cell


class Label(NamedTuple):
    """Three kinds are in doubt: `numbered` (1370:1) is a quarter or a month, `tenth` (1370.1) is
    the first or the tenth, and `either` is a date whose day and month may be swapped. A `row`
    has no date, and its `year` is its number.
    """

    kind: Literal["year", "quarter", "month", "numbered", "tenth", "date", "either", "row"]
    year: int
    part: int = 0
    day: int = 0


def _numbered(names: str) -> dict[str, int]:
    return {
        name: number
        for number, spellings in enumerate(names.split(), start=1)
        for name in spellings.split("/")
    }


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

# The World Bank writes 1995 [YR1995] and YR1995, and BEAR writes 1995y.
_DECORATION = re.compile(r" ?\[(yr)?[0-9]{4}\w*\]$|^yr(?=[0-9]{4})|(?<=^[0-9]{4})y1?$")


def label_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


@lru_cache(maxsize=65536)
def parse_label(text: str) -> Label | None:
    """The label's reading, or None if it names no period. `text` is already tidy."""
    if len(text) > 60 or not _FOUR_DIGITS.search(text) or _FRACTION.fullmatch(text):
        return None
    text = _DECORATION.sub("", _TIME.sub("", text.lower().strip("*' ")))
    if compact := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})?", text):
        text = "-".join(filter(None, compact.groups()))
    if text.startswith(("-", "+")) or re.search("[0-9],[0-9]", text):
        return None
    tokens = re.findall(r"[0-9]+|[^\W\d_]+|[^\s\-/:.,()_،٫\u200c]", text.removesuffix(".0"))
    digits = [token for token in tokens if token.isascii() and token.isdigit()]
    years = [token for token in digits if len(token) == 4]
    small = [int(token) for token in digits if len(token) < 3]
    if len(years) != 1 or int(years[0]) not in YEARS or len(small) != len(digits) - 1:
        return None
    if re.fullmatch(r"[0-9]{4}\.1", text):
        return Label("tenth", int(years[0]), 1)
    words = [token for token in tokens if token not in digits and token not in _FILLER]
    if words:
        return _in_words(int(years[0]), words, small)
    return _in_digits(int(years[0]), small, year_first=digits[0] == years[0])


def _in_digits(year: int, small: list[int], year_first: bool) -> Label | None:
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
    solar = year < GREGORIAN_FROM
    months = _SOLAR_MONTHS if solar else _GREGORIAN_MONTHS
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
        case [name], [] if name in _SEASONS and solar:
            return Label("quarter", year, _SEASONS[name])
        case [name], [] if name in _ORDINALS and not says_month:
            return Label("quarter", year, _ORDINALS[name])
    return None
