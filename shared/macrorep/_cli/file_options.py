"""The options that say how a table is read. Each is an argument of `read_table`."""

import argparse
from pathlib import Path

READER_OPTIONS = ("columns", "sheet", "encoding", "separator", "decimal", "frequency", "header")


def add_file_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx table of series"
    )
    command.add_argument(
        "--columns", nargs="+", metavar="COL", help="use these series, in this order"
    )
    reading = command.add_argument_group("reading FILE (needed only when an error asks)")
    reading.add_argument("--sheet", help="the name of a workbook's sheet")
    reading.add_argument("--encoding", help="such as cp1252")
    reading.add_argument("--separator", help="one character, or 'tab'")
    reading.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ','")
    reading.add_argument("--frequency", choices=["annual", "quarterly", "monthly"])
    reading.add_argument("--header", type=int, metavar="N", help="the row (or column) of names")
