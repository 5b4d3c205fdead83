import datetime
from contextlib import suppress

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from macrorep import _limits
from macrorep.errors import InputError
from macrorep.output.tables import csv_text
from macrorep.reader import read_table
from tests.support import ROOT

INPUTS = ROOT / "tests" / "inputs"
GOOD = sorted(path for path in INPUTS.glob("*.*") if not path.name.startswith("refuse"))
PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
SEASONS = ["بهار", "تابستان", "پاییز", "زمستان"]
ORDINALS = ["اول", "دوم", "سوم", "چهارم"]


@pytest.fixture
def read(tmp_path):
    def from_text(text, saved_as="utf-8", **options):
        (tmp_path / "in.csv").write_bytes(text.encode(saved_as))
        return read_table(tmp_path / "in.csv", **options)

    return from_text


@pytest.mark.parametrize("path", GOOD, ids=lambda path: path.name)
def test_examples_equal_the_clean_file(path):
    assert csv_text(read_table(path).reset_index()) == (INPUTS / "clean.csv").read_text()


@pytest.mark.parametrize(
    ("labels", "first", "last"),
    [
        ("1370|1371", "1370", "1371"),
        ("1370.0|1371.0", "1370", "1371"),
        ("1370:4|1371:1", "1370Q4", "1371Q1"),
        ("Q4 1990|Q1-1991*", "1990Q4", "1991Q1"),
        ("4th quarter 1990|1991 I", "1990Q4", "1991Q1"),
        ("سه‌ماهه چهارم ۱۳۷۰|فصل اول سال ١٣٧١", "1370Q4", "1371Q1"),
        ("Winter 1370|spring 1371", "1370Q4", "1371Q1"),
        ("1369.09|1369.12|1370.03", "1369Q3", "1370Q1"),
        ("1370.09|1370.1|1370.11", "1370-09", "1370-11"),
        ("1400-01-01|1400-02-01", "1400-01", "1400-02"),
        ("1399/12/30|1400/03/31|1400/06/31", "1399Q4", "1400Q2"),
        ("اسفند 1370|فروردين 1371", "1370-12", "1371-01"),
        ("Dec 1990|1991M1|February 1991", "1990-12", "1991-02"),
        ("199012|199101", "1990-12", "1991-01"),
        ("01/01/1990|01/04/1990|01/07/1990", "1990Q1", "1990Q3"),
        ("1/1/1990|4/1/1990|7/1/1990", "1990Q1", "1990Q3"),
        ("31.12.1990|31.12.1991", "1990", "1991"),
        ("1990-03-31 00:00:00|1990-06-30 00:00:00", "1990Q1", "1990Q2"),
    ],
)
def test_periods_as_people_write_them(read, labels, first, last):
    table = read("t;x\n" + "".join(f"{label};5\n" for label in labels.split("|")))
    assert (str(table.index[0]), str(table.index[-1])) == (first, last)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("1,234.5|1,234", [1234.5, 1234]),
        ("1.234,5|1.234", [1234.5, 1234]),
        ("1 234,5|0,125", [1234.5, 0.125]),
        ("۱۲/۵|۱,۲۳۴", [12.5, 1234]),
        ("\u200f\u2212٣٫٥|3.5-", [-3.5, -3.5]),
        ("(2)|+1.5E-2", [-2, 0.015]),
        ("..|NA|7", [np.nan, np.nan, 7]),
    ],
)
def test_numbers_as_people_write_them(read, cells, values):
    text = "t;x\n" + "".join(f"{1370 + i};{cell}\n" for i, cell in enumerate(cells.split("|")))
    np.testing.assert_array_equal(read(text)["x"], values)


@pytest.mark.parametrize(
    "text",
    [
        "year,season,x\n1370,3,5\n,4,6\n1371,1,7\n",
        ",1370,,1371\n,Q3,Q4,Q1\nx,5,6,7\n",
        "x,period\n5,1370Q3\n6,1370Q4\n7,1371Q1\n",
        ",period,x\n0,1370Q3,5\n1,1370Q4,6\n2,1371Q1,7\n",
        "sep=~\nt~x\n1370Q3~5\n1370Q4~6\n1371Q1~7\n",
        "t   x\n1370Q3  5\n1370Q4  6\n1371Q1  7\n",
        "Title, long\n\nt,x,\n1371Q1,7,\n,,\n1370Q3,5,\n1370Q4,6,\nTotal,18\nSource: CBI, Tehran\n",
    ],
)
def test_layouts(read, text):
    assert csv_text(read(text).reset_index()) == "period,x\n1370Q3,5.0\n1370Q4,6.0\n1371Q1,7.0\n"


def test_series_that_look_like_periods_stay_series(read):
    table = read("year,rank,rate\n1370,1,1384\n1371,2,1385\n1372,3,1386\n")
    assert (list(table), str(table.index[0])) == (["rank", "rate"], "1370")


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        (
            "t;x\n1370;1,234\n1371;5\n",
            r"row 2, column B \(x\): '1,234' is 1234 or 1.234.*--decimal",
            {"decimal": ","},
        ),
        (
            "t,x\n1370:1,1\n1370:2,5\n",
            "quarters or months.*--frequency",
            {"frequency": "quarterly"},
        ),
        ("t,x\n,percent\n1370,1\n1371,2\n", "row 1 or 2.*--header", {"header": 1}),
        ("t,x,note\n1370,1,a\n1371,2,b\n", "row 2, column C.*text.*--columns", {"columns": ["x"]}),
        ("t~x\n1370~1\n1371~2\n", "--separator", {"separator": "~"}),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, text, message, options):
    with pytest.raises(InputError, match=f"in.csv: .*{message}"):
        read(text)
    assert read(text, **options).shape == (2, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            (INPUTS / "refuse_repeated_period.csv").read_text(),
            "row 7: .*1380Q4 is repeated from row 5",
        ),
        (
            (INPUTS / "refuse_text_cell.csv").read_text(),
            r"row 6, column C \(m2\): 'see note' is text",
        ),
        ("t,x\n1370Q1,1\n1370Q3,2\n", r"row 3: there is a gap between 1370Q1 \(row 2\) and 1370Q3"),
        ("t,x\n137OQ1,1\n1370Q2,2\n1370Q3,2\n", "row 2: .*'137OQ1' is not a period"),
        ("t,x\n1370Q1,1\n1370Q2,2\n1370Q5,2\n", "row 4: .*'1370Q5' is not a period"),
        ("t,x\n1370Q3,1\n1370Q4,2\n1370,3\n", "row 4: .*different kind"),
        ("t,x\n1370,1,234\n1371,2,345\n", "row 2, column C: this value has no series name"),
        ("t,x,y\n1370,1,2\n1371,2\n", "row 3: there are 2 cells where the header has 3"),
        ("t;x\n1370;1.5\n1371;2,5\n", "row 3.*decimal comma.*row 2.*decimal point"),
        ("t,x\n1370,1\n1371,2²\n", "row 3.*is text"),
        ("t,x\n1370,1\n1371,1e999\n", "row 3.*is text"),
        ("t,x,x\n1370,1,2\n", "column C: the name 'x' is repeated"),
        ("1370,1\n1371,2\n", "no series names"),
        ("t,x\n1400/12/30,1\n1401/01/31,1\n", "row 2: there is no such date"),
        ("t,x\n2001-03-21,1\n2001-06-22,1\n", "row 2: day 21 neither starts nor ends"),
        ("t,x\nwinter 1990,1\nspring 1991,1\n", "found no periods"),
        ("\n \n", "the file is empty"),
    ],
)
def test_a_faulty_file_names_the_place_and_the_cause(read, text, message):
    with pytest.raises(InputError, match=f"in.csv: .*{message}"):
        read(text)


def test_another_code_page_is_not_taken_for_persian(read):
    text = "t,Beschäftigung\n1990,1\n1991,2\n"
    with pytest.raises(InputError, match=r"row 1: .*--encoding"):
        read(text, "cp1252")
    assert list(read(text, "cp1252", encoding="cp1252")) == ["Beschäftigung"]


def test_workbooks_with_dates_several_sheets_and_uncomputed_formulas(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "in.xlsx"
    for row in [("t", "x"), (datetime.date(1990, 3, 31), 1.5), (datetime.date(1990, 6, 30), "2,5")]:
        book.active.append(row)
    book.create_sheet("sums").append(["t", "=1+1"])
    book["sums"].append([1370, 2])
    book.save(path)
    with pytest.raises(InputError, match="--sheet: the workbook has Sheet, sums"):
        read_table(path)
    with pytest.raises(InputError, match="formula in B1 has no stored result"):
        read_table(path, sheet="sums")
    assert (
        csv_text(read_table(path, sheet="Sheet").reset_index())
        == "period,x\n1990Q1,1.5\n1990Q2,2.5\n"
    )


def test_limits(tmp_path, read, monkeypatch):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(_limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 50 MB"):
        read_table(tmp_path / "big.csv")
    monkeypatch.setattr(_limits, "CELLS", 5)
    with pytest.raises(InputError, match=r"row 3: .*over the limit of 5 cells"):
        read("t,x\n1370,1\n1371,2\n")


SPELLINGS = [
    str,
    lambda period: f"{period.year}:{period.quarter}",
    lambda period: f"{SEASONS[period.quarter - 1]} {period.year}",
    lambda period: f"سه ماهه {ORDINALS[period.quarter - 1]} {period.year}",
    lambda period: f"{period.year}/{3 * period.quarter:02}/29",
]
# A separator of thousands, and a decimal mark.
MARKS = [("", "."), (",", "."), (".", ","), ("٬", "٫"), (",", "/"), (" ", ",")]
STYLES = ["newest first", "across", "titled", "Persian digits"]
CENTS = st.integers(-(10**9), 10**9) | st.none()


def written(number, thousands, decimal):
    if np.isnan(number):
        return ""
    return f"{number:,.2f}".translate(str.maketrans({",": thousands, ".": decimal}))


@settings(max_examples=200)
@given(
    cents=st.lists(st.tuples(CENTS, CENTS), min_size=5, max_size=9),
    spelling=st.sampled_from(SPELLINGS),
    marks=st.sampled_from(MARKS),
    separator=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be"]),
    is_styled=st.fixed_dictionaries(dict.fromkeys(STYLES, st.booleans())),
)
def test_round_trip(tmp_path_factory, cents, spelling, marks, separator, encoding, is_styled):
    thousands, decimal = marks
    periods = pd.period_range("1378Q3", periods=len(cents) + 1, freq="Q", name="period")
    # The last row shows which decimal mark is meant.
    table = pd.DataFrame([*cents, (1, 2)], periods, ["تولید", "m2"], dtype=float) / 100
    cells = table.map(written, thousands=thousands, decimal=decimal).rename(index=spelling)
    if is_styled["newest first"]:
        cells = cells[::-1]
    if is_styled["across"]:
        cells = cells.T
    text = cells.to_csv(sep=separator)
    if is_styled["titled"]:
        text = f"Money and output\n\n{text}\nSource: a bank\n"
    if is_styled["Persian digits"]:
        text = text.translate(PERSIAN)
    path = tmp_path_factory.getbasetemp() / "trip.csv"
    path.write_bytes(text.encode(encoding))
    assert_frame_equal(read_table(path), table)


# Where to edit, as a share of the file's length; how many bytes to take out; and what to put in.
EDITS = st.tuples(
    st.floats(0, 1),
    st.integers(0, 40),
    st.binary(max_size=4) | st.text(',;"\n\r\t -./:0139Q', max_size=6).map(str.encode),
)


@settings(max_examples=600)
@given(sample=st.sampled_from(GOOD), edits=st.lists(EDITS, max_size=4))
def test_fuzzed_files_are_read_or_refused_but_never_crash(tmp_path_factory, sample, edits):
    content = sample.read_bytes()
    for share, length, piece in edits:
        at = int(share * len(content))
        content = content[:at] + piece + content[at + length :]
    path = tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_bytes(content)
    with suppress(InputError):
        table = read_table(path)
        assert (np.diff(table.index.asi8) == 1).all()
        assert not np.isinf(table.to_numpy()).any()
