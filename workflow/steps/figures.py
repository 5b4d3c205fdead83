"""Saving a paper's figures, each with its notes printed on it so that they travel together."""

import json
from collections.abc import Sequence
from textwrap import wrap

from matplotlib.figure import Figure

from macrorep.output.files import write_text
from macrorep.output.plotting import save_figure, style
from replikit.provenance import make_plot
from workflow.plan.build import Build
from workflow.report.font import lean_font
from workflow.report.layout import settle_layout
from workflow.store import load_estimates

_POINTS_AN_INCH = 72
_FOOTER_POINTS = 7
_CHARACTERS_AN_INCH = 18  # at that size


def run(build: Build, paper_name: str) -> None:
    estimates = load_estimates(build, paper_name)
    folder = build.folder / paper_name
    texts = {}
    with style(), lean_font():
        for name in estimates.paper.spec["figures"]:
            plot = make_plot(estimates, name)
            texts[name] = {"notes": plot.notes, "caption": plot.caption}
            settle_layout(plot.figure)
            footer_inches = _add_footer(plot.figure, plot.notes)
            save_figure(plot.figure, folder / "figures" / f"{name}.png", below=footer_inches)
            save_figure(plot.figure, folder / "figures" / f"{name}.pdf", below=footer_inches)
    write_text(folder / "figures.json", json.dumps(texts, indent=1))


def _add_footer(figure: Figure, notes: Sequence[str]) -> float:
    """Write the notes under the figure's lower edge, and return the inches that they take."""
    lines = wrap(" ".join(notes), int(figure.get_figwidth() * _CHARACTERS_AN_INCH))
    figure.text(0.01, -0.005, "\n".join(lines), size=_FOOTER_POINTS, color="#444444", va="top")
    line_spacing, margin = 1.25, 0.8  # as multiples of the font's size
    return (len(lines) * line_spacing + margin) * _FOOTER_POINTS / _POINTS_AN_INCH
