"""One style for every figure, and the pictures that several methods share."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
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
from matplotlib.ticker import FuncFormatter, MaxNLocator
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
WIDTH = 7.2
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
    "text.parse_math": False,  # a name with dollar signs is a name
}


def style() -> AbstractContextManager[None]:
    """Figures must be both drawn and saved inside this context."""
    return mpl.rc_context(_STYLE)


class _DisplayedFigure(Figure):
    """Jupyter shows a plain `Figure` as a picture only after pyplot has drawn something."""

    def _repr_png_(self) -> bytes:
        return png_bytes(self)


def png_bytes(figure: Figure) -> bytes:
    stream = BytesIO()
    with style():
        figure.savefig(stream, format="png", metadata={"Software": None})
    return stream.getvalue()


def panels(rows: int, columns: int, height: float = 2.0, **shared: Any) -> tuple[Figure, Array]:
    """A figure of journal width with a (rows, columns) array of axes, `height` inches a row."""
    size = (max(WIDTH, 1.7 * columns), height * rows + 0.6)
    figure = _DisplayedFigure(figsize=size, layout="constrained")
    return figure, np.asarray(figure.subplots(rows, columns, squeeze=False, **shared))


def wrapped_panels(count: int, columns: int = 3, height: float = 1.9) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    figure, axes = panels(-(-count // columns), columns, height)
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
    figure.legend([*entries.values()], [*entries], loc=location, ncols=columns)


def draw_response(
    axes: Axes,
    band: Bands,
    label: str | None = None,
    series: int = 0,
    first: int = 0,
    zero: bool = True,
) -> None:
    """A line with its band, from horizon `first`. `series` picks the colour and the dashes."""
    steps = first + np.arange(len(band.value))
    colour = COLOURS[series % len(COLOURS)]
    if zero:
        axes.axhline(0, color="black", linewidth=0.6)
    axes.fill_between(steps, band.lower, band.upper, color=colour, alpha=0.18, linewidth=0)
    axes.plot(steps, band.value, color=colour, linestyle=LINES[series % len(LINES)], label=label)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 4, 5, 10]))
    axes.margins(x=0)


def response_grid(
    band: Bands, variables: Sequence[str], shocks: Sequence[str], first: int
) -> Figure:
    """A row a variable and a column a shock, from arrays of shape (horizons, n, m)."""
    figure, axes = panels(len(variables), len(shocks), 1.8, sharex=True)
    for row, variable in enumerate(variables):
        axes[row, 0].set_ylabel(variable)
        for column, shock in enumerate(shocks):
            axes[0, column].set_title(shock)
            draw_response(axes[row, column], band.at(slice(None), row, column), first=first)
    return figure


def time_axis(axes: Axes, periods: pd.Index, ticks: int = 7) -> Array:
    """Label the x axis by year, in both calendars if Solar Hijri, and return where periods lie."""
    if not isinstance(periods, pd.PeriodIndex):
        if isinstance(periods, pd.DatetimeIndex):
            return np.asarray(periods.year + (periods.dayofyear - 1) / 366)
        return np.asarray(periods) if periods.dtype.kind in "if" else np.arange(len(periods))
    shift = int(to_gregorian(periods[:1].asfreq("Y")).year[0] - periods.year[0])
    both = is_solar_hijri(periods)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 4, 5, 10]))
    axes.xaxis.set_major_formatter(
        FuncFormatter(
            lambda year, _: f"{year:.0f}\n({year + shift:.0f})" if both else f"{year:.0f}"
        )
    )
    axes.margins(x=0.01)
    return positions(periods)


def positions(periods: pd.PeriodIndex) -> Array:
    """Years with fractions, for an axis set up by `time_axis`."""
    return 1970 + periods.asi8 / {"Y": 1, "Q": 4, "M": 12}.get(periods.freqstr[0], 1)


def draw_contributions(
    axes: Axes, periods: pd.Index, parts: Mapping[str, Array], colours: Sequence[int] = ()
) -> None:
    """Stacked bars, positive parts up and negative down, with a line for their sum."""
    x = time_axis(axes, periods)
    sides = x[:, None] + 0.42 * (x[1] - x[0]) * np.array([-1, -1, 1, 1])
    above, below = np.zeros(len(x)), np.zeros(len(x))
    for number, (name, part) in enumerate(parts.items()):
        start = np.where(part >= 0, above, below)
        colour = COLOURS[colours[number] if colours else number % len(COLOURS)]
        ends = np.column_stack([start, start + part, start + part, start])
        # One collection, as hundreds of separate bars are slow to draw. The space keeps a name that
        # starts with an underscore in the legend.
        bars = PolyCollection(list(np.dstack([sides, ends])), facecolor=colour, label=f" {name}")
        axes.add_collection(bars)
        above, below = above + part.clip(min=0), below + part.clip(max=0)
    axes.plot(x, above + below, color="black", linewidth=1.1, label="Data less baseline")


def save_figure(figure: Figure, path: Path, below: float = 0) -> None:
    """`below` is the inches to keep under the figure's lower edge."""
    width, height = figure.get_size_inches()
    box = Bbox.from_extents(0, -below, width, height) if below else None
    kind = path.suffix[1:]
    # Without dates and versions, the same figure is the same bytes.
    metadata = {"CreationDate": None} if kind == "pdf" else {"Software": None}
    with atomic(path) as scratch:
        figure.savefig(scratch, format=kind, metadata=metadata, bbox_inches=box)
