"""The sentences that open the paper in the report."""

from replications.financial_shocks import summaries
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.tally import tally


def story(estimates: Estimates, assessment: Assessment) -> Story:
    fit = summaries.explanations(estimates)
    conjecture, correct = fit.loc["reconstruction"], fit.loc["correct"]
    correlates_better = conjecture["correlation"] > correct["correlation"]
    errs_less = conjecture["mean_error"] < correct["mean_error"]
    if correlates_better and errs_less:
        how_it_fits = "That fits better than the method described"
        cause = "may come from counting one shock several times (a conjecture)"
    else:
        how_it_fits = "On these data that fits no better than the method described"
        cause = "are not explained here"
    headlines = [claim for claim in assessment.claims if claim["headline"]]
    return Story(
        claimed=(
            "The paper claims that supply shocks have the largest share of the swings in Iran's "
            "output and inflation, but that shocks to stock prices and bank lending matter too, "
            "and weighed more in the recession of 1390-94 (2011-15)."
        ),
        reproduced=(
            f"With the method that it describes, {assessment.total('close')} of its "
            f"{assessment.total('cells')} variance shares come within {summaries.CLOSE} of ours. "
            "For comparison, one well-chosen constant for each table comes as near to "
            f"{assessment.total('baseline_close')} of them."
        ),
        differs=(
            "Our conjecture is that the paper's code counted the same disturbance as several "
            f"different shocks. {how_it_fits}: its pattern of shares has a correlation of "
            f"{conjecture['correlation']:.2f} with the printed one, against "
            f"{correct['correlation']:.2f} for a correct sampler."
        ),
        correct=_with_a_correct_sampler(estimates, assessment),
        line=(
            f"The paper's near-equal variance shares {cause}. Testing its main claims with a "
            f"correct sampler, we find {tally(headlines)}."
        ),
    )


def _with_a_correct_sampler(estimates: Estimates, assessment: Assessment) -> str:
    supply = assessment.claim("supply_largest")
    financial = assessment.claim("financial_matters")
    recession = assessment.claim("recent_recession")
    claims = [supply, financial, recession]
    if any(claim["conclusion"] == "not_testable" for claim in claims):
        return f"Of its main claims, on the dataset {estimates.data.name}, we find {tally(claims)}."
    return (
        f"With a correct sampler, the probability is at most {supply['probability']:.2f} that "
        f"supply is the largest shock, {financial['probability']:.2f} that financial shocks "
        f"explain over a tenth of output and {recession['probability']:.2f} that they weighed "
        f"more in the recession. Of these claims, we find {tally(claims)}."
    )
