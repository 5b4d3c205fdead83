import pandas as pd

from replications.ssvs_monetary import summaries
from replikit.conclusions import judge
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.labels import words
from replikit.scorecard import agreement


def story(estimates: Estimates) -> Story:
    rows, _ = judge(estimates)
    claims = {row["claim"]: row for row in rows}
    ranking, output, prices = (
        claims[name] for name in ("ssvs_best", "money_raises_output", "money_raises_prices")
    )
    on_output, on_prices = words(output["conclusion"]), words(prices["conclusion"])
    verdict = f"each claim is {on_output}"
    if on_output != on_prices:
        verdict = f"the first claim is {on_output} and the second {on_prices}"

    counts = pd.DataFrame(agreement(estimates)).sum(numeric_only=True)
    best = estimates.paper.label(summaries.mean_rmse(estimates).idxmin())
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
            f"The best of the six in our forecasts is {best}, and {counts['close']:.0f} of "
            f"{counts['cells']:.0f} printed numbers are close to ours, against "
            f"{counts['baseline_close']:.0f} for the best constant in each table."
        ),
        differs=(
            f"Our price response peaks at {correct:.2f}%, and our conjecture is that the paper's "
            "comes from transposed lag matrices, as in the public code that it builds on, which "
            f"turn it into money's response to prices and give {transposed:.2f}%."
        ),
        correct=(
            f"Computed correctly, money raises output with probability {output['probability']:.2f} "
            f"and prices with probability {prices['probability']:.2f}, and {verdict}."
        ),
        line=(
            f"That SSVS is the best of its six priors is {words(ranking['conclusion'])}. Money's "
            f"effect on prices is {printed:.2f} in print, {correct:.2f} here, and {transposed:.2f} "
            "with a conjectured coding mistake."
        ),
    )
