"""The sentences that open the paper in the report."""

from replications.ssvs_monetary import summaries
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.labels import words


def story(estimates: Estimates, assessment: Assessment) -> Story:
    best_prior = estimates.paper.label(summaries.mean_rmse(estimates).idxmin())
    printed = summaries.printed(estimates, "table_4").loc["price", "peak"]
    correct = summaries.response_summary(estimates, "price")["peak"]
    transposed = summaries.response_summary(estimates.reconstructed(), "price")["peak"]
    return Story(
        claimed=(
            "The paper claims that a prior which selects a VAR's coefficients (SSVS-Wishart) "
            "forecasts Iran's economy best of six, and that 1% more base money raises output for a "
            f"while and prices for longer, by {printed:.2f}% at the peak."
        ),
        reproduced=(
            f"The best of the six in our forecasts is {best_prior}. Of the paper's "
            f"{assessment.total('cells')} printed numbers, {assessment.total('close')} are close "
            "to ours. For comparison, one well-chosen constant for each table is close to "
            f"{assessment.total('baseline_close')} of them."
        ),
        differs=(
            f"Our price response never rises above {correct:.2f}%. Our conjecture is that the "
            "paper's comes from transposed lag matrices, as in the public code that it builds on. "
            "That mistake turns it into money's response to prices, which peaks at "
            f"{transposed:.2f}%."
        ),
        correct=_effects_of_money(assessment),
        line=(
            "The claim that SSVS is the best of six priors is "
            f"{words(assessment.conclusion('ssvs_best'))}. Money's peak effect on prices is "
            f"{printed:.2f}% in print, {correct:.2f}% here, and {transposed:.2f}% with a "
            "conjectured coding mistake."
        ),
    )


def _effects_of_money(assessment: Assessment) -> str:
    output = assessment.claim("money_raises_output")
    prices = assessment.claim("money_raises_prices")
    on_output, on_prices = words(output["conclusion"]), words(prices["conclusion"])
    if on_output == on_prices:
        conclusions = f"Both claims are {on_output}"
    else:
        conclusions = f"The first claim is {on_output}, and the second {on_prices}"
    return (
        f"Computed correctly, money raises output with probability {output['probability']:.2f} "
        f"and prices with probability {prices['probability']:.2f}. {conclusions}."
    )
