"""Laying out a finished figure once, so that saving it only has to draw it.

Matplotlib lays a figure out again whenever it is saved. It also works out an axis' ticks afresh
to place each title, label and spine, even those that are empty or cannot be in the way.
"""

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def settle_layout(figure: Figure) -> None:
    """Fix the panels' places for good. Whatever is added later does not move them."""
    for axes in figure.axes:
        _skip_needless_measuring(axes)
    engine = figure.get_layout_engine()
    if engine:
        engine.execute(figure)
    figure.set_layout_engine(None)


def _skip_needless_measuring(axes: Axes) -> None:
    for spine in axes.spines.values():
        spine.set_in_layout(False)  # its ticks' labels reach further than it does
    if not axes.xaxis.get_tick_params().get("labelbottom"):
        axes.spines["bottom"].set_in_layout(True)  # bare ticks still need their room
    for axis in (axes.xaxis, axes.yaxis):
        if not axis.get_label_text():
            axis.set_label_coords(0.5, 0.5)  # an empty label may stay anywhere
    if axes.get_title() and _is_clear_above(axes):
        font = axes.title.get_fontproperties().copy()
        axes.set_title(axes.get_title(), y=1, fontproperties=font)  # a given y is not searched for


def _is_clear_above(axes: Axes) -> bool:
    """Whether the title has no labels, and no multiplier such as 1e6, to make room for."""
    formatter = axes.yaxis.get_major_formatter()
    formatter.set_locs(list(axes.get_yticks()))
    has_multiplier = bool(formatter.get_offset())
    has_ticks_on_top = axes.xaxis.get_tick_params().get("labeltop", False)
    has_label_on_top = axes.xaxis.get_label_position() == "top"
    return not (has_multiplier or has_ticks_on_top or has_label_on_top)
