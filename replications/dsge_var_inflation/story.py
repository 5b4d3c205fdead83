"""The sentences that open the paper in the report."""

from replications.dsge_var_inflation import summaries
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.labels import words


def story(estimates: Estimates, assessment: Assessment) -> Story:
    over_var = words(assessment.conclusion("beats_var"))
    over_bvar = words(assessment.conclusion("beats_bvar"))
    low_weight = words(assessment.conclusion("best_lambda"))

    weight, lags = summaries.laplace(summaries.wide_grid(estimates)).idxmax()
    gains = summaries.gains(estimates)
    wins = (gains > 0).sum()
    horizons = len(gains)
    origins = len(estimates["forecasts"].diagnostics)

    unadjusted = estimates.reconstructed()
    _, unadjusted_lags = summaries.evidence(unadjusted).idxmax()
    unadjusted_wins = (summaries.gains(unadjusted) > 0).sum()
    return Story(
        claimed=(
            "The paper pulls a VAR towards a New Keynesian model of an oil exporter. It claims "
            "that three lags and a weight of 0.75 on that model fit best, and that this DSGE-VAR "
            "forecasts Iran's inflation better than a plain or a Bayesian VAR at every horizon up "
            "to two years."
        ),
        reproduced=(
            "Once we supply the model's missing equations, the claim that a low weight fits best "
            f"is {low_weight}: with lower weights added to the paper's, the best is {weight:g}, at "
            f"lag length {lags}. Of the {assessment.total('cells')} printed results that we can "
            f"read, {assessment.total('close')} are close to ours. For comparison, one well-chosen "
            f"constant for each table is close to {assessment.total('baseline_close')} of them."
        ),
        differs=(
            "Our conjecture, a weak one, is that the paper's data were not seasonally adjusted. "
            f"The best lag length is then {unadjusted_lags}, the plain VAR is beaten at "
            f"{unadjusted_wins['var']} of {horizons} horizons, and "
            f"{assessment.total('reconstructed_close')} of the printed results are close."
        ),
        correct=(
            f"On adjusted data, and from only {origins} overlapping forecasts, the DSGE-VAR beats "
            f"the plain VAR at {wins['var']} of {horizons} horizons (the claim is {over_var}) and "
            f"the Bayesian one at {wins['bvar']} ({over_bvar})."
        ),
        line=(
            f"The paper says that its model forecasts best at all {horizons} horizons. Here it "
            f"beats a VAR at {wins['var']} of them ({over_var}), and a Bayesian VAR at "
            f"{wins['bvar']} ({over_bvar})."
        ),
    )
