"""The options that say how a table is read. Each is an argument of `read_table`."""

import argparse
from collections.abc import Sequence
from pathlib import Path

# `macrorep fit` gives these to `read_table`. It gives those that prepare the series to the method.
READING_OPTIONS = (
    "columns",
    "sheet",
    "encoding",
    "separator",
    "decimal",
    "frequency",
    "header",
    "start",
    "missing",
)


def add_file_options(
    command: argparse.ArgumentParser, required_options: Sequence[str] = ()
) -> None:
    # argparse's own usage line puts FILE last, where a list such as --columns would swallow it.
    command.usage = " ".join(["%(prog)s FILE", *required_options, "[options]"])
    command.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a table of series, in a CSV or other text file or an Excel, Stata, MATLAB or R file",
    )
    command.add_argument(
        "--columns", nargs="+", metavar="COL", help="use only these series, in this order"
    )

    add = command.add_argument_group("reading FILE (needed only when a message asks)").add_argument
    add("--sheet", help="the sheet of a workbook, or the object in an R or MATLAB file")
    add("--encoding", help="the encoding of a text file, such as cp1252")
    add("--separator", help="what separates the cells: one character, or 'tab'")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: '.' or ','")
    add("--frequency", choices=["annual", "quarterly", "monthly"], help="that of the periods")
    add("--header", type=int, metavar="N", help="the row (or column) that holds the series' names")
    add(
        "--start",
        metavar="PERIOD",
        help="the oldest period, such as 1990Q1, if FILE has no periods or has two-digit years",
    )
    add(
        "--missing",
        action="append",
        metavar="CODE",
        help="a code that stands for a missing value, such as 999; may be repeated",
    )

    add = command.add_argument_group("preparing the series (done in this order)").add_argument
    add(
        "--adjust",
        nargs="+",
        metavar="COL",
        help="seasonally adjust these series with X-13; 'all' adjusts every series",
    )
    add(
        "--transform",
        nargs="+",
        metavar="COL=KIND",
        help="KIND is log (100 times the log), diff, growth (100 times the change in the log), yoy "
        "(growth over a year) or none. COL may be 'all'. The single word 'codes' applies the row "
        "of codes in a FRED-MD file",
    )
    add("--first", metavar="PERIOD", help="the first period to use")
    add("--last", metavar="PERIOD", help="the last period to use")
