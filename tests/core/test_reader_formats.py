"""Stata, MATLAB and R files, compressed files, and the formats that are only named."""

import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pandas as pd
import pytest
import rdata
from scipy.io import loadmat, savemat

from macrorep import _limits
from macrorep.errors import InputError
from macrorep.reader import read_table
from macrorep.reader._formats import matlab
from tests.core.test_reader_layouts import LAYOUTS, shown

Y = [1.5, 2.5, 0.5]
P = [4.0, 3.0, 9.0]
MATRIX = np.column_stack([Y, P])
# The rows of Y and P, as `shown` writes them.
UNDATED = "|1,1.5,4|2,2.5,3|3,0.5,9"
DATED = "|1990Q1,1.5,4|1990Q2,2.5,3|1990Q3,0.5,9"


@pytest.mark.parametrize("version", [114, 117, 118])
@pytest.mark.parametrize(
    ("unit", "frequency", "first"),
    [("ty", "Y", "1990"), ("tq", "Q", "1990Q4"), ("tm", "M", "1990-12"), ("td", "Q", "1950Q2")],
)
def test_stata_dates(tmp_path, version, unit, frequency, first):
    periods = pd.period_range(first, periods=3, freq=frequency)
    frame = pd.DataFrame({"y": np.float32([79.6, np.nan, 1]), "when": periods.to_timestamp()})
    frame.to_stata(
        tmp_path / "in.dta", convert_dates={"when": unit}, write_index=False, version=version
    )
    table = read_table(tmp_path / "in.dta")
    assert table.index.equals(periods)
    np.testing.assert_array_equal(table["y"], [79.6, np.nan, 1])


def cell_array(*texts):
    return np.array(texts, dtype=object)


@pytest.fixture
def matlab_in_process(monkeypatch):
    """Spares the start of a process for each sound file. Other tests go through that process."""
    monkeypatch.setattr(
        matlab, "_load", lambda content: loadmat(io.BytesIO(content), simplify_cells=True)
    )


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"y": Y, "p": P, "beta": 0.99, "title": "text"}, "y,p" + UNDATED),
        ({"data": {"y": Y, "p": P}}, "y,p" + UNDATED),
        ({"us": {"y": Y}, "uk": {"y": P}}, "us.y,uk.y" + UNDATED),
        ({"x": MATRIX}, "x1,x2" + UNDATED),
        ({"x": MATRIX, "names": cell_array("y", "p")}, "y,p" + UNDATED),
        ({"x": MATRIX, "names": ["gdp", "p"]}, "gdp,p" + UNDATED),
        ({"y": Y, "p": P, "T": [1990, 1990.25, 1990.5]}, "y,p" + DATED),
        ({"y": Y, "p": P, "dates": [726834, 726924, 727015]}, "y,p" + DATED),
        ({"x": MATRIX, "when": cell_array("1990Q1", "1990Q2", "1990Q3")}, "x1,x2" + DATED),
    ],
)
def test_matlab_variables(matlab_in_process, tmp_path, variables, expected):
    savemat(tmp_path / "in.mat", variables, do_compression=True)
    assert shown(read_table(tmp_path / "in.mat")) == expected


def test_matlab_version_4_and_a_row_of_missing_values(matlab_in_process, tmp_path):
    savemat(tmp_path / "in.mat", {"y": [np.nan, 2.5, np.nan, 1]}, format="4")
    assert shown(read_table(tmp_path / "in.mat")) == "y|1,|2,2.5|3,|4,1"


def test_a_matlab_file_that_crashes_scipy_is_refused(tmp_path):
    content = bytearray((LAYOUTS / "matlab.mat").read_bytes())
    content[176] = 255  # the type of the first variable's numbers
    (tmp_path / "in.mat").write_bytes(content)
    with pytest.raises(InputError, match="not a readable MATLAB file"):
        read_table(tmp_path / "in.mat")


def test_vectors_of_two_lengths_need_a_choice(matlab_in_process, tmp_path):
    path = tmp_path / "in.mat"
    savemat(path, {"y": Y, "p": P, "theta": [0.5, 0.1]})
    with pytest.raises(InputError, match=r"--sheet: the file has y \(3 by 2\), theta \(2 by 1\)"):
        read_table(path)
    assert shown(read_table(path, sheet="y")) == "y,p" + UNDATED
    assert list(read_table(path, columns=["p"])) == ["p"]


# The type codes and flags of R's serialisation ("R Internals", 1.8).
R_SYMBOL, R_PAIR, R_INTEGERS, R_REALS, R_STRINGS, R_LIST, R_COMPACT = 1, 2, 13, 14, 16, 19, 238
R_ASCII_STRING = 262153
R_HAS_CLASS, R_HAS_ATTRIBUTES, R_HAS_NAME = 256, 512, 1024
R_NULL = "254\n"


def r_text(value, **attributes):
    """A vector, or a tuple as a list, in R's ASCII form. rdata cannot write time series.

    An attribute's name may end in an underscore, as `class_` must.
    """
    if value is None:
        return R_NULL
    if isinstance(value, tuple):
        flags = R_LIST
        entries = value
    elif isinstance(value[0], str):
        flags = R_STRINGS
        entries = [r_string(text) for text in value]
    else:
        flags = R_INTEGERS if isinstance(value[0], int) else R_REALS
        entries = [f"{number}\n" for number in value]
    if attributes:
        flags += R_HAS_ATTRIBUTES
    if "class_" in attributes:
        flags += R_HAS_CLASS
    text = f"{flags}\n{len(entries)}\n{''.join(entries)}"
    return text + r_pairs(attributes) if attributes else text


def r_string(text):
    return f"{R_ASCII_STRING}\n{len(text)}\n{text}\n"


def r_symbol(name):
    return f"{R_SYMBOL}\n{r_string(name)}"


def r_pairs(pairs):
    text = ""
    for name, value in pairs.items():
        text += f"{R_PAIR + R_HAS_NAME}\n{r_symbol(name.rstrip('_'))}{value}"
    return text + R_NULL


R_HEADER = "A\n2\n262656\n131840\n"  # ASCII, format 2, and two versions of R
TS = {"tsp": r_text([1990.0, 1990.5, 4.0]), "class_": r_text(["ts"])}
NAMED = {"dim": r_text([3, 2]), "dimnames": r_text((r_text(None), r_text(["y", "p"])))}
DAYS = [7305.0, 7395.0, 7486.0]  # from 1970 to the starts of 1990Q1, Q2 and Q3
# Midnight in Tehran is 20:30 of the day before in Greenwich.
SECONDS = [86400 * day - 12600 for day in DAYS]


@pytest.mark.parametrize(
    "objects",
    [
        {"x": r_text(Y + P, **NAMED, tsp=TS["tsp"], class_=r_text(["mts", "ts", "matrix"]))},
        {"y": r_text(Y, **TS), "p": r_text(P, **TS)},
        {"x": r_text((r_text(Y, **TS), r_text(P, **TS)), names=r_text(["y", "p"]))},
        {
            "x": r_text(
                Y + P, **NAMED, index=r_text(DAYS, class_=r_text(["Date"])), class_=r_text(["zoo"])
            )
        },
        {"x": r_text(Y + P, **NAMED, index=r_text(SECONDS), class_=r_text(["xts", "zoo"]))},
        {
            "x": r_text(
                (r_text(Y, **TS), r_text(P, **TS)),
                names=r_text(["y", "p"]),
                class_=r_text(["tbl_df", "data.frame"]),
                **{"row.names": r_text([1, 2, 3])},
            )
        },
    ],
    ids=["mts", "two ts", "list", "zoo", "xts", "frame of ts"],
)
def test_r_time_series(tmp_path, objects):
    (tmp_path / "in.RData").write_text("RDA2\n" + R_HEADER + r_pairs(objects), newline="\n")
    assert shown(read_table(tmp_path / "in.RData")) == "y,p" + DATED


@pytest.mark.parametrize("compression", ["gzip", "bzip2", "xz", None])
def test_an_r_data_frame(tmp_path, compression):
    frame = pd.DataFrame(
        {"t": pd.Categorical(["1990Q1", "1990Q2"]), "n": pd.array([7, None], "Int32"), "y": Y[:2]}
    )
    rdata.write_rds(tmp_path / "in.rds", frame, compression=compression)
    assert shown(read_table(tmp_path / "in.rds")) == "n,y|1990Q1,7,1.5|1990Q2,,2.5"


def test_an_r_workspace_with_two_tables_needs_a_choice(tmp_path):
    frames = {"a": pd.DataFrame({"y": Y}), "b": pd.DataFrame({"p": P}, [1990, 1991, 1992])}
    rdata.write_rda(tmp_path / "in.rda", frames)
    with pytest.raises(InputError, match=r"--sheet: the file has a .*, b "):
        read_table(tmp_path / "in.rda")
    assert shown(read_table(tmp_path / "in.rda", sheet="a")) == "y|1,1.5|2,2.5|3,0.5"
    assert shown(read_table(tmp_path / "in.rda", sheet="b")) == "p|1990,4|1991,3|1992,9"


@pytest.mark.parametrize(
    ("name", "shape", "first"),
    [
        ("Canada.RData", (84, 4), "1980Q1"),
        ("uhligdata.rda", (468, 6), "1965-01"),
        ("Yraw.dat", (215, 3), "1"),
        ("usdata1.xlsx", (160, 11), "1"),
        ("fred_qd.csv", (247, 248), "1959Q1"),
    ],
)
def test_published_files(reference_data, name, shape, first):
    table = read_table(reference_data / name)
    assert (table.shape, str(table.index[0]), table.attrs["warnings"]) == (shape, first, [])


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_text_is_read_up_to_the_limit(tmp_path, monkeypatch, pack):
    (tmp_path / "in.gz").write_bytes(pack(b"t,x\n1990,1\n1991,2" + b"\n" * 5000))
    assert shown(read_table(tmp_path / "in.gz")) == "x|1990,1|1991,2"
    monkeypatch.setattr(_limits, "FILE_BYTES", 4000)
    with pytest.raises(InputError, match="unpacked, the file is over the limit"):
        read_table(tmp_path / "in.gz")


def test_a_compressed_matlab_variable_is_held_to_the_limit(tmp_path, monkeypatch):
    savemat(tmp_path / "in.mat", {"s": {"y": np.zeros(1000)}}, do_compression=True)
    monkeypatch.setattr(_limits, "FILE_BYTES", 4000)
    with pytest.raises(InputError, match="unpacked, the file is over the limit"):
        read_table(tmp_path / "in.mat")


def test_a_long_r_sequence_is_refused_before_it_is_made(tmp_path):
    kind = [r_symbol("compact_intseq"), r_symbol("base"), r_text([R_INTEGERS])]
    pairlist = "".join(f"{R_PAIR}\n{item}" for item in kind) + R_NULL
    length_first_and_step = r_text([2e9, 1.0, 1.0])
    sequence = f"{R_COMPACT}\n{pairlist}{length_first_and_step}{R_NULL}"
    (tmp_path / "in.rds").write_text(f"A\n3\n262656\n197888\n5\nUTF-8\n{sequence}", newline="\n")
    with pytest.raises(InputError, match="over the limit of 5,000,000 cells"):
        read_table(tmp_path / "in.rds")


@pytest.mark.parametrize("name", ["stata.dta", "matlab.mat", "old_excel.xls"])
def test_binary_files_are_held_to_the_limit_and_refused_if_cut_short(tmp_path, monkeypatch, name):
    content = (LAYOUTS / name).read_bytes()
    (tmp_path / name).write_bytes(content[: len(content) // 2])
    with pytest.raises(InputError, match=f"{name}: not a readable"):
        read_table(tmp_path / name)
    monkeypatch.setattr(_limits, "CELLS", 8)
    with pytest.raises(InputError, match="over the limit of 8 cells"):
        read_table(LAYOUTS / name)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("in.dat", b"New MicroTSP Workfile\0\0", "EViews workfile.*export"),
        ("in.WF2", gzip.compress(b"{}", mtime=0), "EViews workfile.*export"),
        ("in.mat", b"MATLAB 7.3 MAT-file\0", "version 7.3.*-v7"),
        ("in.m", b"y = [1\n2];", "MATLAB script"),
        ("in.xls", b"<html><table>", "web page"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / name)


def test_a_zip_archive_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        archive.writestr("data.csv", "t,x\n1990,1\n")
    with pytest.raises(InputError, match=r"zip archive of data\.csv: unpack it"):
        read_table(tmp_path / "in.zip")
