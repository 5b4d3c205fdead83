"""What the tables, figures, claims, story and scorecard all read from the estimates."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from replications.financial_shocks.analysis import Model, Summary
from replikit.estimates import Estimates
from replikit.paper import MAIN
from replikit.published import read_published
from replikit.run import NotRunError

MODEL_OF = {"table_3": "1", "table_4": "2", "table_5": "A", "table_6": "B"}
# A share of ours counts as close to the printed one within this distance.
CLOSE = 0.05
_MODELS = tuple(MODEL_OF.values())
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


def result_of(estimates: Estimates, model: str) -> Model:
    """The model's results. A variant that leaves the model as it is has the main ones."""
    if model not in estimates.settings["models"]:
        estimates = replace(estimates, name=MAIN)
    return estimates["model", model]


def shares(estimates: Estimates, model: str) -> pd.DataFrame:
    """The model's table of variance shares, as the paper prints it."""
    return result_of(estimates, model).summary.shares[estimates.settings["statistic"]]


def sample_note(estimates: Estimates, model: str) -> str:
    result = estimates["model", model]
    first, last = result.periods[0], result.periods[-1]
    return f"The sample is {first}-{last}, and there are {result.search['draws']:,} draws."


def printed_shares(estimates: Estimates) -> pd.Series:
    """The shares in Tables 3 to 6, by model, variable, quarter and shock."""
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
    printed = printed_shares(estimates)
    equal = 1 / printed.groupby(_ROW).transform("size")
    readings = {"printed": printed}
    for name, variant in estimates.variants().items():
        with suppress(NotRunError):
            readings[name] = _stacked({model: shares(variant, model) for model in _MODELS})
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
    printed = printed_shares(estimates)
    conjecture = estimates.reconstructed()
    samplers: dict[str, dict[str, Summary]] = {
        "correct": {model: estimates["model", model].summary for model in _MODELS},
        "columns_reused": {model: estimates["model", model].with_reuse for model in _MODELS},
        "reconstruction": {model: conjecture["model", model].summary for model in _MODELS},
    }
    printed_rows = printed.groupby(_ROW)
    constant = printed_rows.sum().mean() / printed_rows.transform("size")
    rows = {"constant": _errors(constant, printed)}
    for name, by_model in samplers.items():
        rows[name] = _fit(by_model, printed)
    return pd.DataFrame.from_dict(rows, "index").rename_axis("source")


def _fit(by_model: Mapping[str, Summary], printed: pd.Series) -> dict[str, float]:
    """One sampler's row of `explanations`."""
    medians = {model: summary.shares["median"] for model, summary in by_model.items()}
    values = _stacked(medians)
    distinct, all_distinct = [], []
    for model, summary in by_model.items():
        distinct.append(summary.distinct_shocks)
        all_distinct.append(summary.distinct_shocks == len(medians[model].columns))
    return {
        **_errors(values, printed),
        "correlation": _within_rows(values).corr(_within_rows(printed)),
        "distinct_shocks": np.concatenate(distinct).mean(),
        "all_distinct": 100 * np.concatenate(all_distinct).mean(),
    }


def _errors(values: pd.Series, printed: pd.Series) -> dict[str, float]:
    gaps = (values - printed).abs()
    return {"mean_error": gaps.mean(), "close": int((gaps <= CLOSE).sum())}


def _within_rows(values: pd.Series) -> pd.Series:
    """The shares less their row's mean, so that a constant for the row explains nothing."""
    return values - values.groupby(_ROW).transform("mean")


def described_responses(estimates: Estimates) -> pd.DataFrame:
    """The paper's words for each unrestricted response, against the two samplers' impacts."""
    readings = {"correct": estimates, "reconstructed": estimates.reconstructed()}
    rows = {}
    for (model, shock, variable), words in _DESCRIBED.items():
        row: dict[str, object] = {"paper": words}
        for name, reading in readings.items():
            result = reading["model", model]
            on_impact = result.responses.at(0)
            cell = on_impact.at(result.variables.index(variable), result.shocks.index(shock))
            median, lower, upper = cell
            meets = {"rises": median > 0, "falls": median < 0, "not significant": lower < 0 < upper}
            row |= {f"{name}_median": median, f"{name}_agrees": bool(meets[words])}
        rows[model, shock, variable] = row
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["model", "shock", "variable"])
