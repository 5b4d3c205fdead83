"""A solved model's impulse responses, as the files that `macrorep solve` writes."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from macrorep._numerics.types import Array
from macrorep.dsge._model import Model
from macrorep.dsge._solution import Solution
from macrorep.output import plotting
from macrorep.output.files import write_text
from macrorep.output.tables import write_csv

FILES = ("irf.csv", "irf.png", "summary.json")
_MOST_PANELS = 40
_LONGEST_LABEL = 24


def save_responses(
    solution: Solution, horizon: int, folder: Path, details: Mapping[str, Any]
) -> None:
    """Write the `FILES` in `folder`. The summary includes `details`, and is written last."""
    model = solution.model
    responses = solution.variable_responses(horizon)
    table_name, plot_name, summary_name = FILES
    index = pd.MultiIndex.from_product(
        [model.variables, model.shocks, range(horizon + 1)], names=["variable", "shock", "horizon"]
    )
    values = pd.Series(responses.transpose(1, 2, 0).ravel(), index, name="value")
    write_csv(folder / table_name, values.reset_index())
    with plotting.style():
        plotting.save_figure(_draw(model, responses), folder / plot_name)
    summary = {
        "method": "solve",
        "variables": model.variables,
        "shocks": model.shocks,
        "horizon": horizon,
        "parameters": {
            name: value if np.isfinite(value) else str(value)  # strict JSON has no infinity
            for name, value in model.parameters.items()
        },
        "model_note": model.note,
        **details,
        "files": [table_name, plot_name],
    }
    write_text(folder / summary_name, json.dumps(summary, indent=2, ensure_ascii=False) + "\n")


def _draw(model: Model, responses: Array) -> Figure:
    """A panel a variable, and a line for each shock that moves some variable."""
    # Rounding error would otherwise fill the panel of a variable that does not move.
    responses = np.where(np.abs(responses) > 1e-12 * np.abs(responses).max(), responses, 0)
    moving = np.flatnonzero(responses.any(axis=(0, 1)))
    shown = moving[: len(plotting.COLOURS)]
    variables = model.variables[:_MOST_PANELS]
    marker = "o" if len(responses) == 1 else ""  # one point makes no line
    figure, panels = plotting.wrapped_panels(len(variables), 4, 1.5)
    for row, (axes, variable) in enumerate(zip(panels, variables, strict=True)):
        axes.set_title(variable[:_LONGEST_LABEL])
        axes.axhline(0, color="black", linewidth=0.6)
        for number, column in enumerate(shown):
            line = plotting.LINES[number % len(plotting.LINES)]
            # Matplotlib hides a label that begins with an underscore, hence the space.
            label = " " + model.shocks[column][:_LONGEST_LABEL]
            axes.plot(responses[:, row, column], linestyle=line, marker=marker, label=label)
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        axes.margins(x=0)
    caption = "Periods after a shock of one standard deviation"
    if len(variables) < len(model.variables):
        caption += f"; the first {len(variables)} of {len(model.variables)} variables"
    if len(shown) < len(moving):
        caption += f"; the first {len(shown)} of {len(moving)} shocks"
    figure.supxlabel(caption)
    if len(shown):
        plotting.legend(figure)
    return figure
