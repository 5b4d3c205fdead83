"""Each kind of table as its sources write it. All numbers are invented."""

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
from macrorep._cli import main
from macrorep.errors import InputError
from macrorep.reader import read_table
from tests.support import ROOT

LAYOUTS = ROOT / "tests" / "inputs" / "layouts"
SAMPLES = sorted(path for path in LAYOUTS.iterdir() if ".expected" not in path.name)
FLAGS = {"two_digit_years": ["--start", "1392"], "missing_code": ["--missing", "123456789"]}


@pytest.fixture
def read(tmp_path):
    """Reads text in which | ends a line."""

    def from_text(text, saved_as="utf-8", **options):
        (tmp_path / "in.csv").write_bytes(text.replace("|", "\n").encode(saved_as))
        return read_table(tmp_path / "in.csv", **options)

    return from_text


def shown(table):
    """The table as CSV on one line, with | between its rows and no name for its periods."""
    text = table.to_csv(float_format="%.10g", lineterminator="|")
    return text.removeprefix("period,").removesuffix("|")


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_each_sample_prints_its_expected_table(path, capsys):
    main(["read", str(path), *FLAGS.get(path.stem, [])])
    assert capsys.readouterr().out == (LAYOUTS / f"{path.stem}.expected.csv").read_text()


# For each kind of table: a file, and the table that it should give.
CASES = {
    "two rows of codes": (
        "sasdate,a,b|factors,0,1|transform,5,2|3/1/1959,1,2|6/1/1959,3,4|,,",
        "a,b|1959Q1,1,2|1959Q2,3,4",
    ),
    "codes above the names": (
        "transformation,5,1|blocks,slow,fast|datestr,a,b|1959m2,1,2|1959m3,3,4",
        "a,b|1959-02,1,2|1959-03,3,4",
    ),
    "World Bank API": (
        '"Data Source","Indicators",||"Last Updated Date","2024-06-28",||'
        '"Country Name","Country Code","Indicator Name","1990","1991",|'
        '"Aland","ALA","Output","1.5","",|"Bland","BLA","Output","","",|'
        '"Cland","NA","Output","2","3",',
        "Aland,Cland|1990,1.5,2|1991,,3",
    ),
    "DataBank, two countries by two series": (
        "Country Name,Country Code,Series Name,2010Q4 [YR2010Q4],2011Q1 [YR2011Q1]|"
        "A,AA,y,1,2|A,AA,p,3,..|B,BB,y,5,6|B,BB,p,7,8|,,,,|Last Updated: 07/01/2024,,,,",
        '"A, y","A, p","B, y","B, p"|2010Q4,1,3,5,7|2011Q1,2,,6,8',
    ),
    "DataBank with time in rows": (
        "Time,Time Code,Country Name,y [NY.Y]|1990,YR1990,A,1|1991,YR1991,A,..|,,,|Data from: x,,,",
        "y [NY.Y]|1990,1|1991,",
    ),
    "WEO with codes and thousands": (
        "WEO Country Code\tISO\tWEO Subject Code\tSubject Descriptor\t2019\t2020\t"
        "Estimates Start After|429\tAAA\tY\tOutput\t1,234.567\tn/a\t2017|"
        "429\tAAA\tYD\tOutput\t--\t2.500\t2018|429\tAAA\tP\tPrices\t1\t2\t2019||A fund, 2024",
        "Y,YD,P|2019,1234.567,,1|2020,,2.5,2",
    ),
    "WEO with three decimals": (
        "Country\tSubject Descriptor\t2019\t2020|A\tOutput\t1.234\t2.345|A\tPrices\t3.456\t4.567",
        "Output,Prices|2019,1.234,3.456|2020,2.345,4.567",
    ),
    "SDMX with flags and a row left out": (
        "geo,item,TIME_PERIOD,OBS_VALUE,OBS_FLAG|A,y,2010,1,|A,y,2011,2,p|A,y,2012,3,e|"
        "B,y,2012,6,|B,y,2010,4,b",
        "A,B|2010,1,4|2011,2,|2012,3,6",
    ),
    "SDMX, one series": (
        "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS|K,M,2010-11,1,A,1|K,M,2010-12,2,E,1",
        "OBS_VALUE|2010-11,1|2010-12,2",
    ),
    "SDMX series that do not overlap": (
        "geo,TIME_PERIOD,OBS_VALUE|A,2010,1|A,2011,2|B,2012,3",
        "A,B|2010,1,|2011,2,|2012,,3",
    ),
    "OECD with labels": (
        "STRUCTURE,REF_AREA,Reference area,MEASURE,Measure,TIME_PERIOD,Time period,OBS_VALUE,"
        "Observation value,UNIT_MULT,BASE_PER|D,AA,Aland,Y,Output,2020-Q2,,1500,,6,2015|"
        "D,BB,Bland,Y,Output,2020-Q1,,1501,,6,2016|D,AA,Aland,Y,Output,2020-Q1,,1502,,6,2015",
        "AA,BB|2020Q1,1502,1501|2020Q2,1500,",
    ),
    "OECD.Stat": (
        "LOCATION,Country,TIME,Time,PowerCode Code,Value,Flag Codes|A,Al,2020-Q1,Q1-2020,0,1,|"
        "A,Al,2020-Q2,Q2-2020,0,2,E|B,Bl,2020-Q1,Q1-2020,6,3,|B,Bl,2020-Q2,Q2-2020,6,4,",
        "A,B|2020Q1,1,3|2020Q2,2,4",
    ),
    "ILO, whose source changes and whose years skip": (
        "ref_area,source,sex,time,obs_value,note_source|I,s1,M,2003,1,n|I,s1,F,2003,2,n|"
        "I,s2,M,2001,3,|I,s2,F,2001,4,",
        "M,F|2001,3,4|2002,,|2003,1,2",
    ),
    "panel": (
        "id,year,y,p|1,1990,1.5,2|1,1991,3,4|2,1990,5,6|2,1991,7,8",
        '"1, y","1, p","2, y","2, p"|1990,1.5,2,5,6|1991,3,4,7,8',
    ),
    "ECB with short rows": (
        '"DATE","TIME PERIOD","a","b"|"2011-03-31","2011Q1","1"|"2011-06-30","2011Q2","2","3"',
        "a,b|2011Q1,1,|2011Q2,2,3",
    ),
    "year and quarter beside the date": (
        "date,x,year,quarter|1990-10-01,5,1990,4|1991-01-01,6,1991,1",
        "x|1990Q4,5|1991Q1,6",
    ),
    "R's row names, with a row taken out": (",year,x|2,1990,5|4,1991,6", "x|1990,5|1991,6"),
    "R's write.table": ('"x" "y"|"1" 5.5 7|"2" 3 8', "x,y|1,5.5,7|2,3,8"),
    "Eurostat's flags, newest first": (
        "unit,geo\\time\t2020Q2 \t2020Q1 |PC,AT\t10.9 p\t: c|PC,BE\t-1.250 bep\t: ",
        '"PC,AT","PC,BE"|2020Q1,,|2020Q2,10.9,-1.25',
    ),
    "decimal months": (
        "time,x|1990.83333,1|1990.91667,2|1991,3|1991.08333,4",
        "x|1990-11,1|1990-12,2|1991-01,3|1991-02,4",
    ),
    "decimal months, rounded": ("t,x|1990.08,1|1990.17,2", "x|1990-02,1|1990-03,2"),
    "decimal commas": ("t;x|1990,75;1,5|1991;2", "x|1990Q4,1.5|1991Q1,2"),
    "decimal midpoints": ("t,x|1990.875,1|1991.125,2", "x|1990Q4,1|1991Q1,2"),
    "decimal years with exponents": ("t x|1.99075e+03 1|1.99100e+03 2", "x|1990Q4,1|1991Q1,2"),
    "decimal years across": (",1990,1990.25|x,1,2", "x|1990Q1,1|1990Q2,2"),
    "year and month with a point": ("t,x|1369.03,1|1369.06,2", "x|1369Q1,1|1369Q2,2"),
    "year and quarter with a point": (
        "t,x|1990.3,1|1990.4,2|1991.1,3",
        "x|1990Q3,1|1990Q4,2|1991Q1,3",
    ),
    "no periods, but series near 1400": (
        "y,z|1400,1401.05|1460,2.5|1433,1402.07|1507,3",
        "y,z|1,1400,1401.05|2,1460,2.5|3,1433,1402.07|4,1507,3",
    ),
    "no periods and no names": (" 1.5  2\t3| 4 5\t6", "y1,y2,y3|1,1.5,2,3|2,4,5,6"),
    "no periods, one column": ("y|1.5|NaN|2", "y|1,1.5|2,|3,2"),
    "no periods, decimal commas": ("y;z|1,5;2,5|3,5;4", "y,z|1,1.5,2.5|2,3.5,4"),
    "no periods, but taxes": ("t,g|1.5,2|3,4", "t,g|1,1.5,2|2,3,4"),
    "BEAR's undated rows": (",y|10u,1.5|11u,2", "y|1,1.5|2,2"),
    "a title that is a name for values": ("Values,|year,x|1990,1|1991,2", "x|1990,1|1991,2"),
    "a total under the labels": ("geo,t,x|A,1990,1.5|A,1991,2|Total,,3.5", "x|1990,1.5|1991,2"),
    "no periods, but a count": ("obs,y|1,5.5|2,3|3,8", "y|1,5.5|2,3|3,8"),
    "two-digit years that reach 1400": ("سال,x|98,1|99,2|1400,3", "x|1398,1|1399,2|1400,3"),
    "year by quarter, with a total": (
        "Year,Q1,Q2,Q3,Q4,Annual|1991,5,6,,,|1990,,2,3,4,9",
        "value|1990Q2,2|1990Q3,3|1990Q4,4|1991Q1,5|1991Q2,6",
    ),
    "season by year": (
        "فصل,1390,1391|بهار,1,5|تابستان,2,|پاییز,3,|زمستان,4,|جمع,10,5",
        "value|1390Q1,1|1390Q2,2|1390Q3,3|1390Q4,4|1391Q1,5",
    ),
    "year by month": (
        "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,HALF1|1990,,,,,,,,,,,1,2,|1991,3",
        "value|1990-11,1|1990-12,2|1991-01,3",
    ),
    "pairs of different spans": (
        "DATE,a,DATE,b|1990-01-01,1,1990-04-01,4|1990-04-01,2,1990-07-01,5|1990-07-01,3,,",
        "a,b|1990Q1,1,|1990Q2,2,4|1990Q3,3,5",
    ),
    "pairs of years": ("year,a,year,b|1990,1,1991,4|1991,2,1992,5", "a,b|1990,1,|1991,2,4|1992,,5"),
    "Bloomberg": (
        "A Index,,,B Index,|Date,PX_LAST,,Date,PX_LAST|2/28/1990,2,,3/30/1990,#N/A N/A|"
        "1/31/1990,1,,2/28/1990,4",
        "A Index,B Index|1990-01,1,|1990-02,2,4|1990-03,,",
    ),
    "FRED's add-in": (
        "A,,B,|lin,Dollars,lin,Index|01/01/1900,1990 to 1991,01/01/1900,1990 to 1991|"
        "Output,,Prices,|date,value,date,value|01/01/1990,1,01/01/1990,3|01/01/1991,2,01/01/1991,4",
        "A,B|1990,1,3|1991,2,4",
    ),
    "a date of release is not a pair": (
        "date,a,release date,b|1990,1,1991-02-01,3|1991,2,1992-02-01,4",
        "a,b|1990,1,3|1991,2,4",
    ),
    "empty rows beyond gaps at both ends": (
        "t,x|1980,|1981,|1989,|1990,1|1991,2|1995,NaN",
        "x|1989,|1990,1|1991,2",
    ),
    "a series that looks like decimal years": (
        "t,x|1370.1,1400|1370.11,1400.25|1370.12,1400.5|1371.01,1400.75",
        "x|1370-10,1400|1370-11,1400.25|1370-12,1400.5|1371-01,1400.75",
    ),
    "a footer under a series": (
        "x,year,season|8,1990,Q4|6,1991,Q1|7,1991,Q2|Source: a bank",
        "x|1990Q4,8|1991Q1,6|1991Q2,7",
    ),
    "a trend and a constant stay": (
        "year,t,one|1990,1,1|1991,2,1|1992,3,1",
        "t,one|1990,1,1|1991,2,1|1992,3,1",
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_kinds_of_table(read, text, expected):
    assert shown(read(text)) == expected


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "cp1252"])
def test_the_world_economic_outlook_in_its_encodings(read, encoding):
    text = "Country\tSubject Descriptor\t2019\t2020|Türkiye\tY\t1\t2|Côte\tY\t3\t4"
    assert list(read(text, encoding)) == ["Türkiye", "Côte"]


@pytest.mark.parametrize(
    ("text", "option", "value", "expected"),
    [
        ("year,x|99,1|0,2|1,3", "start", 1399, "x|1399,1|1400,2|1401,3"),
        ("t,x|94,3|93,2|92,1", "start", "1992", "x|1992,1|1993,2|1994,3"),
        (",92,93,94|x,1,2,3", "start", "۱۳۹۲", "x|1392,1|1393,2|1394,3"),
        ("t,x|زمستان 92,1|بهار 93,2", "start", 1392, "x|1392Q4,1|1393Q1,2"),
        ("سال,فصل,x|92,3,1|,4,2|93,1,3", "start", 1392, "x|1392Q3,1|1392Q4,2|1393Q1,3"),
        ("t,x|Dec-99,1|Jan-00,2", "start", "1999-12", "x|1999-12,1|2000-01,2"),
        (
            "t,x|Transform:,5|12/1/59,1|1/1/60,2|2/1/60,3",
            "start",
            1959,
            "x|1959-12,1|1960-01,2|1960-02,3",
        ),
        ("سال,بهار,تابستان,پاییز,زمستان|92,,,,1|93,2,,,", "start", 1392, "value|1392Q4,1|1393Q1,2"),
        ("t,x|1990.5,1|1990.8,2", "start", "1990Q3", "x|1990Q3,1|1990Q4,2"),
        ("t,x|1990.5,1|1990.8,2", "start", "1990Q2", "x|1990Q2,1|1990Q3,2"),
        ("t,x|4,410|1369.03,1|1369.06,2", "start", "1369Q1", "x|1369Q1,1|1369Q2,2"),
        ("1990,1.5|1991,2", "header", 0, "y1|1990,1.5|1991,2"),
        ("Output,Prices|y,p|1.5,2|3,4", "header", 2, "y,p|1,1.5,2|2,3,4"),
        ("t,x|1990,1|1991,ND", "missing", "ND", "x|1990,1|1991,"),
        (",1990,1990Q1,1990Q2|x,3,1,2", "frequency", "quarterly", "x|1990Q1,1|1990Q2,2"),
        (
            "FREQ,geo,TIME_PERIOD,OBS_VALUE|A,X,1990,9|M,X,1990-11,1|M,Y,1990-12,2|Q,X,1990-Q4,8",
            "frequency",
            "monthly",
            "X,Y|1990-11,1,|1990-12,,2",
        ),
        (
            "date,a,date,b|1990Q1,1,1990M1,3|1990Q2,2,1990M2,4",
            "columns",
            ["b"],
            "b|1990-01,3|1990-02,4",
        ),
    ],
)
def test_the_option_that_a_message_names_settles_it(read, text, option, value, expected):
    with pytest.raises(InputError, match=f"--{option}"):
        read(text)
    assert shown(read(text, **{option: value})) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("y|1.5|2", {"start": "1990Q4"}, "y|1990Q4,1.5|1991Q1,2"),
        ("y|1.5|2", {"start": "1370-12"}, "y|1370-12,1.5|1371-01,2"),
        ("y|1.5|2", {"start": "1990:4", "frequency": "quarterly"}, "y|1990Q4,1.5|1991Q1,2"),
        ("y|1.5|2|4", {"first": 2}, "y|2,2|3,4"),
        ("t,y|a,1|b,2", {"start": 1990, "columns": ["y"]}, "y|1990,1|1991,2"),
        ("t,y|11,1.5|12,2|13,5", {"start": "1990"}, "y|1990,1.5|1991,2|1992,5"),
        ("t,x|1990.25,1|1990.5,2", {"start": "1990Q1"}, "x|1990Q1,1|1990Q2,2"),
        ("obs,t,x|1,1990,5|2,1991,6", {"columns": ["obs"]}, "obs|1990,1|1991,2"),
        ("t,Q1,Q2,Q3,Q4|1990,1,2,3,4|1991,5,6,7,8", {"columns": ["Q2"]}, "Q2|1990,2|1991,6"),
        ("t,Q1,Q2,Q3,Q4|1990,1,2,3,4", {"frequency": "annual"}, "Q1,Q2,Q3,Q4|1990,1,2,3,4"),
        ("name,code,1990,1991|Output,Y,1,2", {"header": 2}, "Y|1990,1|1991,2"),
        ("t,x|1990,-99.0|1991,9|1992,2", {"missing": [-99, "9"]}, "x|1990,|1991,|1992,2"),
    ],
)
def test_options_choose_another_reading(read, text, options, expected):
    assert shown(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("t,x,y|1990,1,5%|1991,2,5%", {}, "row 2, column C .*'5%' is text"),
        ("t,x|1990,5 m|1991,6 b", {}, "'5 m' is text"),
        ("t,x|1980,|1990,1|1992,|1993,2", {}, "row 4: there is a gap"),
        ("t,x|1990,1|1990.25,2|1990.5,2|1991,3", {}, "gap between 1990Q3"),
        ("t,x|1990,1|1991,2", {"start": 1991}, "own periods start in 1990.*--first"),
        ("year,x|92,1|93,2", {"start": 1390}, "does not fit --start 1390"),
        ("year,x|92,1|93,2|94,1|97,2", {"start": 1392}, "gap between 1394"),
        ("date,x|32874,1|32905,2", {}, "row 2, column A: found no periods"),
        ("y,z|1.5,2||3,4|5,6", {}, "row 3: an empty row"),
        ("y,z|1.5,2|3|5,6", {}, "row 3: there are 1 cells"),
        ("y|1.5|2", {"start": "1990:1"}, "quarters or months.*--frequency"),
        ("y|1.5|2", {"start": "soon"}, "--start soon is not a period"),
        ("geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG|A,1990,1,|A,1990,2,p", {}, "row 3: .*repeated"),
        ("t,x,note|1990,1,|1991,2,a|1991,3,b|1992,4,", {}, "row 4: .*repeated"),
        ("date,a,date,b|1990,1,1990,3|199l,2,1991,4|1992,2,1992,5|1993,2,1993,5", {}, "row [23]"),
        ("c,1990,1991,199two|x,1,2,3", {}, "'199two' is not a period"),
        ("t,x|1990-01-01,1|1990-01-02,2|1990-01-03,3", {}, "daily or weekly"),
    ],
)
def test_what_could_be_misread_is_refused(read, text, options, message):
    with pytest.raises(InputError, match=f"in.csv: .*{message}"):
        read(text, **options)


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("code_rows.csv", "--transform codes"),
        ("weo.xls", "Estimates Start After"),
        ("late_period_column.csv", "flow, freq, unit, adj, geo"),
        ("row_numbers.csv", "rownames"),
        ("second_period_column.csv", "TIME PERIOD"),
        ("empty_row_then_gap.csv", "1980Q1"),
        ("no_periods.csv", "--start"),
    ],
)
def test_notes_name_what_was_skipped_or_assumed(name, named):
    assert named in " ".join(read_table(LAYOUTS / name).attrs["notes"])


def test_a_clean_file_has_no_notes_or_warnings():
    assert read_table(ROOT / "examples" / "us_quarterly.csv").attrs == {"notes": [], "warnings": []}


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ("123456789 1.5 2", "123456789"),
        ("5000 -999 20000", "-999"),
        ("1 -2 -99.99", "-99.99"),
        ("77777777 77777777 1 2", "77777777"),
        ("950 999 1100", None),
        ("-80 -99 30", None),
        ("0 0 0 5000 5000", None),
        ("1 10 100000000", None),
    ],
)
def test_a_likely_missing_code_is_warned_of(read, values, code):
    text = "t,x" + "".join(f"|{1990 + i},{value}" for i, value in enumerate(values.split()))
    warnings = read(text).attrs["warnings"]
    if code is None:
        assert warnings == []
    else:
        assert f"--missing {code}" in warnings[0]
        assert read(text, missing=code).attrs["warnings"] == []


def test_a_sheet_about_the_data_is_passed_over(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "README"
    book.active.append(["From a bank"])
    sheet = book.create_sheet("Annual")
    for row in [("t", "x"), (datetime.date(1990, 1, 1), 1), (datetime.date(1991, 1, 1), 2)]:
        sheet.append(row)
    book.save(tmp_path / "in.xlsx")
    table = read_table(tmp_path / "in.xlsx")
    assert shown(table) == "x|1990,1|1991,2"
    assert "README" in table.attrs["notes"][0]


def test_a_long_file_cannot_spread_past_the_limit(read, monkeypatch):
    monkeypatch.setattr(_limits, "CELLS", 100)
    with pytest.raises(InputError, match="2 series of 91 periods are over the limit"):
        read("geo,TIME_PERIOD,OBS_VALUE|A,1900,1|B,1990,2")


@settings(max_examples=40)
@given(seed=st.integers(0, 10**6), frequency=st.sampled_from("YQM"), series=st.integers(2, 4))
def test_a_shuffled_long_file_is_the_table_that_was_melted(
    tmp_path_factory, seed, frequency, series
):
    generator = np.random.default_rng(seed)
    periods = pd.period_range("1990-01", periods=14, freq=frequency, name="period")
    values = generator.integers(1200, 2300, (14, series)).astype(float)  # all look like years
    table = pd.DataFrame(values, periods, list("abcd"[:series]))
    long = table.rename_axis("TIME_PERIOD").melt(value_name="OBS_VALUE", ignore_index=False)
    path = tmp_path_factory.getbasetemp() / "long.csv"
    long.sample(frac=1, random_state=seed).to_csv(path)
    assert_frame_equal(read_table(path)[table.columns], table)


@settings(max_examples=60)
@given(
    seed=st.integers(0, 10**6), level=st.sampled_from([0, 50, 1400, 1990]), digits=st.integers(0, 2)
)
def test_series_with_no_periods_are_never_taken_for_them(tmp_path_factory, seed, level, digits):
    values = np.random.default_rng(seed).normal(level, 40, (12, 3)).round(digits)
    table = pd.DataFrame(values, pd.RangeIndex(1, 13, name="period"), ["y", "p", "r"])
    path = tmp_path_factory.getbasetemp() / "undated.csv"
    table.to_csv(path, index=False)
    assert_frame_equal(read_table(path), table)


# Where to edit, as a share of the text's length; how many characters to take out; what to put in.
EDITS = st.tuples(st.floats(0, 1), st.integers(0, 25), st.text(",|\t -.:0139Qp", max_size=4))


@settings(max_examples=300)
@given(
    text=st.sampled_from([text for text, _ in CASES.values()]),
    edits=st.lists(EDITS, max_size=3),
    options=st.sampled_from([{}, {"start": "1990"}, {"frequency": "quarterly"}, {"header": 1}]),
)
def test_damaged_tables_are_read_or_refused_but_never_crash(tmp_path_factory, text, edits, options):
    for share, length, piece in edits:
        at = int(share * len(text))
        text = text[:at] + piece + text[at + length :]
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_text(text.replace("|", "\n"), encoding="utf-8")
    with suppress(InputError):
        table = read_table(path, **options)
        assert table.index.is_monotonic_increasing
        assert table.columns.is_unique
