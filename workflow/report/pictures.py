"""The report's own pictures: every claim with its probability, and printed numbers against ours."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from macrorep.output import plotting
from replikit.labels import words
from replikit.weighing import LIKELY, UNLIKELY, WEAK
from workflow.report.chapter import Chapter

_LOOKS: dict[str, dict[str, Any]] = {
    "supported": {"marker": "o", "color": plotting.BLUE},
    "contradicted": {"marker": "X", "color": plotting.RED},
    "inconclusive": {"marker": "D", "color": "#E69F00"},
    "not_testable": {"marker": "o", "color": plotting.GREY, "markerfacecolor": "white"},
}
_ROW_INCHES = 0.21
# Rules that are tests have no probability, and stand to the right of the scale.
_FAILS, _PASSES = 1.22, 1.5


def claims_picture(chapters: Sequence[Chapter], dataset: str) -> Figure:
    half = math.ceil(len(chapters) / 2)
    columns = [part for part in (chapters[:half], chapters[half:]) if part]
    rows = max(sum(len(chapter.claims) + 1.5 for chapter in part) for part in columns)
    figure = Figure(figsize=(10.5, _ROW_INCHES * rows + 1.1), layout="constrained")
    for part, axes in zip(columns, figure.subplots(1, 2), strict=False):
        _draw_claims(axes, part, rows)
    for unused in figure.axes[len(columns) :]:
        unused.remove()
    keys = [Line2D([], [], linestyle="", label=words(word), **_LOOKS[word]) for word in _LOOKS]
    figure.legend(handles=keys, loc="outside upper center", ncols=4, fontsize=10)
    figure.supxlabel(
        "Headline claims are in bold. A conclusion needs a shaded probability, or a test, and two "
        f"thirds of the variants to agree. Dataset: {dataset}, with stand-ins.",
        size=8.5,
    )
    return figure


def _draw_claims(axes: Axes, chapters: Sequence[Chapter], rows: float) -> None:
    axes.axvspan(0, UNLIKELY, color=plotting.RED, alpha=0.1, linewidth=0)
    axes.axvspan(LIKELY, 1, color=plotting.BLUE, alpha=0.1, linewidth=0)
    row, labels = 0.0, {}
    for chapter in chapters:
        title = chapter.spec["title"]
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        heading = axes.text(
            _PASSES + 0.1, row, title, ha="right", va="center", size=10, style="italic", bbox=box
        )
        heading.set_in_layout(False)  # it may run on over the claims' labels
        for claim in chapter.claims_by_weight:
            row += 1
            text = chapter.paper.label(claim["claim"])
            if claim["conclusion"] == "supported" and claim["false_passes"] >= WEAK:
                text += " (a weak test)"
            labels[row] = text, claim["headline"]
            place = claim["probability"]
            if math.isnan(place):
                outcome = chapter.outcomes[claim["claim"], "main"]["outcome"]
                place = _PASSES if outcome == "holds" else _FAILS
            axes.plot(place, row, markersize=7, **_LOOKS[claim["conclusion"]])
        row += 1.5
    axes.set_yticks(
        list(labels), [text[0].upper() + text[1:] for text, _ in labels.values()], size=9.5
    )
    for tick, (_, is_headline) in zip(axes.get_yticklabels(), labels.values(), strict=True):
        tick.set_fontweight("bold" if is_headline else "normal")
    ticks = {
        0: "0",
        0.5: "0.5\nProbability",
        1: "1",
        _FAILS: "Test\nfails",
        _PASSES: "Test\npasses",
    }
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.set(xlim=(-0.05, _PASSES + 0.1), ylim=(rows - 0.8, -0.6))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def scatter(chapter: Chapter, dataset: str) -> Figure:
    """A panel for each exhibit, as their units differ."""
    numbers = pd.DataFrame(chapter.scorecard).query("status != 'not_comparable'")
    exhibits = dict(list(numbers.groupby("exhibit", sort=False)))
    count = max(len(exhibits), 1)
    figure, panels = plotting.wrapped_panels(count, 2 if count == 4 else 3, 2.3)
    for axes, (name, rows) in zip(panels, exhibits.items(), strict=False):
        axes.plot(
            rows["published"], rows["replicated"], "o", markersize=3.5, alpha=0.75, label="Ours"
        )
        if rows["reconstructed"].notna().any():
            look: dict[str, Any] = {
                "markersize": 4,
                "color": plotting.RED,
                "label": "Reconstruction (a conjecture)",
            }
            axes.plot(rows["published"], rows["reconstructed"], "x", **look)
        ends = [*axes.get_xlim(), *axes.get_ylim()]
        span = min(ends), max(ends)
        axes.plot(span, span, color="black", linewidth=0.6, zorder=1, label="Equal")
        axes.set(
            xlim=span, ylim=span, title=chapter.title_of(name), xlabel="Printed", ylabel="Computed"
        )
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(4))
    plotting.legend(figure)
    figure.supxlabel(f"Dataset: {dataset}. Each table's notes name its stand-ins.", size=7)
    return figure
