"""One style for every figure, and the pictures that several methods share."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from macrorep._numerics.types import Array
from macrorep.output.files import atomic
from macrorep.periods import is_solar_hijri, to_gregorian
from macrorep.var._bands import Bands

__all__ = [
    "BLUE",
    "COLOURS",
    "GREY",
    "LINES",
    "RED",
    "draw_contributions",
    "draw_response",
    "legend",
    "panels",
    "positions",
    "response_grid",
    "save_figure",
    "style",
    "time_axis",
    "wrapped_panels",
]

# Okabe and Ito's palette, which stays distinct under the common colour blindnesses.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#F0E442", "#777777")
BLUE, RED, GREY = COLOURS[0], COLOURS[1], COLOURS[-1]
LINES = ("-", "--", "-.", ":")
WIDTH = 7.2  # inches, as a journal's page allows
_LEAST_PANEL_WIDTH = 1.7
_LEGEND_HEIGHT = 0.6
_PERIODS_A_YEAR = {"Y": 1, "Q": 4, "M": 12}
_STYLE: Any = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9,
    "axes.formatter.useoffset": False,
    "figure.labelsize": 9,
    "figure.titlesize": 10,
    "font.size": 8.5,
    "grid.color": "#ebebeb",
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
    "text.hinting": "no_hinting",  # quicker, and spaced as in the PDF
    "text.parse_math": False,  # a name with dollar signs is a name
}


def style() -> AbstractContextManager[None]:
    """Figures must be both drawn and saved inside this context."""
    return mpl.rc_context(_STYLE)


class _DisplayedFigure(Figure):
    """Jupyter shows a plain `Figure` as a picture only after pyplot has drawn something."""

    def _repr_png_(self) -> bytes:
        return png_bytes(self)


@contextmanager
def _laid_out(figure: Figure) -> Iterator[None]:
    """Lay the figure out here. Left to `savefig`, that would take an extra drawing of it all."""
    engine = figure.get_layout_engine()
    if engine:
        engine.execute(figure)
    figure.set_layout_engine(None)
    try:
        yield
    finally:
        figure.set_layout_engine(engine)


def png_bytes(figure: Figure) -> bytes:
    stream = BytesIO()
    with style(), _laid_out(figure):
        figure.savefig(stream, format="png", metadata={"Software": None})
    return stream.getvalue()


def panels(rows: int, columns: int, height: float = 2.0, **shared: Any) -> tuple[Figure, Array]:
    """A figure and its (rows, columns) array of axes, with `height` inches for each row.

    `shared` takes Matplotlib's `sharex` and `sharey`.
    """
    size = (max(WIDTH, _LEAST_PANEL_WIDTH * columns), height * rows + _LEGEND_HEIGHT)
    figure = _DisplayedFigure(figsize=size, layout="constrained")
    return figure, np.asarray(figure.subplots(rows, columns, squeeze=False, **shared))


def wrapped_panels(count: int, columns: int = 3, height: float = 1.9) -> tuple[Figure, list[Axes]]:
    """A figure and a list of `count` axes, which fill its rows from left to right."""
    columns = min(columns, count)
    figure, axes = panels(math.ceil(count / columns), columns, height)
    for unused in axes.flat[count:]:
        unused.remove()
    return figure, list(axes.flat[:count])


def legend(figure: Figure, columns: int = 4, place: str = "upper") -> None:
    """One legend outside the panels, from the labels in all of them."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    location: Any = f"outside {place} center"
    figure.legend(list(entries.values()), list(entries), loc=location, ncols=columns)


def draw_response(
    axes: Axes,
    band: Bands,
    label: str | None = None,
    series: int = 0,
    first: int = 0,
    zero: bool = True,
) -> None:
    """Draw a line with its band, starting at horizon `first`.

    `series` picks the colour and the dashes, and `zero` adds a line at zero.
    """
    steps = first + np.arange(len(band.value))
    colour = COLOURS[series % len(COLOURS)]
    if zero:
        axes.axhline(0, color="black", linewidth=0.6)
    axes.fill_between(steps, band.lower, band.upper, color=colour, alpha=0.18, linewidth=0)
    axes.plot(steps, band.value, color=colour, linestyle=LINES[series % len(LINES)], label=label)
    axes.xaxis.set_major_locator(_whole_ticks(5))
    axes.margins(x=0)


def _whole_ticks(most_intervals: int) -> MaxNLocator:
    """Ticks at whole numbers. Steps of 4 are allowed, as they suit quarters."""
    return MaxNLocator(most_intervals, integer=True, steps=[1, 2, 4, 5, 10])


def response_grid(
    band: Bands, variables: Sequence[str], shocks: Sequence[str], first: int
) -> Figure:
    """A row for each variable and a column for each shock, from (horizons, variables, shocks)."""
    figure, axes = panels(len(variables), len(shocks), 1.8, sharex=True)
    for row, variable in enumerate(variables):
        axes[row, 0].set_ylabel(variable)
        for column, shock in enumerate(shocks):
            axes[0, column].set_title(shock)
            draw_response(axes[row, column], band.at(slice(None), row, column), first=first)
    return figure


def time_axis(axes: Axes, periods: pd.Index, ticks: int = 7) -> Array:
    """Label the x axis by year, and return where each period lies on it.

    A Solar Hijri year has the Gregorian one under it. Rows that are not dated are placed by their
    labels if those are numbers, and are otherwise counted.
    """
    if isinstance(periods, pd.DatetimeIndex):
        return np.asarray(periods.year + (periods.dayofyear - 1) / 366)
    if not isinstance(periods, pd.PeriodIndex):
        return np.asarray(periods) if periods.dtype.kind in "if" else np.arange(len(periods))
    axes.xaxis.set_major_locator(_whole_ticks(ticks))
    if is_solar_hijri(periods):
        first_year = periods[:1].asfreq("Y")
        shift = to_gregorian(first_year).year[0] - first_year.year[0]
        axes.xaxis.set_major_formatter(lambda year, _: f"{year:.0f}\n({year + shift:.0f})")
    else:
        axes.xaxis.set_major_formatter(lambda year, _: f"{year:.0f}")
    axes.margins(x=0.01)
    return positions(periods)


def positions(periods: pd.PeriodIndex) -> Array:
    """Years with fractions, for an axis set up by `time_axis`."""
    periods_since_1970 = periods.asi8
    return 1970 + periods_since_1970 / _PERIODS_A_YEAR.get(periods.freqstr[0], 1)


def draw_contributions(
    axes: Axes, periods: pd.Index, parts: Mapping[str, Array], colours: Sequence[int] = ()
) -> None:
    """Draw stacked bars, with positive parts up and negative ones down, and a line for their sum.

    `colours` gives each part's position in `COLOURS`. By default they are taken in turn.
    """
    x = time_axis(axes, periods)
    half_width = 0.42 * (x[1] - x[0])
    left, right = x - half_width, x + half_width
    corners_x = np.column_stack([left, left, right, right])
    above = np.zeros(len(x))
    below = np.zeros(len(x))
    for number, (name, part) in enumerate(parts.items()):
        start = np.where(part >= 0, above, below)
        corners_y = np.column_stack([start, start + part, start + part, start])
        bars = list(np.dstack([corners_x, corners_y]))
        colour = colours[number] if colours else number % len(COLOURS)
        # One collection, as hundreds of separate bars are slow to draw. The space keeps a name that
        # starts with an underscore in the legend.
        axes.add_collection(PolyCollection(bars, facecolor=COLOURS[colour], label=f" {name}"))
        above = above + part.clip(min=0)
        below = below + part.clip(max=0)
    axes.plot(x, above + below, color="black", linewidth=1.1, label="Data less baseline")


def save_figure(figure: Figure, path: Path, below: float = 0) -> None:
    """Save as PNG or PDF, by the path's suffix, with `below` more inches under the lower edge."""
    width, height = figure.get_size_inches()
    box = Bbox.from_extents(0, -below, width, height) if below else None
    kind = path.suffix[1:]
    # Without dates and versions, the same figure is the same bytes.
    metadata = {"CreationDate": None} if kind == "pdf" else {"Software": None}
    with atomic(path) as scratch, _laid_out(figure):
        figure.savefig(scratch, format=kind, metadata=metadata, bbox_inches=box)
