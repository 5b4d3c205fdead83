"""Reading numbers. A whole file must agree on whether its decimal mark is a point or a comma."""

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from macrorep.errors import InputError
from macrorep.reader._grid import Cell

_MISSING_SIGNS = {"", "-", "--", ".", "..", "...", "…", ":"}
_MISSING_WORDS = {"na", "n/a", "n.a.", "nan", "#n/a", "#n/a n/a", "null", "no data"}
_MISSING = _MISSING_SIGNS | _MISSING_WORDS
# A number with something small around it, such as 12%, $5 or 10.9 p.
_NEARLY_NUMBER = re.compile(r"\W{0,2}[0-9][0-9.,٫٬/ ]*(\W{1,2}| ?[^\W\d]{1,3})?")
_PERSIAN_DECIMAL = re.compile("[0-9][٫/][0-9]")
_PLAIN = re.compile(r"-?[0-9]{1,20}(\.[0-9]+)?")  # the usual case, which float reads faster


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    """A number with no sign. The Persian marks mean the same under either convention."""
    first_group = "[1-9][0-9]{0,2}"
    group = "[0-9]{3}"
    grouped = f"{first_group}(?P<mark>[{thousands}٬ '’]){group}(?:(?P=mark){group})*"
    whole = f"(?P<whole>[0-9]*|{grouped})"
    fraction = f"(?:[{decimal}٫/](?P<fraction>[0-9]+)|[{decimal}])?"
    exponent = "(?P<exponent>[eE][+-]?[0-9]{1,3})?"
    return re.compile(whole + fraction + exponent)


_PATTERNS = {".": _pattern(decimal=".", thousands=",،"), ",": _pattern(decimal=",،", thousands=".")}


def parse_number(text: str, decimal: str) -> float | None:
    """The value of `text` under this decimal mark, or None if it is then no number."""
    if decimal == "." and _PLAIN.fullmatch(text):
        return float(text)
    sign, unsigned = _split_sign(text)
    match = _PATTERNS[decimal].fullmatch(unsigned.strip())
    if not match or not (match["whole"] or match["fraction"]):
        return None
    whole = re.sub("[^0-9]", "", match["whole"])
    value = float(f"{whole}.{match['fraction'] or 0}{match['exponent'] or ''}")
    return None if math.isinf(value) else sign * value


def _split_sign(text: str) -> tuple[int, str]:
    if text.startswith("(") and text.endswith(")"):  # as accountants write a loss
        return -1, text[1:-1]
    if text.startswith("-"):
        return -1, text[1:]
    if text.endswith("-"):  # as typed in right-to-left text
        return -1, text[:-1]
    return 1, text.removeprefix("+")


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


@lru_cache(maxsize=65536)
def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under either decimal mark."""
    if isinstance(cell, float):
        return True
    return parse_number(cell, ".") is not None or parse_number(cell, ",") is not None


def is_text(cell: Cell) -> bool:
    return not is_missing(cell) and not is_number(cell)


def resembles_number(cell: Cell) -> bool:
    """Whether the text was probably meant as a number."""
    return bool(_NEARLY_NUMBER.fullmatch(str(cell)))


def read_numbers(
    cells: Sequence[Cell], place: Callable[[int], str], decimal: str | None, point_is_usual: bool
) -> list[float]:
    """The value of each cell, and NaN where it is missing. `place` names a cell by its position.

    With no `decimal` mark given, the cells must show which is meant. With `point_is_usual`, 1.234
    has a decimal point unless another number shows otherwise.
    """
    by_point = []
    by_comma = []
    for position, cell in enumerate(cells):
        by_point.append(_value(cell, "."))
        by_comma.append(_value(cell, ","))
        if by_point[-1] is None and by_comma[-1] is None:
            raise InputError(
                f"{place(position)}: {str(cell)[:60]!r} is text, not a number: correct or empty "
                "the cell, name it with --missing, or choose other columns with --columns"
            )
    mark = decimal or _decimal_mark(cells, by_point, by_comma, place, point_is_usual)
    values = []
    for position, value in enumerate(by_point if mark == "." else by_comma):
        if value is None:
            raise InputError(
                f"{place(position)}: {cells[position]!r} does not fit --decimal '{mark}'"
            )
        values.append(value)
    return values


def _value(cell: Cell, decimal: str) -> float | None:
    """NaN for a missing value, and None for a cell that cannot be read."""
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    return math.nan if is_missing(cell) else parse_number(cell, decimal)


def _decimal_mark(
    cells: Sequence[Cell],
    by_point: list[float | None],
    by_comma: list[float | None],
    place: Callable[[int], str],
    point_is_usual: bool,
) -> str:
    """The mark that the cells show, given the value of each under either mark."""
    needs_comma = None in by_point
    needs_point = None in by_comma
    if needs_comma and needs_point:
        with_comma = by_point.index(None)
        with_point = by_comma.index(None)
        raise InputError(
            f"{place(with_comma)}: {cells[with_comma]!r} has a decimal comma, but "
            f"{cells[with_point]!r} ({place(with_point)}) has a decimal point: make them agree"
        )
    if needs_comma:
        return ","
    if needs_point:
        return "."
    # Every cell can be read both ways. Those such as 1.234 and 1,234 then have two values.
    doubtful = [
        position
        for position, cell in enumerate(cells)
        if by_point[position] != by_comma[position] and not is_missing(cell)
    ]
    if not doubtful:
        return "."
    has_point = ["." in str(cells[position]) for position in doubtful]
    if point_is_usual and all(has_point):
        return "."
    # Where the decimal mark is a Persian one, a comma separates thousands.
    if not any(has_point) and any(_PERSIAN_DECIMAL.search(str(cell)) for cell in cells):
        return "."
    first = doubtful[0]
    raise InputError(
        f"{place(first)}: {cells[first]!r} is {by_point[first]:g} or {by_comma[first]:g}, and no "
        "other number in the file says which: name the decimal mark with --decimal '.' or "
        "--decimal ','"
    )
