"""Size limits, checked before anything large is allocated. docs/fit-options.md lists them."""

import math
from numbers import Integral

from macrorep.errors import InputError

FILE_BYTES = 50 * 2**20
CELLS = 5_000_000
VARIABLES = 100
PANEL_SERIES = 5_000
LAGS = 60
REGRESSORS = 2_000
HORIZON = 1_000
DRAWS = 5_000_000
ARRAY_BYTES = 2 * 2**30

_SMALLER = "use fewer draws, lags or variables, or a shorter horizon"
OUT_OF_MEMORY = f"there is not enough memory: {_SMALLER}"


def require_count(name: str, value: int, least: int, most: int) -> None:
    """Refuse a value that is not a whole number from `least` to `most`."""
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not (is_whole and least <= value <= most):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value}")


def require_room(what: str, *shape: int) -> None:
    """Refuse an array of doubles with this shape if it is over the limit."""
    size = 8 * math.prod(int(length) for length in shape)
    if size > ARRAY_BYTES:
        raise InputError(
            f"{what} would take {size / 2**30:,.1f} GB, over the limit of "
            f"{ARRAY_BYTES // 2**30} GB: {_SMALLER}"
        )
