from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from macrorep import seasonal
from macrorep._checks import numeric_values
from macrorep.errors import InputError
from macrorep.reader import prepare, read_table

QUARTERS = pd.period_range("1990Q1", periods=16, freq="Q")
X = np.exp(np.random.default_rng(0).normal(size=16).cumsum() / 20)


def table(index=QUARTERS):
    return pd.DataFrame({"x": X[: len(index)], "y": X[: len(index)] - 1}, index)


@pytest.mark.parametrize(
    ("kind", "lost", "expected"),
    [
        ("log", 0, 100 * np.log(X)),
        ("diff", 1, X[1:] - X[:-1]),
        ("growth", 1, 100 * np.log(X[1:] / X[:-1])),
        ("yoy", 4, 100 * np.log(X[4:] / X[:-4])),
    ],
)
def test_transformations(kind, lost, expected):
    data = table()
    result = prepare(data, transform=[f"x={kind}"])
    assert_allclose(result["x"], np.concatenate([np.full(lost, np.nan), expected]))
    assert result.attrs.get("lost_rows", 0) == lost
    assert result["y"].equals(data["y"])
    assert_frame_equal(data, table())
    assert data.attrs == {}


def test_a_named_column_goes_before_all():
    expected = prepare(table(), transform={"x": "log"})
    assert_frame_equal(prepare(table(), transform=["y=none", "all=log"]), expected)


def test_every_code_survives_a_choice_of_columns_and_applies_once(tmp_path):
    rows = [f"{period}" + f",{value:.17g}" * 7 for period, value in zip(QUARTERS, X, strict=True)]
    lines = ["date,a,b,c,d,e,f,g", "transform,1,2,3,4,5,6,7", *rows]
    (tmp_path / "in.csv").write_text("\n".join(lines))
    result = prepare(
        read_table(tmp_path / "in.csv")[list("gfedcba")], transform="codes", first=1991
    )
    logs = np.log(X)
    expected = {
        "a": X,
        "b": np.diff(X),
        "c": np.diff(X, 2),
        "d": logs,
        "e": np.diff(logs),
        "f": np.diff(logs, 2),
        "g": np.diff(X[1:] / X[:-1] - 1),
    }
    for name, values in expected.items():
        assert_allclose(result[name], values[-12:], atol=1e-14)
    with pytest.raises(InputError, match="there is no code for g, f"):
        prepare(result, transform="codes")


@pytest.mark.parametrize(
    ("transform", "is_noted"), [(None, True), ("a=log", True), ("codes", False), ("a=codes", False)]
)
def test_codes_are_noted_as_skipped_only_if_they_are(tmp_path, transform, is_noted):
    path = tmp_path / "in.csv"
    path.write_text("date,a\nfactors,1\ntransform,5\n1990,1\n1991,2\n")
    skipped = "Skipped the codes in row 3 (transform), which --transform codes applies."
    in_one_step = read_table(path, transform=transform)
    in_two_steps = prepare(read_table(path), transform=transform)
    for result in (in_one_step, in_two_steps):
        assert (skipped in result.attrs["notes"]) == is_noted
        assert "Skipped the codes in row 2 (factors)." in result.attrs["notes"]


def test_fred_md_is_whole_after_its_codes(reference_data):
    result = read_table(reference_data / "fred_md.csv", transform="codes", first=1993, last=2018)
    assert result.shape == (26 * 12, 128)
    assert result.notna().all().all()


def test_adjustment_comes_first_and_the_sample_last():
    data = table(QUARTERS.to_timestamp())
    data["x"] *= np.tile([1.2, 1, 0.9, 0.9], 4)
    result = prepare(data, adjust=["x"], transform="x=growth", first="1991Q2", last=1992)
    adjusted = seasonal.adjust(data["x"].set_axis(QUARTERS)).series
    assert_allclose(result["x"], 100 * np.log(adjusted).diff()["1991Q2":"1992Q4"])
    assert result.attrs["lost_rows"] == 0
    assert "Seasonally adjusted" in " ".join(result.attrs["notes"] + result.attrs["warnings"])


def test_a_value_that_the_sample_does_not_use_may_have_no_log():
    data = table()
    data.loc[QUARTERS[1], "x"] = 0
    assert prepare(data, transform="x=growth", first="1990Q4")["x"].notna().all()
    with pytest.raises(InputError, match="x is 0 at 1990Q2, which has no log"):
        prepare(data, transform="x=growth", first="1990Q3")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"transform": "log"}, "takes COL=KIND"),
        ({"transform": "x=ln"}, "there is no ln; choose from log"),
        ({"transform": "z=log"}, "there is no z; choose from x, y"),
        ({"transform": ["x=log", "x=diff"]}, "both log and diff"),
        ({"adjust": ["z"]}, "--adjust: there is no z"),
        ({"first": "1992", "last": "1991"}, "leave no rows"),
        ({"first": "1370"}, "not in the calendar"),
        ({"last": "1991-05"}, "shorter than the periods"),
    ],
)
def test_a_faulty_option_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        prepare(table(), **options)


@pytest.mark.parametrize(
    "options", [{"transform": "x=yoy"}, {"adjust": ["x"]}, {"first": "1990Q1"}]
)
def test_rows_with_no_dates_ask_for_them(options):
    with pytest.raises(InputError, match="--start"):
        prepare(table(range(16)), **options)


SEASONS = ["بهار", "تابستان", "پاییز", "زمستان"]
TIMES = {
    "periods": QUARTERS,
    "text": QUARTERS.astype(str),
    "Persian": pd.Index(
        [f"{season} {year}" for year, season in product(("۱۳۷۰", "۱۳۷۱"), SEASONS)]
    ),
    "years": pd.Index(list(range(1990, 2000))),
    "range of years": pd.RangeIndex(1370, 1380),
    "decimal years": pd.Index(1990 + np.arange(16) / 12),
    "year and quarter": pd.MultiIndex.from_product([[1990, 1991], [1, 2, 3, 4]]),
    "quarter starts": QUARTERS.to_timestamp(),
    "dates as text": QUARTERS.to_timestamp().strftime("%m/%d/%Y"),
    "last business days": pd.date_range("1990", periods=16, freq="BME", tz="UTC"),
    "half-years": pd.date_range("1990", periods=16, freq="6MS"),
    "weeks": pd.date_range("1990", periods=16, freq="W"),
}


@pytest.mark.parametrize("index", TIMES.values(), ids=TIMES)
def test_an_index_of_times_is_sorted_and_must_be_whole(index):
    data = table(index)
    assert numeric_values(data).shape == data.shape
    assert_frame_equal(prepare(data[::-1]), data, check_freq=False)
    with pytest.raises(InputError, match="in order with no gap"):
        numeric_values(data[::-1])
    with_gap = [0, 1, 2, 4, 5, 6]
    with_repeat = [0, 1, 2, 2, 3, 4]
    for rows in (with_gap, with_repeat):
        for check in (prepare, numeric_values):
            with pytest.raises(InputError, match="in order with no gap"):
                check(data.iloc[rows])


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(9, -1, -1),
        pd.Index([3, 1, 7]),
        pd.Index(["b", "a", "1990"]),
        pd.Index([1960, 1965, 1970]),
        pd.bdate_range("1990-01-01", periods=16).delete(3),
        pd.date_range("1990-01-01", periods=16, freq="h"),
        pd.date_range("1990-01-01", periods=16, freq="28D"),
        pd.to_datetime(["1990-02-07", "1990-03-27", "1990-05-15", "1990-07-03"]),
    ],
)
def test_other_indexes_are_left_as_they_are(index):
    assert_frame_equal(prepare(table(index)), table(index))
    assert len(numeric_values(table(index))) == len(index)
