import pytest

from replikit.labels import words
from replikit.tally import tally


@pytest.mark.parametrize(
    ("name", "text"), [("real_gdp", "real GDP"), ("dsge_var", "DSGE-VAR"), ("variance", "variance")]
)
def test_names_become_words(name, text):
    assert words(name) == text


@pytest.mark.parametrize(
    ("conclusions", "text"),
    [
        ("", "none"),
        ("supported", "1 supported"),
        ("not_testable not_testable", "all 2 not testable"),
        ("inconclusive supported inconclusive", "1 supported and 2 inconclusive"),
        ("inconclusive contradicted supported", "1 supported, 1 contradicted and 1 inconclusive"),
    ],
)
def test_conclusions_are_tallied_in_a_fixed_order(conclusions, text):
    assert tally({"conclusion": word} for word in conclusions.split()) == text
