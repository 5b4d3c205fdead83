import math

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from replikit.rules import Cell, Replicated, same_side, within
from replikit.scorecard import Compared, agreement_of
from tests.support import ROOT


def cells(printed, ours, rule, reconstructed=None):
    reconstructed = reconstructed or [math.nan] * len(printed)
    cell = Cell("table_1", "", "", 0)
    return [
        Compared(cell, number, Replicated(value, rule), Replicated(guess, rule))
        for number, value, guess in zip(printed, ours, reconstructed, strict=True)
    ]


def test_counts_and_errors_worked_by_arithmetic():
    numbers = cells([1, 2, 2.5, 9], [1, 5, 5, 5], within(0.8), reconstructed=[1, 2, 2.5, 7])
    assert agreement_of(numbers) == {
        "cells": 4,
        "close": 1,
        "baseline_close": 3,
        "reconstructed_close": 3,
        "error": 9.5 / 4,
        "baseline_error": 8.5 / 4,
        "reconstructed_error": 0.5,
    }


def test_without_a_reconstruction_its_columns_are_empty():
    row = agreement_of(cells([0.1, 0.2, 0.9], [0.6, 0.6, 0.6], same_side(0.5)))
    assert (row["close"], row["baseline_close"]) == (1, 2)
    assert math.isnan(row["reconstructed_close"])


@given(st.lists(st.integers(0, 40), min_size=1, max_size=12))
def test_the_baseline_is_the_most_that_any_window_holds(printed):
    most = max(sum(low <= number <= low + 6 for number in printed) for low in printed)
    assert agreement_of(cells(printed, printed, within(3.25)))["baseline_close"] == most


def test_a_constant_is_close_to_most_of_the_sign_papers_shares():
    printed = pd.read_csv(ROOT / "replications" / "financial_shocks" / "published.csv")
    tables = [table["value"].tolist() for _, table in printed.groupby("exhibit")]
    rows = [agreement_of(cells(table, table, within(0.05))) for table in tables]
    assert 271 <= sum(row["baseline_close"] for row in rows) < 306
