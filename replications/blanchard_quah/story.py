"""The sentences that open the paper in the report."""

import pandas as pd

from replications.blanchard_quah.analysis import GDP, SUPPLY
from replications.blanchard_quah.rules import YEAR_10
from replications.blanchard_quah.summaries import MEASURED, is_stand_in, printed_shares
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.exhibits import Story

_VERBS = {
    "supported": "support",
    "contradicted": "contradict",
    "inconclusive": "do not settle",
    "not_testable": "cannot test",
}


def story(estimates: Estimates, assessment: Assessment) -> Story:
    on_gdp = _VERBS[assessment.conclusion("supply_drives_output")]
    on_labour = _VERBS[assessment.conclusion("demand_drives_unemployment")]
    result = estimates["shocks"]
    printed = printed_shares(estimates)[GDP].iloc[-1]
    share, lower, upper = result.shares.at(YEAR_10, GDP, SUPPLY)
    probability = assessment.claim("supply_drives_output")["probability"]
    return Story(
        claimed=(
            "The paper claims that supply shocks, the only ones with a lasting effect on output, "
            "explain most of the swings in Iran's GDP, and that demand shocks explain most of "
            "those in unemployment."
        ),
        reproduced=(
            f"We put supply's share of GDP's variance at {share:.0f}%, against the printed "
            f"{printed:.0f}%. Of the paper's {assessment.total('cells')} printed numbers, "
            f"{assessment.total('close')} are close to ours. For comparison, one well-chosen "
            f"constant for each table is close to {assessment.total('baseline_close')} of them."
        ),
        differs=_why_it_differs(estimates, assessment),
        correct=(
            f"With {len(result.periods)} annual observations, supply's share has a 68% band of "
            f"{lower:.0f}-{upper:.0f}% and exceeds half with probability {probability:.2f}. These "
            f"data {on_gdp} the claim about GDP, and {on_labour} the one about unemployment."
        ),
        line=(
            f"The data {on_gdp} the claim that supply drives GDP (its share is {lower:.0f}-"
            f"{upper:.0f}%), and {on_labour} the claim that demand drives unemployment."
        ),
    )


def _why_it_differs(estimates: Estimates, assessment: Assessment) -> str:
    if not is_stand_in(estimates):
        return (
            "This build uses your unemployment series, and the paper's own cannot be found, so no "
            "reconstruction of its tables is possible."
        )
    variants = pd.DataFrame(assessment.variants)
    outcomes = variants.pivot(index="variant", columns="claim", values="outcome")
    headlines = outcomes.loc[list(MEASURED), ["supply_drives_output", "demand_drives_unemployment"]]
    both_hold = (headlines == "holds").all(axis=1).sum()
    return (
        "The paper's unemployment series cannot be found, so we use population over employment in "
        "its place. We have measured unemployment only for 1375-1403 (1996-2024), and there both "
        f"claims hold at {both_hold} of the {len(MEASURED)} lag lengths that we try."
    )
