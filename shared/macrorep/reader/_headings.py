"""What the name of a column or row says about it. Each pattern is matched against a whole name."""

import re

from macrorep.reader._grid import Cell


def _names(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


YEAR = _names(r"(.*[ _])?(years?|yr|سال|سالها)([ _\u200c].*)?")
PERIOD = _names(
    r"((observation|sas|[qmy])[ _]?)?dates?(str|num)?([ _.]?[0-9]+)?|time([ _]period)?|period|obs|t"
    r"|years?|yr|سال|تاریخ|دوره|زمان"
)
TIME_OR_TAXES = _names("t")
MENTIONS_PERIOD = _names(r"(.*[ _])?(date|time|period|year|سال|تاریخ|دوره)([ _].*)?")
PART_OF_YEAR = _names(r"quarter|qtr|month|day|فصل|ماه|روز")
ROW_NUMBER = _names(
    r"|row[ _.]?(names?|number|no)?|obs|no\.?|n|#|id|index|unnamed: 0|\.\.\.1|ردیف|شماره"
)
SDMX_VALUE = _names(r"obs[ _]value(:.*)?")
VALUE = _names(r"obs[ _]value(:.*)?|values?|مقدار")
# These may hold years or dates, but not those of the observations.
NOT_PERIOD = _names(
    rf"{VALUE.pattern}|estimates start after|latest actual.*|last update.*|base[ _](per|year).*"
)
IDENTIFIER = _names(r"(.*[ _])?(id|code)|firm|country|state|region|کد")
# These describe one observation, so they change within a series.
FLAG = _names(r"(.*[ _])?(flags?|conf|comments?|(foot)?notes?|updated?)([ _.:].*)?|obs[a-z]*[ _].*")
SOURCE = _names(r"(.*[ _])?(source|status|symbol|decimals)([ _.:].*)?")
TOTAL = _names(r"(grand )?(total|sum|mean|average|جمع|مجموع|میانگین|متوسط|کل)\b.*")
WHOLE_YEAR = _names(rf"{TOTAL.pattern}|(annual|year|avg|half ?[12]|سال|سالانه|سالیانه)\b.*")
CODES = _names(r"(transform(ation)?s?|t_?codes?):?")
GROUPS = _names(r"(factors?|blocks?|groups?|slow):?")
ABOUT_THE_DATA = _names(r".*\b(read ?me|metadata|definitions?)\b.*|summary|structure|notes|flags")


def says(pattern: re.Pattern[str], name: Cell | None) -> bool:
    return isinstance(name, str) and bool(pattern.fullmatch(name))
