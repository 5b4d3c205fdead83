"""What the tables, claims and scorecard all read from the estimates."""

import numpy as np
import pandas as pd

from replikit.estimates import Estimates
from replikit.published import read_published

MODEL_OF = {"table_3": "1", "table_4": "2", "table_5": "A", "table_6": "B"}


def shares(estimates: Estimates, model: str) -> list[pd.DataFrame]:
    return estimates["model", model].shares[estimates.settings["statistic"]]


def sample_note(estimates: Estimates, model: str) -> str:
    result = estimates["model", model]
    return f"{result.periods[0]}-{result.periods[-1]}; {result.search['draws']:,} draws."


def evenness(estimates: Estimates) -> pd.DataFrame:
    """The printed shares and each variant's, over the cells that the paper prints."""
    printed = read_published(estimates)
    sizes = np.array([len(estimates["model", MODEL_OF[cell.exhibit]].shocks) for cell in printed])
    theirs = np.array(list(printed.values()))
    values = {"printed": theirs}
    for name, variant in estimates.variants().items():
        if all(name in estimates.across_variants("model", model) for model in MODEL_OF.values()):
            tables = {exhibit: shares(variant, model)[0] for exhibit, model in MODEL_OF.items()}
            values[name] = np.array(
                [
                    tables[cell.exhibit].loc[(cell.row, cell.horizon), cell.column]
                    for cell in printed
                ]
            )
    rows = {
        name: {
            "gap_from_equal": np.abs(each - 1 / sizes).mean(),
            "smallest": each.min(),
            "largest": each.max(),
            "row_sum": each.sum() / (1 / sizes).sum(),
            "gap_from_printed": np.abs(each - theirs).mean(),
        }
        for name, each in values.items()
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("variant")
