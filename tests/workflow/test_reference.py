import shutil

import pandas as pd
import pytest

from replikit.paper import Paper
from workflow.reference import Comparison, reference_folder


@pytest.fixture
def differences(tmp_path_factory):
    """What `verify` says of a paper's reference, after one cell of its first row is changed."""

    def after_changing(name, file, column, change):
        paper = Paper.named(name)
        reference = reference_folder(paper, "observed")
        copy = shutil.copytree(reference, tmp_path_factory.mktemp(name) / "copy")
        table = pd.read_csv(reference / file)
        table.loc[0, column] = change(table.loc[0, column])
        table.to_csv(copy / file, index=False)
        return list(Comparison(paper, copy, reference).differences())

    return after_changing


def test_verify_names_a_changed_number(differences):
    paper = "blanchard_quah"
    (message,) = differences(paper, "tables/table_2.csv", "aic", lambda x: x + 0.01)
    assert "table_2.csv, row 2" in message
    assert differences(paper, "scorecard.csv", "replicated", lambda x: x + 0.01)
    assert differences(paper, "claims.csv", "verdict", lambda _: "not_testable")
    assert differences(paper, "tables/table_2.csv", "aic", lambda _: float("nan"))


def test_verify_allows_monte_carlo_error_and_no_more(differences):
    cell = "financial_shocks", "tables/table_3.csv", "supply"
    assert differences(*cell, lambda x: x + 0.005) == []
    assert differences(*cell, lambda x: x + 0.06)
