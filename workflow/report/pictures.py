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
from replikit.conclusions import Row
from replikit.labels import words
from replikit.paper import MAIN
from replikit.weighing import LIKELY, UNLIKELY
from workflow.report.chapter import Chapter
from workflow.report.layout import settle_layout

_LOOKS: dict[str, dict[str, Any]] = {
    "supported": {"marker": "o", "color": plotting.BLUE},
    "contradicted": {"marker": "X", "color": plotting.RED},
    "inconclusive": {"marker": "D", "color": "#E69F00"},
    "not_testable": {"marker": "o", "color": plotting.GREY, "markerfacecolor": "white"},
}
_ROW_INCHES = 0.21
_TITLE_ROWS = 1.5  # a paper's title, and the gap above it
# A rule that is a test has no probability, so it stands to the right of the scale.
_FAILS = 1.2
_PASSES = 1.5
_RIGHT_EDGE = 1.6
_TICKS = {0: "0", 0.5: "0.5\nProbability", 1: "1", _FAILS: "Test\nfails", _PASSES: "Test\npasses"}


def claims_picture(chapters: Sequence[Chapter], dataset: str) -> Figure:
    """A row for each claim, with the papers in two columns."""
    half = math.ceil(len(chapters) / 2)
    left, right = chapters[:half], chapters[half:]
    rows = max(_rows_taken(left), _rows_taken(right))
    figure = Figure(figsize=(10.5, _ROW_INCHES * rows + 1.1), layout="constrained")
    for column, axes in zip((left, right), figure.subplots(1, 2), strict=True):
        if column:
            _draw_claims(axes, column, rows)
        else:
            axes.remove()
    keys = [Line2D([], [], linestyle="", label=words(word), **_LOOKS[word]) for word in _LOOKS]
    figure.legend(handles=keys, loc="outside upper center", ncols=4, fontsize=10)
    figure.supxlabel(
        "Headline claims are in bold. A claim is settled by a probability in a shaded zone, or by "
        f"a test, if two thirds of the variants agree. Dataset: {dataset}, with stand-ins.",
        size=8.5,
    )
    settle_layout(figure)
    return figure


def _rows_taken(chapters: Sequence[Chapter]) -> float:
    return sum(len(chapter.claims) + _TITLE_ROWS for chapter in chapters)


def _draw_claims(axes: Axes, chapters: Sequence[Chapter], rows: float) -> None:
    axes.axvspan(0, UNLIKELY, color=plotting.RED, alpha=0.1, linewidth=0)
    axes.axvspan(LIKELY, 1, color=plotting.BLUE, alpha=0.1, linewidth=0)
    row = 0.0
    labels, weights = {}, []
    for chapter in chapters:
        _draw_title(axes, chapter.spec["title"], row)
        for claim in chapter.headlines_first:
            row += 1
            labels[row] = _claim_label(chapter, claim)
            weights.append("bold" if claim["headline"] else "normal")
            axes.plot(_place(chapter, claim), row, markersize=7, **_LOOKS[claim["conclusion"]])
        row += _TITLE_ROWS
    axes.set_yticks(list(labels), list(labels.values()), size=9.5)
    for label, weight in zip(axes.get_yticklabels(), weights, strict=True):
        label.set_fontweight(weight)
    axes.set_xticks(list(_TICKS), list(_TICKS.values()))
    axes.set(xlim=(-0.05, _RIGHT_EDGE), ylim=(rows - 0.8, -0.6))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def _draw_title(axes: Axes, title: str, row: float) -> None:
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    text = axes.text(
        _RIGHT_EDGE, row, title, ha="right", va="center", size=10, style="italic", bbox=box
    )
    text.set_in_layout(False)  # it may run on over the claims' labels


def _claim_label(chapter: Chapter, claim: Row) -> str:
    label = chapter.paper.label(claim["claim"])
    if chapter.assessment.is_weakly_supported(claim["claim"]):
        label += " (a weak test)"
    return label[0].upper() + label[1:]


def _place(chapter: Chapter, claim: Row) -> float:
    """Where the claim's marker stands on the horizontal axis. One that was not run has none."""
    if not math.isnan(claim["probability"]):
        return claim["probability"]
    outcome = chapter.outcomes[claim["claim"], MAIN]
    return {"holds": _PASSES, "fails": _FAILS, "not_run": math.nan}[outcome.word]


def scatter(chapter: Chapter, dataset: str) -> Figure:
    """Printed numbers against ours, with a panel for each exhibit, as their units differ."""
    numbers = pd.DataFrame(chapter.assessment.scorecard)
    exhibits = numbers[numbers["status"] != "not_comparable"].groupby("exhibit", sort=False)
    count = max(exhibits.ngroups, 1)
    figure, panels = plotting.wrapped_panels(count, columns=2 if count == 4 else 3, height=2.3)
    for axes, (name, rows) in zip(panels, exhibits, strict=False):
        _draw_against_print(axes, rows)
        axes.set_title(chapter.title_of(name))
    plotting.legend(figure)
    figure.supxlabel(f"Dataset: {dataset}. Each table's notes name its stand-ins.", size=7)
    settle_layout(figure)
    return figure


def _draw_against_print(axes: Axes, rows: pd.DataFrame) -> None:
    printed = rows["published"]
    axes.plot(printed, rows["replicated"], "o", markersize=3.5, alpha=0.75, label="Ours")
    if rows["reconstructed"].notna().any():
        label = "Reconstruction (a conjecture)"
        axes.plot(
            printed, rows["reconstructed"], "x", markersize=4, color=plotting.RED, label=label
        )
    ends = [*axes.get_xlim(), *axes.get_ylim()]
    span = min(ends), max(ends)
    axes.plot(span, span, color="black", linewidth=0.6, zorder=1, label="Equal")
    axes.set(xlim=span, ylim=span, xlabel="Printed", ylabel="Computed")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(4))
