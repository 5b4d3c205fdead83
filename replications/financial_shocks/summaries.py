"""What the tables, figures, claims, story and scorecard all read from the estimates."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from replications.financial_shocks.analysis import Summary
from replikit.estimates import Estimates
from replikit.published import read_published

MODEL_OF = {"table_3": "1", "table_4": "2", "table_5": "A", "table_6": "B"}
CLOSE = 0.05
_ROW = ["model", "variable", "quarter"]
# What the paper's prose says of responses that no sign restricts, by model, shock and variable.
_DESCRIBED = {
    ("1", "financial", "inflation"): "rises",
    ("1", "financial", "deposit_rate"): "falls",
    ("2", "loan_supply", "inflation"): "not significant",
    ("2", "loan_supply", "deposit_rate"): "not significant",
    ("2", "house_price", "investment"): "rises",
    ("2", "house_price", "deposit_rate"): "falls",
}


def shares(estimates: Estimates, model: str) -> pd.DataFrame:
    return estimates["model", model].summary.shares[estimates.settings["statistic"]]


def sample_note(estimates: Estimates, model: str) -> str:
    result = estimates["model", model]
    return f"{result.periods[0]}-{result.periods[-1]}; {result.search['draws']:,} draws."


def printed_shares(estimates: Estimates) -> pd.Series:
    """By model, variable, quarter and shock."""
    cells = {
        (MODEL_OF[cell.exhibit], cell.row, cell.horizon, cell.column): value
        for cell, value in read_published(estimates).items()
    }
    return pd.Series(cells).rename_axis([*_ROW, "shock"]).sort_index()


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.Series:
    """Each model's table of shares, indexed as `printed_shares` is."""
    cells = pd.concat({model: table.stack() for model, table in tables.items()})
    return cells.rename_axis([*_ROW, "shock"]).sort_index()


def evenness(estimates: Estimates) -> pd.DataFrame:
    """The printed shares and each variant's, over the cells that the paper prints."""
    printed, models = printed_shares(estimates), MODEL_OF.values()
    equal = 1 / printed.groupby(_ROW).transform("size")
    readings = {"printed": printed}
    for name, variant in estimates.variants().items():
        if all(name in estimates.across_variants("model", model) for model in models):
            readings[name] = _stacked({model: shares(variant, model) for model in models})
    rows = {
        name: {
            "gap_from_equal": (values - equal).abs().mean(),
            "smallest": values.min(),
            "largest": values.max(),
            "row_sum": values.groupby(_ROW).sum().mean(),
            "gap_from_printed": (values - printed).abs().mean(),
        }
        for name, values in readings.items()
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("variant")


def explanations(estimates: Estimates) -> pd.DataFrame:
    """How well the correct sampler, a constant and the conjecture fit the printed shares."""
    printed, models = printed_shares(estimates), MODEL_OF.values()
    conjecture = estimates.reconstructed()
    samplers: dict[str, dict[str, Summary]] = {
        "correct": {model: estimates["model", model].summary for model in models},
        "columns_reused": {model: estimates["model", model].with_reuse for model in models},
        "reconstruction": {model: conjecture["model", model].summary for model in models},
    }
    constant = printed.groupby(_ROW).sum().mean() / printed.groupby(_ROW).transform("size")
    rows = {"constant": _errors(constant, printed)}
    for name, summaries in samplers.items():
        values = _stacked({model: found.shares["median"] for model, found in summaries.items()})
        distinct = [found.distinct_shocks for found in summaries.values()]
        whole = [
            found.distinct_shocks == found.shares["median"].shape[1] for found in summaries.values()
        ]
        rows[name] = {
            **_errors(values, printed),
            "correlation": _within_rows(values).corr(_within_rows(printed)),
            "distinct_shocks": np.concatenate(distinct).mean(),
            "all_distinct": 100 * np.concatenate(whole).mean(),
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("source")


def _errors(values: pd.Series, printed: pd.Series) -> dict[str, float]:
    gaps = (values - printed).abs()
    return {"mean_error": gaps.mean(), "close": int((gaps <= CLOSE).sum())}


def _within_rows(values: pd.Series) -> pd.Series:
    """Less each row's mean, so that a constant for the row explains nothing."""
    return values - values.groupby(_ROW).transform("mean")


def described_responses(estimates: Estimates) -> pd.DataFrame:
    """The paper's words for each unrestricted response, against the two samplers' impacts."""
    readings = {"correct": estimates, "reconstructed": estimates.reconstructed()}
    rows = {}
    for (model, shock, variable), words in _DESCRIBED.items():
        row: dict[str, object] = {"paper": words}
        for name, reading in readings.items():
            result = reading["model", model]
            cell = result.variables.index(variable), result.shocks.index(shock)
            median, lower, upper = result.responses.at(0, *cell)
            meets = {"rises": median > 0, "falls": median < 0, "not significant": lower < 0 < upper}
            row |= {f"{name}_median": median, f"{name}_agrees": bool(meets[words])}
        rows[model, shock, variable] = row
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["model", "shock", "variable"])
