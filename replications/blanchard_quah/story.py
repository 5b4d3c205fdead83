import pandas as pd

from replications.blanchard_quah.analysis import GDP, SUPPLY
from replications.blanchard_quah.rules import YEAR_10
from replications.blanchard_quah.summaries import MEASURED, is_stand_in, printed_shares
from replikit.conclusions import Row, judge
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.scorecard import agreement

_VERBS = {
    "supported": "support",
    "contradicted": "contradict",
    "inconclusive": "do not settle",
    "not_testable": "cannot test",
}


def story(estimates: Estimates) -> Story:
    claims, variants = judge(estimates)
    conclusions = {row["claim"]: row["conclusion"] for row in claims}
    on_gdp = _VERBS[conclusions["supply_drives_output"]]
    on_labour = _VERBS[conclusions["demand_drives_unemployment"]]
    counts = pd.DataFrame(agreement(estimates)).sum(numeric_only=True)
    result, printed = estimates["shocks"], printed_shares(estimates)[GDP].iloc[-1]
    share, lower, upper = result.shares.at(YEAR_10, GDP, SUPPLY)
    probability = result.probabilities["supply_drives_output"].value
    return Story(
        claimed=(
            "The paper claims that supply shocks, the only ones with a lasting effect on output, "
            "explain most of the swings in Iran's GDP, and demand shocks most of those in "
            "unemployment."
        ),
        reproduced=(
            f"We put supply's share of GDP's variance at {share:.0f}%, against the printed "
            f"{printed:.0f}%, and {counts['close']:.0f} of {counts['cells']:.0f} printed numbers "
            f"are close to ours, where one constant for each table gets "
            f"{counts['baseline_close']:.0f}."
        ),
        differs=_why_it_differs(estimates, variants),
        correct=(
            f"With {len(result.periods)} annual observations that share has a 68% band of "
            f"{lower:.0f}-{upper:.0f}% and exceeds half with probability {probability:.2f}; these "
            f"data {on_gdp} the claim about GDP, and {on_labour} the one about unemployment."
        ),
        line=(
            f"The data {on_gdp} the claim that supply drives GDP (its share is {lower:.0f}-"
            f"{upper:.0f}%), and {on_labour} the claim that demand drives unemployment."
        ),
    )


def _why_it_differs(estimates: Estimates, variants: list[Row]) -> str:
    if not is_stand_in(estimates):
        return (
            "This build uses your unemployment series, and the paper's own cannot be found, so no "
            "reconstruction of its tables is possible."
        )
    outcomes = pd.DataFrame(variants).pivot(index="variant", columns="claim", values="outcome")
    headlines = outcomes.loc[list(MEASURED), ["supply_drives_output", "demand_drives_unemployment"]]
    holding = (headlines == "holds").all(axis=1).sum()
    return (
        "The paper's unemployment series cannot be found, so we use population over employment in "
        "its place; with measured unemployment, which we have only for 1375-1403 (1996-2024), both "
        f"claims hold at {holding} of {len(MEASURED)} lag lengths."
    )
