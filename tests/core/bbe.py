"""Bernanke, Boivin and Eliasz's panel, read once because Excel files are slow to read."""

from functools import cache

import pandas as pd


@cache
def _read(folder):
    return pd.read_excel(folder / "bbe_data.xlsx", index_col=0)


def bbe_panel(reference_data):
    return _read(reference_data).copy()
