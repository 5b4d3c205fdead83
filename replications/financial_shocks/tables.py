"""The paper's six tables, and those that we add."""

from contextlib import suppress

import pandas as pd

from replications.financial_shocks import summaries
from replications.financial_shocks.analysis import IMPACT, restrictions
from replikit.estimates import Estimates
from replikit.exhibits import Table
from replikit.run import NotRunError


def _signs(estimates: Estimates, model: str) -> Table:
    table = restrictions(estimates.settings, model).rename_axis("variable")
    note = (
        "The signs hold on impact, and each column is a shock. The README says which signs we had "
        "to infer."
    )
    return Table(table, [note])


def table_1(estimates: Estimates) -> Table:
    return _signs(estimates, "1")


def table_2(estimates: Estimates) -> Table:
    return _signs(estimates, "2")


def _shares(estimates: Estimates, model: str) -> Table:
    note = (
        "The shares are posterior medians, so a row need not sum to 1. "
        f"{summaries.sample_note(estimates, model)}"
    )
    return Table(summaries.shares(estimates, model), [note])


def table_3(estimates: Estimates) -> Table:
    return _shares(estimates, "1")


def table_4(estimates: Estimates) -> Table:
    return _shares(estimates, "2")


def table_5(estimates: Estimates) -> Table:
    return _shares(estimates, "A")


def table_6(estimates: Estimates) -> Table:
    return _shares(estimates, "B")


def restrictions_alone(estimates: Estimates) -> Table:
    rows = {}
    for model in ("1", "2"):
        alone = estimates["model", model].without_data
        posterior = summaries.shares(estimates, model).xs(IMPACT, level="quarter")
        for variable in alone.index:
            rows[model, variable, "restrictions_alone"] = alone.loc[variable]
            rows[model, variable, "posterior"] = posterior.loc[variable]
    note = (
        "The shares are medians. The first row of each pair uses no data: it applies the same "
        "signs to uncorrelated residuals."
    )
    return Table(pd.DataFrame(rows).T.rename_axis(["model", "variable", "source"]), [note])


def equal_shares(estimates: Estimates) -> Table:
    note = (
        "Each row covers every share in Tables 3-6. A gap is a mean absolute difference, and 1/n "
        "is an equal split among n shocks."
    )
    return Table(summaries.evenness(estimates), [note], digits=3)


def explanations(estimates: Estimates) -> Table:
    cells = len(summaries.printed_shares(estimates))
    note = (
        f"Each row covers all {cells} shares in Tables 3-6. The equal shares are the mean sum of "
        "the printed rows, divided by the number of shocks, n. The correlation is taken after "
        "subtracting each row's mean. The last two rows are conjectures, found by looking at the "
        "printed numbers, and support no claim."
    )
    digits = {"mean_error": 3, "distinct_shocks": 1, "all_distinct": 1}
    return Table(summaries.explanations(estimates), [note], digits)


def unrestricted(estimates: Estimates) -> Table:
    note = (
        "The numbers are posterior medians on impact, in percentage points. Not significant means "
        "that the 68% band includes zero. These statements played no part in finding the "
        "conjecture."
    )
    return Table(summaries.described_responses(estimates), [note])


def sampler(estimates: Estimates) -> Table:
    rows = {}
    for model in estimates.settings["models"]:
        for name, variant in estimates.variants().items():
            with suppress(NotRunError):
                rows[model, name] = summaries.result_of(variant, model).search
    note = (
        "The draws come from no chain, so there is nothing to converge. A VAR draw is skipped, and "
        "replaced, if no rotation passes within the max_tries of spec.yaml. A variant that does "
        "not change a model has the main draws."
    )
    table = pd.DataFrame.from_dict(rows, "index").rename_axis(["model", "variant"])
    return Table(table, [note], digits=0)
