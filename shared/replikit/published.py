"""The numbers that a paper prints. This is the only reader of published.csv."""

import csv

from macrorep.errors import InputError
from replikit.estimates import Estimates
from replikit.rules import Cell


def read_published(estimates: Estimates) -> dict[Cell, float]:
    path = estimates.paper.folder / "published.csv"
    published = {}
    with path.open(encoding="utf-8-sig", newline="") as stream:
        for number, row in enumerate(csv.DictReader(stream), start=2):
            try:
                horizon = int(row["horizon"]) if row["horizon"] else 0
                cell = Cell(row["exhibit"], row["row"], row["column"], horizon)
                if cell in published:
                    raise ValueError("the cell is repeated")
                published[cell] = float(row["value"])
            except (KeyError, TypeError, ValueError) as error:
                raise InputError(
                    f"{path}: row {number}: expected exhibit,row,column,horizon,value ({error})"
                ) from None
    return published
