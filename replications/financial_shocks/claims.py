import numpy as np
import pandas as pd

from replications.financial_shocks.summaries import evenness, shares
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.labels import words
from replikit.monte_carlo import could_flip
from replikit.run import NotRunError

_FINANCIAL = {"1": "financial", "2": "loan_supply"}


def _long_run(estimates: Estimates, model: str, variable: str) -> pd.DataFrame:
    """Shares at 20 quarters: a row for each of `monte_carlo.batches`, and a column a shock."""
    return pd.DataFrame(
        [table.loc[(variable, 20)] for table in shares(estimates, model)]
    ).reset_index(drop=True)


def _lead(table: pd.DataFrame, shock: str) -> pd.Series:
    return table[shock] - table.drop(columns=shock).max(axis=1)


def _finding(estimates: Estimates, margins: list[pd.Series], evidence: str) -> Finding:
    """The claim holds if all of the margins are positive."""
    return Finding.from_margins(np.min(margins, axis=0), evidence, estimates.basis())


def supply_largest(estimates: Estimates) -> Finding:
    margins, parts = [], []
    for model in _FINANCIAL:
        for variable in ("gdp", "inflation"):
            table = _long_run(estimates, model, variable)
            others = table.iloc[0].drop("supply")
            margins.append(_lead(table, "supply"))
            parts.append(
                f"{variable} in model {model}, {table['supply'][0]:.2f} against "
                f"{others.max():.2f} ({words(others.idxmax())})"
            )
    return _finding(
        estimates, margins, f"Supply against the largest other shock: {'; '.join(parts)}."
    )


def financial_matters(estimates: Estimates) -> Finding:
    one, two = (_long_run(estimates, model, "gdp")[shock] for model, shock in _FINANCIAL.items())
    evidence = f"The shares are {one[0]:.3f} in model 1 and {two[0]:.3f} in model 2."
    return _finding(estimates, [one - 0.1, two - 0.1], evidence)


def loans_beat_housing(estimates: Estimates) -> Finding:
    table = _long_run(estimates, "2", "gdp")
    loans, housing = table["loan_supply"], table["house_price"]
    evidence = (
        f"Loan supply has {loans[0]:.3f} of GDP's variance, and house prices {housing[0]:.3f}."
    )
    return _finding(estimates, [loans - housing], evidence)


def policy_least_for_inflation(estimates: Estimates) -> Finding:
    table = _long_run(estimates, "1", "inflation")
    others = table.iloc[0].drop("monetary")
    evidence = (
        f"Policy has {table['monetary'][0]:.3f}; the smallest other share is {others.min():.3f} "
        f"({words(others.idxmin())})."
    )
    return _finding(estimates, [_lead(-table, "monetary")], evidence)


def recent_recession(estimates: Estimates) -> Finding:
    margins, parts = [], []
    for model, shock in _FINANCIAL.items():
        result = estimates["model", model]
        recent = np.isin(result.periods.year, range(1390, 1395))
        if recent.all() or not recent.any():
            raise NotRunError("the sample does not cover both 1390-94 and other years")
        sizes = np.abs(np.array(result.contributions)[:, :, result.variables.index("gdp")])
        then, rest = (
            sizes[:, when, result.shocks.index(shock)].sum(axis=1) / sizes[:, when].sum(axis=(1, 2))
            for when in (recent, ~recent)
        )
        margins.append(then - rest)
        parts.append(f"{then[0]:.3f} against {rest[0]:.3f} in model {model}")
    margin = np.min(margins, axis=0)
    # The median target is one draw, so more draws do not shrink its error as they do a mean's.
    fragile = could_flip(margin[0], margin[1:].std(ddof=1))
    return Finding(
        margin[0] > 0, f"Their part is {', and '.join(parts)}.", estimates.basis(), fragile
    )


def robust_to_rate(estimates: Estimates) -> Finding:
    margins, parts = [], []
    for full, reduced in (("1", "A"), ("2", "B")):
        first, second = (_long_run(estimates, model, "gdp") for model in (full, reduced))
        leads = [np.minimum(_lead(first, shock), _lead(second, shock)) for shock in second]
        margins.append(np.max(leads, axis=0))
        parts.append(
            f"{words(first.iloc[0].idxmax())} in {full} and {words(second.iloc[0].idxmax())} in "
            f"{reduced}"
        )
    return _finding(estimates, margins, f"The largest shock for GDP is {'; '.join(parts)}.")


def findings(estimates: Estimates) -> list[str]:
    table = evenness(estimates)
    printed, main, ours = table.loc["printed"], table.loc["main"], table.drop("printed")
    nearest = ours["gap_from_printed"].idxmin()
    best = ours.loc[nearest]
    prior, posterior = (
        np.concatenate([np.ravel(pick(model)) for model in _FINANCIAL])
        for pick in (
            lambda model: estimates["model", model].without_data,
            lambda model: shares(estimates, model)[0].xs(1, level="quarter"),
        )
    )
    return [
        f"The printed shares lie between {printed['smallest']:.2f} and {printed['largest']:.2f}, "
        f"on average {printed['gap_from_equal']:.3f} from 1/n. Ours lie between "
        f"{main['smallest']:.2f} and {main['largest']:.2f}, on average "
        f"{main['gap_from_equal']:.3f} from 1/n.",
        f"The variant nearest the printed tables is {words(nearest)}: its shares miss them by "
        f"{best['gap_from_printed']:.3f} on average (the main specification by "
        f"{main['gap_from_printed']:.3f}), and run from {best['smallest']:.2f} to "
        f"{best['largest']:.2f}. The most even is {words(ours['gap_from_equal'].idxmin())}, at "
        f"{ours['gap_from_equal'].min():.3f} from 1/n; "
        f"{(ours['gap_from_equal'] <= printed['gap_from_equal']).sum()} of the {len(ours)} "
        "specifications are as even as the printed tables.",
        "With no data at all, the restrictions give impact shares whose correlation with the "
        f"posterior ones is {np.corrcoef(prior, posterior)[0, 1]:.2f} in models 1 and 2; they "
        f"differ from them by {np.abs(prior - posterior).mean():.3f} on average.",
    ]
