"""The options that say how a table is read. Each is an argument of `read_table`."""

import argparse
from pathlib import Path

# These are arguments of `prepare` too, and of every `fit` function.
PREPARE_OPTIONS = ("transform", "adjust", "first", "last")
READER_OPTIONS = (
    *("columns", "sheet", "encoding", "separator", "decimal", "frequency", "header"),
    *("start", "missing", *PREPARE_OPTIONS),
)


def add_file_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "file", type=Path, metavar="FILE", help="series in a text, Excel, Stata, MATLAB or R file"
    )
    command.add_argument(
        "--columns", nargs="+", metavar="COL", help="use these series, in this order"
    )
    reading = command.add_argument_group("reading FILE (needed only when a message asks)")
    reading.add_argument("--sheet", help="a workbook's sheet, or an R or MATLAB object")
    reading.add_argument("--encoding", help="such as cp1252")
    reading.add_argument("--separator", help="one character, or 'tab'")
    reading.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ','")
    reading.add_argument("--frequency", choices=["annual", "quarterly", "monthly"])
    reading.add_argument("--header", type=int, metavar="N", help="the row (or column) of names")
    reading.add_argument(
        "--start", metavar="PERIOD", help="the oldest period, if FILE has none or two-digit years"
    )
    reading.add_argument(
        "--missing", action="append", metavar="CODE", help="a code for a missing value; may repeat"
    )
    preparing = command.add_argument_group("preparing the series (in this order)")
    preparing.add_argument(
        "--adjust", nargs="+", metavar="COL", help="adjust these series, or all, for seasons (X-13)"
    )
    preparing.add_argument(
        "--transform",
        nargs="+",
        metavar="COL=KIND",
        help="KIND is log (100 log), diff, growth (100 log differences), yoy (the same over a "
        "year) or none; COL may be all; or give codes, for the row of codes in FRED-MD",
    )
    preparing.add_argument("--first", metavar="PERIOD", help="the first row used")
    preparing.add_argument("--last", metavar="PERIOD", help="the last row used")
