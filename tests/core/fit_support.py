"""What the tests of `macrorep fit` share: their files, and running the command in this process."""

import json
from contextlib import contextmanager
from unittest.mock import patch

import pandas as pd
from matplotlib.figure import Figure

from macrorep._cli import main
from tests.support import ROOT

EXAMPLES = ROOT / "examples"
INPUTS = ROOT / "tests" / "inputs" / "fit"
US_FILE = EXAMPLES / "us_quarterly.csv"
THREE_COLUMNS = ["--columns", "ygr", "infl", "rate"]


def macrorep(*words):
    """Run the command, and return its exit status. Words may be paths or numbers."""
    return main([str(word) for word in words])


def read_results(folder):
    """The summary, and the tables by name."""
    summary = json.loads((folder / "summary.json").read_text())
    tables = {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}
    return summary, tables


@contextmanager
def without_plots():
    """Save results without their plots, which take most of the time of a small fit."""
    with (
        patch("macrorep.fit._plots.draw", return_value={}),
        patch("macrorep.fit._plots.data_figure", return_value=Figure(figsize=(1, 1))),
    ):
        yield


@contextmanager
def with_blank_plots():
    """Build every figure, but save it as an empty file. test_cli.py renders each kind."""
    with (
        patch("macrorep.fit._save.png_bytes", return_value=b""),
        patch("macrorep.output.plotting.png_bytes", return_value=b""),
    ):
        yield


def by_cell(table):
    """The values of a table of responses or shares, by variable, shock and horizon."""
    return table.set_index(["variable", "shock", "horizon"])["value"]
