"""Saving a paper's figures, each with its notes printed on it so that they travel together."""

import json
from collections.abc import Sequence
from textwrap import wrap

from matplotlib.figure import Figure

from macrorep.output.files import write_text
from macrorep.output.plotting import save_figure, style
from replikit.exhibits import Plot, data_note
from workflow.plan.build import Build
from workflow.store import load_estimates

_POINTS = 7


def run(build: Build, paper_name: str) -> None:
    estimates = load_estimates(build, paper_name)
    paper, folder = estimates.paper, build.folder / paper_name
    texts = {}
    with style():
        for name in paper.spec["figures"]:
            plot: Plot = getattr(paper.module("figures"), name)(estimates)
            footer = [*filter(None, plot.notes), data_note(estimates, "figures", name)]
            texts[name] = {"notes": footer, "caption": plot.caption}
            below = add_footer(plot.figure, footer)
            save_figure(plot.figure, folder / "figures" / f"{name}.png", below)
            save_figure(plot.figure, folder / "figures" / f"{name}.pdf", below)
    write_text(folder / "figures.json", json.dumps(texts, indent=1))


def add_footer(figure: Figure, notes: Sequence[str]) -> float:
    """Settle the layout, write the notes under the figure, and return the inches that they take."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    lines = wrap(" ".join(notes), int(figure.get_figwidth() * 126 / _POINTS))
    figure.text(0.01, -0.005, "\n".join(lines), size=_POINTS, color="#444444", va="top")
    return (len(lines) * 1.25 + 0.8) * _POINTS / 72
