"""Which caveats the note under an exhibit names."""

from types import SimpleNamespace

import pandas as pd
import pytest

from replikit.caveats import caveat_within
from replikit.dataset import Dataset
from replikit.estimates import Estimates
from replikit.exhibits import Table
from replikit.paper import Paper, Task
from replikit.provenance import make_table
from tests.support import ROOT

BOTH_ENDS = "chained before 1369 and after 1393"
OIL = "follows the oil price before 1369, and 1383Q4 and 1384Q3 are filled"


@pytest.mark.parametrize(
    ("caveat", "first", "last", "kept"),
    [
        (BOTH_ENDS, 1369, 1393, ""),
        (BOTH_ENDS, 1368, 1393, "chained before 1369"),
        (BOTH_ENDS, 1369, 1394, "chained after 1393"),
        (BOTH_ENDS, 1368, 1394, BOTH_ENDS),
        ("1376 prices, spliced outside 1344-86", 1344, 1386, "1376 prices"),
        ("spliced outside 1344-86", 1343, 1386, "spliced outside 1344-86"),
        ("spliced outside 1344-86", 1344, 1387, "spliced outside 1344-86"),
        (OIL, 1369, 1393, "1383Q4 and 1384Q3 are filled"),
        (OIL, 1368, 1393, OIL),
    ],
)
def test_a_splice_is_named_only_if_it_touches_the_years(caveat, first, last, kept):
    assert caveat_within(caveat, range(first, last + 1)) == kept


@pytest.mark.parametrize(
    "caveat", ["urban only, from 1380", "from prices before 1369.csv", "linked at 1360Q1", ""]
)
def test_a_caveat_in_any_other_form_is_kept(caveat):
    assert caveat_within(caveat, range(1390, 1391)) == caveat


EXHIBITS = SimpleNamespace(
    main_only=lambda estimates: Table(estimates["fit"], ["Its own note.", ""]),
    all_variants=lambda estimates: Table(pd.concat(estimates.across_variants("fit"))),
    no_estimate=lambda estimates: Table(estimates.data.table),
)


class Planted(Paper):
    def module(self, name):
        return EXHIBITS


def notes_of(exhibit, series="gdp", **sample):
    spec = {
        "series": [series],
        "settings": {"first": "1370Q1", "last": "1393Q4"},
        "steps": {"fit": {}},
        "variants": {"longer": {"settings": {"last": "1395Q4"}}},
        "tables": {exhibit: {}},
    }
    frame = pd.DataFrame({"value": [1.0]})
    data = Dataset("planted", frame, pd.DataFrame({"caveat": BOTH_ENDS}, index=[series]))
    results = {Task(variant, "fit", ()): frame for variant in ("main", "longer")}
    paper = Planted(ROOT / "planted", spec, sample=sample)
    return make_table(Estimates(paper, data, results), exhibit).notes


def test_an_exhibit_rests_on_the_samples_of_the_variants_that_it_reads():
    assert notes_of("main_only") == ["Its own note.", "Dataset: planted."]
    assert notes_of("all_variants") == ["Dataset: planted (GDP: chained after 1393)."]


def test_growth_rates_may_reach_into_the_year_before_the_sample():
    assert "chained before 1369" in notes_of("main_only", first="1369Q1")[-1]


def test_every_splice_is_named_when_in_doubt():
    assert BOTH_ENDS in notes_of("no_estimate")[-1]
    assert BOTH_ENDS in notes_of("main_only", series="gdp_adjusted")[-1]
