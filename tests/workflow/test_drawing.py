"""The short cuts that make figures quick must not change what a reader sees."""

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.textpath import TextPath
from numpy.testing import assert_allclose

from macrorep.output import plotting
from workflow.report.font import lean_font
from workflow.report.layout import settle_layout


def two_panels(scale):
    figure, panels = plotting.panels(2, 1, sharex=True)
    for axes in panels.flat:
        axes.plot(scale * np.arange(5), label="A line")
        axes.set_title("A long title " * 9, size=8)
    panels[0, 0].set_ylabel("Percent")
    plotting.legend(figure)
    return figure


def places(figure):
    """The corners of each panel and of its title, in pixels."""
    figure.draw_without_rendering()
    artists = [*figure.axes, *(axes.title for axes in figure.axes)]
    return [artist.get_window_extent().extents for artist in artists]


@pytest.mark.parametrize("scale", [1, 1e9], ids=["plain", "with a multiplier under the title"])
def test_a_settled_layout_is_matplotlibs_own(scale):
    with plotting.style():
        settled = two_panels(scale)
        settle_layout(settled)
        assert_allclose(places(settled), places(two_panels(scale)), atol=1.5)


def test_saving_leaves_a_figure_free_to_be_laid_out_again():
    figure, _ = plotting.panels(1, 1)
    engine = figure.get_layout_engine()
    plotting.png_bytes(figure)
    assert figure.get_layout_engine() is engine


@pytest.mark.parametrize("weight", ["normal", "bold"])
@pytest.mark.parametrize("text", ["AVAT To −0.5 λ ∞", "بانک"])
def test_the_lean_font_has_the_same_letters_in_the_same_places(text, weight):
    def outline():
        return TextPath((0, 0), text, prop=FontProperties(weight=weight)).vertices

    expected = outline()
    usual_file = findfont(FontProperties())
    with lean_font():
        assert findfont(FontProperties()) != usual_file
        assert_allclose(outline(), expected, atol=0.01)
