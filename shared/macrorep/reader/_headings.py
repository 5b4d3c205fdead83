"""What the name of a column, a row or a sheet says about it."""

import re

from macrorep.reader._grid import Cell


class Heading:
    """A kind of name. The pattern must match the whole name, in upper or lower case."""

    def __init__(self, pattern: str) -> None:
        self.pattern = pattern
        self._compiled = re.compile(pattern, re.IGNORECASE)

    def matches(self, name: Cell | None) -> bool:
        return isinstance(name, str) and bool(self._compiled.fullmatch(name))


# Names for time. The Persian words are year, date, period and time; then season, month and day.
YEAR = Heading(r"(.*[ _])?(years?|yr|سال|سالها)([ _\u200c].*)?")
PERIOD = Heading(
    r"((observation|sas|[qmy])[ _]?)?dates?(str|num)?([ _.]?[0-9]+)?|time([ _]period)?|period|obs|t"
    r"|years?|yr|سال|تاریخ|دوره|زمان"
)
TIME_OR_TAXES = Heading("t")
MENTIONS_PERIOD = Heading(r"(.*[ _])?(date|time|period|year|سال|تاریخ|دوره)([ _].*)?")
PART_OF_YEAR = Heading(r"quarter|qtr|month|day|فصل|ماه|روز")

# The column of values in a file with a row for each observation.
SDMX_VALUE = Heading(r"obs[ _]value(:.*)?")
VALUE = Heading(rf"{SDMX_VALUE.pattern}|values?|مقدار")
# These may hold years or dates, but not those of the observations.
NOT_PERIOD = Heading(
    rf"{VALUE.pattern}|estimates start after|latest actual.*|last update.*|base[ _](per|year).*"
)

# Columns that are not series. A column of row numbers may also have no name at all.
ROW_NUMBER = Heading(
    r"|row[ _.]?(names?|number|no)?|obs|no\.?|n|#|id|index|unnamed: 0|\.\.\.1|ردیف|شماره"
)
IDENTIFIER = Heading(r"(.*[ _])?(id|code)|firm|country|state|region|کد")
# These two describe one observation, so they may change within a series.
FLAG = Heading(
    r"(.*[ _])?(flags?|conf|comments?|(foot)?notes?|updated?)([ _.:].*)?|obs[a-z]*[ _].*"
)
SOURCE = Heading(r"(.*[ _])?(source|status|symbol|decimals)([ _.:].*)?")

# Sums and means over periods.
TOTAL = Heading(r"(grand )?(total|sum|mean|average|جمع|مجموع|میانگین|متوسط|کل)\b.*")
WHOLE_YEAR = Heading(rf"{TOTAL.pattern}|(annual|year|avg|half ?[12]|سال|سالانه|سالیانه)\b.*")

# The rows beside the names in the files of FRED-MD, FRED-QD and BEAR.
CODES = Heading(r"(transform(ation)?s?|t_?codes?):?")
GROUPS = Heading(r"(factors?|blocks?|groups?|slow):?")

# Sheets that hold no series.
ABOUT_THE_DATA = Heading(r".*\b(read ?me|metadata|definitions?)\b.*|summary|structure|notes|flags")
