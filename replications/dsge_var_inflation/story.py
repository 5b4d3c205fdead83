import pandas as pd

from replications.dsge_var_inflation import summaries
from replikit.conclusions import judge
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.labels import words
from replikit.scorecard import agreement


def story(estimates: Estimates) -> Story:
    rows, _ = judge(estimates)
    conclusions = {row["claim"]: words(row["conclusion"]) for row in rows}
    over_var, over_bvar = conclusions["beats_var"], conclusions["beats_bvar"]

    counts = pd.DataFrame(agreement(estimates)).sum(numeric_only=True)
    weight, lags = summaries.laplace(summaries.wide_grid(estimates)).idxmax()
    _, unadjusted_lags = summaries.evidence(estimates.reconstructed()).idxmax()
    gains = summaries.gains(estimates)
    wins, horizons = (gains > 0).sum(), len(gains)
    unadjusted_wins = (summaries.gains(estimates.reconstructed()) > 0).sum()
    origins = len(estimates["forecasts"].diagnostics)
    return Story(
        claimed=(
            "The paper claims that a VAR with three lags, pulled towards a New Keynesian model of "
            "an oil exporter with a weight of 0.75, fits best, and forecasts Iran's inflation "
            "better than a plain or a Bayesian VAR at every horizon up to two years."
        ),
        reproduced=(
            "Once we supply the model's missing equations, the claim that a low weight fits best "
            f"is {conclusions['best_lambda']} (ours is {weight:g}, at lag length {lags}), and "
            f"{counts['close']:.0f} of its {counts['cells']:.0f} legible results are close to "
            f"ours, against {counts['baseline_close']:.0f} for the best constant in each table."
        ),
        differs=(
            "Our conjecture, a weak one, is that its data were not seasonally adjusted: the best "
            f"lag length is then {unadjusted_lags}, the plain VAR is beaten at "
            f"{unadjusted_wins['var']} of {horizons} horizons, and "
            f"{counts['reconstructed_close']:.0f} of those numbers are close."
        ),
        correct=(
            f"On adjusted data, and from only {origins} overlapping forecasts, it beats the plain "
            f"VAR at {wins['var']} of {horizons} horizons (the claim is {over_var}) and the "
            f"Bayesian one at {wins['bvar']} ({over_bvar})."
        ),
        line=(
            f"The paper says that it forecasts best at all {horizons} horizons. Here it beats a "
            f"VAR at {wins['var']} of them ({over_var}), and a Bayesian VAR at {wins['bvar']} "
            f"({over_bvar})."
        ),
    )
