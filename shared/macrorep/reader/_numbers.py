"""Numbers, under one convention for the decimal mark that the whole file must agree on."""

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from macrorep.errors import InputError
from macrorep.reader._grid import Cell

_MISSING = {
    *("", "-", "--", ".", "..", "...", "…", ":"),
    *("na", "n/a", "n.a.", "nan", "#n/a", "#n/a n/a", "null", "no data"),
}
# A number with something small around it, such as 12%, $5 or 10.9 p.
_NEARLY_NUMBER = re.compile(r"\W{0,2}[0-9][0-9.,٫٬/ ]*(\W{1,2}| ?[^\W\d]{1,3})?")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands}٬ '’]"
    return re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<mark>{group})[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*)"
        rf"(?:[{decimal}٫/](?P<fraction>[0-9]+)|[{decimal}])?(?P<exponent>[eE][+-]?[0-9]{{1,3}})?"
    )


_PLAIN = re.compile(r"-?[0-9]{1,20}(\.[0-9]+)?")  # the usual case, which float reads faster
_PATTERNS = {".": _pattern(".", ",،"), ",": _pattern(",،", ".")}


def reading(text: str, decimal: str) -> float | None:
    if decimal == "." and _PLAIN.fullmatch(text):
        return float(text)
    negative = True
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    elif text.startswith("-"):
        text = text[1:]
    elif text.endswith("-"):  # as typed in right-to-left text
        text = text[:-1]
    else:
        text, negative = text.removeprefix("+"), False
    match = _PATTERNS[decimal].fullmatch(text.strip())
    if not match or not (match["whole"] or match["fraction"]):
        return None
    whole = re.sub("[^0-9]", "", match["whole"])
    value = float(f"{whole}.{match['fraction'] or 0}{match['exponent'] or ''}")
    return None if math.isinf(value) else -value if negative else value


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


@lru_cache(maxsize=65536)
def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or any(reading(cell, mark) is not None for mark in _PATTERNS)


def is_text(cell: Cell) -> bool:
    return not is_missing(cell) and not is_number(cell)


def resembles_number(cell: Cell) -> bool:
    """Whether the text was probably meant as a number."""
    return bool(_NEARLY_NUMBER.fullmatch(str(cell)))


def read_numbers(
    cells: Sequence[Cell], place: Callable[[int], str], decimal: str | None, point_is_usual: bool
) -> list[float]:
    """The value of each cell, NaN where it is missing. `place` names a cell by its position.

    With `point_is_usual`, 1.234 has a decimal point unless another number shows otherwise.
    """
    readings: dict[str, list[float | None]] = {mark: [] for mark in _PATTERNS}
    for position, cell in enumerate(cells):
        for mark, values in readings.items():
            if isinstance(cell, float):
                values.append(cell if math.isfinite(cell) else None)
            else:
                values.append(math.nan if is_missing(cell) else reading(cell, mark))
        if all(values[-1] is None for values in readings.values()):
            raise InputError(
                f"{place(position)}: {str(cell)[:60]!r} is text, not a number: correct or empty "
                "the cell, name it with --missing, or choose other columns with --columns"
            )
    mark = decimal or _decimal_mark(cells, readings, place, point_is_usual)
    if None in readings[mark]:
        position = readings[mark].index(None)
        raise InputError(f"{place(position)}: {cells[position]!r} does not fit --decimal '{mark}'")
    return [value for value in readings[mark] if value is not None]


def _decimal_mark(
    cells: Sequence[Cell],
    readings: dict[str, list[float | None]],
    place: Callable[[int], str],
    point_is_usual: bool,
) -> str:
    point, comma = readings["."], readings[","]
    if None in point and None in comma:
        with_comma, with_point = point.index(None), comma.index(None)
        raise InputError(
            f"{place(with_comma)}: {cells[with_comma]!r} has a decimal comma, but "
            f"{cells[with_point]!r} ({place(with_point)}) has a decimal point: make them agree"
        )
    if None in point or None in comma:
        return "," if None in point else "."
    doubtful = [i for i, value in enumerate(point) if value == value and value != comma[i]]
    with_points = any("." in str(cells[i]) for i in doubtful)
    with_commas = any("." not in str(cells[i]) for i in doubtful)
    persian_decimals = any(re.search("[0-9][٫/][0-9]", str(cell)) for cell in cells)
    if not doubtful or (point_is_usual and not with_commas):
        return "."
    if persian_decimals and not with_points:
        return "."
    raise InputError(
        f"{place(doubtful[0])}: {cells[doubtful[0]]!r} is {point[doubtful[0]]:g} or "
        f"{comma[doubtful[0]]:g}, and no other number in the file says which: "
        "name the decimal mark with --decimal '.' or --decimal ','"
    )
